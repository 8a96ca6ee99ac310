//! "Is there a plan of so many steps?" as a formula that follows each robot, for floors with few of them.
//!
//! It can learn that the robots are too few, which the [`anonymous`](super::anonymous) formula cannot. It grows by a
//! step at a time and only assumes its goal, so that what it has learnt serves the next horizon too.
//!
//! [`rules`] admits every plan in which no pair meets twice. [`remoteness`] adds what follows from the rules, and
//! [`normal_form`] and [`roles`] drop plans that others stand in for. Units are left to cuts, as in the other formula.

mod ladder;
mod normal_form;
mod remoteness;
mod roles;
mod rules;

use std::sync::Arc;

use itertools::Itertools;

use self::remoteness::Remoteness;
use self::roles::Roles;
use self::rules::Layer;
use super::formula::{self, Answer, Formula};
use super::supply_graph::{Meeting, Pairs, SupplyGraph, members};
use super::{Parameters, Quota};
use crate::search::sat::Lit;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{Action, Occurrence, Plan, Step};

pub(super) struct Named<'a> {
    context: Context<'a>,
    supply: Arc<SupplyGraph<'a>>,
    formula: Formula<'a>,
    /// By step, from the start.
    layers: Vec<Layer>,
    remoteness: Remoteness,
    roles: Roles,
    /// By pair, whether it meets at all.
    used: Vec<Lit>,
    /// Whether the last layer is a goal.
    goal: Lit,
}

impl<'a> Named<'a> {
    /// Whether the robots are few, and the formula for `horizon` is worth building.
    pub fn suits(problem: &Problem, supply: &SupplyGraph, horizon: Step, parameters: Parameters) -> bool {
        let hauls = supply.pairs.iter().map(|pair| (pair.shelf, pair.station)).unique().count();
        let followed = hauls + problem.used_stations().len() + supply.pairs.len() / 4 + 4;
        problem.robots.len() <= parameters.named_robots
            && problem.grid.size() * followed * horizon as usize <= parameters.largest_formula
    }

    pub fn new(context: Context<'a>, supply: Arc<SupplyGraph<'a>>, parameters: Parameters) -> Self {
        let (problem, mut formula) = (context.problem, formula::empty(context, parameters.named_learnt));
        let used: Vec<_> = supply.pairs.iter().map(|_| formula.variable(true)).collect();
        supply.cuts.iter().for_each(|&cut| formula.clause(members(cut).map(|pair| used[pair])));
        let roles = Roles::new(&mut formula, problem.robots.len(), &used);
        let start = Layer::start(problem, &supply, &mut formula);
        let remoteness = Remoteness::new(problem, &supply, &mut formula, &start);
        let goal = formula.never;
        let mut named = Self { context, supply, formula, layers: vec![start], remoteness, roles, used, goal };
        named.move_goal();
        named
    }

    /// The steps that the formula has so far.
    pub fn horizon(&self) -> Step {
        self.layers.len() as Step - 1
    }

    /// Looks for a plan of at most `horizon` steps, which are no fewer than the formula has.
    ///
    /// If it `is_last`, no longer one will be asked for, and the solver can take the goal for granted.
    pub fn solve(&mut self, horizon: Step, is_last: bool, quota: Quota) -> Answer {
        while self.horizon() < horizon {
            if self.context.is_over() {
                return Answer::Interrupted;
            }
            self.grow();
        }
        if is_last {
            self.formula.clause([self.goal]);
        }
        self.formula.interrupt().renew(quota);
        loop {
            match self.formula.solve(&[self.goal]) {
                None => return Answer::Interrupted,
                Some(false) => return Answer::NoPlan,
                Some(true) => (),
            }
            match self.plan() {
                Ok(plan) => return Answer::Plan(plan),
                Err(cut) => self.formula.clause(members(cut).map(|pair| self.used[pair])),
            }
        }
    }

    fn grow(&mut self) {
        let (problem, formula) = (self.context.problem, &mut self.formula);
        self.layers.push(rules::step(problem, &self.supply, formula, &self.layers));
        self.roles.extend(formula, &self.layers[self.layers.len() - 1]);
        self.remoteness.extend(problem, &self.supply, formula, &self.layers, &self.roles);
        normal_form::restrict(problem, &self.supply, formula, &self.layers);
        self.move_goal();
    }

    fn move_goal(&mut self) {
        let (problem, formula, last) = (self.context.problem, &mut self.formula, &self.layers[self.layers.len() - 1]);
        formula.clause([!self.goal]);
        self.goal = formula.variable(true);
        for (&used, &met) in self.used.iter().zip(&last.met) {
            formula.implies([met], [used]);
            formula.implies([self.goal, used], [met]);
        }
        if problem.rules.park {
            let mut forbid = |literal: Lit| formula.implies([self.goal], [!literal]);
            last.robots.iter().for_each(|robot| forbid(robot.loaded));
            for cell in problem.grid.cells().filter(|&cell| !problem.is_storage(cell)) {
                last.parked.iter().for_each(|parked| forbid(parked[cell]));
                last.robots.iter().filter(|_| !problem.may_end_on(cell)).for_each(|robot| forbid(robot.at[cell]));
            }
        }
    }

    /// The plan of the model, or else pairs of which one more must meet to fill the lines.
    fn plan(&self) -> Result<Plan, Pairs> {
        let (problem, holds) = (self.context.problem, |literal| self.formula.holds(literal));
        let mut cells: Vec<_> = problem.robots.iter().map(|robot| robot.cell).collect();
        let starter = |role: &rules::Robot| problem.robot_ids().find(|&robot| holds(role.at[cells[robot]]));
        let cast: Vec<_> = self.layers[0].robots.iter().filter_map(starter).collect();
        let (mut actions, mut meetings) = (Vec::new(), Vec::new());
        for (step, layer) in (1..).zip(&self.layers[1..]) {
            for (&robot, state) in cast.iter().zip(&layer.robots) {
                let from = cells[robot];
                let to = problem.grid.neighbours(from).iter().copied().find(|&to| holds(state.at[to]));
                cells[robot] = to.unwrap_or(from);
                let action = to.map(|to| problem.movement(from, to));
                let action = action.or(holds(state.lifts).then_some(Action::Pickup));
                let action = action.or(holds(state.lowers).then_some(Action::Putdown));
                actions.extend(action.map(|action| Occurrence::new(step, robot, action)));
                let pairs = (0..state.serves.len()).filter(|&pair| holds(state.serves[pair]));
                meetings.extend(pairs.map(|pair| Meeting { step, robot, pair }));
            }
        }
        actions.extend(self.supply.deliveries(&meetings)?);
        Ok(actions.into())
    }
}
