//! What a domain file and a problem file define.

use super::{Atom, Condition, Effect, Expression, Moment, Name, Typed};
use crate::formats::Source;

/// The types, predicates, functions and actions of a domain file, in its order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Domain<'s> {
    /// The file.
    pub source: &'s Source,
    /// The domain's name.
    pub name: Name<'s>,
    /// Each type with its parent.
    pub types: Vec<Typed<'s>>,
    /// Objects that every problem has.
    pub constants: Vec<Typed<'s>>,
    /// The predicates.
    pub predicates: Vec<Signature<'s>>,
    /// The numeric functions.
    pub functions: Vec<Signature<'s>>,
    /// The actions, with or without durations.
    pub actions: Vec<Action<'s>>,
}

/// The declaration of a predicate or function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature<'s> {
    /// Its name.
    pub name: Name<'s>,
    /// Its parameters. An `(either ...)` type is read as [`Name::OBJECT`].
    pub parameters: Vec<Typed<'s>>,
}

/// An `:action` or a `:durative-action`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action<'s> {
    /// Its name.
    pub name: Name<'s>,
    /// Its parameters.
    pub parameters: Vec<Typed<'s>>,
    /// How long it takes, if it is durative.
    pub duration: Option<Expression<'s>>,
    /// All that must hold.
    pub conditions: Vec<(Moment, Condition<'s>)>,
    /// All that it does.
    pub effects: Vec<(Moment, Effect<'s>)>,
}

/// The objects, initial state and goal of a problem file, in its order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem<'s> {
    /// The file.
    pub source: &'s Source,
    /// The problem's name.
    pub name: Name<'s>,
    /// The name of the domain that it is written for.
    pub domain: Option<Name<'s>>,
    /// The objects, without the domain's constants.
    pub objects: Vec<Typed<'s>>,
    /// The facts that are true at first. One may be there twice.
    pub facts: Vec<Atom<'s>>,
    /// The first values of functions.
    pub values: Vec<(Atom<'s>, f64)>,
    /// All that must hold in the end.
    pub goal: Vec<Condition<'s>>,
    /// What makes a plan good.
    pub metric: Option<Metric<'s>>,
}

/// A problem's `:metric`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Metric<'s> {
    /// `minimize` or `maximize`.
    pub direction: Name<'s>,
    /// What is measured.
    pub expression: Expression<'s>,
}
