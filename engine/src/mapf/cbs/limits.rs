//! What a search is asked for, and what it may use.

use super::memory::MEMORY;
use super::tree::Score;
use crate::mapf::{Objective, Options};

/// The rules that prune the tree. None of them changes the optimum, which the tests check by turning them off.
#[derive(Clone, Copy, Debug)]
pub(super) struct Techniques {
    pub priorities: bool,
    pub bypasses: bool,
    pub heuristic: bool,
    pub disjoint: bool,
    pub targets: bool,
    pub corridors: bool,
    pub rectangles: bool,
    pub mutexes: bool,
}

impl Techniques {
    pub const ALL: Self = Self {
        priorities: true,
        bypasses: true,
        heuristic: true,
        disjoint: true,
        targets: true,
        corridors: true,
        rectangles: true,
        mutexes: true,
    };
}

/// The objective, and how far above its optimum a plan may be.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub objective: Objective,
    factor: f64,
    /// A lower bound for the whole problem.
    pub proven: u64,
    /// The bytes that the tree may take.
    pub memory: usize,
}

impl Limits {
    /// The least factor when any plan will do.
    const FIRST_PLAN_FACTOR: f64 = 2.0;
    /// A larger factor only makes the single-agent searches slower.
    const LARGEST_FACTOR: f64 = 4.0;
    /// The steps that one agent may take from what the others left unused.
    const MOST_BORROWED: u64 = 16;

    pub fn new(options: &Options, wants_first: bool) -> Self {
        let factor =
            if wants_first && options.suboptimality <= 1.0 { Self::FIRST_PLAN_FACTOR } else { options.suboptimality };
        Self {
            objective: options.objective,
            factor: factor.clamp(1.0, Self::LARGEST_FACTOR),
            proven: 0,
            memory: MEMORY,
        }
    }

    pub fn is_exact(self) -> bool {
        self.factor == 1.0
    }

    pub fn stretch(self, cost: u64) -> u64 {
        (cost as f64 * self.factor) as u64
    }

    /// The most that the paths of a node may cost.
    pub fn allowance(self, score: Score) -> u64 {
        self.stretch(match self.objective {
            Objective::Makespan => score.bound.max(self.proven),
            Objective::SumOfCosts => score.least,
        })
    }

    /// The steps that an agent may add to its `least` cost, in a node whose paths cost `total` if it adds none.
    pub fn slack(self, least: u32, score: Score, total: u64, may_borrow: bool) -> u32 {
        let least = u64::from(least);
        let slack = match self.objective {
            Objective::Makespan => self.allowance(score) - least,
            Objective::SumOfCosts => {
                let unused = if may_borrow { self.stretch(self.proven).saturating_sub(total) } else { 0 };
                let own = self.stretch(least) - least;
                let borrowed = (unused / 2).min(Self::MOST_BORROWED);
                (own + borrowed).min(self.allowance(score).saturating_sub(total))
            }
        };
        slack as u32
    }
}
