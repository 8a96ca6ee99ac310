//! A height for each cell: the least, over some anchors, of the anchor's own height plus its distance.
//!
//! No move changes it by more than one, it is never negative, and at an anchor it is at most that anchor's height.

use itertools::Itertools;

use crate::grid::{Cell, Grid};

#[derive(Clone, Copy)]
pub(super) struct Level {
    pub height: f64,
    /// The anchor that decides the height, by position.
    pub anchor: usize,
}

const UNREACHED: Level = Level { height: f64::INFINITY, anchor: 0 };

pub(super) struct Potential<'a> {
    grid: &'a Grid,
    anchors: Vec<Cell>,
    levels: Vec<Level>,
    queue: Vec<Cell>,
}

impl<'a> Potential<'a> {
    pub fn new(grid: &'a Grid, anchors: impl Iterator<Item = Cell>) -> Self {
        Self { grid, anchors: anchors.collect(), levels: vec![UNREACHED; grid.size()], queue: Vec::new() }
    }

    /// For a cell that some anchor can reach.
    pub fn at(&self, cell: Cell) -> Level {
        self.levels[cell]
    }

    /// Breadth-first search, which each anchor joins when the queue has risen to its height. So the queue stays sorted.
    pub fn spread(&mut self, heights: &[f64]) {
        let Self { grid, anchors, levels, queue } = self;
        let mut waiting = (0..anchors.len()).sorted_by(|&a, &b| heights[a].total_cmp(&heights[b])).peekable();
        levels.fill(UNREACHED);
        queue.clear();
        let mut head = 0;
        loop {
            let onward = queue.get(head).map_or(f64::INFINITY, |&cell| levels[cell].height + 1.0);
            if let Some(anchor) = waiting.next_if(|&anchor| heights[anchor] <= onward) {
                if heights[anchor] < levels[anchors[anchor]].height {
                    levels[anchors[anchor]] = Level { height: heights[anchor], anchor };
                    queue.push(anchors[anchor]);
                }
                continue;
            }
            let Some(&cell) = queue.get(head) else { return };
            head += 1;
            for &next in grid.neighbours(cell) {
                if onward < levels[next].height {
                    levels[next] = Level { height: onward, ..levels[cell] };
                    queue.push(next);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::grid::{Distances, Floor};
    use crate::search::Random;

    #[test]
    fn is_the_lower_envelope_of_its_anchors() {
        let grid = Grid::new(&Floor::drawn(&["........", ".###.##.", "...#...."]));
        let random = &mut Random::seed_from_u64(0);
        for _ in 0..200 {
            let anchors = (0..4).map(|_| Cell::new(random.random_range(0..grid.size()))).collect_vec();
            let heights = (0..4).map(|_| f64::from(random.random_range(0..32)) / 4.0).collect_vec();
            let mut potential = Potential::new(&grid, anchors.iter().copied());
            potential.spread(&heights);
            for cell in grid.cells() {
                let from =
                    |anchor: usize| heights[anchor] + f64::from(Distances::new(&grid, anchors[anchor]).get(cell));
                let Level { height, anchor } = potential.at(cell);
                assert_eq!([height, from(anchor)], [(0..4).map(from).fold(f64::INFINITY, f64::min); 2]);
            }
        }
    }
}
