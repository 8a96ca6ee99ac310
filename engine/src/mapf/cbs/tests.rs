//! The search against plain joint-state search, and each pruning rule against its absence.
//!
//! Some tiny puzzles take CBS very long. A small memory cap ends those runs at the same node on every machine.

use std::time::Duration;

use super::limits::Limits;
use super::parameters::Parameters;
use super::setup::{Demand, run};
use crate::grid::{Floor, Grid, Point, Tile};
use crate::mapf::reference::Case;
use crate::mapf::{AgentId, Goal, Objective, Options, Solution, Solver};
use crate::search::{self, Budget, Outcome, Status};

const OBJECTIVES: [Objective; 2] = [Objective::SumOfCosts, Objective::Makespan];

/// Plain conflict-based search.
fn none() -> Parameters {
    let (prioritize, bypass, heuristic, disjoint, target, corridor, rectangle, mutex) = Default::default();
    Parameters { prioritize, bypass, heuristic, disjoint, target, corridor, rectangle, mutex, ..Parameters::default() }
}

/// All rules, none, each alone, each left out, and all with the least effort.
fn selections() -> Vec<Parameters> {
    let with_one = |base: Parameters, on: bool| {
        [
            Parameters { prioritize: on, ..base },
            Parameters { bypass: on, ..base },
            Parameters { heuristic: on, ..base },
            Parameters { disjoint: on, ..base },
            Parameters { target: on, ..base },
            Parameters { corridor: on, ..base },
            Parameters { rectangle: on, ..base },
            Parameters { mutex: on, ..base },
        ]
    };
    let all = Parameters::default();
    let hasty =
        Parameters { corridor_detour: 0, pair_splits: 1, cover_work: 1, candidates: 1, borrowed_steps: 0, ..all };
    [all, none(), hasty].into_iter().chain(with_one(none(), true)).chain(with_one(all, false)).collect()
}

#[derive(Clone, Copy, Debug)]
struct Trial {
    objective: Objective,
    parameters: Parameters,
    factor: f64,
    kilobytes: usize,
    threads: usize,
    first: bool,
}

impl Trial {
    fn new(objective: Objective, parameters: Parameters, kilobytes: usize) -> Self {
        Self { objective, parameters, factor: 1.0, kilobytes, threads: 1, first: false }
    }

    fn run(self, case: &Case) -> Outcome<Solution> {
        let options = Options { suboptimality: self.factor, ..Options::new(Solver::Cbs, self.objective) };
        let mut limits = Limits::new(&options, &self.parameters, self.first);
        limits.memory = self.kilobytes << 10;
        let budget = Budget::new(Duration::MAX).with_threads(self.threads).with_first(self.first);
        let is_labelled = case.goals.iter().all(|goal| goal.agent.is_some() && goal.cells.len() == 1);
        let outcome = search::run(&budget, &|_| (), |search| match is_labelled {
            true => run(Demand::Targets(&case.as_labelled()), limits, self.parameters, search),
            false => run(Demand::Goals(&case.problem()), limits, self.parameters, search),
        });
        if let Some(plan) = &outcome.plan {
            case.validate(plan);
            assert_eq!(outcome.cost, Some(plan.cost(self.objective).into()));
        }
        outcome
    }

    /// Checks all that a run claims against the true `optimum`. Returns whether it found a plan.
    fn agrees(self, case: &Case, optimum: Option<u64>) -> bool {
        let outcome = self.run(case);
        let Some(optimum) = optimum else { return outcome.plan.is_some() };
        let is_within = outcome.cost.is_none_or(|cost| cost.as_f64() <= self.factor * outcome.lower_bound.as_f64());
        let is_sound = outcome.status != Status::Unsolvable && outcome.lower_bound.whole() <= optimum;
        assert!(is_sound && is_within, "the optimum is {optimum}: {self:?} {case:?} {outcome:?}");
        outcome.plan.is_some()
    }
}

/// Runs each case with all rules, with a factor, and with three selections of rules that change from case to case.
fn compare(cases: impl Iterator<Item = Case>, kilobytes: usize, optimum: impl Fn(&Case, Objective) -> Option<u64>) {
    let mut selections = selections().into_iter().skip(1).cycle();
    let (mut solvable, mut solved) = (0, 0);
    for case in cases {
        let others: Vec<_> = selections.by_ref().take(3).collect();
        for objective in OBJECTIVES {
            let (optimum, full) = (optimum(&case, objective), Trial::new(objective, Parameters::default(), kilobytes));
            solvable += usize::from(optimum.is_some());
            solved += usize::from(full.agrees(&case, optimum));
            if optimum.is_some() {
                Trial { factor: 1.3, ..full }.agrees(&case, optimum);
                for &parameters in &others {
                    Trial { parameters, ..full }.agrees(&case, optimum);
                }
            }
        }
    }
    assert!(solvable > 0 && solved * 10 >= solvable * 9, "only {solved} of {solvable} were solved");
}

fn aisles() -> Floor {
    Floor::drawn(&[".........", ".###.###.", ".........", "##.####.#", "##.####.#"])
}

/// For cases too large for the joint search: the optimum by CBS without symmetry reasoning, if that finds it.
fn plain_optimum(case: &Case, objective: Objective) -> Option<u64> {
    let parameters = Parameters { prioritize: true, bypass: true, ..none() };
    Trial::new(objective, parameters, 150).run(case).cost.map(|cost| cost.whole())
}

#[test]
fn agrees_with_joint_search_on_targets() {
    compare((0..1500).map(Case::tiny_labelled), 24, Case::optimum);
}

#[test]
fn agrees_with_joint_search_on_free_goals() {
    compare((0..1500).map(Case::tiny_anonymous), 24, Case::optimum);
}

#[test]
fn agrees_with_joint_search_in_corridors() {
    compare((0..300).map(|seed| Case::on(&aisles(), seed, 2 + usize::from(seed % 8 == 0))), 64, Case::optimum);
}

#[test]
fn symmetry_reasoning_keeps_the_optimum_of_larger_cases() {
    compare((0..40).map(|seed| Case::labelled(seed, (10, 10), 0.05, 12)), 300, plain_optimum);
    compare((0..40).map(|seed| Case::on(&aisles(), seed, 4)), 300, plain_optimum);
}

fn drawn(floor: &Floor, trips: &[[(i32, i32); 2]]) -> Case {
    let grid = Grid::new(floor);
    let cell = |(x, y)| grid.cell(Point::new(x, y)).unwrap();
    let goals = AgentId::enumerate(trips).map(|(agent, trip)| Goal::for_agent(agent, [cell(trip[1])])).collect();
    Case { starts: trips.iter().map(|trip| cell(trip[0])).collect(), goals, grid }
}

/// With `parameters` alone the case is solved in a tree that is too small without them.
fn assert_needs(parameters: Parameters, case: &Case) {
    let cost = |parameters| Trial::new(Objective::SumOfCosts, parameters, 40).run(case).cost;
    assert_eq!([cost(parameters), cost(none())], [Some(case.optimum(Objective::SumOfCosts).unwrap().into()), None]);
}

#[test]
fn a_rectangle_is_split_at_once() {
    let floor = Floor::new(Point::default(), 14, 14, Tile::Node).unwrap();
    let case = drawn(&floor, &[[(0, 1), (13, 12)], [(1, 0), (12, 13)]]);
    assert_needs(Parameters { rectangle: true, ..none() }, &case);
    assert_needs(Parameters { mutex: true, ..none() }, &case);
}

#[test]
fn a_corridor_is_split_at_once() {
    let floor = Floor::drawn(&[".##########.", "............", ".##########."]);
    let corridors = Parameters { corridor: true, ..none() };
    assert_needs(corridors, &drawn(&floor, &[[(0, 0), (11, 0)], [(11, 2), (0, 2)]]));
    assert_needs(corridors, &drawn(&floor, &[[(0, 0), (9, 1)], [(11, 2), (0, 2)]]));
}

#[test]
fn a_target_in_the_way_is_split_at_once() {
    let floor = Floor::drawn(&[&format!("{}#..", ".".repeat(20)), &".".repeat(23), &format!("{}#..", ".".repeat(20))]);
    let case = drawn(&floor, &[[(0, 1), (22, 1)], [(21, 0), (20, 1)]]);
    assert_needs(Parameters { target: true, ..none() }, &case);
}

#[test]
fn threads_that_share_the_tree_find_the_same_optimum() {
    for seed in 0..4 {
        let case = Case::labelled(seed, (8, 8), 0.1, 16);
        let alone = Trial::new(Objective::SumOfCosts, Parameters::default(), 100_000);
        let (one, three) = (alone.run(&case), Trial { threads: 3, ..alone }.run(&case));
        assert_eq!((three.status, three.cost), (Status::Optimal, one.cost));
    }
}

#[test]
fn a_crowd_gets_the_same_first_plan_each_time() {
    let mut case = Case::labelled(1, (16, 16), 0.05, 70);
    for is_anonymous in [false, true] {
        case.goals.iter_mut().filter(|_| is_anonymous).for_each(|goal| goal.agent = None);
        for objective in OBJECTIVES {
            let trial = Trial { first: true, ..Trial::new(objective, Parameters::default(), 10_000) };
            assert_eq!(trial.run(&case).plan.expect("there is a plan"), trial.run(&case).plan.unwrap());
        }
    }
}

#[test]
fn a_search_that_runs_out_of_memory_has_reported_its_bound() {
    let swap = drawn(&Floor::drawn(&["....."]), &[[(0, 0), (4, 0)], [(4, 0), (0, 0)]]);
    let outcome = Trial::new(Objective::SumOfCosts, none(), 50).run(&swap);
    assert!(outcome.status == Status::Timeout && outcome.lower_bound.whole() > 8, "{outcome:?}");
}
