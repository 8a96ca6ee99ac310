//! The solver that docs/architecture.md builds.

use std::time::Duration;

use rand::seq::SliceRandom;

use super::fleet::Fleet;
use super::reference::Case;
use super::{Options, Path, Solution};
use crate::grid::Bitboard;
use crate::search::{self, Budget, Counter, Search};
use crate::spacetime::PathPlanner;

crate::search::parameters! {
    struct Parameters in "shuffle" {
        /// The orders of the agents that are tried.
        attempts: usize = 100 => 1..=1_000_000,
    }
}

/// Prioritized planning in random orders.
fn solve(fleet: &Fleet, search: Search<Solution>) {
    let Parameters { attempts } = search.parameters();
    let (mut order, mut random) = (Vec::from_iter(fleet.agents()), search.random(0));
    search.prove_bound(fleet.lower_bound);
    'attempts: for _ in (0..attempts).take_while(|_| !search.is_over()) {
        search.count(Counter::Restarts, 1);
        order.shuffle(&mut random);
        let mut planner = fleet.safe_intervals(search);
        let mut paths = vec![Path::new(); fleet.size()];
        for &agent in &order {
            if !planner.route(fleet.query(agent, u32::MAX), &mut random, &mut paths[agent]) {
                continue 'attempts;
            }
            planner.reserve(agent, &paths[agent]);
        }
        fleet.offer(&Solution::new(paths), search);
    }
}

#[test]
fn the_example_finds_a_valid_plan_and_is_credited_with_it() {
    let case = Case::labelled(0, (12, 12), 0.1, 12);
    let (problem, board) = (case.as_labelled(), Bitboard::new(&case.grid));
    let outcome = search::run(&Budget::new(Duration::MAX), &|_| (), |search| {
        let fleet = Fleet::new(&problem, &board, &Options::default(), search).unwrap();
        search.stage("shuffle", |search| solve(&fleet, search));
    });
    case.validate(&outcome.plan.unwrap());
    assert!(outcome.solvers["shuffle"].counters[&Counter::Plans] > 0);
}
