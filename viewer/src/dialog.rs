//! The file dialog. It is drawn by egui, so it needs no desktop portal or toolkit.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{Align2, Id};
use egui_file_dialog::{DialogState, FileDialog, SaveExtension};

use crate::export::Format;
use crate::panels::{Screen, UiSystems};

/// The engine knows a file by its content, so these only narrow the list when the user picks one.
const FILTERS: [(&str, &[&str]); 5] = [
    ("asprilo", &["lp"]),
    ("MovingAI", &["map", "scen"]),
    ("PDDL", &["pddl"]),
    ("YAML, JSON and text", &["yaml", "yml", "json", "txt"]),
    ("Plans", &["plan", "steps", "paths", "csv", "yaml", "yml", "json", "txt", "lp"]),
];

pub fn plugin(app: &mut App) {
    app.init_resource::<Dialog>();
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Overlays));
}

type Then = Box<dyn FnOnce(Vec<PathBuf>, &mut World) + Send + Sync>;

#[derive(Resource)]
pub struct Dialog {
    dialog: FileDialog,
    then: Option<Then>,
}

impl Default for Dialog {
    fn default() -> Self {
        let dialog = FileDialog::new().anchor(Align2::CENTER_CENTER, [0.0, 0.0]).default_size([800.0, 520.0]);
        let dialog = FILTERS.iter().fold(dialog, |it, &(name, ends)| it.add_file_filter_extensions(name, ends.into()));
        Self { dialog, then: None }
    }
}

impl Dialog {
    pub fn is_open(&self) -> bool {
        self.then.is_some()
    }

    /// Asks for files to read.
    pub fn open(&mut self, then: impl FnOnce(Vec<PathBuf>, &mut World) + Send + Sync + 'static) {
        self.dialog.config_mut().title = Some("Open a problem, a plan, or both".into());
        self.dialog.pick_multiple();
        self.then = Some(Box::new(then));
    }

    /// Asks where to write, suggesting `name` and offering `formats`. The dialog asks before it takes a file that exists.
    pub fn save(
        &mut self,
        title: &str,
        name: String,
        formats: &[Format],
        then: impl FnOnce(PathBuf, &mut World) + Send + Sync + 'static,
    ) {
        let config = self.dialog.config_mut();
        (config.title, config.default_file_name) = (Some(title.into()), name);
        let offer = |format: &Format| SaveExtension {
            id: Id::new(format.extension()),
            name: format.to_string(),
            file_extension: format.extension().into(),
        };
        config.save_extensions = formats.iter().map(offer).collect();
        config.labels.save_extension_any = "Format".into();
        self.dialog.save_file();
        self.then = Some(Box::new(|paths, world| then(paths.into_iter().collect(), world)));
    }
}

fn show(mut commands: Commands, mut screen: Screen, mut state: ResMut<Dialog>) {
    let Dialog { dialog, then } = &mut *state;
    // The search field is black whatever the theme, so dark text cannot be read in it.
    dialog.config_mut().show_search = screen.context().global_style().visuals.dark_mode;
    if *dialog.update(&screen.context()).state() == DialogState::Open {
        return;
    }
    let paths = dialog.take_picked_multiple().or_else(|| dialog.take_picked().map(|path| vec![path]));
    if let (Some(then), Some(paths)) = (then.take(), paths) {
        commands.queue(|world: &mut World| then(paths, world));
    }
}
