//! Constants, arithmetic, intervals and pools: from one fact as written to the plain facts that it stands for.

use rustc_hash::FxHashMap;

use super::operator::Operator;
use super::term::Term;
use crate::limits;

/// Why a fact has no plain form.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Variable,
    Undefined(String),
    TooLarge,
}

pub(super) struct Grounder<'a> {
    pub constants: FxHashMap<&'a str, Term<'a>>,
    /// Subterms that may still be made.
    fuel: u64,
}

/// The subterms of `init(object(node,1),value(at,(1,1)))`, with room to spare.
const TERMS_PER_FACT: u64 = 12;

/// The intervals that one `..` may stand for, as in `(1;5)..9`. They all exist at once.
const MOST_INTERVALS: u64 = 100;

/// The terms that one term stands for, numbered so that they need not all exist at once.
struct Family<'a> {
    count: u64,
    /// The subterms in the largest member.
    weight: u64,
    kind: Kind<'a>,
}

enum Kind<'a> {
    One(Term<'a>),
    From(i64),
    Function(&'a str, Vec<Family<'a>>),
    Operation(Operator, Box<[Family<'a>; 2]>),
    /// Each alternative, with the number of its first member.
    Pool(Vec<(u64, Family<'a>)>),
}

impl<'a> Grounder<'a> {
    pub fn new() -> Self {
        Self { constants: FxHashMap::default(), fuel: limits::EXPANDED_FACTS as u64 * TERMS_PER_FACT }
    }

    pub fn is_plain(&self, term: &Term) -> bool {
        match term {
            Term::Number(_) | Term::String(_) => true,
            Term::Function(name, arguments) if arguments.is_empty() => !self.constants.contains_key(name),
            Term::Function(_, arguments) => arguments.iter().all(|argument| self.is_plain(argument)),
            Term::Variable(_) | Term::Operation(..) | Term::Pool(_) => false,
        }
    }

    /// The plain terms that `term` stands for. Too many are refused before any is made.
    pub fn ground(
        &mut self,
        term: &Term<'a>,
    ) -> Result<impl Iterator<Item = Result<Term<'a>, Fault>> + use<'a>, Fault> {
        let family = self.family(term, 0)?;
        self.spend(family.count.saturating_mul(family.weight.max(TERMS_PER_FACT)))?;
        Ok((0..family.count).map(move |number| family.member(number)))
    }

    fn spend(&mut self, terms: u64) -> Result<(), Fault> {
        self.fuel = self.fuel.checked_sub(terms).ok_or(Fault::TooLarge)?;
        Ok(())
    }

    fn family(&mut self, term: &Term<'a>, depth: usize) -> Result<Family<'a>, Fault> {
        let mut families = |terms: &[Term<'a>]| -> Result<Vec<_>, _> {
            terms.iter().map(|term| self.family(term, depth + 1)).collect()
        };
        Ok(match term {
            Term::Variable(_) => return Err(Fault::Variable),
            Term::Function(name, arguments) if !arguments.is_empty() => {
                let arguments = families(arguments)?;
                let (count, weight) = product(&arguments);
                Family { count, weight, kind: Kind::Function(name, arguments) }
            }
            Term::Operation(operator, operands) => {
                operation(*operator, [self.family(&operands[0], depth + 1)?, self.family(&operands[1], depth + 1)?])?
            }
            Term::Pool(alternatives) => pool(families(alternatives)?),
            Term::Function(name, _) if self.constants.contains_key(name) => self.constant(name, depth)?,
            _ => Family { count: 1, weight: 1, kind: Kind::One(term.clone()) },
        })
    }

    fn constant(&mut self, name: &'a str, depth: usize) -> Result<Family<'a>, Fault> {
        if depth > 2 * limits::NESTING {
            return Err(Fault::Undefined(format!("the constant `{name}` is defined by itself, or nests too deeply")));
        }
        // An empty interval makes no facts, so the work on its constants is paid for here.
        self.spend(1)?;
        let value = self.constants[name].clone();
        let family = self.family(&value, depth + 1)?;
        // Constants that double each other would otherwise fill the memory.
        if family.weight > limits::NESTING as u64 || family.count != 1 {
            return Err(Fault::Undefined(format!("the constant `{name}` must be one small term")));
        }
        Ok(family)
    }
}

fn product(factors: &[Family]) -> (u64, u64) {
    factors.iter().fold((1, 1), |(count, weight), it| (count.saturating_mul(it.count), weight + it.weight))
}

fn pool(alternatives: Vec<Family>) -> Family {
    let (mut count, mut weight, mut numbered) = (0_u64, 0, Vec::new());
    for family in alternatives {
        let first = count;
        (count, weight) = (count.saturating_add(family.count), weight.max(family.weight));
        numbered.push((first, family));
    }
    Family { count, weight, kind: Kind::Pool(numbered) }
}

fn operation(operator: Operator, operands: [Family; 2]) -> Result<Family, Fault> {
    let (count, weight) = product(&operands);
    if operator != Operator::Interval {
        return Ok(Family { count, weight, kind: Kind::Operation(operator, Box::new(operands)) });
    }
    if count > MOST_INTERVALS {
        return Err(Fault::Undefined(format!("the ends of this interval have over {MOST_INTERVALS} values")));
    }
    let [firsts, lasts] = &operands;
    let interval = |number: u64| {
        let (first, last) = (firsts.number(number % firsts.count)?, lasts.number(number / firsts.count)?);
        let count = if first > last { 0 } else { last.abs_diff(first).saturating_add(1) };
        Ok(Family { count, weight, kind: Kind::From(first) })
    };
    Ok(pool((0..count).map(interval).collect::<Result<_, _>>()?))
}

impl<'a> Family<'a> {
    fn member(&self, mut number: u64) -> Result<Term<'a>, Fault> {
        let mut digit = |factor: &Self| {
            let digit = number % factor.count;
            number /= factor.count;
            digit
        };
        match &self.kind {
            Kind::One(term) => Ok(term.clone()),
            Kind::From(first) => Ok(Term::Number(first.saturating_add_unsigned(number))),
            Kind::Function(name, arguments) => {
                let arguments = arguments.iter().map(|argument| argument.member(digit(argument)));
                Ok(Term::Function(name, arguments.collect::<Result<_, _>>()?))
            }
            Kind::Operation(operator, operands) => {
                let [left, right] = &**operands;
                let (left, right) = (left.number(digit(left))?, right.number(digit(right))?);
                operator.apply(left, right).map(Term::Number).map_err(Fault::Undefined)
            }
            Kind::Pool(alternatives) => {
                let (first, family) = &alternatives[alternatives.partition_point(|&(first, _)| first <= number) - 1];
                family.member(number - first)
            }
        }
    }

    fn number(&self, number: u64) -> Result<i64, Fault> {
        let term = self.member(number)?;
        term.number().ok_or_else(|| Fault::Undefined(format!("`{term}` is not a number; is a `#const` missing?")))
    }
}
