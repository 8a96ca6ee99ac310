//! Step plans against the Depots replay, and their lengths against a model in which each hoist has its name.

use std::time::Duration;

use super::*;
use crate::depots::{Action, ActionKind, Options, Recipe, Variant, check, generate};
use crate::formats::{Source, depots, pddl};
use crate::{Budget, Status, search};

fn budget() -> Budget {
    Budget::new(Duration::MAX).with_threads(1)
}

/// A proven and replayed plan, by steps.
fn optimum(problem: &Problem) -> Vec<Vec<Action>> {
    let outcome = search::run(&budget(), &|_| (), |search| solve(problem, search));
    let plan = outcome.plan.unwrap();
    assert_eq!(outcome.status, Status::Optimal);
    assert!(check(problem, &plan, &Options::default()).unwrap().is_valid());
    let steps = plan.actions.chunk_by(|a, b| a.start == b.start);
    steps.map(|step| step.iter().map(|timed| timed.action).collect()).collect()
}

fn as_pddl(problem: &Problem) -> [Source; 2] {
    let (mut domain, mut text) = (Vec::new(), Vec::new());
    depots::write_domain(&mut domain, problem).unwrap();
    depots::write_problem(&mut text, problem).unwrap();
    [domain, text].map(|bytes| Source::from_bytes("x", bytes).unwrap())
}

/// Two places with two hoists each, a truck at the first, and crates that weigh 40 and 50.
fn yard(limit: u32, crates: &str, goal: &str) -> Problem {
    let [domain, _] = as_pddl(&generate(&Recipe { variant: Variant::Numeric, ..Recipe::default() }).unwrap());
    let problem = format!(
        "(define (problem yard) (:domain depot)
        (:objects here there - depot t - truck h1 h2 h3 h4 - hoist p1 p2 p3 p4 - pallet a b - crate)
        (:init (at t here) (= (load_limit t) {limit}) (= (weight a) 40) (= (weight b) 50) (= (fuel-cost) 0)
            (at h1 here) (at h2 here) (at h3 there) (at h4 there) (available h2) (available h3) (available h4)
            (at p1 here) (at p2 here) (at p3 there) (at p4 there) (clear p3) (clear p4) {crates})
        (:goal (and {goal})))"
    );
    depots::read(&[domain, Source::new("yard", problem)], None, &mut Vec::new()).unwrap().problem
}

fn kinds(steps: &[Vec<Action>]) -> Vec<Vec<ActionKind>> {
    steps.iter().map(|step| step.iter().map(|action| action.kind()).collect()).collect()
}

#[test]
fn two_loads_share_a_step_if_both_fit() {
    use ActionKind::{Drive, Drop, Lift, Load, Unload};
    let crates =
        "(available h1) (= (current_load t) 0) (at a here) (on a p1) (clear a) (at b here) (on b p2) (clear b)";
    let steps = |limit| optimum(&yard(limit, crates, "(on a p3) (on b p4)"));
    assert_eq!(kinds(&steps(90)), [vec![Lift; 2], vec![Load; 2], vec![Drive], vec![Unload; 2], vec![Drop; 2]]);
    assert_eq!(steps(89).len(), 9);
}

#[test]
fn a_load_that_fits_only_after_an_unload_waits_a_step() {
    let crates = "(lifting h1 a) (in b t) (= (current_load t) 50) (clear p1) (clear p2)";
    let steps = |limit| optimum(&yard(limit, crates, "(on a p3) (on b p1)"));
    assert_eq!(steps(90).len(), 4);
    assert_eq!(steps(89).len(), 5);
    assert_eq!(kinds(&steps(89))[0], [ActionKind::Unload]);
}

#[test]
fn counting_hoists_loses_no_plan_of_the_domain_as_written() {
    for seed in 0..24 {
        let variant = if seed % 4 == 0 { Variant::Strips } else { Variant::Numeric };
        let (trucks, hoists) = (1 + seed as usize % 2, 2 + seed as usize % 3);
        let recipe = Recipe { variant, places: 2, trucks, pallets: 3, hoists, crates: 4, seed, ..Recipe::default() };
        let problem = generate(&recipe).unwrap();
        let [domain, text] = as_pddl(&problem);
        let (domain, text) = (pddl::Domain::read(&domain).unwrap(), pddl::Problem::read(&text).unwrap());
        let as_written = pddl::StepProblem::new(&domain, &text).unwrap().solve(&budget(), |_| ()).unwrap();
        assert_eq!(optimum(&problem).len(), as_written.plan.unwrap().len(), "seed {seed}");
    }
}

#[test]
fn a_problem_that_is_too_large_is_left_alone() {
    let problem = generate(&Recipe { crates: 2000, ..Recipe::default() }).unwrap();
    assert_eq!(search::run(&budget(), &|_| (), |search| solve(&problem, search)).status, Status::Timeout);
}
