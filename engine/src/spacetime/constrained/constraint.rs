//! What a branch of the search demands of one agent.
//!
//! Constraints name squares, never an agent's target, so they hold under any assignment of goals.

use super::frontier::{Frontier, Move};
use crate::grid::Square;

/// The steps from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeRange {
    pub first: u32,
    pub last: u32,
}

impl TimeRange {
    const FOR_EVER: u32 = u32::MAX;

    pub fn at(step: u32) -> Self {
        Self { first: step, last: step }
    }

    pub fn until(last: u32) -> Self {
        Self { first: 0, last }
    }

    pub fn since(first: u32) -> Self {
        Self { first, last: Self::FOR_EVER }
    }

    #[inline]
    fn has(self, step: u32) -> bool {
        self.first <= step && step <= self.last
    }

    /// The last step at which the range begins or ends.
    fn last_change(self) -> u32 {
        if self.last == Self::FOR_EVER { self.first } else { self.last }
    }
}

/// An agent *stops* with its last move, and then rests for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constraint {
    /// The agent is not on the square during these steps.
    Avoid(Square, TimeRange),
    /// The agent does not make the move so as to arrive during these steps.
    AvoidMove(Move, TimeRange),
    /// The agent is on the square at the step.
    Visit(Square, u32),
    /// The agent stops on the square, at the step or earlier.
    StopBy(Square, u32),
    /// The opposite: the agent stops elsewhere, or later.
    NoStopBy(Square, u32),
}

/// An agent's square at each step from 0 to its last move.
pub type SquarePath = Vec<Square>;

/// The square on `path` at `step`.
#[inline]
pub fn position(path: &[Square], step: u32) -> Square {
    path[(step as usize).min(path.len() - 1)]
}

/// The step at which `path` stops.
#[inline]
pub fn cost(path: &[Square]) -> u32 {
    path.len() as u32 - 1
}

impl Constraint {
    pub fn permits(self, path: &[Square]) -> bool {
        let end = cost(path);
        let stops_by = |square, step| end <= step && position(path, end) == square;
        match self {
            Self::Avoid(square, steps) => {
                (steps.first.min(end)..=steps.last.min(end)).all(|t| position(path, t) != square)
            }
            Self::AvoidMove(ban, steps) => (steps.first.max(1)..=steps.last.min(end))
                .all(|step| ban != Move { from: position(path, step - 1), to: position(path, step) }),
            Self::Visit(square, step) => position(path, step) == square,
            Self::StopBy(square, step) => stops_by(square, step),
            Self::NoStopBy(square, step) => !stops_by(square, step),
        }
    }

    /// The first step at which this lets an agent stop on `end`; `u32::MAX` for never.
    pub fn earliest_stop(self, end: Square) -> u32 {
        match self {
            Self::Avoid(square, TimeRange { last, .. }) | Self::NoStopBy(square, last) if square == end => {
                last.saturating_add(1)
            }
            Self::Visit(square, step) if square != end => step + 1,
            Self::StopBy(square, _) if square != end => u32::MAX,
            _ => 0,
        }
    }
}

/// All constraints on one agent, sorted by what the searches ask.
#[derive(Clone, Default)]
pub struct Constraints {
    all: Vec<Constraint>,
    avoided: Vec<(Square, TimeRange)>,
    banned: Vec<(Move, TimeRange)>,
    visits: Vec<(Square, u32)>,
    /// The agent must stop by this step.
    pub deadline: Option<u32>,
    /// All later steps are alike.
    pub last_change: u32,
}

impl Constraints {
    pub fn clear(&mut self) {
        self.all.clear();
        self.avoided.clear();
        self.banned.clear();
        self.visits.clear();
        (self.deadline, self.last_change) = (None, 0);
    }

    pub fn add(&mut self, constraint: Constraint) {
        self.all.push(constraint);
        match constraint {
            Constraint::Avoid(square, steps) => self.avoided.push((square, steps)),
            Constraint::AvoidMove(ban, steps) => self.banned.push((ban, steps)),
            Constraint::Visit(square, step) => self.visits.push((square, step)),
            Constraint::StopBy(_, step) => self.deadline = Some(self.deadline.map_or(step, |other| other.min(step))),
            Constraint::NoStopBy(..) => {}
        }
        self.last_change = self.last_change.max(match constraint {
            Constraint::Avoid(_, steps) | Constraint::AvoidMove(_, steps) => steps.last_change(),
            Constraint::Visit(_, step) | Constraint::StopBy(_, step) | Constraint::NoStopBy(_, step) => step,
        });
    }

    /// The moves that must not arrive at `step`.
    #[inline]
    pub fn banned(&self, step: u32) -> impl Iterator<Item = Move> + Clone {
        self.banned.iter().filter(move |(_, steps)| steps.has(step)).map(|&(ban, _)| ban)
    }

    /// Removes the squares where the agent must not be at `step`.
    #[inline]
    pub fn restrict(&self, step: u32, frontier: &mut Frontier) {
        self.visits.iter().filter(|&&(_, at)| at == step).for_each(|&(square, _)| frontier.isolate(square));
        self.avoided.iter().filter(|(_, steps)| steps.has(step)).for_each(|&(square, _)| frontier.remove(square));
    }

    pub fn may_stop(&self, square: Square, step: u32) -> bool {
        self.deadline.is_none_or(|deadline| step <= deadline)
            && self.all.iter().all(|constraint| constraint.earliest_stop(square) <= step)
    }
}
