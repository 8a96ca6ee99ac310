//! Subgradient ascent over multipliers of at least zero, with the steps of Adam (Kingma and Ba 2015).
//!
//! The slope of a station's height is many times that of a prize, so each multiplier needs a step length of its own.

use itertools::izip;

/// Multipliers are whole multiples of this.
const GRAIN: f64 = 1.0 / 1024.0;

/// The share of the running means of the slopes, and of their squares, that an iteration renews.
const RENEWAL: (f64, f64) = (0.2, 0.05);

/// The step length falls geometrically, from this share of a typical multiplier to this many moves.
const STEP: (f64, f64) = (0.25, 0.02);

pub(super) struct Ascent {
    multipliers: Vec<f64>,
    slopes: Vec<f64>,
    /// By multiplier, the running means of its slope and of the square.
    moments: Vec<(f64, f64)>,
    first_step: f64,
}

impl Ascent {
    /// Starts from whole `multipliers`, which may have to change by about `scale`.
    pub fn new(multipliers: Vec<f64>, scale: f64) -> Self {
        let (slopes, moments) = (vec![0.0; multipliers.len()], vec![(0.0, 1.0); multipliers.len()]);
        Self { multipliers, slopes, moments, first_step: (scale * STEP.0).max(1.0) }
    }

    /// Returns what `evaluate` makes of the multipliers, and follows the slopes that it adds up.
    pub fn step(&mut self, progress: f64, evaluate: impl FnOnce(&[f64], &mut [f64]) -> f64) -> f64 {
        self.slopes.fill(0.0);
        let value = evaluate(&self.multipliers, &mut self.slopes);
        let length = self.first_step * (STEP.1 / self.first_step).powf(progress);
        for (multiplier, slope, (mean, square)) in izip!(&mut self.multipliers, &self.slopes, &mut self.moments) {
            // The floors keep the means from becoming subnormal, which is slow, and the divisor from zero.
            *mean = if mean.abs() < GRAIN { 0.0 } else { *mean } * (1.0 - RENEWAL.0) + slope * RENEWAL.0;
            *square = square.max(GRAIN) * (1.0 - RENEWAL.1) + slope * slope * RENEWAL.1;
            let grains = (length * *mean / square.sqrt() / GRAIN) as i64;
            *multiplier = (*multiplier + grains as f64 * GRAIN).max(0.0);
        }
        value
    }
}
