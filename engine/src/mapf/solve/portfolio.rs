//! Solvers for labelled problems, combined: a first plan at once, then a better one, then a proof if one is in reach.

use std::sync::OnceLock;
use std::time::Duration;

use super::refine::Refiner;
use crate::grid::Bitboard;
use crate::mapf::fleet::Fleet;
use crate::mapf::lns::{self, Schedule};
use crate::mapf::prioritized::{self, Prioritized};
use crate::mapf::{Labelled, Objective, Options, Solution, Solver, cbs, lacam};
use crate::search::Search;

/// Conflict-based search has a chance with up to about this many agents.
const CBS_AGENTS: usize = 256;
/// And with up to about this many steps between the sum of costs and its bound.
const CBS_GAP: f64 = 100.0;
/// The longest that a first try at a proof delays the improvement of the plan.
const FIRST_TRY: Duration = Duration::from_millis(150);
/// Up to this many joint states, LaCAM* can visit them all in a moment.
const FEW_STATES: f64 = 1e5;
/// Up to this many, its bounds often leave few enough to visit.
const MANY_STATES: f64 = 1e9;
/// With more agents, LaCAM* cannot even try all the joint moves from the start.
const LACAM_AGENTS: usize = 16;
/// Building the distance tables takes seconds from this many blocks times agents.
const SLOW_TABLES: usize = 16_000_000;

/// Runs the solver that `options` name or, for `auto`, each where it is best.
pub(super) fn solve(problem: &Labelled, options: &Options, search: Search<Solution>) {
    if options.solver == Solver::Cbs {
        return cbs::solve(problem, options, search);
    }
    let board = Bitboard::new(problem.grid);
    try_without_tables(problem, &board, options, search);
    let Some(fleet) = &Fleet::new(problem, &board, options, search) else { return };
    search.prove_bound(fleet.lower_bound);
    if options.solver == Solver::Pp {
        return prioritized::solve(fleet, search);
    }
    if let Some(solution) = first_plan(fleet, options.solver, search) {
        improve_and_prove(problem, fleet, options, solution, search);
    }
}

/// A short try at a proof, a short round of improvement, a long try if it has a chance, and then only improvement.
fn improve_and_prove(
    problem: &Labelled,
    fleet: &Fleet,
    options: &Options,
    mut plan: Solution,
    search: Search<Solution>,
) {
    let states = (fleet.grid.size() as f64).powf(fleet.size() as f64);
    let uses_cbs = options.solver != Solver::Lacam && states > FEW_STATES;
    if fleet.size() <= CBS_AGENTS {
        let first_try = search.share(0.1).within(FIRST_TRY);
        lns::improve(fleet, &mut plan, Schedule::Descent(fleet.size()), first_try.share(0.02).with_threads(1));
        match uses_cbs {
            _ if fleet.is_done(search) => return,
            true => cbs::solve(problem, options, first_try),
            false => lacam::optimise(fleet, first_try),
        }
    }
    let mut refiner = Refiner::new(fleet, plan, search);
    refiner.round(search);
    if uses_cbs && !fleet.is_done(search) && has_small_gap(fleet, options, search) {
        cbs::solve(problem, options, search.share(0.7));
    }
    if states <= MANY_STATES || options.solver == Solver::Lacam && fleet.size() <= LACAM_AGENTS {
        lacam::optimise(fleet, search.share(0.7));
    }
    refiner.finish(search);
}

/// Improves `solution`, in which each agent ends on its target, until the search is over or no agent is delayed.
pub(super) fn improve(problem: &Labelled, objective: Objective, solution: Solution, search: Search<Solution>) {
    search.offer(solution.cost(objective), || solution.clone());
    let board = Bitboard::new(problem.grid);
    if let Some(fleet) = Fleet::new(problem, &board, &Options::new(Solver::Auto, objective), search) {
        Refiner::new(&fleet, solution, search).finish(search);
    }
}

/// Where the tables would take seconds, first spends a small part of that work on prioritized planning without them.
fn try_without_tables(problem: &Labelled, board: &Bitboard, options: &Options, search: Search<Solution>) {
    let work = problem.starts.len() * board.count();
    if work >= SLOW_TABLES
        && options.solver != Solver::Lacam
        && let Some(fleet) = Fleet::with_tables(0, problem, board, options, search)
    {
        search.prove_bound(fleet.lower_bound);
        Prioritized::new(&fleet, search.random(0), search).with_fuel(work / 4).find(1);
    }
}

/// Whether conflict-based search deserves most of the time.
fn has_small_gap(fleet: &Fleet, options: &Options, search: Search<Solution>) -> bool {
    let bound = search.lower_bound().as_f64().max(fleet.lower_bound as f64);
    let gap = search.cost().map_or(0.0, |cost| cost.as_f64() / options.suboptimality - bound);
    match fleet.objective {
        Objective::SumOfCosts => gap <= CBS_GAP,
        Objective::Makespan => gap * fleet.size() as f64 <= CBS_GAP,
    }
}

/// LaCAM, restarted with twice the effort until it succeeds. `auto` gives prioritized planning as much in between.
fn first_plan(fleet: &Fleet, solver: Solver, search: Search<Solution>) -> Option<Solution> {
    let mut attempts = 2000 + 10 * fleet.longest() as usize;
    let found = OnceLock::new();
    for round in 0.. {
        if found.get().is_some() || fleet.is_done(search) {
            break;
        }
        let search =
            if round == 0 { search.with_threads(1) } else { Fleet::threads_for(8 * fleet.grid.size(), search) };
        search.on_all_threads(|thread| {
            let mut random = search.random(round * search.threads() + thread);
            let mut solution = lacam::find(fleet, attempts, &mut random, search);
            if solution.is_none() && solver != Solver::Lacam && thread == 0 && !search.is_over() {
                solution = Prioritized::new(fleet, random, search).find(1 + attempts / (16 * fleet.grid.size()));
            }
            if let Some(solution) = solution {
                fleet.offer(found.get_or_init(|| solution), search);
            }
        });
        attempts = attempts.saturating_mul(2);
    }
    found.into_inner()
}
