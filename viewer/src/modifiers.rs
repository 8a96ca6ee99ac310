//! Mends how bevy_egui reports Ctrl, Shift and the other modifier keys.

use std::collections::VecDeque;

use bevy::ecs::message::MessageCursor;
use bevy::input::InputSystems;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiContext, EguiInput, EguiPreUpdateSet, egui};

pub fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, defer_changes.before(InputSystems).before(EguiPreUpdateSet::ProcessInput));
    app.add_systems(PreUpdate, drop_idle_events.after(EguiPreUpdateSet::ProcessInput));
}

/// All keys of a frame get the modifiers that are down at its end, so in a slow frame Ctrl+S would be a plain S. A
/// modifier that changes after another key therefore waits for the next frame, with all that follows it.
fn defer_changes(
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut seen: Local<MessageCursor<KeyboardInput>>,
    mut waiting: Local<VecDeque<KeyboardInput>>,
) {
    waiting.extend(seen.read(&keys).cloned());
    let is_modifier =
        |key: &&KeyboardInput| matches!(key.logical_key, Key::Control | Key::Shift | Key::Alt | Key::Super | Key::Meta);
    let modifiers = waiting.iter().take_while(is_modifier).count();
    let others = waiting.iter().skip(modifiers).take_while(|key| !is_modifier(key)).count();
    keys.clear();
    keys.write_batch(waiting.drain(..modifiers + others));
    seen.clear(&keys);
    if !waiting.is_empty() {
        redraw.write(RequestRedraw);
    }
}

/// The modifiers are reported in every frame, and egui answers any event with another frame, without end.
fn drop_idle_events(contexts: Query<(&mut EguiContext, &mut EguiInput)>) {
    for (mut context, mut input) in contexts {
        let unchanged = egui::Event::ModifiersChanged(context.get_mut().input(|input| input.modifiers));
        input.events.retain(|event| *event != unchanged);
    }
}
