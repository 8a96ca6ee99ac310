//! The tunable numbers of the exact solvers.

use crate::search::parameters;

parameters! {
    /// The tunable numbers of the exact solvers.
    pub(crate) struct Parameters in "exact" {
        /// The most nodes of a floor that any exact solver takes on.
        most_nodes: usize = 1024 => 0..=65_536,
        /// The most nodes for the two searches over joint states.
        joint_nodes: usize = 256 => 0..=1024,
        /// The most robots for A* over joint states, on floors of more than nine nodes.
        optimal_robots: usize = 5 => 0..=12,
        /// The most ways to place the robots at which A* seeks the least makespan. Beyond them, SAT does better.
        makespan_placements: f64 = 1e4 => 0.0..=1e18,
        /// The most ways to place the robots at which A* seeks the least sum of costs.
        sum_placements: f64 = 1e8 => 0.0..=1e18,
        /// The most robots for the greedy search over single actions.
        greedy_robots: usize = 24 => 0..=1000,
        /// The megabytes of states at which a search over joint states gives up.
        megabytes: usize = 300 => 1..=4000,
        /// The largest product of nodes, steps and followed shelves for which a formula is built.
        largest_formula: usize = 60_000 => 0..=100_000_000,
        /// The most robots for the formula that follows each robot.
        named_robots: usize = 4 => 0..=64,
        /// Whether SAT also looks for plans well above the bound, or only raises the bound until it meets one.
        from_above: bool = true,
        /// The learnt clauses that the SAT solver keeps at first, as a share of the anonymous formula.
        anonymous_learnt: f64 = 0.02 => 0.001..=10.0,
        /// The same for the formula that follows each robot, which is smaller and serves longer proofs.
        named_learnt: f64 = 0.12 => 0.001..=10.0,
        /// The work, in about microseconds, that goes into dropping pointless actions from a plan of the SAT solver.
        tidying: u64 = 300_000 => 0..=1_000_000_000,
    }
}
