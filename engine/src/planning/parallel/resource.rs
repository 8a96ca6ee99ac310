//! A quantity as the interval reasoner sees it: a few operators, and perhaps a formula for its value.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Analysis, Resource, Tally};
use super::interval::{Interval, Number};
use super::task::{Operator, Update};
use super::{ActionId, Literal, Quantity};

impl Resource {
    /// `None` if no condition can fail on the quantity.
    pub fn new(analysis: &Analysis, quantity: Quantity) -> Option<Self> {
        let task = analysis.task;
        let users =
            || analysis.users[quantity].iter().filter_map(|&id| Some((id, task.actions[id].operator(quantity)?)));
        let range = analysis.earliest.ranges[quantity];
        let can_fail = |operator: Operator| operator.condition.intersection(range) != range;
        if !users().map(|(_, operator)| operator).chain(task.goal.operator(quantity)).any(can_fail) {
            return None;
        }
        let consumed = |id: ActionId| {
            let action = &task.actions[id];
            action.needs.iter().copied().filter(|&literal| action.sets.contains(&!literal))
        };
        let consumers = users().flat_map(|(id, operator)| consumed(id).map(move |it| (operator, it))).counts();
        let mut operators: Vec<(Operator, Vec<ActionId>)> = Vec::new();
        let mut indices = FxHashMap::default();
        for (id, operator) in users() {
            let shared = consumed(id).min_by_key(|&literal| Reverse(consumers[&(operator, literal)]));
            let index = *indices.entry((operator, shared.ok_or(id))).or_insert(operators.len());
            if index == operators.len() {
                operators.push((operator, Vec::new()));
            }
            operators[index].1.push(id);
        }
        Some(Self { quantity, operators, tally: Tally::find(analysis, quantity) })
    }
}

impl Tally {
    /// All that it can come to.
    pub fn range(&self) -> Interval {
        self.weights.iter().fold(Interval::point(self.base), |range, &(_, weight)| range.or_plus(weight))
    }

    /// Looks for facts such that each change of the quantity flips exactly one, and nothing else flips them.
    fn find(analysis: &Analysis, quantity: Quantity) -> Option<Self> {
        let mut tally = Self { base: analysis.task.quantities[quantity], weights: Vec::new() };
        let mut covered = FxHashSet::<ActionId>::default();
        for &user in &analysis.users[quantity] {
            let Update::Add(amount) = analysis.update(user, quantity) else { return None };
            if amount == 0 || covered.contains(&user) {
                continue;
            }
            let tracks = |literal: Literal, amount: Number| {
                analysis.setters[literal].iter().all(|&setter| {
                    let mut needs = analysis.task.actions[setter].needs.iter();
                    let flips = needs.any(|&need| analysis.mutexes.exclude(need, literal));
                    flips && analysis.update(setter, quantity) == Update::Add(amount) && !covered.contains(&setter)
                })
            };
            let &literal =
                analysis.task.actions[user].sets.iter().find(|&&it| tracks(it, amount) && tracks(!it, -amount))?;
            covered.extend(analysis.setters[literal].iter().chain(&analysis.setters[!literal]));
            let weight = if literal.value() { amount } else { -amount };
            tally.weights.push((literal.fact(), weight));
            if analysis.task.facts[literal.fact()] {
                tally.base -= weight;
            }
        }
        Some(tally)
    }
}
