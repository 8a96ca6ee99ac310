//! Digging: the fewest obstacles that must be moved, where an obstacle is a parked shelf that can serve no line.
//!
//! A shelf that is carried to a station passes only cells whose own shelves have been moved. So if a ring of obstacles
//! parts all shelves of a cut from their station, one of the ring is moved, and rings with no obstacle in common count
//! one each. Taking small rings first is Wong's dual ascent for the Steiner tree that joins the cuts to their stations.

use itertools::Itertools;

use super::needs::Needs;
use crate::grid::{Cell, Grid};
use crate::warehouse::ShelfId;

/// The count so far, once about `work` cells have been looked at.
pub(super) fn fewest_obstacles(needs: &Needs, work: usize) -> u64 {
    let (problem, grid) = (needs.problem, &needs.problem.grid);
    let mut blocked = vec![false; grid.size()];
    ShelfId::enumerate(&problem.shelves).for_each(|(shelf, &cell)| blocked[cell] = !needs.carried[shelf]);
    let sources = problem.goods.iter().flat_map(|good| &good.sources);
    sources.for_each(|source| blocked[problem.shelves[source.shelf]] = false);

    let cuts = needs.stations.iter().flat_map(|station| station.cuts.iter().map(|cut| (station.cell, cut)));
    let (mut buried, mut count) = (cuts.collect_vec(), 0);
    let round = grid.size() + buried.iter().map(|(_, cut)| cut.len()).sum::<usize>();
    for _ in 0..work / round.max(1) {
        let Clearings { of, edges } = Clearings::new(grid, &blocked);
        // A ring is the edges of the clearings in which the shelves of a cut stand.
        let mut rings = Vec::new();
        buried.retain(|&(station, cut)| {
            let clearings =
                cut.iter().filter_map(|haul| of[problem.shelves[haul.shelf]]).sorted().dedup().collect_vec();
            let is_buried = of[station].is_none_or(|open| !clearings.contains(&open));
            let size: usize = clearings.iter().map(|&clearing| edges[clearing].len()).sum();
            rings.extend(is_buried.then_some((size, clearings)));
            is_buried
        });
        rings.sort_unstable();
        rings.dedup();
        let Some(&(smallest, _)) = rings.first() else { break };
        for (_, clearings) in rings.iter().take_while(|(size, _)| *size <= smallest + smallest / 4) {
            let ring = clearings.iter().flat_map(|&clearing| &edges[clearing]);
            if ring.clone().all(|&cell| blocked[cell]) {
                ring.for_each(|&cell| blocked[cell] = false);
                count += 1;
            }
        }
    }
    count
}

/// The connected parts of the floor between the obstacles.
struct Clearings {
    /// By cell, unless it is blocked.
    of: Vec<Option<usize>>,
    /// By clearing, the obstacles next to it.
    edges: Vec<Vec<Cell>>,
}

impl Clearings {
    fn new(grid: &Grid, blocked: &[bool]) -> Self {
        let (mut of, mut edges, mut open) = (vec![None; grid.size()], Vec::new(), Vec::new());
        for first in grid.cells().filter(|&cell| !blocked[cell]) {
            if of[first].is_some() {
                continue;
            }
            let mut edge = Vec::new();
            open.push(first);
            while let Some(cell) = open.pop() {
                if blocked[cell] {
                    edge.push(cell);
                } else if of[cell].replace(edges.len()).is_none() {
                    open.extend(grid.neighbours(cell));
                }
            }
            edges.push(edge.into_iter().sorted_unstable().dedup().collect());
        }
        Self { of, edges }
    }
}
