//! Simulated annealing: the Metropolis rule, and how the temperature falls.

use rand::RngExt;

use super::Random;

/// The temperature over the course of one annealing run.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cooling {
    /// By equal factors, from the first temperature to the second.
    Geometric(f64, f64),
    /// By equal steps, from this temperature to 0.
    Linear(f64),
}

impl Cooling {
    /// The temperature at a `progress` from 0 to 1.
    pub fn temperature(self, progress: f64) -> f64 {
        match self {
            Self::Geometric(hot, cold) if hot > 0.0 => hot * (cold / hot).powf(progress),
            Self::Geometric(..) => 0.0,
            Self::Linear(hot) => hot * (1.0 - progress).max(0.0),
        }
    }
}

/// The Metropolis rule: accept a change that raises the cost by at most this much.
///
/// The limit is drawn before the change is made, so that a search can give up as soon as it is passed.
#[inline]
pub(crate) fn tolerance(temperature: f64, random: &mut Random) -> f64 {
    -temperature * f64::from(random.random::<f32>().max(f32::MIN_POSITIVE).ln())
}
