//! The conflict avoidance table: where the other agents are at each step.

use crate::grid::Square;
use crate::mapf::AgentId;
use crate::spacetime::constrained::{Obstacles, cost, position};

/// A row for each step and a column for each agent, so that a step is scanned with vector instructions.
#[derive(Clone)]
pub struct AvoidanceTable {
    agents: usize,
    last_step: u32,
    squares: Vec<Square>,
}

impl Obstacles for AvoidanceTable {
    #[inline]
    fn at(&self, step: u32) -> &[Square] {
        &self.squares[step.min(self.last_step) as usize * self.agents..][..self.agents]
    }

    fn last_step(&self) -> u32 {
        self.last_step
    }
}

impl AvoidanceTable {
    pub fn new(agents: usize) -> Self {
        Self { agents, last_step: 0, squares: vec![Square::NOWHERE; agents] }
    }

    pub fn set(&mut self, agent: AgentId, path: &[Square]) {
        while self.last_step < cost(path) {
            self.squares.extend_from_within(self.squares.len() - self.agents..);
            self.last_step += 1;
        }
        for (row, step) in self.squares.chunks_exact_mut(self.agents).zip(0..) {
            row[agent] = position(path, step);
        }
    }

    pub fn remove(&mut self, agent: AgentId) {
        self.set(agent, &[Square::NOWHERE]);
    }

    /// The other agents that `agent` has a conflict with.
    pub fn colliding(&self, agent: AgentId) -> impl Iterator<Item = AgentId> + use<> {
        let mut hits = vec![0_u32; self.agents];
        for step in 1..=self.last_step {
            let (before, now) = (self.at(step - 1), self.at(step));
            let (from, to) = (before[agent], now[agent]);
            for ((hit, &before), &now) in hits.iter_mut().zip(before).zip(now) {
                *hit |= u32::from((now == to) | (now == from) & (before == to));
            }
        }
        AgentId::all(self.agents).filter(move |&other| hits[other] != 0 && other != agent)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.squares[..])
    }
}
