//! The tunable numbers of routing in a rolling window.

use std::time::Duration;

use crate::search::parameters;

parameters! {
    /// Costs are in steps of an average robot.
    pub(crate) struct Parameters in "window" {
        /// About the share of the rounds that are routed in a window, where there are few visits. 0 turns windows off.
        share: f64 = 0.5 => 0.0..=1.0,
        /// The steps for which robots plan ahead.
        length: usize = 24 => 4..=256,
        /// What a move costs against a traffic of one robot per step.
        oncoming: f32 = 4.0 => 0.0..=1000.0,
        /// What a move costs to a cell with that much traffic in any direction.
        sharing: f32 = 0.5 => 0.0..=1000.0,
        /// How many times as much both cost a robot that has made its last visit.
        idle_obedience: u32 = 6 => 1..=100,
        /// How often the traffic is assigned to its cheapest ways.
        traffic_rounds: usize = 4 => 0..=100,
        /// The detour that a loaded robot prefers to a cell on which a shelf is or will be.
        crossing: u32 = 4 => 0..=100,
        /// The least price at which the first robot of a change drives through another.
        least_price: f64 = 0.1 => 0.01..=1000.0,
        /// The highest such price.
        most_price: f64 = 3.0 => 0.01..=1000.0,
        /// The factor by which the price rises for each further robot.
        price_rise: f64 = 1.5 => 1.0..=100.0,
        /// The most robots in one change.
        most_robots: usize = 8 => 1..=100,
        /// The states after which a path search of a change gives up.
        states: usize = 1000 => 10..=10_000_000,
        /// By how much a path search prefers a state that is one step further.
        greed: f64 = 0.1 => 0.0..=10.0,
        /// A change is tried for the most delayed of so many robots.
        candidates: usize = 3 => 1..=100,
        /// The share of the changes that keep the first steps of the paths.
        partial: f64 = 0.5 => 0.0..=1.0,
        /// The temperature at which changes are accepted.
        temperature: f64 = 0.1 => 0.0..=100.0,
        /// A robot's time is worth e times as much if it will finish later by this share of the time that is left.
        softness: f64 = 0.1 => 0.0..=10.0,
        /// The steps that are added to that.
        least_softness: f64 = 2.0 => 0.1..=1000.0,
        /// What each step in a jam adds to the worth of a robot's time.
        impatience: f64 = 0.15 => 0.0..=10.0,
        /// How many steps early a robot sets out for a busy station.
        margin: u32 = 3 => 0..=1000,
        /// The stretches of a plan. Before each, the open jobs are scheduled anew.
        stretches: u32 = 12 => 1..=1000,
        /// The fewest steps in a stretch.
        shortest_stretch: u32 = 8 => 1..=1000,
        /// The steps of the window that a new schedule leaves as they are.
        frozen: usize = 12 => 0..=256,
        /// The share of the time that goes into the first schedule.
        first_scheduling: f64 = 0.15 => 0.0..=0.9,
        /// The share of each stretch's time that goes into scheduling anew.
        scheduling: f64 = 0.3 => 0.0..=0.9,
        /// The microseconds that one step of one robot is expected to take at the least.
        least_microseconds: f64 = 15.0 => 0.1..=1e6,
        /// With more than this many times as long for each, a stretch is rolled out more than once.
        effort: f64 = 5.0 => 0.1..=1e6,
        /// The steps that a conflict tree clears.
        tree_depth: usize = 8 => 1..=256,
        /// How many trees see each step before it is carried out.
        tree_overlap: usize = 4 => 1..=256,
        /// The nodes per robot after which a conflict tree tries fewer steps.
        tree_nodes: usize = 20 => 1..=1_000_000,
        /// What a collision costs in a conflict tree, both to a path and to the rank of a node.
        tree_price: f64 = 3.0 => 0.01..=20.0,
        /// What a collision with a shelf that another robot moves costs a path there.
        shelf_price: f64 = 40.0 => 1.0..=1000.0,
        /// The factor of the focal search, unless --suboptimality is given.
        focal_factor: f64 = 1.5 => 1.0..=1000.0,
        /// The states after which the path searches of such a tree give up, all together.
        tree_states: usize = 1_000_000 => 1000..=100_000_000,
        /// The same for a tree that looks for optimal routes.
        optimal_states: usize = 100_000 => 0..=100_000_000,
    }
}

impl Parameters {
    /// About the time that so many `robots` need for so many `steps`, at the least.
    pub fn least_time(&self, robots: usize, steps: u64) -> Duration {
        Duration::from_secs_f64(self.least_microseconds * 1e-6 * robots as f64 * steps as f64)
    }
}
