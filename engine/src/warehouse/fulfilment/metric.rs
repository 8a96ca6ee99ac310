//! Estimates of driving times, which guide task choice and path search. They are no bounds.

use std::sync::OnceLock;

use super::problem::Problem;
use super::ways::{FAR, ways};
use crate::grid::{Cell, Distances, Grid};
use crate::warehouse::{ShelfId, StationId, Step};

/// Tables by station are built only while all of them together have no more entries than this.
pub(super) const TABLE_ENTRIES: usize = 32_000_000;

/// Floors with holes and up to this many nodes get true distances between all cells.
const ALL_PAIRS_CELLS: usize = 4096;

/// About the steps that it takes to move a shelf out of the way.
pub(super) const RELOCATION: Step = 8;

pub(super) struct Metric<'a> {
    problem: &'a Problem,
    /// By target, built on first use. Empty where Manhattan distances stand in.
    to_cell: Vec<OnceLock<Distances>>,
    /// By station, for a loaded robot among the shelves as they start. Empty where there is no table.
    to_station: Vec<Vec<Step>>,
}

impl<'a> Metric<'a> {
    /// Builds tables for the used stations until `is_over`.
    pub fn new(problem: &'a Problem, is_over: impl Fn() -> bool) -> Self {
        let grid = &problem.grid;
        let tabled = grid.size() < grid.floor().area() && grid.size() <= ALL_PAIRS_CELLS;
        let to_cell = vec![OnceLock::new(); if tabled { grid.size() } else { 0 }];

        let mut blocked = vec![false; grid.size()];
        let carried = problem.carried_at_start();
        ShelfId::enumerate(&problem.shelves).for_each(|(shelf, &cell)| blocked[cell] = !carried[shelf]);
        let mut to_station = vec![Vec::new(); problem.stations.len()];
        let used = problem.used_stations();
        if used.len() * grid.size() <= TABLE_ENTRIES {
            for station in used.into_iter().take_while(|_| !is_over()) {
                to_station[station] = loaded_distances(grid, problem.stations[station], |cell| blocked[cell]);
            }
        }
        Self { problem, to_cell, to_station }
    }

    /// The moves of an empty robot.
    #[inline]
    pub fn drive(&self, from: Cell, to: Cell) -> Step {
        let grid = &self.problem.grid;
        match self.to_cell.get(to.index()) {
            Some(table) => table.get_or_init(|| Distances::new(grid, to)).get(from).min(FAR),
            None => grid.point(from).manhattan(grid.point(to)),
        }
    }

    /// The moves of a loaded robot between `station` and `cell`.
    #[inline]
    pub fn haul(&self, station: StationId, cell: Cell) -> Step {
        let tabled = self.to_station[station].get(cell.index()).copied();
        tabled.unwrap_or_else(|| self.drive(cell, self.problem.stations[station]))
    }

    /// The moves of a loaded robot, which most often starts at a station.
    #[inline]
    pub fn carry(&self, from: Cell, to: Cell) -> Step {
        self.problem.station_at(from).map_or_else(|| self.drive(from, to), |station| self.haul(station, to))
    }
}

/// Distances from `source` where driving through a blocked cell costs a relocation, but arriving on one does not.
pub(super) fn loaded_distances(grid: &Grid, source: Cell, is_blocked: impl Fn(Cell) -> bool) -> Vec<Step> {
    let cost = |near, _| Some(1 + RELOCATION * Step::from(near != source && is_blocked(near)));
    ways(grid, source, cost).into_iter().map(|way| way.cost).collect()
}
