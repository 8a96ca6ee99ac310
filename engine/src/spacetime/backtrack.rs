//! The way back from a goal, for searches that keep no parents.

use rand::Rng;

use crate::grid::{Cell, Grid};
use crate::search::Random;

/// Where an agent on `cell` was one step before: the same cell or a neighbour, at random among those of least `price`.
#[inline(always)]
pub(super) fn predecessor(grid: &Grid, cell: Cell, random: &mut Random, price: impl Fn(Cell) -> u32) -> Cell {
    let [a, b, c, d] = grid.padded_neighbours(cell);
    // Packed into one word, the least is found without a branch.
    let mut best = u64::MAX;
    for (before, noise) in [cell, a, b, c, d].into_iter().zip(random.next_u64().to_le_bytes()) {
        best = best.min(u64::from(price(before) << 8 | u32::from(noise)) << 32 | before.index() as u64);
    }
    Cell::new(best as u32 as usize)
}
