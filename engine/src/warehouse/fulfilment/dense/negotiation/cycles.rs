//! The course of a negotiation: cycles in which conflicts are cheap at first, and are then driven out front to back.
//!
//! A cycle that ends with conflicts is undone, and the next ones charge more for them. So the tolls find the level
//! that the floor calls for.

use super::Negotiation;
use crate::search::{Counter, tolerance};

/// The share of the time that is left which a cycle may take, before its overtime.
const LONGEST_CYCLE: f64 = 0.55;

/// How far a cycle may run on while it has conflicts, as a share of its length.
const OVERTIME: f64 = 0.8;

/// The factors for the tolls after a cycle that fails, and after one that does not.
const TIGHTENING: f32 = 1.7;
const EASING: f32 = 0.85;

/// A plan that is worse than the best by this factor is given up.
const WORST_DRIFT: f64 = 1.12;

/// The changes of any sweep, and those between two looks at the clock.
const SHORTEST_SWEEP: u64 = 32;

/// A change takes about as long as so many nodes of its searches.
const NODES_PER_CHANGE: u64 = 80;

impl Negotiation<'_> {
    /// Works until it stagnates, or `progress`, which is told the work so far, reaches 1.
    ///
    /// Offers its plans, and returns the least cost.
    pub fn run(mut self, progress: impl Fn(u64) -> f64) -> Option<u64> {
        let (mut record, mut in_vain) = (None, 0.0);
        while progress(self.work()) < 1.0 && in_vain < self.parameters.stagnation {
            let cost = self.cycle(&progress);
            let best = self.best.as_ref().map(|best| best.cost);
            log::debug!(
                "a cycle at severity {:.1} ends with cost {cost:?} and {} conflicts; the best is {best:?}",
                self.prices.severity,
                self.conflicts.len()
            );
            in_vain = if std::mem::replace(&mut record, best) == best { in_vain + self.cycle_length } else { 0.0 };
            self.prices.adjust(if cost.is_some() { EASING } else { TIGHTENING });
            let is_lost = best.is_some_and(|best| cost.is_none_or(|cost| cost as f64 > WORST_DRIFT * best as f64));
            if is_lost && progress(self.work()) < 1.0 && self.adopt_best().is_none() {
                break;
            }
        }
        self.brief.context.search.count(Counter::Repairs, self.changes);
        self.best.map(|best| best.cost)
    }

    /// In nodes of the path search.
    fn work(&self) -> u64 {
        self.finder.nodes_made + NODES_PER_CHANGE * self.changes
    }

    /// Returns the cost with which it ends, unless conflicts are left.
    fn cycle(&mut self, progress: impl Fn(u64) -> f64) -> Option<u64> {
        let (began, changes) = (progress(self.work()), self.changes);
        let shelves = self.roster.all_jobs().count().max(2 * self.brief.tours.len());
        let length = f64::from(self.cycle_length) * shelves as f64;
        loop {
            let (now, cost) = (progress(self.work()), self.review());
            let phase = ((self.changes - changes) as f64 / length).max((now - began) / (LONGEST_CYCLE * (1.0 - began)));
            if now >= 1.0 || phase >= if cost.is_some() { 1.0 } else { 1.0 + OVERTIME } {
                return cost;
            }
            let sweep = SHORTEST_SWEEP + (self.parameters.sweep * self.conflicts.len() as f32) as u64;
            self.prices.update(&mut self.roster, &self.conflicts, phase, sweep as f32 / shelves as f32);
            for change in 1..=sweep {
                let limit = tolerance(self.prices.temperature, self.random) as i64;
                if self.attempt(limit, Self::propose) && self.roster.traffic.conflicts == 0 {
                    self.offer();
                }
                if change % SHORTEST_SWEEP == 0 && self.brief.context.is_over() {
                    break;
                }
            }
        }
    }

    /// Lists the conflicts. If none happens before the plan ends, offers that and returns its cost.
    fn review(&mut self) -> Option<u64> {
        self.roster.list_conflicts(&mut self.conflicts);
        self.conflicts.first().is_none_or(|first| first.spot.time > self.end()).then(|| self.offer())
    }
}
