//! Safe-interval path planning: A* over the gaps between the visits to each cell.
//!
//! Its memory grows with the reserved paths and not with floor times steps, so it serves on floors of any size.

use std::ops::{Index, IndexMut};

use rand::Rng;

use super::Router;
use crate::grid::Cell;
use crate::mapf::fleet::Fleet;
use crate::mapf::{AgentId, Path, Solution};
use crate::search::{Random, Search};

const FOREVER: u32 = u32::MAX;
const NO_NODE: u32 = u32::MAX;
/// The number of expansions between two looks at the clock.
const CLOCK_PERIOD: usize = 4096;

/// An agent is on a cell from `begin` until just before `end`.
#[derive(Clone, Copy)]
struct Visit {
    begin: u32,
    end: u32,
    agent: AgentId,
    /// The search's best node in the gap before this visit.
    node: u32,
}

struct Timeline {
    visits: Vec<Visit>,
    /// The search's best node in the gap after the last visit.
    node: u32,
}

impl Timeline {
    const EMPTY: Self = Self { visits: Vec::new(), node: NO_NODE };

    /// The number of visits that have begun by `step`.
    fn begun(&self, step: u32) -> usize {
        self.visits.partition_point(|visit| visit.begin <= step)
    }

    fn node(&mut self, gap: usize) -> &mut u32 {
        self.visits.get_mut(gap).map_or(&mut self.node, |visit| &mut visit.node)
    }
}

/// A timeline for each cell, made when it is first written to: on a huge floor, most never are.
struct Timelines {
    /// By cell: the index of its timeline, or 0 for the empty one.
    indices: Vec<u32>,
    timelines: Vec<Timeline>,
}

impl Index<Cell> for Timelines {
    type Output = Timeline;

    #[inline]
    fn index(&self, cell: Cell) -> &Timeline {
        &self.timelines[self.indices[cell] as usize]
    }
}

impl IndexMut<Cell> for Timelines {
    #[inline]
    fn index_mut(&mut self, cell: Cell) -> &mut Timeline {
        if self.indices[cell] == 0 {
            self.indices[cell] = self.timelines.len() as u32;
            self.timelines.push(Timeline::EMPTY);
        }
        &mut self.timelines[self.indices[cell] as usize]
    }
}

#[derive(Clone, Copy)]
struct Node {
    cell: Cell,
    gap: u32,
    arrival: u32,
    distance: u32,
    parent: u32,
    /// The next node in the same bucket.
    below: u32,
}

pub(in crate::mapf) struct SafeIntervals<'a> {
    fleet: &'a Fleet<'a>,
    search: Search<'a, Solution>,
    timelines: Timelines,
    /// The number of nodes that all searches together may still expand.
    pub fuel: usize,
    nodes: Vec<Node>,
    /// The open list: the top node of a stack for each key.
    buckets: Vec<u32>,
    lowest: usize,
}

impl<'a> SafeIntervals<'a> {
    /// The most memory that a table takes for paths of this many steps in all.
    pub fn bytes(fleet: &Fleet, steps: usize) -> usize {
        fleet.grid.size() * size_of::<Timeline>() + 2 * steps * size_of::<Visit>()
    }

    pub fn new(fleet: &'a Fleet<'a>, search: Search<'a, Solution>) -> Self {
        let timelines = Timelines { indices: vec![0; fleet.grid.size()], timelines: vec![Timeline::EMPTY] };
        Self { fleet, search, timelines, fuel: usize::MAX, nodes: Vec::new(), buckets: Vec::new(), lowest: 0 }
    }

    /// Opens `node` unless its gap has been reached as early. No path can end before `earliest`.
    fn push(&mut self, node: Node, earliest: u32) {
        // Old searches leave their numbers behind, so a number counts only if its node points back.
        let best = self.timelines[node.cell].node(node.gap as usize);
        let rival = self.nodes.get(*best as usize).filter(|rival| (rival.cell, rival.gap) == (node.cell, node.gap));
        if rival.is_some_and(|rival| rival.arrival <= node.arrival) {
            return;
        }
        *best = self.nodes.len() as u32;
        // All nodes with time to spare are equally good, and the nearest to the target goes first.
        let finish = node.arrival + node.distance;
        let key = if finish <= earliest { node.distance } else { finish } as usize;
        if key >= self.buckets.len() {
            self.buckets.resize(key + 1, NO_NODE);
        }
        self.lowest = self.lowest.min(key);
        self.nodes.push(Node { below: std::mem::replace(&mut self.buckets[key], *best), ..node });
    }

    fn pop(&mut self) -> Option<u32> {
        loop {
            self.lowest += self.buckets.get(self.lowest..)?.iter().position(|&top| top != NO_NODE)?;
            let top = self.buckets[self.lowest];
            let node = self.nodes[top as usize];
            self.buckets[self.lowest] = node.below;
            if *self.timelines[node.cell].node(node.gap as usize) == top {
                return Some(top);
            }
        }
    }

    /// Opens the gaps of `cell` that can be entered from the node `parent` and left in time for `limit`.
    fn enter(&mut self, parent: u32, cell: Cell, distance: u32, (earliest, limit): (u32, u32)) {
        let from = self.nodes[parent as usize];
        let evictor = self.timelines[from.cell].visits.get(from.gap as usize).copied();
        let latest = evictor.map_or(FOREVER, |visit| visit.begin).min(limit.saturating_sub(distance));
        for gap in self.timelines[cell].begun(from.arrival + 1).. {
            let visits = &self.timelines[cell].visits;
            let leaver = gap.checked_sub(1).map(|before| visits[before]);
            let arrival = leaver.map_or(0, |visit| visit.end).max(from.arrival + 1);
            if arrival > latest {
                return;
            }
            let swaps = leaver.zip(evictor).is_some_and(|(leaver, evictor)| {
                leaver.agent == evictor.agent && leaver.end == arrival && evictor.begin == arrival
            });
            let next = visits.get(gap).map(|visit| visit.begin);
            if !swaps && next.is_none_or(|begin| arrival < begin) {
                self.push(Node { cell, gap: gap as u32, arrival, distance, parent, below: NO_NODE }, earliest);
            }
            if next.is_none() {
                return;
            }
        }
    }

    fn trace(&self, last: u32, path: &mut Path) {
        let mut node = self.nodes[last as usize];
        path.clear();
        path.resize(node.arrival as usize + 1, node.cell);
        while let Some(&parent) = self.nodes.get(node.parent as usize) {
            path[parent.arrival as usize..node.arrival as usize].fill(parent.cell);
            node = parent;
        }
    }
}

/// The cell, first step and end of each visit of `path`.
fn visits(path: &[Cell]) -> impl Iterator<Item = (Cell, u32, u32)> {
    path.chunk_by(|a, b| a == b).scan(0, |step, stay| {
        let begin = std::mem::replace(step, *step + stay.len());
        Some((stay[0], begin as u32, if *step == path.len() { FOREVER } else { *step as u32 }))
    })
}

impl Router for SafeIntervals<'_> {
    fn reserve(&mut self, agent: AgentId, path: &[Cell]) {
        for (cell, begin, end) in visits(path) {
            let timeline = &mut self.timelines[cell];
            timeline.visits.insert(timeline.begun(begin), Visit { begin, end, agent, node: NO_NODE });
        }
    }

    fn release(&mut self, path: &[Cell]) {
        for (cell, begin, _) in visits(path) {
            let timeline = &mut self.timelines[cell];
            timeline.visits.remove(timeline.begun(begin) - 1);
        }
    }

    fn close(&mut self, agent: AgentId, cell: Cell, step: u32) {
        self.timelines[cell].visits.push(Visit { begin: step, end: FOREVER, agent, node: NO_NODE });
    }

    fn open(&mut self, cell: Cell, _step: u32) {
        self.timelines[cell].visits.pop();
    }

    fn occupant(&self, cell: Cell, step: u32) -> Option<AgentId> {
        let timeline = &self.timelines[cell];
        timeline.visits[..timeline.begun(step)].last().filter(|visit| step < visit.end).map(|visit| visit.agent)
    }

    fn free_from(&self, cell: Cell) -> u32 {
        self.timelines[cell].visits.last().map_or(0, |visit| visit.end)
    }

    fn route(&mut self, agent: AgentId, limit: u32, random: &mut Random, path: &mut Path) -> bool {
        let (fleet, limit) = (self.fleet, limit.min(FOREVER - 1));
        let distance = fleet.shortest[agent];
        let earliest = fleet.targets[agent].map_or(0, |target| self.free_from(target)).max(distance);
        if earliest > limit {
            return false;
        }
        self.nodes.clear();
        self.buckets.clear();
        let start = Node { cell: fleet.starts[agent], gap: 0, arrival: 0, distance, parent: NO_NODE, below: NO_NODE };
        self.push(start, earliest);
        while let Some(top) = self.pop() {
            let node = self.nodes[top as usize];
            if fleet.may_end(agent, node.cell) && node.gap as usize == self.timelines[node.cell].visits.len() {
                self.trace(top, path);
                return true;
            }
            self.fuel = self.fuel.saturating_sub(1);
            if self.fuel == 0 || self.fuel.is_multiple_of(CLOCK_PERIOD) && self.search.is_over() {
                break;
            }
            let (neighbours, turn) = (fleet.grid.padded_neighbours(node.cell), random.next_u32() as usize % 4);
            for cell in (0..4).map(|index| neighbours[index ^ turn]).filter(|&cell| cell != node.cell) {
                self.enter(top, cell, fleet.compasses[agent].after(node.distance, cell), (earliest, limit));
            }
        }
        false
    }
}
