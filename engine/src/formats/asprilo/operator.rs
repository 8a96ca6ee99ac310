//! clingo's arithmetic.

use super::lexer::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub(in crate::formats) enum Operator {
    #[strum(serialize = "..")]
    Interval,
    #[strum(serialize = "^")]
    Xor,
    #[strum(serialize = "?")]
    Or,
    #[strum(serialize = "&")]
    And,
    #[strum(serialize = "+")]
    Add,
    #[strum(serialize = "-")]
    Subtract,
    #[strum(serialize = "*")]
    Multiply,
    #[strum(serialize = "/")]
    Divide,
    #[strum(serialize = "\\")]
    Remainder,
    #[strum(serialize = "**")]
    Power,
    /// How far apart two numbers are. It has no token: `|x|` is the distance of `x` from 0.
    #[strum(serialize = " from ")]
    Distance,
}

impl Operator {
    /// The operator that `token` is, and how tightly it binds.
    pub(super) fn of(token: Token) -> Option<(Self, u8)> {
        Some(match token {
            Token::Range => (Self::Interval, 1),
            Token::Mark('^') => (Self::Xor, 2),
            Token::Mark('?') => (Self::Or, 3),
            Token::Mark('&') => (Self::And, 4),
            Token::Mark('+') => (Self::Add, 5),
            Token::Mark('-') => (Self::Subtract, 5),
            Token::Mark('*') => (Self::Multiply, 6),
            Token::Mark('/') => (Self::Divide, 6),
            Token::Mark('\\') => (Self::Remainder, 6),
            Token::Power => (Self::Power, 7),
            _ => return None,
        })
    }

    /// The result, or why there is none. Where clingo would wrap around or drop the fact, a mistake is likelier.
    pub(super) fn apply(self, left: i64, right: i64) -> Result<i64, String> {
        let value = match self {
            Self::Divide | Self::Remainder if right == 0 => return Err(format!("{left}{self}0 has no value")),
            Self::Power if left == 0 && right < 0 => return Err(format!("0**{right} has no value")),
            Self::Power if right < 0 => Some(0),
            Self::Power => u32::try_from(right).ok().and_then(|exponent| left.checked_pow(exponent)),
            Self::Xor => Some(left ^ right),
            Self::Or => Some(left | right),
            Self::And => Some(left & right),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::Distance => left.abs_diff(right).try_into().ok(),
            Self::Interval => None,
        };
        let fits = |value: &i64| [left, right, *value].into_iter().all(|number| i32::try_from(number).is_ok());
        value.filter(fits).ok_or_else(|| format!("{left}{self}{right} is beyond clingo's 32-bit numbers"))
    }
}
