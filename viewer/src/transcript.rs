//! Keeps a file that says what the window shows and which input it has taken, so that a test can work it.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{Event, Pos2};
use serde_json::json;
use shelfway_engine::formats;

use crate::drawing::Typesetter;
use crate::panels::{Screen, UiSystems};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, write.after(UiSystems::Overlays).run_if(resource_exists::<Transcript>));
}

#[derive(Resource)]
pub struct Transcript(pub PathBuf);

fn write(
    mut screen: Screen,
    transcript: Res<Transcript>,
    mut typesetter: ResMut<Typesetter>,
    mut releases: Local<usize>,
) -> Result {
    let context = screen.context();
    let is_release = |event: &&Event| {
        matches!(event, Event::Key { pressed: false, .. } | Event::PointerButton { pressed: false, .. })
    };
    *releases += context.input(|input| input.raw.events.iter().filter(is_release).count());
    let json = json!({
        "version": 1,
        "texts": texts(&mut screen, &mut typesetter),
        "pointer": context.pointer_latest_pos().map(pixel),
        "held": context.input(|input| input.modifiers.command || input.pointer.any_down()),
        "releases": *releases,
        "settled": !context.has_requested_repaint(),
    });
    Ok(formats::write_atomically(&transcript.0, |out| write!(out, "{json}"))?)
}

/// Each text that is in sight and its middle, from the lowest layer up.
fn texts(screen: &mut Screen, typesetter: &mut Typesetter) -> Vec<(String, [i32; 2])> {
    let drawn = screen.drawing().texts().map(|text| (text.text.clone(), pixel(typesetter.bounds(text).center())));
    let mut texts: Vec<_> = drawn.collect();
    screen.for_each_text(|text, clip| {
        let middle = text.galley.rect.center() + text.pos.to_vec2();
        texts.extend(clip.contains(middle).then(|| (text.galley.text().into(), pixel(middle))));
    });
    texts
}

fn pixel(position: Pos2) -> [i32; 2] {
    [position.x, position.y].map(|coordinate| coordinate.round() as i32)
}
