//! One action with objects for its parameters, and its arithmetic done.

use itertools::Itertools;

use super::fraction::Fraction;
use super::lifted::StepProblem;
use super::schema::{Key, Schema, Symbol, Test, Value};
use crate::formats::pddl::tree::tokens;
use crate::formats::pddl::{Arithmetic, Change, Comparison, Condition};
use crate::formats::{Error, ErrorKind};

/// A condition, as far as it is known before planning.
pub(super) enum Requirement {
    Fact(Key, bool),
    /// Compares a changing function with a number.
    Bound(Key, Comparison, Fraction),
    /// It does not depend on the state.
    Settled(bool),
}

/// A function, how it changes, and by or to how much.
pub(super) type Update = (Key, Change, Fraction);

/// `slope * unknown + offset`
#[derive(Clone, Copy)]
struct Line {
    slope: Fraction,
    offset: Fraction,
}

/// Why an expression has no value.
enum Failure {
    /// It divides by zero, or uses a function without a value. PDDL makes such an action inapplicable.
    Undefined,
    Overflow,
}

#[derive(Clone, Copy)]
pub(super) struct Instance<'a, 's> {
    pub problem: &'a StepProblem<'s>,
    pub schema: &'a Schema<'s>,
    pub objects: &'a [Symbol],
}

impl<'s> StepProblem<'s> {
    pub(super) fn instance<'a>(&'a self, action: &'a Key) -> Instance<'a, 's> {
        Instance { problem: self, schema: &self.schemas[self.schema_of[&action[0]]], objects: &action[1..] }
    }

    pub(super) fn goal(&self) -> Instance<'_, 's> {
        Instance { problem: self, schema: &self.goal, objects: &[] }
    }
}

impl Instance<'_, '_> {
    pub fn requirement(self, test: &Test) -> Result<Requirement, Error> {
        let (comparison, difference, unknown) = match test {
            Test::Fact(fact, value) if self.problem.varying.contains(&fact.head) => {
                return Ok(Requirement::Fact(fact.bind(self.objects), *value));
            }
            Test::Fact(fact, value) => {
                let holds = self.problem.facts.position(&fact.bind(self.objects)).is_some();
                return Ok(Requirement::Settled(holds == *value));
            }
            Test::Same(left, right, same) => {
                return Ok(Requirement::Settled((left.bind(self.objects) == right.bind(self.objects)) == *same));
            }
            Test::Compare { comparison, difference, unknown } => (*comparison, difference, unknown),
        };
        let Some(Line { slope, offset }) = self.line(difference)? else { return Ok(Requirement::Settled(false)) };
        let (Some(unknown), Some(reciprocal)) = (unknown, slope.reciprocal()) else {
            return Ok(Requirement::Settled(comparison.accepts(offset.signum())));
        };
        let bound = offset.negated().times(reciprocal).ok_or_else(|| self.overflow())?;
        let comparison = if slope.signum() > 0 { comparison } else { comparison.mirrored() };
        Ok(Requirement::Bound(unknown.bind(self.objects), comparison, bound))
    }

    /// What the action does to functions. `None` if an amount is undefined.
    pub fn changes(self) -> Result<Option<Vec<Update>>, Error> {
        let mut changes: Vec<Update> = Vec::new();
        for (change, target, amount) in &self.schema.changes {
            let Some(amount) = self.line(amount)? else { return Ok(None) };
            changes.push((target.bind(self.objects), *change, amount.offset));
        }
        for (index, (target, ..)) in changes.iter().enumerate().filter(|(_, it)| it.1 == Change::Assign) {
            if changes.iter().enumerate().any(|(other, it)| other != index && it.0 == *target) {
                let target = self.problem.symbols.atom(target);
                return Err(self.error(ErrorKind::Invalid, format!("assigns {target} and changes it again")));
            }
        }
        Ok(Some(changes))
    }

    /// A condition of the schema as it is written, with objects for its variables.
    pub fn substitute(self, condition: &Condition) -> String {
        let object = |word: &str| {
            let parameter = self.schema.parameters.iter().position(|parameter| parameter.name == word)?;
            Some(self.problem.symbols.names[self.objects[parameter]].as_str())
        };
        let text = condition.to_string();
        tokens(&text).map(|word| object(word).unwrap_or(word)).join(" ").replace("( ", "(").replace(" )", ")")
    }

    /// An error at the schema, that goes on from the instance's name.
    pub fn error(self, kind: ErrorKind, predicate: impl std::fmt::Display) -> Error {
        let subject = match std::ptr::eq(self.schema, &self.problem.goal) {
            true => "the goal".to_owned(),
            false => self.problem.symbols.atom(&[&[self.schema.symbol], self.objects].concat()).to_string(),
        };
        self.schema.reader.error(self.schema.name.as_str(), kind, format!("{subject} {predicate}"))
    }

    pub fn overflow(self) -> Error {
        self.error(ErrorKind::Limit, "has numbers too large or too fine for exact arithmetic")
    }

    /// `None` if the value is undefined.
    fn line(self, value: &Value) -> Result<Option<Line>, Error> {
        match self.evaluate(value) {
            Ok(line) => Ok(Some(line)),
            Err(Failure::Undefined) => Ok(None),
            Err(Failure::Overflow) => Err(self.overflow()),
        }
    }

    fn evaluate(self, value: &Value) -> Result<Line, Failure> {
        match value {
            Value::Number(number) => Ok(Line::constant(*number)),
            Value::Constant(function) => {
                let value = self.problem.values.get(&function.bind(self.objects));
                value.copied().map(Line::constant).ok_or(Failure::Undefined)
            }
            Value::Unknown => Ok(Line { slope: Fraction::ONE, offset: Fraction::ZERO }),
            Value::Apply(operator, operands) => {
                let first = self.evaluate(&operands[0])?;
                operands[1..].iter().try_fold(first, |left, right| left.apply(*operator, self.evaluate(right)?))
            }
        }
    }
}

impl Line {
    fn constant(offset: Fraction) -> Self {
        Self { slope: Fraction::ZERO, offset }
    }

    /// A divisor, and one of two factors, is constant.
    fn apply(self, operator: Arithmetic, other: Self) -> Result<Self, Failure> {
        match operator {
            Arithmetic::Add => self.plus(other),
            Arithmetic::Subtract => other.times(Fraction::ONE.negated()).and_then(|other| self.plus(other)),
            Arithmetic::Multiply if self.slope == Fraction::ZERO => other.times(self.offset),
            Arithmetic::Multiply => self.times(other.offset),
            Arithmetic::Divide => self.times(other.offset.reciprocal().ok_or(Failure::Undefined)?),
        }
        .ok_or(Failure::Overflow)
    }

    fn plus(self, other: Self) -> Option<Self> {
        Some(Self { slope: self.slope.plus(other.slope)?, offset: self.offset.plus(other.offset)? })
    }

    fn times(self, factor: Fraction) -> Option<Self> {
        Some(Self { slope: self.slope.times(factor)?, offset: self.offset.times(factor)? })
    }
}

impl Comparison {
    /// Whether a number with this sign compares so with 0.
    fn accepts(self, sign: i128) -> bool {
        match self {
            Self::Less => sign < 0,
            Self::AtMost => sign <= 0,
            Self::Equal => sign == 0,
            Self::AtLeast => sign >= 0,
            Self::Greater => sign > 0,
        }
    }

    /// The same comparison with its sides swapped.
    fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
        }
    }
}
