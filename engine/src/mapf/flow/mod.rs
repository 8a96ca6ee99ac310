//! The least makespan when any agent may take any goal: a maximum flow on the time-expanded floor.
//!
//! A plan of `T` steps is a set of paths through the nodes (cell, step) that share no node (Yu and LaValle). Swaps and
//! spare agents need no place in the network, because anonymous agents can trade roles instead; see [`handover`].

mod augment;
mod handover;
mod network;
#[cfg(test)]
mod tests;
mod tidy;

use rand::seq::SliceRandom;

use self::augment::Augmenter;
use self::network::Network;
use super::goals::{self, NO_ASSIGNMENT, Unassigned};
use super::{Goal, Objective, Problem, Solution};
use crate::grid::Distances;
use crate::search::Search;

/// Offers a solution of least makespan for a separate, anonymous problem.
pub(super) fn solve(problem: &Problem, objective: Objective, search: Search<Solution>) {
    // No agent finishes later than all together, so a makespan bounds the sum of costs too.
    if let Some(solution) = route(problem, search) {
        search.offer(solution.cost(objective), || solution);
    }
}

/// A solution of least makespan. Each horizon that is too short is reported as a bound.
pub(super) fn route(problem: &Problem, search: Search<Solution>) -> Option<Solution> {
    // On a floor of millions of cells, each table takes a noticeable time.
    let in_time = || (!search.is_over()).then_some(());
    let to_any_start = in_time().map(|()| Distances::from_all(problem.grid, problem.starts.iter().copied()))?;
    let mut augmenter = in_time().map(|()| Augmenter::new(problem, to_any_start.clone()))?;
    let mut network = in_time().map(|()| Network::new(problem, to_any_start))?;
    let mut waiting: Vec<&Goal> = problem.goals.iter().collect();
    waiting.shuffle(&mut search.random(0));
    waiting.sort_by_key(|goal| network.distance_to_any_start(goal));
    search.prove_bound(network.horizon());

    // With goals of one cell each, the check of reachability has shown that some horizon is enough.
    let mut has_assignment = problem.goals.iter().all(|goal| goal.cells.len() == 1);
    while let Some(&goal) = waiting.last() {
        if augmenter.route(&mut network, goal, &|| search.is_over())? {
            waiting.pop();
            continue;
        }
        if !std::mem::replace(&mut has_assignment, true) {
            match goals::assign(problem, Objective::Makespan, &mut search.random(0), &|| search.is_over()) {
                Ok(_) => {}
                Err(Unassigned::Stopped) => return None,
                Err(Unassigned::Impossible) => {
                    search.prove_exhausted(NO_ASSIGNMENT);
                    return None;
                }
            }
        }
        network.extend();
        search.prove_bound(network.horizon());
    }
    let paths = handover::agent_paths(problem, &network.units());
    Some(Solution::new(tidy::tidy(problem.grid, paths)))
}
