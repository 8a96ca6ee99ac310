//! Guidance: a weight on each directed edge, which a search may add to a move to steer traffic.

use super::{Cell, Grid};

/// By cell, the weight of the move to each of its neighbours. What a unit is worth is up to the search.
#[derive(Clone)]
pub(crate) struct Guidance(Vec<[u8; 4]>);

impl Guidance {
    pub fn new(grid: &Grid, weight: impl Fn(Cell, Cell) -> u8) -> Self {
        Self(grid.cells().map(|from| grid.padded_neighbours(from).map(|to| weight(from, to))).collect())
    }

    /// The weights of the moves from `cell`, in the order of its neighbours.
    #[inline]
    pub fn weights(&self, cell: Cell) -> [u8; 4] {
        self.0[cell]
    }

    /// The weight of the move between two neighbouring cells.
    #[inline]
    pub fn weight(&self, grid: &Grid, from: Cell, to: Cell) -> u32 {
        let nth = grid.padded_neighbours(from).iter().position(|&cell| cell == to);
        nth.map_or(0, |nth| self.0[from][nth].into())
    }
}
