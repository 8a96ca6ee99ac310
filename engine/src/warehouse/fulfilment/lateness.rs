//! How the local searches judge a change: a smooth stand-in for the objective.

use crate::warehouse::{Objective, Step};

/// The cost of one robot's finish. For the makespan it is a soft maximum that also minds the total work.
#[derive(Clone, Copy, Default)]
pub(super) struct Lateness {
    reference: f32,
    /// Zero when only the sum counts.
    softness: f32,
}

impl Lateness {
    /// The share of the cost that is plain work.
    const WORK: f64 = 0.4;

    /// Scaled so that a step costs the average busy robot about 1. Robots `softness` steps apart differ by a factor e.
    pub fn new(objective: Objective, finishes: &[Step], softness: f64) -> Self {
        if objective == Objective::SumOfCosts {
            return Self::default();
        }
        let (last, softness) = (finishes.iter().copied().max().unwrap_or(0) as f32, softness as f32);
        let weight: f32 = finishes.iter().map(|&finish| ((finish as f32 - last) / softness).exp()).sum();
        let busy = finishes.iter().filter(|&&finish| finish > 0).count().max(1) as f32;
        Self { reference: last + softness * (weight / busy).ln(), softness }
    }

    #[inline]
    pub fn cost(self, finish: Step) -> f64 {
        if self.softness == 0.0 {
            return f64::from(finish);
        }
        Self::WORK * f64::from(finish) + (1.0 - Self::WORK) * f64::from(self.softness * self.pull(finish))
    }

    /// The `finishes` that this was made for as one number, by which whole plans can be compared.
    pub fn level(self, finishes: &[Step]) -> f64 {
        let mean = finishes.iter().copied().map(f64::from).sum::<f64>() / finishes.len() as f64;
        if self.softness == 0.0 { mean } else { Self::WORK * mean + (1.0 - Self::WORK) * f64::from(self.reference) }
    }

    /// What one more step would cost.
    #[inline]
    pub fn slope(self, finish: Step) -> f64 {
        if self.softness == 0.0 { 1.0 } else { Self::WORK + (1.0 - Self::WORK) * f64::from(self.pull(finish)) }
    }

    #[inline]
    fn pull(self, finish: Step) -> f32 {
        ((finish as f32 - self.reference) / self.softness).min(40.0).exp()
    }
}
