//! Random tasks, against brute force over all orders of all sets of actions.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::time::Duration;

use itertools::Itertools;
use pathfinding::prelude::bfs;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::formula::{Verdict, decide};
use super::pruning::{Halt, analyse};
use super::*;
use crate::search::Random;
use crate::{Status, soundness};

/// The longest plan that brute force looks for.
const DEPTH: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    facts: Vec<bool>,
    values: Vec<i64>,
}

/// A task as it was written, with the plainest possible semantics.
#[derive(Debug)]
struct Case {
    start: State,
    actions: Vec<(Vec<Condition>, Vec<Effect>)>,
    goal: Vec<Condition>,
}

impl State {
    fn meets(&self, conditions: &[Condition]) -> bool {
        conditions.iter().all(|condition| match condition {
            Condition::Holds(fact) => self.facts[*fact],
            Condition::Not(fact) => !self.facts[*fact],
            Condition::Within(quantity, range) => range.contains(&self.values[*quantity]),
        })
    }

    fn after(mut self, (conditions, effects): &(Vec<Condition>, Vec<Effect>)) -> Option<Self> {
        self.meets(conditions).then_some(())?;
        for effect in effects.iter().sorted_by_key(|effect| matches!(effect, Effect::Add(_))) {
            match *effect {
                Effect::Add(fact) => self.facts[fact] = true,
                Effect::Delete(fact) => self.facts[fact] = false,
                Effect::Increase(quantity, amount) => self.values[quantity] += amount,
                Effect::Assign(quantity, value) => self.values[quantity] = value,
            }
        }
        Some(self)
    }
}

impl Case {
    /// Arbitrary actions. In every third case, quantity 0 is also a tally of the facts.
    fn random(seed: u64) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let facts = (0..4).map(|_| random.random()).collect();
        let start = State { facts, values: vec![random.random_range(0..4), random.random_range(-2..3)] };
        let action = |random: &mut Random| {
            let conditions = (0..random.random_range(0..3)).map(|_| random_condition(random)).collect();
            (conditions, (0..random.random_range(1..4)).map(|_| random_effect(random)).collect())
        };
        let mut case = Self { start, actions: (0..5).map(|_| action(random)).collect(), goal: Vec::new() };
        if seed.is_multiple_of(3) {
            case.make_tally(random);
        }
        // Most goals come from a walk, so that they can be reached.
        let mut end = case.start.clone();
        for _ in 0..12 {
            end = end.clone().after(case.actions.choose(random).unwrap()).unwrap_or(end);
        }
        let facts =
            Fact::enumerate(&end.facts).map(|(it, &is)| if is { Condition::Holds(it) } else { Condition::Not(it) });
        let values = Quantity::enumerate(&end.values).map(|(it, &value)| Condition::Within(it, value..=value));
        case.goal = facts.chain(values).filter(|_| random.random_bool(0.8)).collect();
        case.goal.extend(random.random_bool(0.3).then(|| random_condition(random)));
        case
    }

    fn make_tally(&mut self, random: &mut Random) {
        let (tally, weights) = (Quantity::new(0), [1, 2, -2, 3]);
        for (conditions, effects) in &mut self.actions {
            effects.retain(|effect| matches!(effect, Effect::Increase(quantity, _) if *quantity != tally));
            let fact = Fact::new(random.random_range(0..4));
            let (before, flip, sign) = match random.random() {
                true => (Condition::Not(fact), Effect::Add(fact), 1),
                false => (Condition::Holds(fact), Effect::Delete(fact), -1),
            };
            conditions.truncate(1);
            conditions.push(before);
            effects.extend([flip, Effect::Increase(tally, sign * weights[fact.index()])]);
        }
    }

    fn task(&self) -> Task {
        let mut task = Task::default();
        self.start.facts.iter().for_each(|&value| _ = task.add_fact(value));
        self.start.values.iter().for_each(|&value| _ = task.add_quantity(value));
        self.actions.iter().cloned().for_each(|(conditions, effects)| _ = task.add_action(conditions, effects));
        self.goal.iter().cloned().for_each(|condition| task.add_goal(condition));
        task
    }

    /// The state that all orders of `step` end in.
    fn step(&self, state: &State, step: &[ActionId]) -> Option<State> {
        let run = |order: Vec<&ActionId>| order.iter().try_fold(state.clone(), |it, &&id| it.after(&self.actions[id]));
        let mut ends = step.iter().permutations(step.len()).map(run);
        let first = ends.next()??;
        ends.all(|end| end.as_ref() == Some(&first)).then_some(first)
    }

    fn is_solved_by(&self, plan: &Plan) -> bool {
        let end = plan.iter().try_fold(self.start.clone(), |state, step| self.step(&state, step));
        end.is_some_and(|end| end.meets(&self.goal))
    }

    fn fewest_steps(&self) -> Option<usize> {
        let seen = RefCell::new(std::collections::HashSet::new());
        let successors = |(state, depth): &(State, usize)| {
            let applicable = ActionId::enumerate(&self.actions).filter(|(_, it)| *depth < DEPTH && state.meets(&it.0));
            let ends = applicable.map(|(id, _)| id).powerset().filter_map(|step| self.step(state, &step));
            ends.filter(|end| seen.borrow_mut().insert(end.clone())).map(|end| (end, depth + 1)).collect_vec()
        };
        bfs(&(self.start.clone(), 0), successors, |(state, _)| state.meets(&self.goal)).map(|path| path.len() - 1)
    }
}

fn random_condition(random: &mut Random) -> Condition {
    let (fact, quantity) = (Fact::new(random.random_range(0..4)), Quantity::new(random.random_range(0..2)));
    let bound = random.random_range(-2..6);
    match random.random_range(0..6) {
        0 | 1 => Condition::Holds(fact),
        2 => Condition::Not(fact),
        3 => Condition::Within(quantity, i64::MIN..=bound + 2),
        4 => Condition::Within(quantity, bound - 2..=i64::MAX),
        _ => Condition::Within(quantity, bound - 3..=bound + 2),
    }
}

fn random_effect(random: &mut Random) -> Effect {
    let (fact, quantity) = (Fact::new(random.random_range(0..4)), Quantity::new(random.random_range(0..2)));
    match random.random_range(0..9) {
        0 | 1 => Effect::Add(fact),
        2 | 3 => Effect::Delete(fact),
        4 => Effect::Assign(quantity, random.random_range(0..3)),
        _ => Effect::Increase(quantity, random.random_range(-3..4)),
    }
}

#[test]
fn soundness_of_the_analysis_and_of_each_horizon() {
    let (lengths, tallies) = (RefCell::new(BTreeSet::new()), Cell::new(0));
    let tally = soundness::check("parallel planner", 1500, |seed, claims| {
        let case = Case::random(seed);
        let (task, fewest) = (case.task(), case.fewest_steps());
        lengths.borrow_mut().insert(fewest);
        match fewest {
            Some(steps) => claims.oracle(Some(steps as u64)),
            None => claims.bound("oracle, cut short", DEPTH as u64 + 1),
        }
        let Ok(analysis) = analyse(&task, usize::MAX, &|| false) else { return claims.unsolvable("reachability") };
        let found = analysis.resources.iter().flat_map(|it| &it.tally).filter(|it| it.weights.len() > 1).count();
        tallies.set(tallies.get() + found);
        claims.bound("planning graph", analysis.first_horizon() as u64);
        // Just too short, just long enough, and with steps to spare.
        let enough = fewest.unwrap_or(DEPTH + 1);
        for horizon in enough.saturating_sub(1)..=enough + 1 {
            match decide(&analysis, horizon, (seed % 2 == 0).then_some(7), &|| false) {
                Verdict::Plan(plan) => {
                    assert!(case.is_solved_by(&plan), "{plan:?}");
                    let trimmed = task.trim(plan, || false);
                    assert!(case.is_solved_by(&trimmed), "{trimmed:?}");
                    claims.plan("horizons", trimmed.len() as u64);
                }
                _ => claims.bound("horizons", horizon as u64 + 1),
            }
        }
    });
    tally.assert_telling(50);
    if tally.is_quick() {
        assert_eq!(lengths.into_inner().len(), DEPTH + 2, "every length occurs, and so does none");
        assert!(tallies.get() > 10);
    }
}

#[test]
fn the_check_accepts_exactly_the_steps_that_work_in_every_order() {
    for seed in 0..500 {
        let case = Case { goal: Vec::new(), ..Case::random(seed) };
        let task = case.task();
        for step in ActionId::all(case.actions.len()).powerset() {
            let plan = vec![step.clone(), step];
            assert_eq!(task.check(&plan).is_ok(), case.is_solved_by(&plan), "seed {seed}: {plan:?}");
        }
    }
}

#[test]
fn threads_agree_on_the_optimum() {
    for (case, fewest) in (0..60).map(Case::random).filter_map(|case| case.fewest_steps().map(|steps| (case, steps))) {
        let outcome = solve(&case.task(), &Budget::new(Duration::MAX).with_threads(3), |_| ());
        assert_eq!((outcome.status, outcome.cost), (Status::Optimal, Some((fewest as u64).into())));
        assert!(case.is_solved_by(&outcome.plan.unwrap()));
    }
}

/// A counter that goes up in twos, and must come to `target`.
fn counter(target: i64) -> Task {
    let mut task = Task::default();
    let count = task.add_quantity(0);
    task.add_action([], [Effect::Increase(count, 2)]);
    task.add_goal(Condition::Within(count, target..=target));
    task
}

#[test]
fn a_cancelled_run_reports_the_refuted_horizons_as_its_bound() {
    let budget = Budget::new(Duration::MAX).with_threads(1);
    let outcome = solve(&counter(7), &budget, |progress| {
        if progress.lower_bound == 9_u32.into() {
            budget.cancel_flag().cancel();
        }
    });
    assert_eq!((outcome.status, outcome.lower_bound), (Status::Timeout, 9_u32.into()));
}

#[test]
fn a_number_that_only_rises_never_meets_a_lower_goal() {
    assert_eq!(solve(&counter(-2), &Budget::new(Duration::MAX), |_| ()).status, Status::Unsolvable);
}

#[test]
fn an_interruption_at_any_moment_is_never_taken_for_a_refutation() {
    let task = counter(8);
    for patience in 0.. {
        let polls = Cell::new(0);
        let is_over = || polls.replace(polls.get() + 1) >= patience;
        match analyse(&task, usize::MAX, &is_over).map(|analysis| decide(&analysis, 4, None, &is_over)) {
            Ok(Verdict::Plan(_)) => break,
            Ok(Verdict::Interrupted) | Err(Halt::OutOfTime) => {}
            _ => panic!("refuted when interrupted at poll {patience}"),
        }
    }
}

#[test]
fn a_step_is_a_set() {
    let violation = counter(4).check(&[vec![ActionId::new(0); 2]]).unwrap_err();
    assert_eq!(violation.to_string(), "step 0: action 0 is there twice");
}
