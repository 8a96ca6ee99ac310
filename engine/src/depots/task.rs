//! A problem made ready for solving: its tables, its start, its objective, and the way from moves to a plan.

use super::clock::{Clock, LEAST_GAP, UNIT, ticks};
use super::earliest_start::EarliestStart;
use super::roads::Roads;
use super::yard::{Layout, Move, Yard};
use super::{Action, ActionKind, Error, Objective, Options, PerAction, Plan, Problem, Solver, obstacles};
use crate::Cost;

const LARGEST_EPSILON: f64 = 1000.0;

/// What a plan's cost is made of.
#[derive(Clone, Copy)]
pub(super) enum Measure {
    /// The end of the last action or step.
    Makespan,
    /// A whole price for each action.
    Sum(PerAction<u64>),
}

pub(super) struct Task<'a> {
    pub layout: Layout<'a>,
    pub start: Yard,
    pub measure: Measure,
    pub clock: Clock,
    pub roads: Roads,
    /// For fuel, the thousandths that a price of 1 stands for.
    scale: Option<u64>,
}

impl<'a> Task<'a> {
    /// Fails with [`Error::Unsolvable`] if it is plain that there is no plan.
    pub fn new(problem: &'a Problem, options: &Options) -> Result<Self, Error> {
        problem.validate()?;
        validate(problem, options).map_err(Error::Options)?;
        let layout = Layout::new(problem).map_err(Error::Unsolvable)?;
        let start = Yard::new(&layout);
        obstacles::find_obstacle(&layout, &start).map_err(Error::Unsolvable)?;
        let (measure, scale) = match options.objective_for(problem) {
            Objective::Time | Objective::Steps => (Measure::Makespan, None),
            Objective::Actions => (Measure::Sum(PerAction::from_fn(|_| 1)), None),
            Objective::Fuel => {
                let rate = |kind| problem.fuel_rates().of(kind).thousandths();
                let unit = ActionKind::ALL.into_iter().map(rate).fold(0, greatest_common_divisor).max(1);
                (Measure::Sum(PerAction::from_fn(|kind| rate(kind) / unit)), Some(unit))
            }
        };
        let clock = Clock::new(problem, options);
        let roads = match measure {
            Measure::Makespan => Roads::quickest(problem, &clock),
            Measure::Sum(_) => Roads::direct(&clock),
        };
        Ok(Self { layout, start, measure, clock, roads, scale })
    }

    pub fn is_timed(&self) -> bool {
        matches!(self.measure, Measure::Makespan)
    }

    /// What a cost of the task's measure comes to in the problem's own terms.
    pub fn true_cost(&self, cost: Cost) -> Cost {
        let initial = self.layout.problem.initial_fuel.thousandths();
        self.scale.map_or(cost, |unit| Cost::from_thousandths(initial + unit * cost.whole()))
    }

    /// The actions that `moves` stand for, with each way as its single drives.
    fn actions(&self, moves: &[Move]) -> Vec<Action> {
        let (mut yard, mut made, mut actions) = (self.start.clone(), Vec::new(), Vec::new());
        for &next in moves {
            yard.perform(&self.layout, next, &mut made).expect("solvers make only possible moves");
            for action in made.drain(..) {
                match action {
                    Action::Drive { truck, from, to } => {
                        actions.extend(self.roads.legs(from, to).map(|(from, to)| Action::Drive { truck, from, to }));
                    }
                    _ => actions.push(action),
                }
            }
        }
        actions
    }

    /// The plan for `moves`, which must be possible in their order, and its cost.
    pub fn plan(&self, moves: &[Move]) -> (Plan, Cost) {
        let (problem, actions) = (self.layout.problem, self.actions(moves));
        let Measure::Sum(rates) = self.measure else {
            let (plan, end) = EarliestStart::new(problem, &self.clock).schedule(actions);
            return (plan, Cost::from_thousandths(end as u64));
        };
        let cost = actions.iter().map(|action| rates.of(action.kind())).sum::<u64>();
        let plan = match problem.durations {
            Some(_) => EarliestStart::new(problem, &self.clock).schedule(actions).0,
            // PDDL does not let two loads share a truck, so only a sequence is sure to be valid there.
            None => Plan::from_steps(actions.into_iter().map(Some)),
        };
        (plan, cost.into())
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

fn validate(problem: &Problem, options: &Options) -> Result<(), String> {
    let epsilon = options.epsilon;
    let is_exact = (ticks(epsilon) as f64 - epsilon * UNIT as f64).abs() < 1e-6;
    if !(is_exact && ticks(epsilon) >= LEAST_GAP && epsilon <= LARGEST_EPSILON) {
        return Err(format!("epsilon must be a multiple of 0.001 from 0.002 to {LARGEST_EPSILON}, not {epsilon}"));
    }
    match (options.solver, options.objective_for(problem)) {
        (_, Objective::Steps) if problem.durations.is_some() => {
            Err("steps and the parallel solver need a domain without durations".to_owned())
        }
        (Solver::Tabled, objective @ (Objective::Time | Objective::Steps)) => {
            Err(format!("the tabled solver minimises fuel or actions, not {objective}"))
        }
        (Solver::Parallel, objective) if objective != Objective::Steps => {
            Err(format!("the parallel solver minimises steps, not {objective}"))
        }
        _ => Ok(()),
    }
}
