//! The mouse in the editor: a click or a drag over the floor becomes one edit.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{PointerButton, Pos2};
use egui_phosphor::fill as icons;
use shelfway_engine::grid::{Point, Tile};
use shelfway_engine::warehouse::ShelfId;

use super::Change;
use super::edit::{Area, Edit, Kind};
use super::panel::{Editor, Page};
use crate::panels::viewport::Surface;
use crate::panels::{Screen, Tab, UiSystems};
use crate::playback::Playback;
use crate::work::Work;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, use_tool.in_set(UiSystems::Overlays).run_if(Tab::Edit.is_open()));
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Move,
    Erase,
    Paint(Tile),
    Place(Kind),
}

impl Tool {
    /// Each tool with its icon and name.
    pub const ALL: [(Self, &str, &str); 9] = [
        (Self::Paint(Tile::Node), icons::SQUARE, "Node"),
        (Self::Paint(Tile::Highway), icons::ROAD_HORIZON, "Highway"),
        (Self::Paint(Tile::Hole), icons::WALL, "Hole"),
        (Self::Place(Kind::Robot), icons::ROBOT, "Robot"),
        (Self::Place(Kind::Shelf), icons::SQUARES_FOUR, "Shelf"),
        (Self::Place(Kind::Station), icons::TRAY_ARROW_DOWN, "Station"),
        (Self::Place(Kind::Destination), icons::DIAMOND, "Destination"),
        (Self::Move, icons::ARROWS_OUT_CARDINAL, "Move"),
        (Self::Erase, icons::ERASER, "Erase"),
    ];

    fn edit(self, from: Point, to: Point) -> Edit {
        match self {
            Self::Move => Edit::Move { from, to },
            Self::Erase => Edit::Erase(Area(from, to)),
            Self::Paint(tile) => Edit::Paint(Area(from, to), tile),
            Self::Place(kind) => Edit::Place(Area(from, to), kind),
        }
    }
}

fn use_tool(
    mut commands: Commands,
    mut screen: Screen,
    work: Res<Work>,
    surface: Res<Surface>,
    mut playback: ResMut<Playback>,
    mut editor: ResMut<Editor>,
    mut pressed_at: Local<Option<Point>>,
) {
    let (Some(warehouse), Some((response, transform))) = (work.stage.warehouse(), &surface.0) else { return };
    // What is edited is the start, so that is what must be on show.
    playback.seek(warehouse, 0.0);
    let cell = |position: Pos2| warehouse.point(transform.inverse() * position);
    let mut canvas = screen.drawing().canvas(response.rect, *transform);
    let (tool, accent) = (if editor.page == Page::Floor { editor.tool } else { Tool::Move }, canvas.palette.accent);

    if let Some(shelf) = warehouse.instance.shelves.get(editor.shelf.index()).filter(|_| editor.page == Page::Stock) {
        canvas.outline(warehouse.area(shelf.at, shelf.at), 0.12, 0.07, canvas.palette.text);
    }
    let Some(to) = response.interact_pointer_pos().or(response.hover_pos()).map(cell) else { return };
    let origin = response.ctx.input(|input| input.pointer.press_origin().filter(|_| input.pointer.primary_down()));
    if response.is_pointer_button_down_on() {
        *pressed_at = pressed_at.or(origin.map(cell));
    }
    let from = pressed_at.unwrap_or(to);
    if tool == Tool::Move {
        canvas.line(warehouse.centre(from), warehouse.centre(to), 0.08, accent);
    }
    canvas.outline(warehouse.area(if tool == Tool::Move { to } else { from }, to), 0.12, 0.06, accent);

    if response.clicked() || response.drag_stopped_by(PointerButton::Primary) {
        let shelf = ShelfId::enumerate(&warehouse.instance.shelves).find(|(_, shelf)| shelf.at == from);
        editor.shelf = shelf.map_or(editor.shelf, |(id, _)| id);
        commands.trigger(Change::from(tool.edit(from, to)));
    }
    if !response.is_pointer_button_down_on() {
        *pressed_at = None;
    }
}
