//! The best partial plans, which all threads work on, and how well each router has done.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::routing::PartialPlan;
use crate::search::lock;

/// A complete partial plan and its score.
type Best = Mutex<Option<(Arc<PartialPlan>, f64)>>;

#[derive(Default)]
pub(super) struct Elite {
    of_round: Best,
    of_run: Best,
    /// The least cost of a plan from a window.
    of_windows: Mutex<Option<u64>>,
}

impl Elite {
    pub fn admit(&self, partial: PartialPlan, score: f64) {
        let partial = Arc::new(partial);
        for best in [&self.of_round, &self.of_run] {
            let mut best = lock(best);
            if best.as_ref().is_none_or(|best| score <= best.1) {
                *best = Some((Arc::clone(&partial), score));
            }
        }
    }

    /// Notes the cost of a plan from a window.
    pub fn note_window(&self, cost: u64) {
        let mut least = lock(&self.of_windows);
        *least = Some(least.map_or(cost, |least| least.min(cost)));
    }

    /// Whether a window has made a plan of the `best` cost so far.
    pub fn is_window_ahead(&self, best: Option<u64>) -> bool {
        best.is_some() && *lock(&self.of_windows) == best
    }

    /// The best of this round, or else of the run.
    pub fn best(&self) -> Option<Arc<PartialPlan>> {
        [&self.of_round, &self.of_run].into_iter().find_map(|best| Some(Arc::clone(&lock(best).as_ref()?.0)))
    }

    pub fn open_round(&self) {
        *lock(&self.of_round) = None;
    }
}

/// For so many `visits`, the length beyond which a fresh start gains more than a longer round.
pub(super) fn longest_round(visits: usize) -> Duration {
    Duration::from_secs_f64(0.005 + 2e-4 * (visits as f64).powi(2))
}
