//! Closes the gap on the makespan from both ends, by asking a SAT solver for plans of given lengths.
//!
//! Robots may wait, so a formula admits all shorter plans too, and refuting it bounds the makespan. Only an answer
//! that keeps no part of another plan counts as a refutation.

use std::sync::Arc;

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::anonymous::Anonymous;
use super::formula::Answer;
use super::named::Named;
use super::supply_graph::SupplyGraph;
use super::{Parameters, Prover, Quota};
use crate::grid::Cell;
use crate::search::Random;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{Action, Objective, Occurrence, Plan, RobotId, Step};

pub(super) struct Horizons<'a> {
    context: Context<'a>,
    supply: Arc<SupplyGraph<'a>>,
    parameters: Parameters,
    /// No plan has fewer steps.
    shortest: Step,
    /// The questions that are open, each with what the solver has learnt.
    open: Vec<Anonymous<'a>>,
    /// With few robots, it takes the questions from below.
    named: Option<Named<'a>>,
    turns: Turns,
    random: Random,
}

/// Shares the turns between the two ends. The longer the best plan stands, the rarer are the tries to beat it.
#[derive(Default)]
struct Turns {
    best: Option<u64>,
    /// The turns that the upper end has had against that plan.
    tries: usize,
    /// The turns that the lower end has had since.
    waited: usize,
}

impl Turns {
    /// Whether the next turn goes to the upper end.
    fn next_is_upper(&mut self, best: Option<u64>) -> bool {
        if best.is_none() || best != self.best {
            (self.best, self.tries) = (best, 0);
        }
        let is_upper = self.waited >= self.tries.pow(2).max(1);
        self.tries += usize::from(is_upper);
        self.waited = if is_upper { 0 } else { self.waited + 1 };
        is_upper
    }
}

impl<'a> Horizons<'a> {
    pub fn new(context: Context<'a>, supply: Arc<SupplyGraph<'a>>, parameters: Parameters) -> Self {
        let (turns, random) = (Turns { waited: 1, ..Turns::default() }, context.search.random(usize::MAX));
        Self { context, supply, parameters, shortest: 0, open: Vec::new(), named: None, turns, random }
    }

    /// The horizons worth asking about: the bound, and just below the best plan or, without one, well above the bound.
    fn wanted(&mut self) -> Vec<Step> {
        let Context { problem, search, .. } = self.context;
        let step = problem.grid.size() * (self.supply.shelves.len() + 4);
        let (longest, best) = ((self.parameters.largest_formula / step) as Step, self.context.best_cost());
        if problem.objective == Objective::Makespan {
            self.shortest = self.shortest.max(search.lower_bound().whole().min(Step::MAX.into()) as Step);
        } else if best.is_some() {
            return Vec::new();
        }
        let roomy = (self.shortest + self.shortest / 2 + 4).next_multiple_of(8).min(longest);
        let upper = best.map_or(roomy, |best| best.saturating_sub(1).min(Step::MAX.into()) as Step);
        let mut wanted = vec![self.shortest, upper];
        wanted.retain(|&horizon| (self.shortest..=longest).contains(&horizon) && horizon <= upper);
        wanted.dedup();
        wanted
    }

    fn anonymous(&mut self, horizon: Step) -> Option<Anonymous<'a>> {
        let known = self.open.iter().position(|formula| formula.horizon == horizon);
        let known = known.map(|index| self.open.swap_remove(index));
        known.or_else(|| Anonymous::new(self.context, Arc::clone(&self.supply), horizon, self.parameters))
    }

    /// The horizon that is asked about from below, with the answer.
    fn ask_from_below(&mut self, quota: Quota) -> (Step, Answer) {
        let (context, shortest) = (self.context, self.shortest);
        // Each horizon costs more than the one before, so the last but one is not worth a proof of its own.
        let last = context.best_cost().filter(|&best| best <= u64::from(shortest) + 2).map(|best| best as Step - 1);
        let horizon = last.unwrap_or(shortest).max(shortest);
        if !Named::suits(context.problem, &self.supply, horizon, self.parameters) {
            self.named = None;
            return (shortest, self.ask_anonymously(shortest, quota));
        }
        self.named.take_if(|named| named.horizon() > horizon);
        let named = self.named.get_or_insert_with(|| Named::new(context, Arc::clone(&self.supply), self.parameters));
        match named.solve(horizon, last.is_some(), quota) {
            Answer::Plan(plan) => (horizon, Answer::Plan(self.tidy(&plan, horizon).unwrap_or(plan))),
            answer => (horizon, answer),
        }
    }

    fn ask_anonymously(&mut self, horizon: Step, quota: Quota) -> Answer {
        let Some(mut formula) = self.anonymous(horizon) else { return Answer::Interrupted };
        let nearby = (horizon > self.shortest).then(|| self.search_nearby(&mut formula, quota.part(2))).flatten();
        let answer = nearby.map_or_else(|| formula.solve(&FxHashSet::default(), quota), Answer::Plan);
        self.open.extend(matches!(answer, Answer::Interrupted).then_some(formula));
        answer
    }

    /// The plan without its pointless actions, which the anonymous formula drops from all its answers.
    fn tidy(&mut self, plan: &Plan, horizon: Step) -> Option<Plan> {
        let kept = beginning(self.context.problem, plan, |_| horizon)?;
        match self.anonymous(horizon)?.solve(&kept, Quota::Work(self.parameters.tidying)) {
            Answer::Plan(plan) => Some(plan),
            Answer::NoPlan | Answer::Interrupted => None,
        }
    }

    /// Looks for a plan in which each robot begins as in the best one. Such questions are much easier.
    fn search_nearby(&mut self, formula: &mut Anonymous, quota: Quota) -> Option<Plan> {
        let (problem, best) = (self.context.problem, self.context.search.best()?);
        while quota.allows_more() && !self.context.is_over() {
            // The more of the plan is kept, the less time a question gets.
            let eighths = self.random.random_range(2..8);
            let (longest, quota) = (formula.horizon * eighths / 8, quota.part(1 << (eighths - 2)));
            let lengths: Vec<_> =
                problem.robot_ids().map(|_| self.random.random_range(longest / 2..=longest)).collect();
            if let Answer::Plan(plan) = formula.solve(&beginning(problem, &best, |robot| lengths[robot])?, quota) {
                return Some(plan);
            }
        }
        None
    }
}

/// The actions of each robot up to its `last` step, each with the robot's cell.
fn beginning(
    problem: &Problem,
    plan: &Plan,
    last: impl Fn(RobotId) -> Step,
) -> Option<FxHashSet<(Step, Cell, Action)>> {
    let mut cells: Vec<_> = problem.robots.iter().map(|robot| robot.cell).collect();
    let mut kept = FxHashSet::default();
    for &Occurrence { step, robot, action, .. } in plan.occurrences().iter().filter(|it| it.step <= last(it.robot)) {
        kept.insert((step, cells[robot], action));
        if let Action::Move(offset) = action {
            cells[robot] = problem.grid.cell(problem.grid.point(cells[robot]) + offset)?;
        }
    }
    Some(kept)
}

impl Prover for Horizons<'_> {
    fn advance(&mut self, quota: Quota) -> bool {
        let context = self.context;
        let is_upper = self.turns.next_is_upper(context.best_cost()) && self.parameters.from_above;
        while !context.is_over() {
            let wanted = self.wanted();
            self.open.retain(|formula| wanted.contains(&formula.horizon));
            let (horizon, answer) = match wanted[..] {
                [] => return false,
                [_, upper] if is_upper => (upper, self.ask_anonymously(upper, quota)),
                _ => self.ask_from_below(quota),
            };
            match answer {
                Answer::Plan(plan) => context.offer(plan),
                Answer::NoPlan => {
                    self.shortest = horizon + 1;
                    // The sum of costs is no less than the makespan.
                    context.search.prove_bound(self.shortest);
                }
                Answer::Interrupted => break,
            }
            if !quota.allows_more() {
                break;
            }
        }
        true
    }
}
