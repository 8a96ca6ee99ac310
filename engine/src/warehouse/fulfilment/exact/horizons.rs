//! Closes the gap on the makespan from both ends, by asking a SAT solver for plans of given lengths.
//!
//! Robots may wait, so a formula admits all shorter plans too, and refuting it bounds the makespan. Only an answer
//! without assumptions counts as a refutation.

use std::sync::Arc;

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::encoding::{Answer, Encoding};
use super::supply_graph::SupplyGraph;
use super::{Prover, Quota};
use crate::search::Random;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::{Action, Objective, Occurrence, Plan, Step};

/// Beyond this product of cells, steps and named shelves, a formula is not worth building.
const LARGEST: usize = 60_000;

pub(super) struct Horizons<'a> {
    context: Context<'a>,
    supply: Arc<SupplyGraph<'a>>,
    /// No plan has fewer steps.
    shortest: Step,
    /// The questions that are open, each with what the solver has learnt.
    open: Vec<Encoding<'a>>,
    turns: usize,
    random: Random,
}

impl<'a> Horizons<'a> {
    pub fn new(context: Context<'a>, supply: Arc<SupplyGraph<'a>>) -> Self {
        Self { context, supply, shortest: 0, open: Vec::new(), turns: 0, random: context.search.random(usize::MAX) }
    }

    /// The horizons worth asking about: the bound, and just below the best plan or, without one, well above the bound.
    fn wanted(&mut self) -> Vec<Step> {
        let Context { problem, search, .. } = self.context;
        let longest = (LARGEST / (problem.grid.size() * (self.supply.shelves.len() + 4))) as Step;
        let best = self.context.best_cost();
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

    /// Looks for a plan in which each robot begins as in the best one. Such questions are much easier.
    fn search_nearby(&mut self, encoding: &mut Encoding, quota: Quota) -> Option<Plan> {
        let (problem, best) = (self.context.problem, self.context.search.best()?);
        while quota.allows_more() && !self.context.is_over() {
            // The more of the plan is kept, the less time a question gets.
            let eighths = self.random.random_range(2..8);
            let (longest, quota) = (encoding.horizon * eighths / 8, quota.part(1 << (eighths - 2)));
            let prefixes: Vec<_> =
                problem.robot_ids().map(|_| self.random.random_range(longest / 2..=longest)).collect();
            let mut cells: Vec<_> = problem.robots.iter().map(|robot| robot.cell).collect();
            let mut kept = FxHashSet::default();
            for &Occurrence { step, robot, action, .. } in
                best.occurrences().iter().filter(|it| it.step <= prefixes[it.robot])
            {
                kept.insert((step, cells[robot], action));
                if let Action::Move(offset) = action {
                    cells[robot] = problem.grid.cell(problem.grid.point(cells[robot]) + offset)?;
                }
            }
            if let Answer::Plan(plan) = encoding.solve(&kept, quota) {
                return Some(plan);
            }
        }
        None
    }
}

impl Prover for Horizons<'_> {
    fn advance(&mut self, quota: Quota) -> bool {
        let context = self.context;
        self.turns += 1;
        while !context.is_over() {
            let wanted = self.wanted();
            self.open.retain(|encoding| wanted.contains(&encoding.horizon));
            let Some(&horizon) = wanted.get(self.turns % wanted.len().max(1)) else { return false };
            let known = self.open.iter().position(|encoding| encoding.horizon == horizon);
            let known = known.map(|index| self.open.swap_remove(index));
            let Some(mut encoding) = known.or_else(|| Encoding::new(context, Arc::clone(&self.supply), horizon)) else {
                break;
            };
            let nearby = (horizon > self.shortest).then(|| self.search_nearby(&mut encoding, quota.part(2))).flatten();
            match nearby.map_or_else(|| encoding.solve(&FxHashSet::default(), quota), Answer::Plan) {
                Answer::Plan(plan) => context.offer(plan),
                Answer::NoPlan => {
                    self.shortest = horizon + 1;
                    // The sum of costs is no less than the makespan.
                    context.search.prove_bound(self.shortest);
                }
                Answer::Interrupted => {
                    self.open.push(encoding);
                    break;
                }
            }
            if !quota.allows_more() {
                break;
            }
        }
        true
    }
}
