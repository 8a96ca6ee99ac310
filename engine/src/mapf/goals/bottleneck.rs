//! The assignment whose longest distance is least.
//!
//! Augmenting paths are searched on the floor itself, so there is no distance matrix: a wave spreads from a goal, and
//! when it meets an agent that is taken, a new wave starts from that agent's goal. Growing the smallest wave first
//! makes the longest edge of each augmenting path as short as it can be.

use super::{Pairing, Unassigned};
use crate::grid::{Cell, Grid};
use crate::mapf::{AgentId, Goal};

/// How a wave got to a cell.
#[derive(Clone, Copy, Default)]
struct Visit {
    round: u32,
    distance: u32,
    goal: u32,
    origin: Cell,
}

struct Waves<'a> {
    grid: &'a Grid,
    goals: &'a [&'a Goal],
    idle: &'a [Option<AgentId>],
    round: u32,
    visits: Vec<Visit>,
    /// Open cells by distance; none lies below `nearest`. The shared `Buckets` are a fifth slower here.
    open: Vec<Vec<Cell>>,
    nearest: usize,
    /// By start cell: the goal that has its agent.
    taken: Vec<Option<u32>>,
    /// By goal: its agent's start, and the pairing.
    matched: Vec<Option<(Cell, Pairing)>>,
    /// By goal: the visit that displaced it from its agent in the latest round in which one did.
    displaced_by: Vec<Visit>,
}

/// Gives each of `goals` one of the agents whose starts `idle` marks.
pub(super) fn assign(
    grid: &Grid,
    goals: &[&Goal],
    idle: &[Option<AgentId>],
    stop: &dyn Fn() -> bool,
) -> Result<Vec<Pairing>, Unassigned> {
    let mut waves = Waves {
        grid,
        goals,
        idle,
        round: 0,
        visits: vec![Visit::default(); grid.size()],
        open: Vec::new(),
        nearest: 0,
        taken: vec![None; grid.size()],
        matched: vec![None; goals.len()],
        displaced_by: vec![Visit::default(); goals.len()],
    };
    for goal in 0..goals.len() as u32 {
        if stop() {
            return Err(Unassigned::Stopped);
        }
        let start = waves.find_vacant_agent(goal).ok_or(Unassigned::Impossible)?;
        waves.augment(start);
    }
    Ok(waves.matched.into_iter().flatten().map(|(_, pairing)| pairing).collect())
}

impl Waves<'_> {
    fn find_vacant_agent(&mut self, goal: u32) -> Option<Cell> {
        self.round += 1;
        self.open.iter_mut().for_each(Vec::clear);
        self.launch(goal);
        loop {
            let Some(cell) = self.open.get_mut(self.nearest)?.pop() else {
                self.nearest += 1;
                continue;
            };
            let visit = self.visits[cell];
            if visit.distance as usize != self.nearest {
                continue;
            }
            match (self.idle[cell], self.taken[cell]) {
                (Some(_), None) => return Some(cell),
                (_, Some(rival)) if self.displaced_by[rival as usize].round != self.round => {
                    self.displaced_by[rival as usize] = visit;
                    self.launch(rival);
                }
                _ => {}
            }
            for &next in self.grid.neighbours(cell) {
                self.reach(next, Visit { distance: visit.distance + 1, ..visit });
            }
        }
    }

    fn launch(&mut self, goal: u32) {
        self.nearest = 0;
        for &origin in &self.goals[goal as usize].cells {
            self.reach(origin, Visit { round: self.round, distance: 0, goal, origin });
        }
    }

    fn reach(&mut self, cell: Cell, visit: Visit) {
        let known = &mut self.visits[cell];
        if known.round != visit.round || visit.distance < known.distance {
            *known = visit;
            let distance = visit.distance as usize;
            if self.open.len() <= distance {
                self.open.resize_with(distance + 1, Vec::new);
            }
            self.open[distance].push(cell);
        }
    }

    fn augment(&mut self, start: Cell) {
        let mut next = Some((start, self.visits[start]));
        while let Some((start, Visit { goal, origin, distance, .. })) = next {
            let agent = self.idle[start].expect("only starts are matched");
            self.taken[start] = Some(goal);
            let released = self.matched[goal as usize].replace((start, (agent, origin, distance)));
            next = released.map(|(start, _)| (start, self.displaced_by[goal as usize]));
        }
    }
}
