//! The highways at the stations, where all digging ends.

use crate::grid::{Cell, Distances};
use crate::warehouse::StationId;
use crate::warehouse::fulfilment::problem::Problem;

/// The highway around some stations, on which a shelf gets to any of them without digging.
pub(super) struct Apron {
    pub cells: Vec<Cell>,
    /// From each cell of the floor to the apron.
    pub distances: Distances,
}

pub(super) struct Aprons {
    pub all: Vec<Apron>,
    /// By station.
    positions: Vec<usize>,
}

impl Aprons {
    pub fn new(problem: &Problem) -> Self {
        let grid = &problem.grid;
        let mut apron_at = vec![None; grid.size()];
        let mut aprons = Vec::new();
        for station in problem.used_stations() {
            let root = problem.stations[station];
            if apron_at[root].is_none() {
                let paved =
                    |&cell: &Cell| grid.neighbours(cell).iter().copied().filter(|&next| !problem.is_storage(next));
                let cells: Vec<_> = pathfinding::prelude::bfs_reach(root, paved).collect();
                cells.iter().for_each(|&cell| apron_at[cell] = Some(aprons.len()));
                aprons.push(Apron { distances: Distances::from_all(grid, cells.iter().copied()), cells });
            }
        }
        Self { all: aprons, positions: problem.stations.iter().map(|&cell| apron_at[cell].unwrap_or(0)).collect() }
    }

    /// The position of the apron of a station that some order uses.
    pub fn of(&self, station: StationId) -> usize {
        self.positions[station]
    }
}
