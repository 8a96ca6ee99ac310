//! The choices that steer a grid solver.

use serde::{Deserialize, Serialize};

/// The algorithm to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// The best of the others for the instance
    #[default]
    Auto,
    /// Prioritized planning with restarts
    Pp,
    /// Conflict-based search
    Cbs,
    /// LaCAM, for point-to-point problems
    Lacam,
    /// Maximum flow: the least makespan when any robot may take any goal
    Flow,
}

/// What to minimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The last step with an action
    #[default]
    Makespan,
    /// The sum over robots of the last step with an action
    #[serde(rename = "soc")]
    #[strum(serialize = "soc")]
    #[cfg_attr(feature = "cli", value(name = "soc"))]
    SumOfCosts,
}

impl Objective {
    /// The cost of a plan whose agents finish at these steps.
    pub(crate) fn total(self, finishes: impl IntoIterator<Item = u32>) -> u64 {
        let finishes = finishes.into_iter().map(u64::from);
        match self {
            Self::Makespan => finishes.max().unwrap_or(0),
            Self::SumOfCosts => finishes.sum(),
        }
    }
}

/// How to solve a problem on a grid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The algorithm.
    pub solver: Solver,
    /// What to minimise.
    pub objective: Objective,
    /// Stop at a plan that is proven to cost at most this factor, 1 or more, times the optimum.
    pub suboptimality: f64,
}

impl Options {
    /// Asks `solver` for the least `objective`.
    pub fn new(solver: Solver, objective: Objective) -> Self {
        Self { solver, objective, suboptimality: 1.0 }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Solver::default(), Objective::default())
    }
}
