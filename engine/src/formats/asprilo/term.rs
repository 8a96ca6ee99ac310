//! Terms, and their parser.

use std::fmt::{self, Display};
use std::num::{IntErrorKind, ParseIntError};

use itertools::Itertools;

use super::lexer::{Lexer, Token};
use super::operator::Operator;
use crate::formats::{Error, ErrorKind};
use crate::grid::Point;
use crate::limits;
use crate::warehouse::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Term<'a> {
    Number(i64),
    /// With its quotes.
    String(&'a str),
    /// A constant has no arguments, and a tuple has no name.
    Function(&'a str, Vec<Term<'a>>),
    Variable(&'a str),
    Operation(Operator, Box<[Term<'a>; 2]>),
    /// Alternatives, written with `;`.
    Pool(Vec<Term<'a>>),
}

impl<'a> Term<'a> {
    pub(super) fn parse(lexer: &mut Lexer<'a>) -> Result<Self, Error> {
        expression(lexer, 0, 0)
    }

    /// A name with its arguments, and no operator after it.
    pub(super) fn parse_atom(lexer: &mut Lexer<'a>) -> Result<Self, Error> {
        operand(lexer, 0)
    }

    pub(super) fn function(&self) -> Option<(&'a str, &[Self])> {
        match self {
            Self::Function(name, arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    /// The arguments, if this is an `occurs` fact.
    pub fn occurrence(&self) -> Option<&[Self]> {
        self.function().filter(|&(name, _)| name == "occurs").map(|(_, arguments)| arguments)
    }

    /// The members of a tuple or `pair`; any other term is its own one member.
    pub(super) fn members(&self) -> &[Self] {
        match self {
            Self::Function("" | "pair", members) => members,
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn number<T: TryFrom<i64>>(&self) -> Option<T> {
        match *self {
            Self::Number(number) => number.try_into().ok(),
            _ => None,
        }
    }

    pub(super) fn point(&self) -> Option<Point> {
        let [x, y] = self.members() else { return None };
        Some(Point::new(x.number()?, y.number()?))
    }

    pub(super) fn name(&self) -> Name {
        self.number().map_or_else(|| Name::Text(self.to_string().into()), Name::Number)
    }
}

fn expression<'a>(lexer: &mut Lexer<'a>, looser: u8, mut depth: usize) -> Result<Term<'a>, Error> {
    let mut left = operand(lexer, depth)?;
    while let Some((operator, binding)) = Operator::of(lexer.token).filter(|&(_, binding)| binding > looser) {
        lexer.advance()?;
        depth += 1;
        // Powers alone group from the right.
        let binding = binding - u8::from(operator == Operator::Power);
        left = Term::Operation(operator, Box::new([left, expression(lexer, binding, depth)?]));
    }
    Ok(left)
}

fn operand<'a>(lexer: &mut Lexer<'a>, depth: usize) -> Result<Term<'a>, Error> {
    let (source, start) = (lexer.source, lexer.start);
    let beyond_limit = |what: String| source.error(start, ErrorKind::Limit, what);
    if depth > limits::NESTING {
        return Err(beyond_limit(format!("terms nest too deeply: the limit is {}", limits::NESTING)));
    }
    let term = match lexer.token {
        Token::Number(text) => Term::Number(number(text).map_err(|fault| match fault.kind() {
            IntErrorKind::PosOverflow => beyond_limit(format!("the number {text:.40} is too large")),
            _ => lexer.error(format_args!("`{text:.40}` is no number")),
        })?),
        Token::String(text) => Term::String(text),
        Token::Variable(name) => Term::Variable(name),
        Token::Identifier(name) => {
            lexer.advance()?;
            return if lexer.accept('(')? { pool(lexer, name, depth) } else { Ok(Term::Function(name, Vec::new())) };
        }
        Token::Mark('(') => return lexer.advance().and_then(|()| pool(lexer, "", depth)),
        Token::Mark('-') => {
            lexer.advance()?;
            return Ok(match operand(lexer, depth + 1)? {
                Term::Number(number) => Term::Number(-number),
                other => with_number(0, Operator::Subtract, other),
            });
        }
        Token::Mark('~') => {
            lexer.advance()?;
            return Ok(with_number(-1, Operator::Xor, operand(lexer, depth + 1)?));
        }
        Token::Mark('|') => return lexer.advance().and_then(|()| absolute_value(lexer, depth)),
        _ => return Err(lexer.unexpected("a term")),
    };
    lexer.advance()?;
    Ok(term)
}

fn number(text: &str) -> Result<i64, ParseIntError> {
    match text.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => text.parse(),
    }
}

/// Each unary operator is a binary one with a fixed left side.
fn with_number(left: i64, operator: Operator, right: Term) -> Term {
    Term::Operation(operator, Box::new([Term::Number(left), right]))
}

/// What follows the opening bar of `|a;b|`.
fn absolute_value<'a>(lexer: &mut Lexer<'a>, depth: usize) -> Result<Term<'a>, Error> {
    let mut alternatives = vec![expression(lexer, 0, depth + 1)?];
    while lexer.accept(';')? {
        alternatives.push(expression(lexer, 0, depth + 1)?);
    }
    lexer.expect('|')?;
    Ok(with_number(0, Operator::Distance, Term::Pool(alternatives)))
}

/// What follows the opening parenthesis of `name(a,b;c,d)`.
fn pool<'a>(lexer: &mut Lexer<'a>, name: &'a str, depth: usize) -> Result<Term<'a>, Error> {
    let mut term = arguments(lexer, name, depth)?;
    if lexer.token == Token::Mark(';') {
        let mut alternatives = vec![term];
        while lexer.accept(';')? {
            alternatives.push(arguments(lexer, name, depth)?);
        }
        term = Term::Pool(alternatives);
    }
    if lexer.accept(')')? { Ok(term) } else { Err(lexer.unexpected("`,` or `)`")) }
}

fn arguments<'a>(lexer: &mut Lexer<'a>, name: &'a str, depth: usize) -> Result<Term<'a>, Error> {
    let mut arguments = Vec::new();
    while !matches!(lexer.token, Token::Mark(')' | ';')) {
        let argument = expression(lexer, 0, depth + 1)?;
        let more = lexer.accept(',')?;
        if !more && name.is_empty() && arguments.is_empty() {
            return Ok(argument);
        }
        arguments.push(argument);
        if !more {
            break;
        }
    }
    Ok(Term::Function(name, arguments))
}

impl Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::String(text) | Self::Variable(text) => f.write_str(text),
            Self::Function("", members) if members.len() == 1 => write!(f, "({},)", members[0]),
            Self::Function(name, arguments) if arguments.is_empty() && !name.is_empty() => f.write_str(name),
            Self::Function(name, arguments) => write!(f, "{name}({})", arguments.iter().format(",")),
            Self::Operation(operator, operands) => write!(f, "({}{operator}{})", operands[0], operands[1]),
            Self::Pool(alternatives) => write!(f, "({})", alternatives.iter().format(";")),
        }
    }
}
