//! The tunable numbers of the fulfilment optimiser.

use crate::search::parameters;

parameters! {
    /// Costs are in steps of one robot.
    pub(crate) struct Parameters in "fulfilment" {
        /// The share of a round by which the shelves are chosen.
        sourced: f64 = 0.05 => 0.0..=1.0,
        /// The share of a round by which they are scheduled.
        scheduled: f64 = 0.25 => 0.0..=1.0,
        /// The share of a round by which a schedule of many visits is routed.
        steered: f64 = 0.6 => 0.0..=1.0,
        /// The share of a round after which the routes are only polished.
        revised: f64 = 0.82 => 0.0..=1.0,
        /// The changes to the choice of shelves, for each order line.
        sourcing_changes: usize = 60 => 0..=1_000_000,
        /// The first temperature of those changes.
        sourcing_heat: f64 = 3.0 => 0.0..=1000.0,
        /// The changes to the schedule of a first plan, for each trip.
        quick_changes: f64 = 20.0 => 0.1..=1e6,
        /// The first temperature of a schedule.
        heat: f64 = 4.0 => 0.01..=1000.0,
        /// The first temperature of a correction to a schedule.
        correction_heat: f64 = 0.6 => 0.01..=1000.0,
        /// The last temperature of both.
        chill: f64 = 0.14 => 0.01..=1000.0,
        /// For each degree of temperature, the steps by which two robots' finishes must differ to matter much.
        softness: f64 = 20.0 => 0.0..=1000.0,
        /// How many near trips and near berths each trip knows.
        neighbours: usize = 20 => 1..=200,
        /// With no more trips than this, each change to a schedule retimes all robots.
        few_trips: usize = 24 => 0..=1_000_000,
        /// A station that is taken for more than this share of the time is a bottleneck.
        busy_station: f64 = 0.8 => 0.0..=10.0,
        /// By how many steps a schedule expects the routes to drift.
        drift: u32 = 16 => 1..=1000,
        /// What a step of waiting for a berth costs when the annealing begins. Less sorts the trips by depth, which
        /// shortens the schedule, but crowds all robots into the same aisles.
        first_penalty: f64 = 0.4 => 0.001..=1000.0,
        /// What it costs at the end.
        last_penalty: f64 = 2.0 => 0.001..=1000.0,
        /// What it costs prioritized planning to look for a berth that the schedule has not arranged.
        unplanned_detour: f64 = 30.0 => 1.0..=10_000.0,
        /// With more visits than this, routes drift far from their schedule.
        many_visits: usize = 100 => 0..=1_000_000,
        /// The steps that are then left between a pickup and the next shelf's arrival on that cell.
        berth_margin: u32 = 5 => 1..=1000,
        /// How often such a schedule is corrected while prioritized planning routes it.
        corrections: usize = 20 => 2..=1000,
        /// With no more visits than this, the plain schedules are soon exhausted.
        few_visits: usize = 10 => 0..=1_000_000,
        /// The share of the rounds that then open with a random relocation of a shelf.
        relocation_share: f64 = 0.7 => 0.0..=1.0,
        /// What it costs to take the berth of another trip, whose robot may then take a third one's.
        taking_a_berth: u32 = 15 => 0..=1000,
        /// How many steps a robot waits for its planned berth before it looks for another.
        longest_wait: u32 = 4 => 0..=1000,
        /// By how many steps a robot puts off its turn until its berth is vacated.
        longest_deferral: u32 = 12 => 0..=1000,
        /// How far a robot reserves its way beyond a station.
        long_exit: u32 = 30 => 3..=1000,
        /// The most robots that make way for one leg, one after the other.
        most_shoves: usize = 48 => 0..=10_000,
        /// For each visit that is polished, the chance that one of the last robots is also seen to.
        critical_share: f64 = 0.3 => 0.0..=1.0,
        /// The most robots that give way to one in polishing.
        most_hindrances: usize = 3 => 1..=100,
        /// What the step of each visit counts there beside a robot's finish: an early visit makes room for others.
        visit_weight: f64 = 0.15 => 0.0..=100.0,
    }
}
