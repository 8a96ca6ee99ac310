//! Asks before a resize that drops objects or changes the domain.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use shelfway_engine::warehouse::Instance;

use super::edit::Edit;
use super::{Change, contents, rules_after};
use crate::panels::{Screen, UiSystems};
use crate::theme::widgets::{self, count};
use crate::warehouse::Warehouse;
use crate::work::{Opened, Work};

pub fn plugin(app: &mut App) {
    app.add_observer(request)
        .add_observer(|_: On<Opened>, mut commands: Commands| commands.remove_resource::<Question>());
    app.add_systems(EguiPrimaryContextPass, ask.in_set(UiSystems::Overlays).run_if(resource_exists::<Question>));
}

#[derive(Event)]
pub struct Resize {
    pub width: u32,
    pub height: u32,
}

#[derive(Resource)]
struct Question {
    edit: Edit,
    consequences: Vec<String>,
}

fn request(resize: On<Resize>, mut commands: Commands, work: Res<Work>) {
    let edit = Edit::Resize { width: resize.width, height: resize.height };
    match work.stage.warehouse().map(|old| consequences(old, &edit)) {
        Some(consequences) if !consequences.is_empty() => commands.insert_resource(Question { edit, consequences }),
        _ => commands.trigger(Change::from(edit)),
    }
}

fn consequences(old: &Warehouse, edit: &Edit) -> Vec<String> {
    let mut new = Instance::clone(&old.instance);
    if edit.clone().apply(&mut new).is_err() {
        return Vec::new();
    }
    let losses = contents(&old.instance).into_iter().zip(contents(&new)).filter(|(old, new)| old.0 > new.0);
    let losses: Vec<_> = losses.map(|((old, one, many), (new, ..))| count(old - new, one, many)).collect();
    let (before, after) = (old.rules.domain, rules_after(old, &new).domain);
    let lost = (!losses.is_empty()).then(|| format!("This drops {}.", losses.join(", ")));
    lost.into_iter().chain((before != after).then(|| format!("The domain changes from {before} to {after}."))).collect()
}

fn ask(mut commands: Commands, mut screen: Screen, question: Res<Question>) {
    let modal = widgets::modal(&screen.context(), "Resize the floor?", |ui| {
        ui.set_width(340.0);
        question.consequences.iter().for_each(|line| _ = ui.label(line));
        ui.add_space(8.0);
        ui.horizontal(|ui| [ui.button("Resize anyway").clicked(), ui.button("Keep the size").clicked()]).inner
    });
    let [proceed, cancel] = modal.inner;
    if proceed {
        commands.trigger(Change::from(question.edit.clone()));
    }
    if proceed || cancel || modal.should_close() {
        commands.remove_resource::<Question>();
    }
}
