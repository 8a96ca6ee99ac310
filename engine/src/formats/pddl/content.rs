//! Tells a domain, a problem and a plan apart.

use super::tree::tokens;
use super::{Name, line, steps};
use crate::formats::Source;

/// What a PDDL file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Content {
    /// `(define (domain ...`
    Domain,
    /// `(define (problem ...`
    Problem,
    /// Lines of actions, perhaps among a planner's log.
    Plan,
}

impl Content {
    /// What `source` looks like, or `None` if it does not look like PDDL. It may still fail to read.
    pub fn of(source: &Source) -> Option<Self> {
        let start: Vec<_> = tokens(source.text()).take(4).map(Name::new).collect();
        if start == ["(", "define", "(", "domain"] {
            Some(Self::Domain)
        } else if start == ["(", "define", "(", "problem"] {
            Some(Self::Problem)
        } else {
            (steps::is_json(source) || source.text().lines().any(line::is_action)).then_some(Self::Plan)
        }
    }
}
