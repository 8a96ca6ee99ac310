//! Solvers for labelled problems, combined: a first plan at once, then a better one, then a proof if one is in reach.

use std::sync::OnceLock;
use std::time::Duration;

use super::parameters::Parameters;
use super::refine::Refiner;
use crate::grid::Bitboard;
use crate::mapf::fleet::Fleet;
use crate::mapf::lns::{self, Schedule};
use crate::mapf::prioritized::{self, Prioritized};
use crate::mapf::{Labelled, Objective, Options, Solution, Solver, cbs, lacam};
use crate::search::{Counter, Search};

/// Runs the solver that `options` name or, for `auto`, each where it is best.
pub(super) fn solve(problem: &Labelled, options: &Options, search: Search<Solution>) {
    if options.solver == Solver::Cbs {
        return cbs::solve(problem, options, search);
    }
    let board = Bitboard::new(problem.grid);
    try_without_tables(problem, &board, options, search);
    let Some(fleet) = &search.stage("distances", |search| Fleet::new(problem, &board, options, search)) else { return };
    search.prove_bound(fleet.lower_bound);
    if options.solver == Solver::Pp {
        return search.stage("pp", |search| prioritized::solve(fleet, search));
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
    let parameters: Parameters = search.parameters();
    let states = (fleet.grid.size() as f64).powf(fleet.size() as f64);
    let uses_cbs = parameters.cbs && options.solver != Solver::Lacam && states > parameters.few_states;
    if fleet.size() <= parameters.cbs_agents {
        let first_try = search.share(0.1).within(Duration::from_millis(parameters.first_try_ms));
        if parameters.lns {
            let (descent, moment) = (Schedule::Descent(fleet.size()), first_try.share(0.02).with_threads(1));
            moment.stage("lns", |search| lns::improve(fleet, &mut plan, descent, search));
        }
        match uses_cbs {
            _ if fleet.is_done(search) => return,
            true => cbs::solve(problem, options, first_try),
            false => first_try.stage("lacam", |search| lacam::optimise(fleet, search)),
        }
    }
    let mut refiner = Refiner::new(fleet, plan, search);
    refiner.round(search);
    if uses_cbs && !fleet.is_done(search) && gap(fleet, options, search) <= parameters.cbs_gap {
        cbs::solve(problem, options, search.share(parameters.proof_share));
    }
    if states <= parameters.many_states || options.solver == Solver::Lacam && fleet.size() <= parameters.lacam_agents {
        search.share(parameters.proof_share).stage("lacam", |search| lacam::optimise(fleet, search));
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
    if work >= search.parameters::<Parameters>().slow_tables
        && options.solver != Solver::Lacam
        && let Some(fleet) = Fleet::with_tables(0, problem, board, options, search)
    {
        search.prove_bound(fleet.lower_bound);
        search.stage("pp", |search| Prioritized::new(&fleet, search.random(0), search).with_fuel(work / 4).find(1));
    }
}

/// The steps, over all agents, between the bound and what would be enough.
fn gap(fleet: &Fleet, options: &Options, search: Search<Solution>) -> f64 {
    let bound = search.lower_bound().as_f64().max(fleet.lower_bound as f64);
    let gap = search.cost().map_or(0.0, |cost| cost.as_f64() / options.suboptimality - bound);
    match fleet.objective {
        Objective::SumOfCosts => gap,
        Objective::Makespan => gap * fleet.size() as f64,
    }
}

/// LaCAM, restarted with twice the effort until it succeeds. `auto` gives prioritized planning as much in between.
fn first_plan(fleet: &Fleet, solver: Solver, search: Search<Solution>) -> Option<Solution> {
    let mut attempts = search.parameters::<lacam::Parameters>().attempts + 10 * fleet.longest() as usize;
    let found = OnceLock::new();
    for round in 0.. {
        if found.get().is_some() || fleet.is_done(search) {
            break;
        }
        let search =
            if round == 0 { search.with_threads(1) } else { Fleet::threads_for(8 * fleet.grid.size(), search) };
        search.on_all_threads(|thread| {
            let mut random = search.random(round * search.threads() + thread);
            let mut solution = search.stage("lacam", |search| {
                search.count(Counter::Restarts, u64::from(round > 0));
                lacam::find(fleet, attempts, &mut random, search)
            });
            if solution.is_none() && solver != Solver::Lacam && thread == 0 && !search.is_over() {
                let attempts = 1 + attempts / (16 * fleet.grid.size());
                solution = search.stage("pp", |search| Prioritized::new(fleet, random, search).find(attempts));
            }
            if let Some(solution) = solution {
                found.get_or_init(|| solution);
            }
        });
        attempts = attempts.saturating_mul(2);
    }
    found.into_inner()
}
