//! What a solver reports, while it runs and at the end.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Cost, SolverStatistics};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// There is a plan, and a proof that none is cheaper.
    Optimal,
    /// There is a plan.
    Solved,
    /// There is a proof that no plan exists.
    Unsolvable,
    /// The run ended with neither a plan nor a proof.
    Timeout,
}

/// A better plan or bound, as the listener hears of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the budget was made.
    pub elapsed: Duration,
    /// The cost of the best plan so far.
    pub cost: Option<Cost>,
    /// No plan costs less.
    pub lower_bound: Cost,
}

/// The result of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<P> {
    /// How the run ended.
    pub status: Status,
    /// The best plan found.
    pub plan: Option<P>,
    /// Its cost.
    pub cost: Option<Cost>,
    /// No plan costs less.
    pub lower_bound: Cost,
    /// Why there is no plan, when that is proven.
    pub reason: Option<String>,
    /// When the first plan was found, from the making of the budget.
    pub first_plan: Option<Duration>,
    /// When the search ended, from the making of the budget.
    pub runtime: Duration,
    /// The cost and the bound over time, thinned where they changed quickly.
    pub history: Vec<Progress>,
    /// What each solver did, by its name.
    pub solvers: BTreeMap<&'static str, SolverStatistics>,
    /// A bug in Shelfway that the run survived, to be reported. All proofs are withdrawn; a plan is still valid.
    pub defect: Option<String>,
}

impl<P> Outcome<P> {
    /// The same outcome with its plan in another form.
    pub fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> Outcome<Q> {
        let Self { status, plan, cost, lower_bound, reason, first_plan, runtime, history, solvers, defect } = self;
        Outcome {
            status,
            plan: plan.map(convert),
            cost,
            lower_bound,
            reason,
            first_plan,
            runtime,
            history,
            solvers,
            defect,
        }
    }
}
