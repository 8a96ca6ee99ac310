//! The tunable numbers of the choice among the solvers.

crate::search::parameters! {
    pub(crate) struct Parameters in "portfolio" {
        /// Whether `auto` tries conflict-based search.
        cbs: bool = true,
        /// Whether plans are improved by neighbourhood search.
        lns: bool = true,
        /// Whether they are improved by negotiated routing.
        negotiation: bool = true,
        /// Whether they are improved by prioritized planning with rip-up and reroute.
        rip_up: bool = true,
        /// With up to this many agents, a short try at a proof comes before any improvement.
        cbs_agents: usize = 256 => 0..=1_000_000,
        /// The most milliseconds for that try.
        first_try_ms: u64 = 150 => 0..=1_000_000,
        /// With up to this many steps between the sum of costs and its bound, a long try follows.
        cbs_gap: f64 = 100.0 => 0.0..=1e9,
        /// The share of the time that a long try takes.
        proof_share: f64 = 0.7 => 0.0..=1.0,
        /// Up to this many joint states, LaCAM* takes the place of conflict-based search.
        few_states: f64 = 1e5 => 0.0..=1e15,
        /// Up to this many, LaCAM* gets a long try: its bounds often leave few enough to visit.
        many_states: f64 = 1e9 => 0.0..=1e15,
        /// With more agents, `lacam` does not try LaCAM*, which could not list the joint moves from the start.
        lacam_agents: usize = 16 => 0..=1_000_000,
        /// From this many blocks times agents, a plan is first sought without distance tables.
        slow_tables: usize = 16_000_000 => 0..=4_000_000_000,
        /// The least milliseconds for the first round of improvement.
        round_ms: u64 = 20 => 1..=1_000_000,
        /// The factor by which rounds grow, for the sum of costs.
        growth: u32 = 40 => 2..=1000,
        /// The same for the makespan, where each round has one aim and there must be more of them.
        makespan_growth: u32 = 2 => 2..=1000,
        /// The share of a round that rip-up may take before a negotiation.
        rip_up_share: f64 = 0.2 => 0.0..=1.0,
        /// The share of the rest that a negotiation takes, for the sum of costs.
        negotiation_share: f64 = 0.95 => 0.1..=1.0,
        /// The same for the makespan, where it fails and leaves nothing whenever its aim is too low.
        makespan_negotiation_share: f64 = 0.7 => 0.1..=1.0,
        /// The milliseconds for the first assignment of goals, besides five for each agent.
        assignment_ms: u64 = 250 => 1..=1_000_000,
        /// With up to this many agents, conflict-based search over all assignments tries for a proof.
        assigning_cbs_agents: usize = 100 => 0..=1_000_000,
        /// With up to this many agents and no plan, every assignment is tried.
        exhaustive_agents: usize = 16 => 0..=64,
        /// The share of the time for each way to meet overlapping goals.
        case_share: f64 = 0.25 => 0.01..=1.0,
    }
}
