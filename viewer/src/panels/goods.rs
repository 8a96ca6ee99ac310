//! Orders and stock, or crates and trucks, as they are at the current step.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::{Screen, Tab, UiSystems};
use crate::playback::Playback;
use crate::theme::table;
use crate::work::Work;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels).run_if(Tab::Goods.is_open()));
}

fn show(mut screen: Screen, work: Res<Work>, playback: Res<Playback>, mut chosen: Local<usize>) {
    let goods = work.scene().goods(playback.time.min(work.scene().end()));
    table::tabbed(&mut screen.sidebar("Goods"), goods, &mut chosen);
}
