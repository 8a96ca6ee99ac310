//! The floor and its heat map. Each is built once, as a byte per cell.

use std::sync::Arc;

use bevy_egui::egui::Rect;
use shelfway_engine::grid::{Floor, Offset, Point, Tile};
use shelfway_engine::warehouse::RobotId;

use super::Warehouse;
use crate::drawing::{Canvas, Tiles};
use crate::scene::Scene;

/// Points per cell from which the grid, and other details, are drawn.
pub const DETAIL: f32 = 11.0;

/// The colours of the cells. Those of the heat map follow.
const NODE: u8 = 1;
const HIGHWAY: u8 = 2;
const HEAT_LEVELS: u32 = 64;

pub struct Ground {
    cells: Arc<[u8]>,
    pub has_walls: bool,
    pub has_highways: bool,
}

impl Ground {
    pub fn new(floor: &Floor) -> Self {
        let cell = |(_, tile)| match tile {
            Tile::Hole => Tiles::WALL,
            Tile::Highway => HIGHWAY,
            _ => NODE,
        };
        let cells: Arc<[u8]> = floor.tiles().map(cell).collect();
        Self { has_walls: cells.contains(&Tiles::WALL), has_highways: cells.contains(&HIGHWAY), cells }
    }
}

/// How often robots enter each cell.
pub struct Traffic {
    entries: Vec<u32>,
    pub most: u32,
    cells: Arc<[u8]>,
}

impl Traffic {
    /// The levels between no traffic and the most.
    fn levels(most: u32) -> u32 {
        most.min(HEAT_LEVELS)
    }
}

impl Warehouse {
    /// With `busiest`, paints the heat map on a scale up to that.
    pub(super) fn paint_floor(&self, canvas: &mut Canvas, has_grid: bool, busiest: Option<u32>) {
        let palette = canvas.palette;
        let (mut cells, mut colours) = (&self.ground.cells, vec![palette.wall, palette.node, palette.highway]);
        if let Some(busiest) = busiest {
            let traffic = self.traffic();
            let (levels, top) = (Traffic::levels(traffic.most), traffic.most as f32 / busiest as f32);
            colours.extend((1..=levels).map(|level| palette.heat(top * level as f32 / levels as f32)));
            cells = &traffic.cells;
        }
        canvas.tiles(self.bounds(), cells, colours, if has_grid { canvas.at_least(0.05, 1.0) } else { 0.0 });
    }

    /// How often robots enter `point`.
    pub(super) fn entries(&self, point: Point) -> u32 {
        node_slot(&self.instance.floor, point).map_or(0, |slot| self.traffic().entries[slot])
    }

    pub(super) fn traffic(&self) -> &Traffic {
        self.traffic.get_or_init(|| {
            let mut entries = vec![0; self.ground.cells.len()];
            let moves = RobotId::all(self.instance.robots.len()).flat_map(|robot| self.route(robot).iter().skip(1));
            moves.filter_map(|&(_, point)| node_slot(&self.instance.floor, point)).for_each(|slot| entries[slot] += 1);
            let most = entries.iter().copied().max().unwrap_or(0);
            let level = |entries: u32| (u64::from(entries) * u64::from(Traffic::levels(most))).div_ceil(most.into());
            let cell = |(&cell, &entries)| if entries == 0 { cell } else { HIGHWAY + level(entries) as u8 };
            Traffic { cells: self.ground.cells.iter().zip(&entries).map(cell).collect(), most, entries }
        })
    }

    /// The cells from `one` corner to the `other`, in the scene.
    pub fn area(&self, one: Point, other: Point) -> Rect {
        Rect::from_two_pos(self.centre(one), self.centre(other)).expand(0.5)
    }
}

fn node_slot(floor: &Floor, point: Point) -> Option<usize> {
    let Offset { dx, dy } = point - floor.origin();
    floor.is_node(point).then(|| dy as usize * floor.width() as usize + dx as usize)
}
