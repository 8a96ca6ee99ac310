//! From PDDL to the parallel planner and back: grounding, and plans and faults in the user's words.

mod fraction;
mod grounding;
mod instance;
mod lifted;
mod reach;
mod schema;
mod set;
#[cfg(test)]
mod tests;
mod words;

use std::collections::{HashMap, HashSet};

use fraction::Fraction;
use grounding::Grounding;
use itertools::Itertools;
pub use lifted::StepProblem;
use reach::Stop;
use rustc_hash::FxHashMap;
use schema::{Compiler, Key, Symbols};
use set::Set;

use super::scope::Scope;
use super::tree::Reader;
use super::{Action, Atom, Domain, Effect, Moment, Name, Plan, Problem};
use crate::formats::{Error, ErrorKind};
use crate::planning::parallel::{self, ActionId, Fault};
use crate::search::{self, Search};
use crate::{Budget, Outcome, Progress};

/// What [`StepProblem::check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepReport {
    /// The number of steps.
    pub steps: usize,
    /// The number of actions.
    pub actions: usize,
    /// The first thing that is wrong, if anything is.
    pub violation: Option<String>,
}

impl<'s> StepProblem<'s> {
    /// Validates the problem, and refuses by name what the planner cannot express.
    pub fn new(domain: &'s Domain<'s>, problem: &Problem<'s>) -> Result<Self, Error> {
        problem.validate(domain)?;
        let scope = Scope::for_problem(domain, problem)?;
        let mut symbols = Symbols::default();
        let mut members: HashMap<_, Vec<_>> = HashMap::new();
        for object in domain.constants.iter().chain(&problem.objects).unique_by(|object| object.name) {
            let symbol = symbols.add(object.name);
            scope.ancestors(object.kind).for_each(|kind| members.entry(kind).or_default().push(symbol));
        }
        for signature in domain.predicates.iter().chain(&domain.functions) {
            symbols.add(signature.name);
        }

        let changing = changing_functions(domain);
        let mut compile = |source, action| {
            Compiler { reader: Reader(source), symbols: &mut symbols, changing: &changing, action }.compile()
        };
        let goal = goal_as_action(problem);
        let schemas: Vec<_> = domain.actions.iter().map(|action| compile(domain.source, action)).try_collect()?;
        let goal = compile(problem.source, &goal)?;

        let mut facts = Set::default();
        for fact in &problem.facts {
            facts.insert(symbols.key(fact));
        }
        let exact = |(function, value): &(Atom<'s>, f64)| {
            Ok((symbols.key(function), schema::exact(Reader(problem.source), function.name, *value)?))
        };
        let mut values: FxHashMap<_, _> = problem.values.iter().map(exact).collect::<Result<_, Error>>()?;
        // Published problems often leave out that their costs start at 0.
        values.entry(Key::from_slice(&[symbols.add(Name::new("total-cost"))])).or_insert(Fraction::ZERO);
        let schema_of = schemas.iter().enumerate().map(|(index, schema)| (schema.symbol, index)).collect();
        let varying = schemas.iter().flat_map(|schema| &schema.sets).map(|(fact, _)| fact.head).collect();
        Ok(Self { scope, symbols, members, schemas, schema_of, goal, varying, facts, values })
    }

    /// Grounds the problem and finds the fewest steps, as [`parallel::solve`] does, and checks the plan. It fails if the
    /// grounding is too large, or if an action that may apply uses a changing function that has no initial value.
    pub fn solve(
        &self,
        budget: &Budget,
        listener: impl Fn(Progress) + Sync,
    ) -> Result<Outcome<Vec<Vec<Atom<'s>>>>, Error> {
        let mut result = Ok(());
        let solver = |search: Search<_>| result = self.search(search);
        let outcome = search::run_checked(budget, &listener, solver, |steps, _| self.verified(steps));
        result.and(outcome)
    }

    /// Checks a plan by the every-order rule. Actions with the same time form a step; without times, each is its own.
    /// It fails if a line is not an action of the problem.
    pub fn check(&self, plan: &Plan<'s>) -> Result<StepReport, Error> {
        let mut timed = Vec::new();
        for (number, line) in plan.lines.iter().enumerate() {
            timed.push((line.time.unwrap_or(number as f64).abs(), self.resolve(Reader(plan.source), &line.action)?));
        }
        self.replay(timed)
    }

    /// The plan's actions are grounded anew, so that no fault of the solver's grounding can hide one of the plan.
    fn verified(&self, steps: Vec<Vec<Atom<'s>>>) -> Result<Vec<Vec<Atom<'s>>>, Error> {
        let timed = (0..).zip(&steps).flat_map(|(time, step)| step.iter().map(move |action| (time, action)));
        match self.replay(timed.map(|(time, action)| (f64::from(time), self.symbols.key(action))))?.violation {
            Some(violation) => {
                let message = format!("internal error, please report it: the planner's plan is wrong: {violation}");
                Err(Error::new(ErrorKind::Invalid, message))
            }
            None => Ok(steps),
        }
    }

    fn replay(&self, timed: impl IntoIterator<Item = (f64, Key)>) -> Result<StepReport, Error> {
        let mut actions = Set::default();
        let mut timed = timed.into_iter().map(|(time, key)| (time, ActionId::new(actions.insert(key)))).collect_vec();
        timed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let steps = timed.chunk_by(|a, b| a.0 == b.0).collect_vec();
        let ids = steps.iter().map(|step| step.iter().map(|&(_, action)| action).collect()).collect_vec();

        let grounding = Grounding::new(self, &actions.list, &|| false)?.expect("there is no deadline");
        let violation = grounding.task.check(&ids).err().map(|violation| match violation.fault {
            Fault::Goal(_) => format!("at the end: {}", grounding.describe(violation.fault)),
            fault => format!("step {}: {}", steps[violation.step][0].0, grounding.describe(fault)),
        });
        Ok(StepReport { steps: steps.len(), actions: timed.len(), violation })
    }

    fn search(&self, search: Search<Vec<Vec<Atom<'s>>>>) -> Result<(), Error> {
        let is_over = || search.is_over();
        let actions = match reach::actions(self, &is_over) {
            Ok(actions) => actions,
            Err(Stop::OutOfTime) => return Ok(()),
            Err(Stop::Refused(error)) => return Err(error),
        };
        let Some(grounding) = Grounding::new(self, &actions, &is_over)? else { return Ok(()) };
        let name = |step: Vec<ActionId>| step.into_iter().map(|action| grounding.action(action)).collect();
        if let Some(parts) = parallel::search(&grounding.task, search, |plan| plan.into_iter().map(name).collect()) {
            search.prove_exhausted(grounding.describe_unreachable(parts));
        }
        Ok(())
    }

    /// The key of an action in a plan.
    fn resolve(&self, reader: Reader, action: &Atom<'s>) -> Result<Key, Error> {
        let schema = self.symbols.get(action.name).and_then(|symbol| self.schema_of.get(&symbol));
        let schema =
            schema.ok_or_else(|| reader.invalid(action.name, format!("there is no action `{}`", action.name)))?;
        self.scope.check_arguments(reader, action, &self.schemas[*schema].parameters)?;
        Ok(self.symbols.key(action))
    }
}

fn changing_functions<'s>(domain: &Domain<'s>) -> HashSet<Name<'s>> {
    let effects = domain.actions.iter().flat_map(|action| &action.effects);
    effects.filter_map(|(_, it)| if let Effect::Change(_, target, _) = it { Some(target.name) } else { None }).collect()
}

fn goal_as_action<'s>(problem: &Problem<'s>) -> Action<'s> {
    let conditions = problem.goal.iter().map(|condition| (Moment::Start, condition.clone())).collect();
    Action { name: problem.name, parameters: Vec::new(), duration: None, conditions, effects: Vec::new() }
}
