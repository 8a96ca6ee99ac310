//! Problems in which one agent may meet several goals.
//!
//! The branches of a case have all its plans between them. A case is closed by its own proof or by a bound that reaches
//! the best plan; of any other, the bound is kept. A bound is reported only when no case waits, as the least of those
//! kept.

use super::parameters::Parameters;
use super::separate;
use crate::Status;
use crate::mapf::goals::{NO_ASSIGNMENT, Unassigned, cover, relaxed_bound};
use crate::mapf::{Goal, Options, Problem, Solution};
use crate::search::{self, Search};

/// Branch and bound over the ways to meet overlapping goals, each of which is a separate problem.
pub(super) fn solve(problem: &Problem, options: &Options, search: Search<Solution>) {
    let Parameters { case_share, .. } = search.parameters();
    let bound_of = |goals: &[Goal]| relaxed_bound(problem, goals, options.objective, &|| search.is_over());
    // The first leaf of a large tree is a long way down.
    if let Some(goals) = cover::greedy(&problem.goals).filter(|goals| bound_of(goals).is_ok()) {
        solve_case(problem, goals, options, search.share(case_share));
    }
    let mut open = vec![problem.goals.clone()];
    // The least bound of the cases whose own run ended without a proof.
    let mut undecided = None;
    while let Some(goals) = open.pop() {
        if search.is_over() || search.is_within(options.suboptimality) {
            return;
        }
        let bound = match bound_of(&goals) {
            Ok(bound) => bound,
            Err(Unassigned::Impossible) => continue,
            Err(Unassigned::Stopped) => return,
        };
        if open.is_empty() {
            search.prove_bound(undecided.map_or(bound, |other| bound.min(other)));
        }
        if search.cost().is_some_and(|cost| bound >= cost.whole()) {
            continue;
        }
        if let Some(cell) = cover::shared_cell(&goals) {
            open.extend(cover::branches(&goals, cell));
            continue;
        }
        let share = if open.is_empty() { 1.0 } else { case_share };
        if let Some(proven) = solve_case(problem, goals, options, search.share(share)) {
            undecided = undecided.into_iter().chain([bound.max(proven)]).min();
        }
    }
    match undecided {
        Some(bound) => search.prove_bound(bound),
        None => search.prove_exhausted(NO_ASSIGNMENT),
    }
}

/// Solves for separate `goals` in a run of its own, and offers the plan. Returns the bound if it ends without a proof.
fn solve_case(problem: &Problem, goals: Vec<Goal>, options: &Options, search: Search<Solution>) -> Option<u64> {
    let case = Problem::new(problem.grid, problem.starts.clone(), goals);
    let outcome = search::run(&search.budget(), &|_| (), |search| separate::solve(&case, options, search));
    if let Some((cost, solution)) = outcome.cost.zip(outcome.plan) {
        search.offer(cost, || solution);
    }
    matches!(outcome.status, Status::Solved | Status::Timeout).then(|| outcome.lower_bound.whole())
}
