//! Exact solvers for small floors. They find the plans that heuristics miss, and prove plans optimal or impossible.

mod anonymous;
mod estimate;
mod formula;
mod horizons;
mod joint;
mod named;
mod parameters;
mod state;
mod supply_graph;

use std::sync::Arc;
use std::time::Instant;

use self::horizons::Horizons;
use self::joint::Joint;
pub(super) use self::joint::Strategy;
pub(crate) use self::parameters::Parameters;
use self::supply_graph::SupplyGraph;
use super::Context;

#[derive(Clone, Copy)]
pub(super) enum Method {
    Joint(Strategy),
    Satisfiability,
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Joint(Strategy::Optimal), Self::Joint(Strategy::AnyPlan), Self::Satisfiability];
}

/// How long a solver may go on before it must hand over.
#[derive(Clone, Copy)]
pub(super) enum Quota {
    /// Units of work, of about a microsecond each. The outcome does not depend on the clock.
    Work(u64),
    Until(Instant),
}

impl Quota {
    fn is_spent(self, work: u64) -> bool {
        match self {
            Self::Work(most) => work >= most,
            Self::Until(deadline) => Instant::now() >= deadline,
        }
    }

    /// Whether another search may begin. A quota of work is good for one.
    fn allows_more(self) -> bool {
        !self.is_spent(u64::MAX)
    }

    /// The first of `parts` equal parts of the time. Work is not divided.
    fn part(self, parts: usize) -> Self {
        match self {
            Self::Work(_) => self,
            Self::Until(deadline) => {
                let now = Instant::now();
                Self::Until(now + deadline.saturating_duration_since(now) / parts as u32)
            }
        }
    }
}

/// A solver that can be interrupted and resumed.
trait Prover: Send {
    /// Goes on for `quota`, and returns whether there is any point in going on later.
    fn advance(&mut self, quota: Quota) -> bool;
}

/// The exact solvers that suit a problem, which take turns.
pub(super) struct Exact<'a>(Vec<Box<dyn Prover + 'a>>);

impl<'a> Exact<'a> {
    /// None if the problem is too large for all of them.
    pub fn new(context: Context<'a>, methods: &[Method]) -> Option<Self> {
        Self::with(context, methods, context.search.parameters())
    }

    pub fn with(context: Context<'a>, methods: &[Method], parameters: Parameters) -> Option<Self> {
        if context.problem.grid.size() > parameters.most_nodes {
            return None;
        }
        let supply = Arc::new(SupplyGraph::new(context.problem)?);
        let prover = |method: &Method| -> Option<Box<dyn Prover>> {
            Some(match *method {
                Method::Joint(strategy) => Box::new(Joint::new(context, Arc::clone(&supply), strategy, parameters)?),
                Method::Satisfiability => Box::new(Horizons::new(context, Arc::clone(&supply), parameters)),
            })
        };
        Some(Self(methods.iter().filter_map(prover).collect()))
    }

    /// Goes on for `quota`, and returns whether there is any point in going on later.
    pub fn advance(&mut self, quota: Quota) -> bool {
        let mut waiting = self.0.len() + 1;
        self.0.retain_mut(|prover| {
            waiting -= 1;
            prover.advance(quota.part(waiting))
        });
        !self.0.is_empty()
    }
}
