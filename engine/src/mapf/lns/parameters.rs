//! The tunable numbers of neighbourhood search.

crate::search::parameters! {
    pub(crate) struct Parameters in "lns" {
        /// The most agents in a neighbourhood. With 0, the search learns which of 2, 4, 8 and 16 pays best.
        size: usize = 0 => 0..=256,
        /// Whether a neighbourhood may be the agents in the way of a quicker path.
        blockers: bool = true,
        /// Whether it may be the agents nearby at some step. Without either kind, agents are drawn at random.
        bystanders: bool = true,
        /// Whether paths are found by the bit-parallel wavefront, where its tables fit, and not by SIPP.
        wavefront: bool = true,
        /// What a neighbourhood's record of gains keeps of its weight with each use.
        decay: f32 = 0.999 => 0.0..=1.0,
        /// What it costs, in steps, to be one of the agents that set the makespan.
        lateness: i64 = 32 => 0..=10_000,
        /// The highest temperature, in steps, for a first plan.
        hot: f64 = 4.0 => 0.0..=1000.0,
        /// The highest temperature for a plan that a better method made.
        warm: f64 = 1.5 => 0.0..=1000.0,
        /// The temperature is at most this share of the agents' mean delay.
        heat_per_delay: f64 = 0.3 => 0.0..=1000.0,
    }
}
