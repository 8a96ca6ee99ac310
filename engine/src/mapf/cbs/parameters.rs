//! The tunable numbers of conflict-based search. None of them changes the optimum, which the tests check.

crate::search::parameters! {
    pub(crate) struct Parameters in "cbs" {
        /// Whether to split on cardinal conflicts first, and on the pairs whose splits have raised the bound.
        prioritize: bool = true,
        /// Whether to adopt a child's paths in place of a split, if they cost no more and collide less.
        bypass: bool = true,
        /// Whether to raise bounds by the weighted dependency graph.
        heuristic: bool = true,
        /// Whether splits are disjoint, by a positive constraint in one branch.
        disjoint: bool = true,
        /// Whether to use target reasoning.
        target: bool = true,
        /// Whether to use corridor reasoning.
        corridor: bool = true,
        /// Whether to use rectangle reasoning.
        rectangle: bool = true,
        /// Whether to use mutex propagation.
        mutex: bool = true,
        /// The splits of a pair over which its pseudo-cost is averaged.
        pseudo_cost_memory: u32 = 8 => 1..=1_000_000,
        /// A child whose bound has risen by more is as good as never expanded.
        most_gain: u32 = 6 => 0..=1_000_000,
        /// What is added to each child's gain, so that one's counts even if the other has none.
        gain_offset: f32 = 0.2 => 0.0..=1000.0,
        /// The steps by which a way round a corridor may exceed the way through and back, and still be found.
        corridor_detour: u32 = 32 => 0..=1000,
        /// The blocks that one mutex propagation may go through.
        mutex_work: usize = 300_000 => 0..=10_000_000,
        /// The splits of the search for a pair's delays, after which the bounds of its open leaves have to do.
        pair_splits: usize = 16 => 0..=1000,
        /// The edges that one vertex cover may go through, after which a matching bounds the rest.
        cover_work: usize = 20_000 => 1..=1_000_000,
        /// The suboptimality of EECBS when any plan will do.
        first_plan_factor: f64 = 2.0 => 1.0..=4.0,
        /// The collisions of a node that EECBS ranks.
        candidates: usize = 24 => 1..=10_000,
        /// With more collisions, EECBS does not estimate a node.
        estimated_collisions: usize = 200 => 0..=1_000_000,
        /// The steps that one agent in EECBS may take from the slack that the others left unused.
        borrowed_steps: u64 = 16 => 0..=1000,
        /// The most threads. They share nothing that they learn.
        threads: usize = 8 => 1..=1024,
        /// The open nodes for each thread at which the tree is shared out.
        nodes_per_thread: usize = 32 => 1..=100_000,
        /// The megabytes for the distance tables, and again for the trees of all threads.
        memory_mb: usize = 1024 => 1..=4000,
    }
}
