//! The editor's sidebar.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{Button, Frame, Panel, Ui};
use egui_phosphor::fill as icons;
use shelfway_engine::grid::{Floor, Point, Tile};
use shelfway_engine::warehouse::{Instance, OrderId, Rules, ShelfId};

use super::obstacle::Obstacle;
use super::resize::Resize;
use super::tools::Tool;
use super::{Change, History, Versions, contents, goods};
use crate::guard::Leave;
use crate::panels::{Screen, Tab, UiSystems};
use crate::save::Save;
use crate::stage::Stage;
use crate::theme;
use crate::theme::widgets::{self, count, hint, icon, section, size_field};
use crate::warehouse::Warehouse;
use crate::work::Work;

/// Cells along a side. A square of this side is just within the engine's limit.
const LONGEST_SIDE: u32 = 5000;

pub fn plugin(app: &mut App) {
    app.init_resource::<Editor>();
    app.add_systems(EguiPrimaryContextPass, show.in_set(UiSystems::Panels).run_if(Tab::Edit.is_open()));
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Page {
    #[default]
    Floor,
    Stock,
    Orders,
}

#[derive(Resource, Default)]
pub struct Editor {
    pub page: Page,
    pub tool: Tool,
    /// These two may lie past the end after an edit, which means that none is selected.
    pub shelf: ShelfId,
    pub order: OrderId,
    /// The size that the user has typed but not yet applied.
    size: Option<[u32; 2]>,
}

fn show(
    mut commands: Commands,
    mut screen: Screen,
    work: Res<Work>,
    versions: Res<Versions>,
    obstacle: Res<Obstacle>,
    mut editor: ResMut<Editor>,
) {
    let ui = &mut screen.sidebar("Edit");
    let Some(Warehouse { instance, .. }) = work.stage.warehouse() else {
        hint(ui, "The editor is for warehouses. Open one, or start with an empty floor.");
        return size(ui, &mut commands, &mut editor, None);
    };
    ui.horizontal(|ui| {
        for (history, glyph, name, stages) in [
            (History::Undo, icons::ARROW_U_UP_LEFT, "Undo", &versions.past),
            (History::Redo, icons::ARROW_U_UP_RIGHT, "Redo", &versions.future),
        ] {
            if ui.add_enabled(!stages.is_empty(), Button::new((icon(glyph), name))).clicked() {
                commands.trigger(history);
            }
        }
        if ui.button((icon(icons::FLOPPY_DISK), "Save as .lp")).clicked() {
            commands.trigger(Save::ProblemAs);
        }
    });
    ui.separator();
    ui.horizontal(|ui| {
        for (page, name) in [(Page::Floor, "Floor"), (Page::Stock, "Stock"), (Page::Orders, "Orders")] {
            ui.selectable_value(&mut editor.page, page, name);
        }
    });
    obstacle.reason.iter().for_each(|reason| warn(ui, reason));
    let edit = widgets::scrolling(ui, |ui| match editor.page {
        Page::Floor => {
            tools(ui, &mut editor.tool);
            size(ui, &mut commands, &mut editor, Some(&instance.floor));
            section(ui, "Contents");
            ui.label(contents(instance).map(|(number, one, many)| count(number, one, many)).join(", "));
            None
        }
        Page::Stock => goods::stock(ui, instance, &mut editor.shelf),
        Page::Orders => goods::orders(ui, instance, &mut editor.order),
    });
    if let Some(edit) = edit {
        let typed_in = ui.memory(|memory| memory.focused());
        commands.trigger(Change { edit, widget: ui.ctx().dragged_id().or(typed_in) });
    }
}

fn tools(ui: &mut Ui, chosen: &mut Tool) {
    section(ui, "Tools");
    let width = (ui.available_width() - 8.0) / 3.0;
    for row in Tool::ALL.chunks(3) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.spacing_mut().button_padding.x = 2.0;
            for &(tool, glyph, name) in row {
                if ui.add_sized([width, 32.0], Button::new((icon(glyph), name)).selected(*chosen == tool)).clicked() {
                    *chosen = tool;
                }
            }
        });
    }
    hint(ui, "Click a cell, or drag over a rectangle. Move drags the topmost object. The right button pans.");
}

fn size(ui: &mut Ui, commands: &mut Commands, editor: &mut Editor, floor: Option<&Floor>) {
    section(ui, "Size");
    let now = floor.map_or([12, 8], |floor| [floor.width(), floor.height()]);
    let [mut width, mut height] = editor.size.unwrap_or(now);
    size_field(ui, "Columns and rows", [&mut width, &mut height], 1..=LONGEST_SIDE);
    editor.size = Some([width, height]).filter(|&size| size != now);
    ui.horizontal(|ui| {
        if ui.add_enabled(floor.is_some() && editor.size.is_some(), Button::new("Resize")).clicked() {
            commands.trigger(Resize { width, height });
        }
        if ui.button("New floor").clicked()
            && let Ok(floor) = Floor::new(Point::new(1, 1), width, height, Tile::Node)
        {
            let instance = Instance::new(floor);
            let rules = Rules::new(instance.infer_domain().0);
            commands
                .trigger(Leave::from(Work::new("untitled", Stage::Warehouse(Warehouse::unplanned(instance, rules)))));
        }
    });
}

/// The warning is at the foot of the sidebar, so that no field moves when it comes and goes.
fn warn(ui: &mut Ui, reason: &str) {
    Panel::bottom("obstacle").frame(Frame::NONE).resizable(false).show_separator_line(false).show(ui, |ui| {
        widgets::verdict(ui, theme::palette(ui.ctx()).needed, &format!("This has no plan: {reason}."), Vec::new);
    });
}
