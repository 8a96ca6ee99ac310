//! The built-in levels, each with a picture.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{Align2, FontId, Rect, Response, Sense, Ui, vec2};

use super::{Screen, Tab, UiSystems};
use crate::drawing::Drawing;
use crate::guard::Leave;
use crate::levels::{self, Level};
use crate::open::{Input, Origin};
use crate::scene::{Shot, View};
use crate::theme::{self, bold, widgets};
use crate::work::Work;

const CARD_HEIGHT: f32 = 66.0;
const PICTURE_WIDTH: f32 = 104.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels).run_if(Tab::Levels.is_open()));
}

/// Every level that the viewer can show, read when the gallery is first opened.
struct Gallery(Vec<(Level, Work)>);

impl Default for Gallery {
    fn default() -> Self {
        let load = |level: Level| Some((level, Origin::from(Input::Level(level)).load().ok()?.work));
        Self(levels::all().into_iter().filter_map(load).collect())
    }
}

fn show(mut commands: Commands, mut screen: Screen, work: Res<Work>, gallery: Local<Gallery>) {
    let mut ui = screen.sidebar("Levels");
    widgets::hint(&mut ui, "Pick a level, or drop your own files on the window.");
    let open = work.origin.as_ref().map(|origin| &origin.input);
    widgets::scrolling(&mut ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        for family in gallery.0.chunk_by(|(one, _), (other, _)| one.family() == other.family()) {
            widgets::section(ui, family[0].0.family());
            for (level, entry) in family {
                let card = card(ui, screen.drawing(), entry, matches!(open, Some(Input::Level(open)) if open == level));
                if level.remark().map_or(card.clone(), |remark| card.on_hover_text(remark)).clicked() {
                    commands.trigger(Leave::from(entry.clone()));
                }
            }
        }
    });
}

/// The picture is a scene, so it and all under it go into the `drawing`.
fn card(ui: &mut Ui, drawing: &mut Drawing, entry: &Work, is_open: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), CARD_HEIGHT), Sense::click());
    if !ui.is_rect_visible(rect) {
        return response;
    }
    let (painter, palette) = (ui.painter_at(rect), theme::palette(ui.ctx()));
    let mut ground = drawing.layer(painter.clip_rect());
    if is_open {
        ground.rounded(rect, 8.0, palette.tint(palette.accent, 0.22));
    } else if response.hovered() || response.has_focus() {
        ground.rounded(rect, 8.0, palette.raised);
    }
    let picture = Rect::from_min_size(rect.min, vec2(PICTURE_WIDTH, CARD_HEIGHT)).shrink(4.0);
    ground.rounded(picture, 5.0, palette.backdrop);
    let (scene, view) = (entry.scene(), &View::default());
    let transform = view.camera.transform(scene.bounds(), picture.shrink(4.0));
    let canvas = &mut drawing.canvas(picture.intersect(painter.clip_rect()), transform);
    scene.paint(canvas, Shot { view, time: 0.0, busiest: None });
    let corner = picture.right_center() + vec2(10.0, 0.0);
    painter.text(corner, Align2::LEFT_BOTTOM, &entry.title, bold(13.0), palette.text);
    let summary = entry.scene().summary();
    painter.text(corner + vec2(0.0, 3.0), Align2::LEFT_TOP, summary, FontId::proportional(11.0), palette.weak);
    response
}
