//! The search against plain joint-state search, and each pruning rule against its absence.
//!
//! Some tiny puzzles take CBS very long. A small memory cap ends those runs at the same node on every machine.

use rand::SeedableRng;

use super::limits::Limits;
use super::parameters::Parameters;
use super::setup::{Demand, run};
use crate::grid::{Floor, Grid, Point, Tile};
use crate::mapf::reference::Case;
use crate::mapf::{AgentId, Goal, Objective, Options, Solution, Solver};
use crate::search::{self, Outcome, Random, Status};
use crate::soundness::{self, Claims};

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
        let budget = soundness::budget(0).with_threads(self.threads).with_first(self.first);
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
}

/// Runs the case with all rules, with a selection of rules that changes with the seed, and with a factor.
fn examine(case: &Case, objective: Objective, seed: u64, kilobytes: usize, claims: &mut Claims) {
    let (full, selections) = (Trial::new(objective, Parameters::default(), kilobytes), &selections()[1..]);
    let selected = Trial { parameters: selections[seed as usize % selections.len()], ..full };
    for (name, trial) in [("CBS", full), ("CBS with some rules", selected), ("EECBS", Trial { factor: 1.3, ..full })] {
        let outcome = trial.run(case);
        assert!(outcome.cost.is_none_or(|cost| cost.as_f64() <= trial.factor * outcome.lower_bound.as_f64()));
        claims.outcome(name, &outcome);
    }
}

fn aisles() -> Floor {
    Floor::drawn(&[".........", ".###.###.", ".........", "##.####.#", "##.####.#"])
}

#[test]
fn soundness_against_joint_search() {
    let tally = soundness::check("CBS", 10_000, |seed, claims| {
        let case = match seed % 5 {
            0 => Case::tiny_labelled(seed),
            1 => Case::tiny_anonymous(seed),
            2 => Case::winding(seed),
            3 => Case::winding(seed).with_loose_goals(&mut Random::seed_from_u64(!seed)),
            _ => Case::on(&aisles(), seed, 2 + usize::from(seed % 7 == 0)),
        };
        let objective = OBJECTIVES[seed as usize % 2];
        // Without a plan no bound can be wrong, and the tree would only grow to its cap.
        if !matches!(case.consult(objective, claims), Ok(None)) || seed.is_multiple_of(11) {
            examine(&case, objective, seed / 2, 24, claims);
        }
    });
    tally.assert_telling(60);
    assert!(tally.plans("CBS") * 10 >= tally.plans("oracle") * 9 || !tally.is_quick(), "{tally}");
}

/// Beyond the joint search, CBS without symmetry reasoning stands in for it.
#[test]
fn soundness_of_symmetry_reasoning_on_larger_cases() {
    let tally = soundness::check("CBS, larger", 200, |seed, claims| {
        let case = if seed % 4 < 2 { Case::labelled(seed, (10, 10), 0.05, 12) } else { Case::on(&aisles(), seed, 4) };
        let (objective, plain) =
            (OBJECTIVES[seed as usize % 2], Parameters { prioritize: true, bypass: true, ..none() });
        claims.outcome("plain CBS", &Trial::new(objective, plain, 150).run(&case));
        examine(&case, objective, seed / 4, 300, claims);
    });
    assert!(tally.plans("CBS") * 10 >= tally.plans("plain CBS") * 9 || !tally.is_quick(), "{tally}");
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
