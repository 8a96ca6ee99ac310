//! Positive constraints (disjoint splitting, Li et al. 2019), as they bind the other agents.

use super::low_level::{LowLevel, TaskId};
use crate::grid::Square;
use crate::mapf::AgentId;
use crate::spacetime::constrained::{Constraint, Halt, TimeRange};

/// A square where one agent must be, so that no other can.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub owner: AgentId,
    pub square: Square,
    pub steps: TimeRange,
}

/// `task`, kept off the claims of other agents that its cheapest paths run into. Leaving out the other claims keeps
/// the task the same in more branches.
pub(super) fn respect(
    claims: &[Claim],
    agent: AgentId,
    task: TaskId,
    low_level: &mut LowLevel,
) -> Result<TaskId, Halt> {
    let Some(mdd) = low_level.solve(task)?.cloned() else { return Ok(task) };
    let touched = claims.iter().filter(|claim| claim.owner != agent && mdd.touches(claim.square, claim.steps));
    Ok(touched.fold(task, |task, claim| low_level.constrain(task, Constraint::Avoid(claim.square, claim.steps))))
}

/// A solved version of `task` whose cheapest paths run into no claim.
pub(super) fn solve_respecting(
    claims: &[Claim],
    agent: AgentId,
    mut task: TaskId,
    low_level: &mut LowLevel,
) -> Result<TaskId, Halt> {
    loop {
        match respect(claims, agent, task, low_level)? {
            same if same == task => return Ok(task),
            stricter => task = stricter,
        }
    }
}
