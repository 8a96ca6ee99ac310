//! From goals to targets: which agent ends where.
//!
//! Goals in general overlap, since one agent under one shelf may meet several. [`cover`] splits such a problem into
//! *separate* ones, in which each goal needs an agent and a cell of its own, and [`assign`] matches those.

mod bottleneck;
pub(super) mod cover;
mod min_sum;
mod reachability;
#[cfg(test)]
mod tests;
mod tied;

use std::cell::LazyCell;

use rand::SeedableRng;
use rand::seq::SliceRandom;

pub(crate) use self::reachability::Names;
pub(super) use self::reachability::{Numbered, keep_reachable};
use super::{AgentId, Goal, Labelled, Objective, Problem};
use crate::grid::{Cell, Distances};
use crate::search::Random;

pub(super) const NO_ASSIGNMENT: &str = "the robots cannot meet all goals at once: each can end on one node only";

/// Targets for a separate problem.
pub(super) struct Assigned<'a> {
    pub labelled: Labelled<'a>,
    /// No plan for any assignment costs less.
    pub bound: u64,
}

/// Why there is no assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unassigned {
    Impossible,
    Stopped,
}

/// An agent, its target, and a distance that counts towards the bound.
type Pairing = (AgentId, Cell, u32);

/// An assignment that is best for `objective` when collisions are ignored. `random` breaks ties.
///
/// Its cost is a bound: any plan gives each separate goal an agent of its own, which needs at least its distance. The
/// agent of a tied goal is counted with its nearest cell, and can meet no free goal, since they share no cell.
pub(super) fn assign<'a>(
    problem: &'a Problem,
    objective: Objective,
    random: &mut Random,
    stop: &dyn Fn() -> bool,
) -> Result<Assigned<'a>, Unassigned> {
    let mut pairings = tied::assign(problem, random, stop)?;
    let mut idle: Vec<Option<AgentId>> = vec![None; problem.grid.size()];
    AgentId::enumerate(&problem.starts).for_each(|(agent, &start)| idle[start] = Some(agent));
    pairings.iter().for_each(|&(agent, ..)| idle[problem.starts[agent]] = None);

    let mut free: Vec<&Goal> = problem.goals.iter().filter(|goal| goal.agent.is_none()).collect();
    free.shuffle(random);
    pairings.extend(match objective {
        Objective::Makespan => bottleneck::assign(problem.grid, &free, &idle, stop)?,
        Objective::SumOfCosts => min_sum::assign(problem.grid, &free, &idle, stop)?,
    });

    let mut targets = vec![None; problem.starts.len()];
    pairings.iter().for_each(|&(agent, cell, _)| targets[agent] = Some(cell));
    let bound = objective.total(pairings.into_iter().map(|(.., distance)| distance));
    Ok(Assigned { labelled: problem.with_targets(targets), bound })
}

/// The cost of a best assignment to those of `goals` that are separate, which bounds any plan for all of them.
pub(super) fn relaxed_bound(
    problem: &Problem,
    goals: &[Goal],
    objective: Objective,
    stop: &dyn Fn() -> bool,
) -> Result<u64, Unassigned> {
    let relaxed = Problem::new(problem.grid, problem.starts.clone(), cover::separate_subset(goals));
    Ok(assign(&relaxed, objective, &mut Random::seed_from_u64(0), stop)?.bound)
}

/// A bound for reachable and simplified goals that takes one pass over the floor, however many agents there are.
///
/// No agent is nearer to a goal than the nearest start is, or than it would be on a floor without holes.
pub(super) fn quick_bound(problem: &Problem, objective: Objective) -> u64 {
    let Problem { grid, starts, goals } = problem;
    let to_any_start = LazyCell::new(|| Distances::from_all(grid, starts.iter().copied()));
    let distance = |goal: &Goal, cell: Cell| match goal.agent {
        Some(agent) => grid.point(starts[agent]).manhattan(grid.point(cell)),
        None => to_any_start.get(cell),
    };
    let separate = cover::separate_subset(goals);
    objective.total(separate.iter().filter_map(|goal| goal.cells.iter().map(|&cell| distance(goal, cell)).min()))
}
