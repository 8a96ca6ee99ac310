//! What is open, and the events that change it.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::lineup::{self, Entry, Lineup};
use crate::open::Origin;
use crate::scene::{Scene, View};
use crate::stage::Stage;

pub fn plugin(app: &mut App) {
    app.add_observer(show).add_observer(compare).add_observer(reset_view);
    app.add_systems(Update, name_window.run_if(resource_changed::<Work>));
}

#[derive(Resource, Clone)]
pub struct Work {
    pub title: String,
    /// What the panels tell of.
    pub stage: Arc<Stage>,
    /// The plans that are shown side by side, with `stage` among them; or none.
    pub compared: Vec<Entry>,
    /// Where it was read from, unless it was made here.
    pub origin: Option<Origin>,
    /// Where Save writes without asking. Never a file that was only opened, whose comments would be lost.
    pub path: Option<PathBuf>,
    /// The stage as it was opened or last saved.
    pub saved: Arc<Stage>,
}

impl Work {
    pub fn new(title: impl Into<String>, stage: impl Into<Arc<Stage>>) -> Self {
        let stage = stage.into();
        Self { title: title.into(), saved: stage.clone(), stage, compared: Vec::new(), origin: None, path: None }
    }

    pub fn scene(&self) -> &dyn Scene {
        self.stage.scene()
    }

    pub fn lineup(&self) -> Lineup {
        Lineup::new(&self.stage, &self.compared)
    }

    /// The scene on show that lasts longest.
    pub fn clock(&self) -> &dyn Scene {
        lineup::longest(&self.compared).unwrap_or(self.scene())
    }

    pub fn is_unsaved(&self) -> bool {
        !self.stage.has_problem_of(&self.saved)
    }

    /// A file name to suggest for something that is made from this work.
    pub fn file_name(&self, extension: &str) -> String {
        let stem = self.title.rsplit_once('.').map_or(self.title.as_str(), |(stem, _)| stem);
        format!("{}.{extension}", stem.replace(|letter: char| !letter.is_alphanumeric(), "-"))
    }
}

/// Other work has taken the place of the old.
#[derive(Event)]
pub struct Opened;

/// Shows another stage of the same work: another plan, other rules, or an edit. Unless it is among the plans that
/// are compared, that ends the comparison.
#[derive(Event)]
pub struct Show(pub Arc<Stage>);

fn show(show: On<Show>, mut work: ResMut<Work>, mut view: ResMut<View>) {
    if !show.0.has_problem_of(&work.stage) {
        (view.selected, view.follow) = (None, false);
    }
    view.marked.clear();
    if !work.compared.iter().any(|entry| Arc::ptr_eq(&entry.stage, &show.0)) {
        work.compared.clear();
    }
    work.stage = show.0.clone();
}

/// Shows plans for the open problem side by side, or one alone.
#[derive(Event)]
pub struct Compare(pub Vec<Entry>);

fn compare(compare: On<Compare>, mut commands: Commands, mut work: ResMut<Work>) {
    let Compare(entries) = &*compare;
    if let Some(chosen) = entries.iter().find(|entry| Arc::ptr_eq(&entry.stage, &work.stage)).or(entries.first()) {
        work.compared = if entries.len() > 1 { entries.clone() } else { Vec::new() };
        commands.trigger(Show(chosen.stage.clone()));
    }
}

fn reset_view(_: On<Opened>, mut view: ResMut<View>) {
    *view = View { overlays: view.overlays, ..default() };
}

fn name_window(work: Res<Work>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    window.title = format!("{}{} - Shelfway", work.title, if work.is_unsaved() { "*" } else { "" });
}
