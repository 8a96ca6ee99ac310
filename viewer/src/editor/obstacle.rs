//! Asks the engine, after each edit, whether the instance plainly has no plan: an order that no shelf can fill, say.

use std::sync::{Arc, Weak};
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use shelfway_engine::Budget;
use shelfway_engine::warehouse::{self, Objective, SolveError};

use crate::jobs::Job;
use crate::panels::{Tab, UiSystems};
use crate::stage::Stage;
use crate::work::{Opened, Work};

/// For the bound, which is not wanted. What refutes an instance is found before it.
const PATIENCE: Duration = Duration::from_millis(200);

pub fn plugin(app: &mut App) {
    app.init_resource::<Obstacle>().add_observer(forget);
    let check = check.after(UiSystems::Overlays).run_if(Tab::Edit.is_open());
    app.add_systems(EguiPrimaryContextPass, check.run_if(not(any_with_component::<Check>)));
}

#[derive(Resource, Default)]
pub struct Obstacle {
    /// Why there is no plan. It stays until the next answer, so that it does not flicker during a drag.
    pub reason: Option<String>,
    asked_of: Weak<Stage>,
}

/// On the one job that asks.
#[derive(Component)]
struct Check;

fn check(mut commands: Commands, work: Res<Work>, mut obstacle: ResMut<Obstacle>) {
    if obstacle.asked_of.ptr_eq(&Arc::downgrade(&work.stage)) {
        return;
    }
    obstacle.asked_of = Arc::downgrade(&work.stage);
    let stage = work.stage.clone();
    let answer = |reason, world: &mut World| world.resource_mut::<Obstacle>().reason = reason;
    commands.spawn((Check, Job::start("Checking", move || Ok(find(&stage)), answer)));
}

fn find(stage: &Stage) -> Option<String> {
    let warehouse = stage.warehouse()?;
    match warehouse::lower_bound(&warehouse.instance, &warehouse.rules, Objective::Makespan, &Budget::new(PATIENCE)) {
        Err(SolveError::Unsolvable(reason)) => Some(reason),
        _ => None,
    }
}

fn forget(_: On<Opened>, mut commands: Commands, checks: Query<Entity, With<Check>>) {
    checks.iter().for_each(|check| commands.entity(check).despawn());
    commands.insert_resource(Obstacle::default());
}
