//! The cheapest ways between one cell and all others, by Dijkstra's search with a bucket for each cost.

use crate::grid::{Cell, Grid};
use crate::spacetime::{Buckets, OpenList};
use crate::warehouse::Step;

/// The cost and the steps where there is no way. It is safe to weigh and add up.
pub(super) const FAR: u32 = 1 << 24;

#[derive(Clone, Copy)]
pub(super) struct Way {
    pub cost: u32,
    pub steps: Step,
}

/// By cell, the way that joins it to `root`.
///
/// `cost` is asked for a cell and a neighbour that is farther from the root. It must be small, or None for no way.
pub(super) fn ways(grid: &Grid, root: Cell, cost: impl Fn(Cell, Cell) -> Option<u32>) -> Vec<Way> {
    let mut ways = vec![Way { cost: FAR, steps: FAR }; grid.size()];
    let (mut open, mut reached) = (Buckets::default(), vec![(root, 0)]);
    ways[root] = Way { cost: 0, steps: 0 };
    open.push(0, 0);
    while let Some(next) = open.pop() {
        let (near, so_far) = reached[next as usize];
        if so_far > ways[near].cost {
            continue;
        }
        for &far in grid.neighbours(near) {
            if ways[far].cost > so_far
                && let Some(cost) = cost(near, far).map(|cost| so_far + cost).filter(|&cost| cost < ways[far].cost)
            {
                ways[far] = Way { cost, steps: ways[near].steps + 1 };
                open.push(cost.into(), reached.len() as u32);
                reached.push((far, cost));
            }
        }
    }
    ways
}
