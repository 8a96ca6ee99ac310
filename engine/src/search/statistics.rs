//! What each solver of a run has done.

use std::collections::BTreeMap;
use std::time::Duration;

/// Something that solvers count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Counter {
    /// Nodes of a search tree that were expanded.
    Nodes,
    /// Changes that a local search tried.
    Repairs,
    /// Fresh starts.
    Restarts,
    /// Plans that were the best so far.
    Plans,
}

/// The work of one solver in a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolverStatistics {
    /// How long it ran, with the solvers that it called. Stages that run side by side add up.
    pub time: Duration,
    /// What it counted.
    pub counters: BTreeMap<Counter, u64>,
}
