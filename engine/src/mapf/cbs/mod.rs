//! Conflict-based search: optimal, or within a proven factor, for sum of costs and for makespan.
//!
//! Each agent is planned alone ([`low_level`]). Where two paths collide, a node of the constraint [`tree`] is [`split`]
//! into branches that forbid the conflict to one agent or the other ([`expansion`]). [`optimal`] and [`bounded`] choose
//! the node. Its lower bound comes from solving [`pair`]s of agents and a [`cover`] of their delays, and its goals, if
//! they are free, from an [`assignment`].
//!
//! Every plan lies below some open node: a split loses no pair of paths without conflicts, a bypass keeps its parent's
//! constraints, and a node is dropped only if one agent or two have no paths. No node's bound exceeds the cost of a
//! plan below it, so the least bound of the open nodes, on all threads, holds for the problem.

mod assignment;
mod avoidance;
mod bounded;
mod branching;
mod claim;
mod conflict;
mod cover;
mod expansion;
mod limits;
mod low_level;
mod matching;
mod memory;
mod optimal;
mod pair;
mod parameters;
mod setup;
mod split;
#[cfg(test)]
mod tests;
mod tree;

use self::limits::Limits;
pub(crate) use self::parameters::Parameters;
use self::setup::Demand;
use super::{Labelled, Options, Problem, Solution};
use crate::search::Search;

/// Solves a problem in which each agent has one target or none.
pub(super) fn solve(problem: &Labelled, options: &Options, search: Search<Solution>) {
    run(Demand::Targets(problem), options, search);
}

/// Searches over the assignments of goals too.
pub(super) fn solve_assigning(problem: &Problem, options: &Options, search: Search<Solution>) {
    run(Demand::Goals(problem), options, search);
}

fn run(demand: Demand, options: &Options, search: Search<Solution>) {
    let parameters = search.parameters();
    let limits = Limits::new(options, &parameters, search.wants_first());
    search.stage("cbs", |search| setup::run(demand, limits, parameters, search));
}
