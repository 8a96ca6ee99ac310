//! The scene in the window, and the mouse that moves the view.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::emath::TSTransform;
use bevy_egui::egui::{
    Align, Align2, Context, FontId, Id, LayerId, Layout, PointerButton, Pos2, Rect, Response, RichText, Sense,
    TextWrapMode, UiBuilder, Vec2, vec2,
};

use super::{Region, Screen, Sidebar, UiSystems, controls};
use crate::drawing::Typesetter;
use crate::lineup::Pane;
use crate::playback::Playback;
use crate::scene::caption::Counters;
use crate::scene::{Actor, Scene, Time, View, legend};
use crate::theme::{self, bold};
use crate::work::{Show, Work};

const HEADER: f32 = 54.0;
const MARGIN: f32 = 12.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<View>().init_resource::<Surface>().add_observer(reveal);
    app.add_systems(EguiPrimaryContextPass, (point, show).chain().in_set(UiSystems::Panels));
}

/// The scene's place on the screen in this frame, and what the mouse does there.
#[derive(Resource, Default)]
pub struct Surface(pub Option<(Response, TSTransform)>);

/// Brings an actor into sight.
#[derive(Event)]
pub struct Reveal(pub Actor);

/// The header, the area of the scenes, and the legend.
fn parts(screen: &Screen) -> [Rect; 3] {
    let rect = screen.rect(Region::Viewport).shrink2(vec2(MARGIN, 0.0));
    let (header, rest) = rect.split_top_bottom_at_y(rect.top() + HEADER);
    let (area, footer) = rest.split_top_bottom_at_y(rect.bottom() - legend::HEIGHT);
    [header, area, footer]
}

fn is_chosen(pane: &Pane, work: &Work) -> bool {
    Arc::ptr_eq(&pane.entry.stage, &work.stage)
}

/// Follows the mouse. Plans side by side share one view, and a click on one makes the panels tell of it.
fn point(
    mut commands: Commands,
    mut screen: Screen,
    work: Res<Work>,
    playback: Res<Playback>,
    sidebar: Res<Sidebar>,
    mut view: ResMut<View>,
    mut surface: ResMut<Surface>,
) {
    let (lineup, [_, area, _], is_editing) = (sidebar.lineup(&work), parts(&screen), sidebar.is_editing(&work));
    let ui = &mut screen.ui(Region::Viewport, Vec2::ZERO);
    for (index, pane) in lineup.panes(area, &view).into_iter().enumerate() {
        let (scene, time) = (pane.scene(), pane.time(playback.time));
        let response = ui.interact(pane.whole, ui.id().with(index), Sense::CLICK | Sense::DRAG);
        if is_chosen(&pane, &work) {
            view.camera = view.camera_at(scene, time);
        }
        navigate(&response, &mut view, scene.bounds(), pane.frame, is_editing);
        let transform = pane.transform(&view, time);
        if let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) {
            let point = transform.inverse() * pointer;
            if response.clicked() && !is_editing {
                view.selected = actor_near(scene, point, time, (12.0 / transform.scaling).max(scene.reach()));
                view.follow = view.selected.is_some() && response.double_clicked();
                commands.trigger(Show(pane.entry.stage.clone()));
            }
            tooltip(&response, &scene.describe(point, time));
        }
        if is_chosen(&pane, &work) {
            surface.0 = Some((response, transform));
        }
    }
}

fn show(
    mut commands: Commands,
    mut screen: Screen,
    (work, sidebar): (Res<Work>, Res<Sidebar>),
    playback: Res<Playback>,
    mut view: ResMut<View>,
    mut typesetter: ResMut<Typesetter>,
    mut search: Local<String>,
) {
    let (lineup, [header, area, footer]) = (sidebar.lineup(&work), parts(&screen));
    let time = playback.time.min(lineup.clock().end());
    let bar = UiBuilder::new().max_rect(header.shrink2(vec2(4.0, 14.0))).layout(Layout::right_to_left(Align::Center));
    let ui = &mut super::background_ui(screen.context(), Id::new("controls"), header).new_child(bar);
    if let Some(found) = controls::show(ui, &mut view, &work, &mut search) {
        view.selected = Some(found);
        commands.trigger(Reveal(found));
    }
    let (corner, drawing) = (header.min + vec2(MARGIN, 10.0), screen.drawing());
    let counters =
        Counters::new(lineup.readings(time), 18.0, ui.min_rect().left() - corner.x - MARGIN, &mut typesetter);
    counters.draw(&mut drawing.layer(header), corner);
    lineup.draw(area, (&view, time), Some(&work.stage), drawing, &mut typesetter);
    legend::draw(&lineup.legend(area, &view, drawing.palette), footer, drawing, &mut typesetter);
    invite_drop(&screen.context(), screen.rect(Region::Viewport));
}

fn navigate(response: &Response, view: &mut View, bounds: Rect, frame: Rect, is_editing: bool) {
    // The editor's tools have the first button.
    if response.dragged() && !(is_editing && response.dragged_by(PointerButton::Primary)) {
        view.camera.pan(response.drag_delta(), bounds, frame);
        view.follow = false;
    }
    let factor = response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 200.0).exp());
    if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
        view.camera.zoom_at(pointer, factor, bounds, frame);
    }
}

fn actor_near(scene: &dyn Scene, point: Pos2, time: Time, reach: f32) -> Option<Actor> {
    let distances =
        (0..scene.named_count()).map(Actor).map(|actor| (actor, scene.position(actor, time).distance(point)));
    distances.filter(|&(_, distance)| distance <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(actor, _)| actor)
}

fn tooltip(response: &Response, lines: &[String]) {
    if let [title, details @ ..] = lines {
        response.clone().on_hover_ui_at_pointer(|ui| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            ui.label(RichText::new(title).font(bold(13.0)));
            details.iter().for_each(|line| _ = ui.label(line));
        });
    }
}

fn invite_drop(context: &Context, rect: Rect) {
    if context.input(|input| !input.raw.hovered_files.is_empty()) {
        let (painter, palette) = (context.layer_painter(LayerId::background()), theme::palette(context));
        painter.rect_filled(rect.shrink(12.0), 12, palette.tint(palette.accent, 0.2));
        painter.text(rect.center(), Align2::CENTER_CENTER, "Drop to open", FontId::proportional(22.0), palette.text);
    }
}

fn reveal(
    reveal: On<Reveal>,
    screen: Screen,
    work: Res<Work>,
    sidebar: Res<Sidebar>,
    playback: Res<Playback>,
    mut view: ResMut<View>,
) {
    let (lineup, [_, area, _]) = (sidebar.lineup(&work), parts(&screen));
    if let Some(pane) = lineup.panes(area, &view).iter().find(|pane| is_chosen(pane, &work)) {
        let scene = pane.scene();
        view.camera.reveal(scene.position(reveal.0, pane.time(playback.time)), scene.bounds(), pane.frame);
    }
}
