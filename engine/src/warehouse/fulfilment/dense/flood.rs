//! Cheapest paths over cells that each have a price, with no regard to time.

use crate::grid::{Cell, Grid};
use crate::spacetime::{Buckets, OpenList};

/// Open cells whose costs differ by less than this many steps may be taken in any order.
const RESOLUTION: f32 = 0.5;

/// A number below 256 that looks random, and is the same whenever `cell` and `salt` are.
#[inline]
pub(super) fn noise(cell: Cell, salt: u32) -> u32 {
    let hash = (cell.index() as u32 ^ salt).wrapping_mul(0x9E37_79B1);
    (hash ^ hash >> 15).wrapping_mul(0x85EB_CA6B) >> 24
}

/// The memory of an A* search, kept from one to the next.
pub(super) struct Flood<'a> {
    grid: &'a Grid,
    costs: Vec<f32>,
    parents: Vec<Cell>,
    /// By node of the open list, its cell and its cost when it was opened.
    reached: Vec<(Cell, f32)>,
    open: Buckets,
}

impl<'a> Flood<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let (costs, parents) = (vec![f32::INFINITY; grid.size()], grid.cells().collect());
        Self { grid, costs, parents, reached: Vec::new(), open: Buckets::default() }
    }

    /// The end of the cheapest path from any of the `sources`, if that costs less than `limit`.
    ///
    /// A path pays to `enter` each cell after its first, and to `finish` on its last. An infinite price forbids that.
    pub fn cheapest(
        &mut self,
        sources: impl IntoIterator<Item = Cell>,
        limit: f32,
        enter: impl Fn(Cell) -> f32,
        finish: impl Fn(Cell) -> f32,
        estimate: impl Fn(Cell) -> f32,
    ) -> Option<Cell> {
        self.reached.drain(..).for_each(|(cell, _)| self.costs[cell] = f32::INFINITY);
        self.open.clear();
        sources.into_iter().for_each(|source| self.reach(source, source, 0.0, estimate(source)));
        let (mut end, mut least) = (None, limit);
        while let Some(node) = self.open.pop() {
            let (cell, cost) = self.reached[node as usize];
            if cost > self.costs[cell] {
                continue;
            }
            if cost + estimate(cell) >= least {
                break;
            }
            let total = cost + finish(cell);
            if total < least {
                (end, least) = (Some(cell), total);
            }
            for &next in self.grid.neighbours(cell) {
                if self.costs[next] > cost {
                    let cost = cost + enter(next);
                    if cost < self.costs[next].min(least) {
                        self.reach(next, cell, cost, estimate(next));
                    }
                }
            }
        }
        end
    }

    #[inline]
    fn reach(&mut self, cell: Cell, parent: Cell, cost: f32, estimate: f32) {
        (self.costs[cell], self.parents[cell]) = (cost, parent);
        self.open.push(u64::from(((cost + estimate) / RESOLUTION) as u32), self.reached.len() as u32);
        self.reached.push((cell, cost));
    }

    /// What the last search paid to get to `cell`: infinitely much if it did not.
    #[inline]
    pub fn cost(&self, cell: Cell) -> f32 {
        self.costs[cell]
    }

    /// The last search's path to `end`, last cell first.
    pub fn trail(&self, end: Cell) -> impl Iterator<Item = Cell> {
        std::iter::successors(Some(end), |&cell| Some(self.parents[cell]).filter(|&parent| parent != cell))
    }

    /// The last search's path to `end`.
    pub fn path(&self, end: Cell) -> Vec<Cell> {
        let mut path: Vec<_> = self.trail(end).collect();
        path.reverse();
        path
    }
}
