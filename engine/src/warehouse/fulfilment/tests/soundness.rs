//! Every bound and solver, each on its own, against the oracle and against one another.

use std::num::NonZeroU32;

use super::super::exact::{Method, Strategy};
use super::super::optimiser::Collisions;
use super::super::{Context, Problem, bounds};
use super::{Case, construct, floors, oracle, prove};
use crate::grid::{Floor, Point, Tile};
use crate::soundness::{self, Claims};
use crate::warehouse::{
    Domain, Instance, Line, Objective, Order, Product, ProductId, Robot, Rules, Shelf, Station, StationId, Stock,
};

const A_STAR: Method = Method::Joint(Strategy::Optimal);

/// A name, on every how many seeds it runs, and the solver. It must count its work.
type Solver = (&'static str, u64, fn(Context));

const SOLVERS: &[Solver] = &[
    ("prioritized planning", 1, |context| construct(context, Collisions::Prioritized, 1)),
    ("conflict-based search", 32, |context| construct(context, Collisions::Cbs, 1)),
    ("A*", 2, |context| prove(context, A_STAR, 1, 500)),
    ("A* below a plan", 8, |context| below_a_plan(context, A_STAR, 2000)),
    ("greedy search", 4, |context| prove(context, Method::Joint(Strategy::AnyPlan), 1, 500)),
    ("SAT", 32, |context| prove(context, Method::Satisfiability, 6, 2000)),
    ("SAT below a plan", 32, |context| below_a_plan(context, Method::Satisfiability, 2000)),
];

/// An exact solver prunes, and asks other questions, once there is a plan.
fn below_a_plan(context: Context, method: Method, work: u64) {
    construct(context, Collisions::Prioritized, 1);
    prove(context, method, 3, work);
}

/// Adds the claim of each bound. Returns false if the instance is refused at once instead.
fn bounds_speak(case: &Case, claims: &mut Claims) -> bool {
    let problem = Problem::new(&case.instance, &case.rules, case.objective);
    match &problem {
        Ok(problem) => bounds::each(problem).for_each(|(name, bound)| claims.bound(name, bound)),
        Err(_) => claims.unsolvable("refusal at once"),
    }
    problem.is_ok()
}

#[test]
fn small_floors() {
    let tally = soundness::check("fulfilment", 3000, |seed, claims| {
        let case = floors::any(seed);
        let successors = if seed.is_multiple_of(32) { 30_000 } else { 3000 };
        if let Ok(optimum) = oracle::optimum(&case.instance, case.rules, case.objective, successors) {
            claims.oracle(optimum);
        }
        if bounds_speak(&case, claims) {
            for &(name, _, solver) in SOLVERS.iter().filter(|(_, every, _)| seed.is_multiple_of(*every)) {
                claims.outcome(name, &case.run(solver));
            }
        }
    });
    tally.assert_telling(60);
}

/// Beyond the oracle, the plans of several seeds stand in for it.
#[test]
fn generated_floors() {
    soundness::check("fulfilment, generated", 1000, |seed, claims| {
        let mut case = floors::generated(seed);
        assert!(bounds_speak(&case, claims));
        for run in 0..2 {
            case.seed = run;
            claims.outcome("prioritized planning", &case.run(|context| construct(context, Collisions::Prioritized, 1)));
        }
    });
}

/// The far shelf alone could fill all lines and the near one could not, yet the near one saves three steps.
#[test]
fn a_shelf_that_can_be_done_without_may_be_the_first_to_serve() {
    let (product, units) = (ProductId::new(0), |units| NonZeroU32::new(units).unwrap());
    let mut instance = Instance::new(Floor::new(Point::new(1, 1), 9, 2, Tile::Node).unwrap());
    instance.products.push(Product::new(0));
    instance.stations.push(Station::new(0, Point::new(1, 1)));
    for (name, at, stock) in [(0, Point::new(1, 2), 3), (1, Point::new(9, 1), 7)] {
        instance.robots.push(Robot::new(name, at));
        instance.shelves.push(Shelf { stock: vec![Stock::new(product, Some(units(stock)))], ..Shelf::new(name, at) });
    }
    for (name, wanted) in [1, 1, 1, 4].into_iter().enumerate() {
        let lines = vec![Line::new(product, units(wanted))];
        instance.orders.push(Order { lines, ..Order::new(name, Some(StationId::new(0))) });
    }
    let case = Case { instance, rules: Rules::new(Domain::A), objective: Objective::Makespan, seed: 0 };
    assert_eq!(case.bound(), 10);
    assert_eq!(case.run(|context| prove(context, A_STAR, usize::MAX, 10_000)).cost, Some(10_u32.into()));
}
