//! Finds the ground actions that may ever apply, by joining each newly reached fact with those before it.

use rustc_hash::FxHashMap;

use super::instance::{Instance, Requirement};
use super::lifted::StepProblem;
use super::schema::{Key, Pattern, Schema, Symbol, Term, Test};
use super::set::Set;
use crate::formats::{Error, ErrorKind};

/// Conditions and effects in all ground actions. More would not leave memory for even a short horizon.
const MOST_PARTS: usize = 4_000_000;

/// What an action itself counts for.
const PARTS_PER_ACTION: usize = 5;

/// Why grounding stopped.
pub(super) enum Stop {
    OutOfTime,
    Refused(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// The keys of the actions that are reachable if deletions and changing numbers are ignored.
pub(super) fn actions(problem: &StepProblem, is_over: &dyn Fn() -> bool) -> Result<Vec<Key>, Stop> {
    let mut triggers: FxHashMap<Symbol, Vec<(&Schema, &Pattern)>> = FxHashMap::default();
    for schema in &problem.schemas {
        needs(schema).for_each(|pattern| triggers.entry(pattern.head).or_default().push((schema, pattern)));
    }
    let mut reach = Reach {
        problem,
        is_over,
        ticks: 0,
        parts: 0,
        facts: problem.facts.clone(),
        actions: Set::default(),
        index: FxHashMap::default(),
    };
    for schema in problem.schemas.iter().filter(|schema| needs(schema).next().is_none()) {
        reach.join(schema, &vec![None; schema.parameters.len()])?;
    }
    let mut next = 0;
    while let Some(fact) = reach.facts.list.get(next).cloned() {
        reach.index.entry((fact[0], None)).or_default().push(next);
        for (position, &object) in fact[1..].iter().enumerate() {
            reach.index.entry((fact[0], Some((position, object)))).or_default().push(next);
        }
        for &(schema, pattern) in triggers.get(&fact[0]).into_iter().flatten() {
            reach.tick()?;
            if let Some(binding) = reach.unify(schema, pattern, &fact, &vec![None; schema.parameters.len()]) {
                reach.join(schema, &binding)?;
            }
        }
        next += 1;
    }
    Ok(reach.actions.list)
}

/// A predicate, and perhaps an object that must be at some position among the arguments.
type Query = (Symbol, Option<(usize, Symbol)>);

struct Reach<'a, 's> {
    problem: &'a StepProblem<'s>,
    is_over: &'a dyn Fn() -> bool,
    ticks: usize,
    parts: usize,
    facts: Set,
    actions: Set,
    /// The positions in `facts` of those that have been joined.
    index: FxHashMap<Query, Vec<usize>>,
}

impl Reach<'_, '_> {
    fn tick(&mut self) -> Result<(), Stop> {
        self.ticks += 1;
        if self.ticks.is_multiple_of(64) && (self.is_over)() { Err(Stop::OutOfTime) } else { Ok(()) }
    }

    /// Completes `binding` in every way that meets the positive conditions. Each level binds a parameter or more.
    fn join(&mut self, schema: &Schema, binding: &[Option<Symbol>]) -> Result<(), Stop> {
        self.tick()?;
        let mut narrowest: Option<(usize, Query, &Pattern)> = None;
        for pattern in needs(schema) {
            let objects = pattern.terms.iter().map(|&term| bound(term, binding));
            if let Some(fact) = [Some(pattern.head)].into_iter().chain(objects.clone()).collect::<Option<Key>>() {
                if self.facts.position(&fact).is_none() {
                    return Ok(());
                }
                continue;
            }
            let known = objects.enumerate().filter_map(|(position, object)| Some((position, object?)));
            for query in known.map(Some).chain([None]).map(|known| (pattern.head, known)) {
                let count = self.index.get(&query).map_or(0, Vec::len);
                narrowest = narrowest.filter(|&(least, ..)| least <= count).or(Some((count, query, pattern)));
            }
        }
        if let Some((count, query, pattern)) = narrowest {
            for match_number in 0..count {
                self.tick()?;
                let fact = &self.facts.list[self.index[&query][match_number]];
                if let Some(binding) = self.unify(schema, pattern, fact, binding) {
                    self.join(schema, &binding)?;
                }
            }
        } else if let Some(free) = binding.iter().position(Option::is_none) {
            let mut binding = binding.to_vec();
            for &object in self.problem.members(schema.parameters[free].kind) {
                binding[free] = Some(object);
                self.join(schema, &binding)?;
            }
        } else {
            self.record(schema, [schema.symbol].into_iter().chain(binding.iter().flatten().copied()).collect())?;
        }
        Ok(())
    }

    /// `binding`, extended so that `pattern` is `fact`.
    fn unify(
        &self,
        schema: &Schema,
        pattern: &Pattern,
        fact: &Key,
        binding: &[Option<Symbol>],
    ) -> Option<Vec<Option<Symbol>>> {
        let mut binding = binding.to_vec();
        for (&term, &object) in pattern.terms.iter().zip(&fact[1..]) {
            match term {
                Term::Parameter(index) if binding[index].is_none() => {
                    self.problem.members(schema.parameters[index].kind).binary_search(&object).ok()?;
                    binding[index] = Some(object);
                }
                _ => bound(term, &binding).filter(|&other| other == object).map(drop)?,
            }
        }
        Some(binding)
    }

    fn record(&mut self, schema: &Schema, action: Key) -> Result<(), Error> {
        let instance = Instance { problem: self.problem, schema, objects: &action[1..] };
        if self.actions.position(&action).is_some() || !may_apply(instance)? {
            return Ok(());
        }
        self.parts += PARTS_PER_ACTION + schema.tests.len() + schema.sets.len() + schema.changes.len();
        if self.parts > MOST_PARTS {
            let count = self.actions.list.len();
            let message =
                format!("the problem is too large to ground: `{}` takes it past {count} actions", schema.name);
            return Err(schema.reader.error(schema.name.as_str(), ErrorKind::Limit, message));
        }
        for (fact, _) in schema.sets.iter().filter(|(_, value)| *value) {
            self.facts.insert(fact.bind(instance.objects));
        }
        self.actions.insert(action);
        Ok(())
    }
}

/// Whether the conditions that no action affects hold, and the effects are defined.
fn may_apply(instance: Instance) -> Result<bool, Error> {
    for (test, _) in &instance.schema.tests {
        if let Requirement::Settled(false) = instance.requirement(test)? {
            return Ok(false);
        }
    }
    Ok(instance.changes()?.is_some())
}

fn needs<'a>(schema: &'a Schema) -> impl Iterator<Item = &'a Pattern> {
    schema.tests.iter().filter_map(|(test, _)| if let Test::Fact(pattern, true) = test { Some(pattern) } else { None })
}

fn bound(term: Term, binding: &[Option<Symbol>]) -> Option<Symbol> {
    match term {
        Term::Parameter(index) => binding[index],
        Term::Symbol(symbol) => Some(symbol),
    }
}
