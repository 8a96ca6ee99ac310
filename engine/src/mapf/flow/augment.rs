//! The search for an augmenting path.
//!
//! Whoever reaches a free node can wait through the rest of its run, so a whole run is one search state (the bulk
//! search of Ali and Yakovlev), and so is a run in which one unit waits. States are taken by their time plus their
//! distance to an unused start.

use super::network::{Network, Time};
use crate::grid::{Cell, Distances, Grid};
use crate::mapf::{Goal, Problem};
use crate::spacetime::{Buckets, OpenList};

/// How the search got to a state, and so what changes if the flow is sent that way.
#[derive(Clone, Copy, PartialEq)]
enum Arc {
    /// Into a run of free nodes.
    Enter,
    /// Into the node of another unit on this cell, a tick later; that unit must go on differently from here.
    Displace(Cell),
    /// Back along the displaced unit's path, giving up the nodes of the parent state.
    Retreat,
}

/// The search stands on `cell` at any time from `first` to `last`.
#[derive(Clone, Copy)]
struct State {
    cell: Cell,
    first: Time,
    last: Time,
    parent: Option<u32>,
    arc: Arc,
}

pub(super) struct Augmenter<'a> {
    grid: &'a Grid,
    /// By cell: the goal that it belongs to.
    goals: Vec<Option<&'a Goal>>,
    unused_starts: Vec<bool>,
    /// A guide only, so it may be out of date.
    to_unused_start: Distances,
    work_since_guide: usize,
    guide_period: usize,
    round: u32,
    states: Vec<State>,
    open: Buckets,
    arrived: bool,
}

impl<'a> Augmenter<'a> {
    pub fn new(problem: &'a Problem, to_unused_start: Distances, guide_period: usize) -> Self {
        let grid = problem.grid;
        let (mut goals, mut unused_starts) = (vec![None; grid.size()], vec![false; grid.size()]);
        problem.goals.iter().for_each(|goal| goal.cells.iter().for_each(|&cell| goals[cell] = Some(goal)));
        problem.starts.iter().for_each(|&start| unused_starts[start] = true);
        let (work_since_guide, round, states, open, arrived) = Default::default();
        Self {
            grid,
            goals,
            unused_starts,
            to_unused_start,
            work_since_guide,
            guide_period,
            round,
            states,
            open,
            arrived,
        }
    }

    /// Adds a unit of flow from `goal`, if the horizon allows it. `None` if told to stop.
    pub fn route(&mut self, network: &mut Network, goal: &Goal, stop: &dyn Fn() -> bool) -> Option<bool> {
        self.begin_round();
        goal.cells.iter().for_each(|&cell| self.enter(network, None, cell, 0, 0));
        let mut expansions = 0_usize;
        while !self.arrived {
            if expansions.is_multiple_of(1024) && stop() {
                return None;
            }
            let Some(state) = self.open.pop() else { return Some(false) };
            self.expand(network, state);
            expansions += 1;
        }
        self.send_flow(network);
        Some(true)
    }

    /// The number of states that the last search made.
    pub fn states(&self) -> usize {
        self.states.len()
    }

    fn begin_round(&mut self) {
        self.work_since_guide += self.states.len();
        if self.work_since_guide * self.guide_period > self.grid.size() {
            let unused = self.grid.cells().filter(|&cell| self.unused_starts[cell]);
            (self.to_unused_start, self.work_since_guide) = (Distances::from_all(self.grid, unused), 0);
        }
        self.round += 1;
        self.states.clear();
        self.open.clear();
        self.arrived = false;
    }

    fn expand(&mut self, network: &mut Network, id: u32) {
        let State { cell, first, last, arc, .. } = self.states[id as usize];
        if arc != Arc::Enter {
            if first > 0 {
                let from = network.used[cell][network.find(cell, first)].from;
                self.back_up(network, id, from, first - 1, Arc::Retreat);
            } else {
                let others = self.goals[cell].into_iter().flat_map(|goal| &goal.cells).filter(|&&other| other != cell);
                others.for_each(|&other| self.enter(network, Some(id), other, 0, 0));
            }
        }
        self.enter(network, Some(id), cell, last + 1, last + 1);
        for &next in self.grid.neighbours(cell) {
            self.enter(network, Some(id), next, first + 1, last + 1);
        }
    }

    /// Steps onto `cell` at each time from `first` to `last`.
    fn enter(&mut self, network: &mut Network, parent: Option<u32>, cell: Cell, first: Time, last: Time) {
        let last = last.min(network.horizon - network.to_any_start.get(cell) as Time);
        if first > last {
            return;
        }
        // The latest first, so that one state covers all the waiting before it.
        for position in (0..=network.find(cell, last)).rev() {
            let nodes = &mut network.used[cell];
            let run_end = nodes.get(position + 1).map_or(network.horizon, |next| next.time - 1);
            let node = &mut nodes[position];
            let (time, from, entry) = (node.time, node.from, first.max(node.time + 1));
            // The later part of the run may already belong to another state.
            let unclaimed = if node.run_seen.0 == self.round { node.run_seen.1 - 1 } else { run_end };
            if entry <= last.min(unclaimed) && !self.arrived {
                node.run_seen = (self.round, entry);
                self.push(State { cell, first: entry, last: unclaimed, parent, arc: Arc::Enter });
                self.arrived = unclaimed == network.horizon && self.unused_starts[cell];
            }
            if time < first || self.arrived {
                return;
            }
            if let Some(parent) = parent.filter(|_| from != cell || nodes[position - 1].seen != self.round) {
                self.back_up(network, parent, from, time - 1, Arc::Displace(cell));
            }
        }
    }

    /// Goes against the flow, to the node that a unit came from and on through its waiting there.
    fn back_up(&mut self, network: &mut Network, parent: u32, cell: Cell, last: Time, arc: Arc) {
        let position = network.find(cell, last);
        let mut first = last + 1;
        for node in network.used[cell][1..=position].iter_mut().rev() {
            if std::mem::replace(&mut node.seen, self.round) == self.round {
                break;
            }
            first = node.time;
            if node.from != cell {
                break;
            }
        }
        if first <= last {
            self.push(State { cell, first, last, parent: Some(parent), arc });
        }
    }

    fn push(&mut self, state: State) {
        let distance = (self.to_unused_start.get(state.cell) as usize).min(self.grid.size());
        self.open.push((state.first as usize + distance) as u64, self.states.len() as u32);
        self.states.push(state);
    }

    /// Sends the unit along the path to the latest state, from its end back to the goal.
    fn send_flow(&mut self, network: &mut Network) {
        let mut state = *self.states.last().expect("the search has arrived");
        let mut leaves = network.horizon;
        self.unused_starts[state.cell] = false;
        loop {
            let parent = state.parent.map(|parent| self.states[parent as usize]);
            let from = parent.map_or(state.cell, |parent| parent.cell);
            let State { cell, first, last, arc, .. } = state;
            match arc {
                Arc::Enter => {
                    network.occupy(cell, first, from);
                    (first + 1..=leaves).for_each(|time| network.occupy(cell, time, cell));
                }
                Arc::Displace(onto) => network.occupy(onto, last + 1, from),
                Arc::Retreat => {}
            }
            if arc != Arc::Enter {
                (leaves + 1..=last).for_each(|time| network.vacate(cell, time));
            }
            // The last time at which the unit is on the parent's cell; before its first, if it gives that up.
            leaves = if arc == Arc::Enter { first - 1 } else { last };
            let Some(parent) = parent else { return };
            state = parent;
        }
    }
}
