//! How much a plan may cost, and how that slack is shared among the agents.

use super::parameters::Parameters;
use super::tree::Score;
use crate::mapf::{Objective, Options};

/// The objective, and how far above its optimum a plan may be.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub objective: Objective,
    factor: f64,
    most_borrowed: u64,
    /// A lower bound for the whole problem.
    pub proven: u64,
    /// The bytes that the tree may take.
    pub memory: usize,
}

impl Limits {
    /// A larger factor only makes the single-agent searches slower.
    const LARGEST_FACTOR: f64 = 4.0;

    pub fn new(options: &Options, parameters: &Parameters, wants_first: bool) -> Self {
        let any_will_do = wants_first && options.suboptimality <= 1.0;
        let factor = if any_will_do { parameters.first_plan_factor } else { options.suboptimality };
        Self {
            objective: options.objective,
            factor: factor.clamp(1.0, Self::LARGEST_FACTOR),
            most_borrowed: parameters.borrowed_steps,
            proven: 0,
            memory: parameters.memory_mb << 20,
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
                let borrowed = (unused / 2).min(self.most_borrowed);
                (own + borrowed).min(self.allowance(score).saturating_sub(total))
            }
        };
        slack as u32
    }
}
