//! Gives the panels the system's fonts for any letters that they show and the built-in fonts lack.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use crate::drawing::Typesetter;
use crate::panels::{Screen, UiSystems};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, cover_texts.after(UiSystems::Overlays));
}

fn cover_texts(mut screen: Screen, mut typesetter: ResMut<Typesetter>) {
    let (context, book) = (screen.context(), &mut typesetter.book);
    screen.for_each_text(|text, _| book.cover(text.galley.text()));
    if context.fonts(|fonts| fonts.definitions().font_data.len()) != book.definitions().font_data.len() {
        context.set_fonts(book.definitions().clone());
        context.request_repaint();
    }
}
