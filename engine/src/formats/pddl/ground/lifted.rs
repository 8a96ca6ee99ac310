//! A problem before grounding: its schemas, objects and initial state, by symbol.

use std::collections::HashMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fraction::Fraction;
use super::schema::{Key, Schema, Symbol, Symbols};
use super::set::Set;
use crate::formats::pddl::Name;
use crate::formats::pddl::scope::Scope;

/// A problem for the [parallel-step planner](crate::planning::parallel): typed STRIPS with negative conditions and equality, whose
/// numeric conditions are intervals and whose numeric effects are constants. Its metric is ignored.
///
/// ```
/// use shelfway_engine::Budget;
/// use shelfway_engine::formats::Source;
/// use shelfway_engine::formats::pddl::{Domain, Problem, StepProblem};
///
/// let domain = Source::new("domain.pddl", "(define (domain lamps) (:predicates (lit ?l)) (:functions (amps))
///     (:action light :parameters (?l) :precondition (< (amps) 2) :effect (and (lit ?l) (increase (amps) 0.5))))");
/// let problem = Source::new("problem.pddl", "(define (problem hall) (:objects a b) (:init (= (amps) 1))
///     (:goal (and (lit a) (lit b))))");
/// let (domain, problem) = (Domain::read(&domain)?, Problem::read(&problem)?);
/// let steps = StepProblem::new(&domain, &problem)?.solve(&Budget::default(), |_| ())?.plan.unwrap();
/// assert_eq!(steps.len(), 1);
/// assert_eq!(steps[0][1].to_string(), "(light b)");
/// # Ok::<(), shelfway_engine::formats::Error>(())
/// ```
#[derive(Debug)]
pub struct StepProblem<'s> {
    pub(super) scope: Scope<'s, 's>,
    pub(super) symbols: Symbols<'s>,
    /// The objects of each type, sorted.
    pub(super) members: HashMap<Name<'s>, Vec<Symbol>>,
    pub(super) schemas: Vec<Schema<'s>>,
    pub(super) schema_of: FxHashMap<Symbol, usize>,
    pub(super) goal: Schema<'s>,
    /// The predicates that some action sets.
    pub(super) varying: FxHashSet<Symbol>,
    pub(super) facts: Set,
    pub(super) values: FxHashMap<Key, Fraction>,
}

impl<'s> StepProblem<'s> {
    pub(super) fn members(&self, kind: Name<'s>) -> &[Symbol] {
        self.members.get(&kind).map_or(&[], Vec::as_slice)
    }
}
