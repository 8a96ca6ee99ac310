//! Ground actions as a [`Task`], with each changing function scaled to whole numbers.

use rustc_hash::FxHashMap;

use super::fraction::Fraction;
use super::instance::{Instance, Requirement};
use super::lifted::StepProblem;
use super::schema::Key;
use crate::formats::pddl::{Change, Comparison};
use crate::formats::{Error, ErrorKind};
use crate::planning::parallel::{Condition, Effect, Fact, Quantity, Task};

pub(super) struct Grounding<'a, 's> {
    pub problem: &'a StepProblem<'s>,
    pub task: Task,
    pub actions: &'a [Key],
    pub facts: FxHashMap<Key, Fact>,
    /// Each with the factor from the function's value to the quantity's.
    pub quantities: FxHashMap<Key, (Quantity, i128)>,
    /// For each changing function, the factor that makes all that is added or assigned to it whole.
    scales: FxHashMap<Key, i128>,
    /// Facts that are never true, each standing for a condition that can never hold, with its words.
    pub impossible: FxHashMap<Fact, String>,
}

impl<'a, 's> Grounding<'a, 's> {
    /// The task with these actions, in their order. `None` if time ran out.
    pub fn new(
        problem: &'a StepProblem<'s>,
        actions: &'a [Key],
        is_over: &dyn Fn() -> bool,
    ) -> Result<Option<Self>, Error> {
        let (task, facts, quantities, scales, impossible) = Default::default();
        let mut grounding = Self { problem, task, actions, facts, quantities, scales, impossible };
        let instances = || actions.iter().take_while(|_| !is_over()).map(|action| problem.instance(action));
        instances().try_for_each(|instance| grounding.refine_scales(instance))?;
        instances().try_for_each(|instance| grounding.add_action(instance))?;
        for condition in grounding.conditions(problem.goal())? {
            grounding.task.add_goal(condition);
        }
        Ok((!is_over()).then_some(grounding))
    }

    fn refine_scales(&mut self, instance: Instance) -> Result<(), Error> {
        for (target, _, amount) in instance.changes()?.into_iter().flatten() {
            let scale = self.scales.entry(target).or_insert(1);
            *scale = amount.refine(*scale).ok_or_else(|| instance.overflow())?;
        }
        Ok(())
    }

    fn add_action(&mut self, instance: Instance) -> Result<(), Error> {
        let mut conditions = self.conditions(instance)?;
        let mut effects = Vec::new();
        for (fact, value) in &instance.schema.sets {
            let fact = self.fact(fact.bind(instance.objects));
            effects.push(if *value { Effect::Add(fact) } else { Effect::Delete(fact) });
        }
        let changes = instance.changes()?;
        if changes.is_none() {
            conditions.push(self.impossible("a value for each amount in its effects".to_owned()));
        }
        for (target, change, amount) in changes.into_iter().flatten() {
            let (quantity, scale) = self.quantity(instance, target)?;
            let amount =
                amount.times(scale).and_then(|amount| fit(amount.floor())).ok_or_else(|| instance.overflow())?;
            effects.push(match change {
                Change::Assign => Effect::Assign(quantity, amount),
                Change::Increase => Effect::Increase(quantity, amount),
                Change::Decrease => Effect::Increase(quantity, -amount),
            });
        }
        self.task.add_action(conditions, effects);
        Ok(())
    }

    fn conditions(&mut self, instance: Instance) -> Result<Vec<Condition>, Error> {
        let mut conditions = Vec::new();
        for (test, written) in &instance.schema.tests {
            conditions.push(match instance.requirement(test)? {
                Requirement::Settled(true) => continue,
                Requirement::Settled(false) => self.impossible(instance.substitute(written)),
                Requirement::Fact(key, true) => Condition::Holds(self.fact(key)),
                Requirement::Fact(key, false) => Condition::Not(self.fact(key)),
                Requirement::Bound(key, comparison, bound) => {
                    let (quantity, scale) = self.quantity(instance, key)?;
                    let range = bound.times(scale).and_then(|bound| range(comparison, bound));
                    Condition::Within(quantity, range.ok_or_else(|| instance.overflow())?)
                }
            });
        }
        Ok(conditions)
    }

    fn impossible(&mut self, words: String) -> Condition {
        let fact = self.task.add_fact(false);
        self.impossible.insert(fact, words);
        Condition::Holds(fact)
    }

    fn fact(&mut self, key: Key) -> Fact {
        let initial = &self.problem.facts;
        *self.facts.entry(key).or_insert_with_key(|key| self.task.add_fact(initial.position(key).is_some()))
    }

    /// A function's quantity, and the factor from the one to the other.
    fn quantity(&mut self, instance: Instance, key: Key) -> Result<(Quantity, Fraction), Error> {
        let Some(initial) = self.problem.values.get(&key) else {
            let function = self.problem.symbols.atom(&key);
            return Err(instance.error(ErrorKind::Invalid, format!("uses {function}, which has no initial value")));
        };
        let scale = initial.refine(self.scales.get(&key).copied().unwrap_or(1)).ok_or_else(|| instance.overflow())?;
        let initial = initial.times(Fraction::whole(scale)).and_then(|it| fit(it.floor()));
        let initial = initial.ok_or_else(|| instance.overflow())?;
        let (quantity, _) = *self.quantities.entry(key).or_insert_with(|| (self.task.add_quantity(initial), scale));
        Ok((quantity, Fraction::whole(scale)))
    }
}

/// The integers that compare so with `bound`.
fn range(comparison: Comparison, bound: Fraction) -> Option<std::ops::RangeInclusive<i64>> {
    let (floor, ceiling) = (fit(bound.floor())?, fit(bound.ceiling())?);
    Some(match comparison {
        Comparison::Less => i64::MIN..=ceiling - 1,
        Comparison::AtMost => i64::MIN..=floor,
        Comparison::Equal => ceiling..=floor,
        Comparison::AtLeast => ceiling..=i64::MAX,
        Comparison::Greater => floor + 1..=i64::MAX,
    })
}

/// `number`, if it is well clear of the ends of `i64`, which stand for infinity.
fn fit(number: i128) -> Option<i64> {
    (number.unsigned_abs() < 1 << 62).then_some(number as i64)
}
