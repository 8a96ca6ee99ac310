//! Conflicts between two paths, and which of them to resolve first.

use crate::grid::Square;
use crate::spacetime::constrained::{Mdd, Move, cost, position};

/// Two agents on one square at one step, or swapping places in the moves that lead to the step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict {
    pub step: u32,
    /// What each agent does to get there.
    pub moves: [Move; 2],
}

impl Conflict {
    /// All conflicts of two paths, the earliest first.
    pub fn all([first, second]: [&[Square]; 2]) -> impl Iterator<Item = Self> {
        (1..=cost(first).max(cost(second))).filter_map(move |step| {
            let moves = [first, second].map(|path| Move { from: position(path, step - 1), to: position(path, step) });
            (moves[0].to == moves[1].to || moves[0] == moves[1].reversed()).then_some(Self { step, moves })
        })
    }

    /// The square of a vertex conflict.
    pub fn vertex(self) -> Option<Square> {
        (self.moves[0].to == self.moves[1].to).then_some(self.moves[0].to)
    }

    /// In a target conflict, the agent that has stopped on the square.
    pub fn resting(self, paths: [&[Square]; 2]) -> Option<usize> {
        self.vertex().and((0..2).find(|&side| cost(paths[side]) <= self.step))
    }

    /// Whether all cheapest paths of one agent run into the conflict.
    pub fn is_forced(self, side: usize, mdd: &Mdd) -> bool {
        let Move { from, to } = self.moves[side];
        mdd.forces(to, self.step) && (self.vertex().is_some() || mdd.forces(from, self.step - 1))
    }

    pub fn priority(self, paths: [&[Square]; 2], mdds: [&Mdd; 2]) -> Priority {
        let forced = (0..2).filter(|&side| self.is_forced(side, mdds[side])).count();
        Priority { forced, is_target: self.resting(paths).is_some() }
    }
}

/// Cardinal conflicts come before semi-cardinal ones and those before the rest; among equals, target conflicts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Priority {
    /// The number of agents whose cost rises if they give way.
    forced: usize,
    is_target: bool,
}

impl Priority {
    pub fn is_cardinal(self) -> bool {
        self.forced == 2
    }
}
