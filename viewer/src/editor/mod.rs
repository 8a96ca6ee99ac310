//! The editor of warehouses. Each edit makes a new stage, so undoing is showing an old one, plan and all.

mod edit;
mod goods;
mod obstacle;
mod panel;
mod resize;
mod tools;

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Id;
use shelfway_engine::warehouse::{Instance, Rules};

use crate::notices::Notice;
use crate::stage::Stage;
use crate::warehouse::Warehouse;
use crate::work::{Opened, Show, Work};
use edit::Edit;

const MOST_UNDOS: usize = 200;

pub fn plugin(app: &mut App) {
    app.init_resource::<Versions>().add_observer(change).add_observer(travel).add_observer(forget);
    app.add_plugins((obstacle::plugin, panel::plugin, resize::plugin, tools::plugin));
}

#[derive(Event, Clone, Copy)]
pub enum History {
    Undo,
    Redo,
}

/// Makes an edit. Edits in a row from one drag of the same `widget` are undone together.
#[derive(Event)]
struct Change {
    edit: Edit,
    widget: Option<Id>,
}

impl From<Edit> for Change {
    fn from(edit: Edit) -> Self {
        Self { edit, widget: None }
    }
}

#[derive(Resource, Default)]
struct Versions {
    past: Vec<Arc<Stage>>,
    future: Vec<Arc<Stage>>,
    widget: Option<Id>,
}

fn change(change: On<Change>, mut commands: Commands, work: Res<Work>, mut versions: ResMut<Versions>) {
    let Some(old) = work.stage.warehouse() else { return };
    let mut instance = Instance::clone(&old.instance);
    if let Err(refusal) = change.edit.clone().apply(&mut instance) {
        commands.spawn(Notice::warning(refusal.to_string()));
        return;
    }
    if instance == *old.instance {
        return;
    }
    if change.widget.is_none() || change.widget != versions.widget {
        if versions.past.len() == MOST_UNDOS {
            versions.past.remove(0);
        }
        versions.past.push(work.stage.clone());
    }
    versions.future.clear();
    versions.widget = change.widget;
    let rules = rules_after(old, &instance);
    commands.trigger(Show(Arc::new(Stage::Warehouse(Warehouse::new(Arc::new(instance), rules, old.dialect, None)))));
}

/// A domain that was inferred follows the edits; one that the user chose stays.
fn rules_after(old: &Warehouse, instance: &Instance) -> Rules {
    let (before, after) = (old.instance.infer_domain().0, instance.infer_domain().0);
    if old.rules.domain == before && before != after { Rules::new(after) } else { old.rules }
}

/// How many there are of each kind of object, with the words for one and for many.
fn contents(instance: &Instance) -> [(usize, &'static str, &'static str); 5] {
    [
        (instance.robots.len(), "robot", "robots"),
        (instance.shelves.len(), "shelf", "shelves"),
        (instance.stations.len(), "station", "stations"),
        (instance.destinations.len(), "destination", "destinations"),
        (instance.orders.len(), "order", "orders"),
    ]
}

fn travel(history: On<History>, mut commands: Commands, work: Res<Work>, mut versions: ResMut<Versions>) {
    let Versions { past, future, widget } = &mut *versions;
    let (from, to) = match *history {
        History::Undo => (past, future),
        History::Redo => (future, past),
    };
    if let Some(stage) = from.pop() {
        to.push(work.stage.clone());
        *widget = None;
        commands.trigger(Show(stage));
    }
}

fn forget(_: On<Opened>, mut versions: ResMut<Versions>) {
    *versions = default();
}
