//! How robots end: not all can be busy up to the step of the last delivery, since they take turns at the stations.
//!
//! An end costs its height, and for the makespan the steps that the robot then has to spare.
//!
//! - Of the robots whose last productive action is a delivery at one station, each has to spare a move and a delivery
//!   for each one after it.
//! - Any other productive robot hands a shelf over. It puts it down, and another robot drives under it, lifts it and
//!   delivers. That one also makes a pickup and a putdown that no tour has counted.
//! - A robot that is never productive has all steps to spare.

use super::potential::Potential;
use crate::warehouse::Objective;
use crate::warehouse::fulfilment::bounds::needs::Needs;

/// The putdown, the move and the pickup that a robot waits for, and the extra pickup and putdown.
const HANDOVER: u64 = 3 + 2;

#[derive(Clone, Copy)]
pub(super) struct End {
    pub cost: f64,
    /// The anchor on whose height the cost depends.
    pub anchor: Option<usize>,
}

/// The cheapest ends for all robots, given that no plan fills its last line before `last_delivery`.
pub(super) fn cheapest(needs: &Needs, potential: &Potential, last_delivery: u64) -> Vec<End> {
    if needs.problem.objective == Objective::SumOfCosts {
        return Vec::new();
    }
    let elsewhere = End { cost: last_delivery.min(HANDOVER + needs.delivery_time()) as f64, anchor: None };
    let mut ends = Vec::new();
    for station in &needs.stations {
        let level = potential.at(station.cell);
        let costs = (0..).map(|later| level.height + (later * (1 + needs.delivery_time())) as f64);
        ends.extend(
            costs.take_while(|&cost| cost < elsewhere.cost).map(|cost| End { cost, anchor: Some(level.anchor) }),
        );
    }
    ends.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost));
    ends.resize(needs.problem.robots.len(), elsewhere);
    ends
}
