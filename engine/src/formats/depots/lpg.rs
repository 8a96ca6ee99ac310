//! Undoes the rounding of LPG's console.

use std::collections::BTreeSet;

use crate::depots::{Problem, TimedAction};

/// The most that a duration with two decimals is off by, with room for LPG's single precision.
const ROUNDING: f64 = 0.006;

/// Times in millionths, as the replay has them.
const UNIT: f64 = 1e6;

/// A start this close to an end is that end. The console leaves out the gap that LPG's plan files have there.
const COINCIDENCE: i64 = 500;
const GAP: i64 = 2;

/// Gives each action the domain's own duration, and starts it just after the earlier ones that end at its start.
pub(super) fn restore(actions: &mut [TimedAction], problem: &Problem) {
    let ticks = |time: f64| (time * UNIT).round() as i64;
    let mut ends = BTreeSet::<i64>::new();
    for timed in actions {
        let exact = problem.duration(timed.action);
        if (timed.duration - exact).abs() <= ROUNDING {
            timed.duration = exact;
        }
        let start = ticks(timed.start);
        let nearby = start.saturating_sub(COINCIDENCE)..=start.saturating_add(COINCIDENCE);
        if let Some(&end) = ends.range(nearby).next_back() {
            timed.start = end.saturating_add(GAP) as f64 / UNIT;
        }
        ends.insert(ticks(timed.end()));
    }
}
