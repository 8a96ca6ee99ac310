//! The flow, on a network that is never built.
//!
//! Time runs backwards here: a unit of flow leaves a goal at time 0 and must be on some start at the horizon. So there
//! is one unit per goal, however many agents are spare. Only the nodes that carry flow are stored.

use smallvec::{SmallVec, smallvec};

use crate::grid::{Cell, Distances};
use crate::mapf::{Goal, Path, Problem};

pub(super) type Time = i32;

/// A node that carries flow, and the run of free nodes after it on the same cell.
#[derive(Clone, Copy)]
pub(super) struct UsedNode {
    pub time: Time,
    /// Where the unit was one tick earlier.
    pub from: Cell,
    /// The latest search that reached the node.
    pub seen: u32,
    /// The latest search that reached the free run, and the earliest time at which it did.
    pub run_seen: (u32, Time),
}

impl UsedNode {
    fn new(time: Time, from: Cell) -> Self {
        Self { time, from, seen: 0, run_seen: (0, 0) }
    }
}

pub(super) struct Network<'a> {
    starts: &'a [Cell],
    pub horizon: Time,
    /// By cell, in order of time, after a first node at time -1 that only begins a free run.
    pub used: Vec<SmallVec<[UsedNode; 1]>>,
    /// A node further from every start than the time left is in no flow.
    pub to_any_start: Distances,
}

impl<'a> Network<'a> {
    /// An empty flow, at the first horizon that distances alone do not rule out.
    pub fn new(problem: &'a Problem, to_any_start: Distances) -> Self {
        let Problem { grid, starts, goals } = problem;
        let used = grid.cells().map(|cell| smallvec![UsedNode::new(-1, cell)]).collect();
        let mut network = Self { starts, horizon: 0, used, to_any_start };
        network.horizon = goals.iter().map(|goal| network.distance_to_any_start(goal)).max().unwrap_or(0) as Time;
        network
    }

    pub fn horizon(&self) -> u32 {
        self.horizon as u32
    }

    pub fn distance_to_any_start(&self, goal: &Goal) -> u32 {
        goal.cells.iter().map(|&cell| self.to_any_start.get(cell)).min().unwrap_or(0)
    }

    /// The position among the used nodes of `cell` of the last one at or before `time`.
    #[inline]
    pub fn find(&self, cell: Cell, time: Time) -> usize {
        self.used[cell].partition_point(|node| node.time <= time) - 1
    }

    /// Makes the node carry a unit that comes `from` that cell.
    pub fn occupy(&mut self, cell: Cell, time: Time, from: Cell) {
        let position = self.find(cell, time);
        match &mut self.used[cell][position] {
            node if node.time == time => node.from = from,
            _ => self.used[cell].insert(position + 1, UsedNode::new(time, from)),
        }
    }

    pub fn vacate(&mut self, cell: Cell, time: Time) {
        let position = self.find(cell, time);
        self.used[cell].remove(position);
    }

    /// Adds a tick, in which every unit waits on its start.
    pub fn extend(&mut self) {
        for start in self.used_starts().collect::<Vec<_>>() {
            self.used[start].push(UsedNode::new(self.horizon + 1, start));
        }
        self.horizon += 1;
    }

    fn used_starts(&self) -> impl Iterator<Item = Cell> {
        self.starts.iter().copied().filter(|&start| self.used[start].last().is_some_and(|it| it.time == self.horizon))
    }

    /// The path of each unit in the agents' own time, from a start to a goal.
    pub fn units(&self) -> Vec<Path> {
        let follow = |mut cell: Cell| -> Path {
            let earlier = |time| {
                let from = self.used[cell][self.find(cell, time)].from;
                std::mem::replace(&mut cell, from)
            };
            (0..=self.horizon).rev().map(earlier).collect()
        };
        self.used_starts().map(follow).collect()
    }
}
