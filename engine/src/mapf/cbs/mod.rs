//! Conflict-based search: optimal, or within a proven factor, for sum of costs and for makespan.
//!
//! Each agent is planned alone ([`single`]). Where two paths collide, a node of the constraint [`tree`] is [`split`]
//! into branches that forbid the conflict to one agent or the other ([`expansion`]). [`optimal`] and [`bounded`] choose
//! the node. Its lower bound comes from solving [`pair`]s of agents and a [`cover`] of their delays, and its goals, if
//! they are free, from an [`assignment`].

mod assignment;
mod bounded;
mod branching;
mod conflict;
mod cover;
mod expansion;
mod optimal;
#[cfg(test)]
pub(super) mod oracle;
mod pair;
mod setup;
mod single;
mod split;
mod terms;
#[cfg(test)]
mod tests;
mod tree;
mod watch;

use std::collections::HashMap;

use self::setup::Demand;
use self::terms::{Techniques, Terms};
use super::{Labelled, Options, Problem, Solution};
use crate::search::Search;

/// Solves a problem in which each agent has one target or none.
pub(super) fn solve(problem: &Labelled, options: &Options, search: Search<Solution>) {
    setup::run(Demand::Targets(problem), Terms::new(options, search.wants_first()), Techniques::ALL, search);
}

/// Searches over the assignments of goals too.
pub(super) fn solve_assigning(problem: &Problem, options: &Options, search: Search<Solution>) {
    setup::run(Demand::Goals(problem), Terms::new(options, search.wants_first()), Techniques::ALL, search);
}

/// The memory of a hash table, which has up to twice as much while it grows.
fn table_bytes<K, V, S>(table: &HashMap<K, V, S>) -> usize {
    2 * table.capacity() * size_of::<(K, V)>()
}
