//! The scrubber, and under it a Gantt chart on the same axis, with a lane for each actor.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{
    Align2, Color32, FontId, Mesh, Rangef, Rect, Response, ScrollArea, Sense, Ui, pos2, remap_clamp, vec2,
};

use super::viewport::Reveal;
use super::{Region, Screen, UiSystems, transport};
use crate::playback::Playback;
use crate::scene::{self, Activity, Actor, Scene, Time, View, round_gap};
use crate::theme::widgets::decimal;
use crate::theme::{self, Palette, bold};
use crate::work::Work;

const SCRUBBER: f32 = 30.0;
const LANE: f32 = 17.0;
const NAMES: f32 = 62.0;
const MARGIN: f32 = 14.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels));
}

/// The heights that the user may give to the transport and the timeline of `scene` together.
pub fn heights(scene: Option<&dyn Scene>, window: f32) -> RangeInclusive<f32> {
    let Some(scene) = scene.filter(|scene| scene.verdict().has_plan()) else {
        return transport::HEIGHT..=transport::HEIGHT;
    };
    let least = transport::HEIGHT + SCRUBBER;
    least..=(least + scene.actor_count() as f32 * LANE + 10.0).min(window * 0.7).max(least)
}

/// From the plan's time to the screen and back.
#[derive(Clone, Copy)]
struct Axis {
    span: Rangef,
    end: Time,
}

impl Axis {
    fn x(self, time: Time) -> f32 {
        self.span.min + self.span.span() * (time / self.end) as f32
    }

    fn time(self, x: f32) -> Time {
        self.end * f64::from(remap_clamp(x, self.span, 0.0..=1.0))
    }

    /// Round times, far enough apart to be labelled.
    fn ticks(self) -> impl Iterator<Item = Time> {
        let gap = round_gap(self.end * 56.0 / f64::from(self.span.span().max(1.0)));
        (0..=(self.end / gap) as u32).map(move |tick| f64::from(tick) * gap)
    }
}

fn show(
    mut commands: Commands,
    mut screen: Screen,
    work: Res<Work>,
    mut playback: ResMut<Playback>,
    mut view: ResMut<View>,
    mut last_selected: Local<Option<Actor>>,
) {
    let (scene, clock) = (work.scene(), work.clock());
    if clock.end() <= 0.0 || screen.rect(Region::Timeline).height() < SCRUBBER / 2.0 {
        return;
    }
    let ui = &mut screen.ui(Region::Timeline, vec2(4.0, 0.0));
    let whole = ui.max_rect();
    let axis =
        Axis { span: Rangef::new(whole.left() + NAMES + MARGIN, whole.right() - MARGIN - 4.0), end: clock.end() };
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut handles = vec![scrubber(ui, axis, scene, playback.time)];

    let mut lanes = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    if let Some(Actor(lane)) = view.selected.filter(|&it| *last_selected != Some(it) && it.0 < scene.actor_count()) {
        lanes = lanes.vertical_scroll_offset((lane as f32 * LANE - ui.available_height() / 2.0).max(0.0));
    }
    lanes.show_rows(ui, LANE, scene.actor_count(), |ui, rows| {
        for actor in rows.map(Actor) {
            let (name, bars) = lane(ui, axis, scene, actor, view.selected == Some(actor));
            if name.clicked() {
                view.selected = Some(actor);
                commands.trigger(Reveal(actor));
            }
            handles.push(bars);
        }
    });
    *last_selected = view.selected;

    if let Some(pointer) = handles.iter().find_map(Response::interact_pointer_pos) {
        playback.seek(clock, clock.nearest_stop(axis.time(pointer.x)));
    }
    let (x, palette) = (axis.x(playback.time), theme::palette(ui.ctx()));
    let knob = pos2(x, whole.top() + SCRUBBER - 9.0);
    ui.painter().vline(x, knob.y..=whole.bottom(), (1.5, palette.text));
    ui.painter().circle(knob, 6.0, palette.text, (2.0, palette.panel));
}

fn scrubber(ui: &mut Ui, axis: Axis, scene: &dyn Scene, time: Time) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), SCRUBBER), Sense::CLICK | Sense::DRAG);
    let (painter, palette) = (ui.painter(), theme::palette(ui.ctx()));
    let track = Rect::from_x_y_ranges(axis.span, Rangef::point(rect.bottom() - 9.0).expand(2.5));
    painter.rect_filled(track, 3, palette.hovered);
    painter.rect_filled(track.with_max_x(axis.x(time)), 3, palette.accent);
    for tick in axis.ticks() {
        painter.text(
            pos2(axis.x(tick), rect.top()),
            Align2::CENTER_TOP,
            tick,
            FontId::proportional(10.5),
            palette.weak,
        );
    }
    let mut marks: Vec<_> = scene.verdict().violations().iter().map(|broken| axis.x(broken.time).round()).collect();
    marks.dedup();
    for x in marks {
        painter.vline(x, track.y_range().expand(4.0), (2.0, palette.bad));
    }
    response
}

/// Returns the responses of the lane's name and of its bars.
fn lane(ui: &mut Ui, axis: Axis, scene: &dyn Scene, actor: Actor, is_selected: bool) -> (Response, Response) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), LANE));
    let (name, bars) = rect.split_left_right_at_x(axis.span.min - 6.0);
    let name_response = ui.interact(name, ui.id().with(("name", actor.0)), Sense::CLICK);
    let response = ui.interact(bars, ui.id().with(("bars", actor.0)), Sense::CLICK | Sense::DRAG);
    let (painter, palette) = (ui.painter(), theme::palette(ui.ctx()));
    if is_selected || name_response.hovered() {
        painter.rect_filled(rect, 3, palette.hovered);
    }
    let colour = if is_selected { palette.text } else { palette.weak };
    let font = FontId::proportional(11.0);
    ui.painter_at(name).text(
        name.right_center() - vec2(4.0, 0.0),
        Align2::RIGHT_CENTER,
        scene.name(actor),
        font,
        colour,
    );

    let rows = rect.y_range().shrink(2.0);
    painter.rect_filled(Rect::from_x_y_ranges(axis.span, rows), 2, palette.tint(palette.raised, 0.6));
    let activities = scene.activities(actor);
    paint_bars(ui, axis, rows, &activities);
    let time = response.hover_pos().map(|pointer| axis.time(pointer.x));
    let response = match activities.iter().rfind(|activity| time.is_some_and(|time| activity.during.contains(&time))) {
        Some(activity) => response.on_hover_text_at_pointer(describe(scene, activity)),
        None => response,
    };
    (name_response, response)
}

fn paint_bars(ui: &Ui, axis: Axis, rows: Rangef, activities: &[Activity]) {
    let (painter, palette) = (ui.painter(), theme::palette(ui.ctx()));
    let (mut mesh, mut labels, mut covered) = (Mesh::default(), Vec::new(), f32::MIN);
    for Activity { during, work, object } in activities {
        let (left, right) = (axis.x(during.start).round(), axis.x(during.end).round());
        // A long plan has many bars per point, of which one is enough.
        if right - left < 1.0 && right <= covered {
            continue;
        }
        let right = if right - left > 4.0 { right - 1.0 } else { right.max(left + 1.0) };
        let bar = Rect::from_x_y_ranges(left..=right, rows);
        mesh.add_colored_rect(bar, bar_colour(*work, palette));
        covered = covered.max(right);
        if !object.is_empty() && bar.width() > 6.0 * object.len() as f32 + 4.0 {
            labels.push((bar.center(), object));
        }
    }
    painter.add(mesh);
    for (centre, object) in labels {
        painter.text(centre, Align2::CENTER_CENTER, object, bold(9.5), palette.ink);
    }
}

/// Driving fills most of a chart, so it is muted and the rest stands out.
pub fn bar_colour(work: scene::Work, palette: &Palette) -> Color32 {
    palette.tint(work.colour(palette), if work == scene::Work::Drive { 0.62 } else { 0.92 })
}

fn describe(scene: &dyn Scene, Activity { during, work, object }: &Activity) -> String {
    let name = scene.activity_names().iter().find(|(named, _)| named == work).map_or("", |(_, name)| name);
    format!("{}, from {} to {}", format!("{name} {object}").trim(), decimal(during.start), decimal(during.end))
}
