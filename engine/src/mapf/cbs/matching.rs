//! The assignment of goals that a node holds.

use crate::mapf::AgentId;
use crate::spacetime::constrained::DestinationId;

/// An assignment, with what it takes to repair it by the Hungarian method.
#[derive(Clone)]
pub(super) struct Matching {
    pub agents: Vec<Option<AgentId>>,
    pub agent_potentials: Vec<i64>,
    pub column_potentials: Vec<i64>,
    /// The costs that are known to exceed the distance.
    pub raised: Vec<(AgentId, DestinationId, u32)>,
    /// No cost above this is picked. For makespan it is the least that allows an assignment.
    pub limit: u32,
}

impl Matching {
    pub fn empty(size: usize, limit: u32) -> Self {
        Self {
            agents: vec![None; size],
            agent_potentials: vec![0; size],
            column_potentials: vec![0; size],
            raised: Vec::new(),
            limit,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.agents.len() * size_of::<(Option<AgentId>, i64, i64)>() + size_of_val(&self.raised[..])
    }
}
