//! What the soundness tests of all families share: no bound may exceed the cost of a valid plan, whoever found either.
//!
//! A test makes an instance from a seed and lets each bound, solver and oracle state its [`Claims`] apart from the
//! others. `SEEDS=0..200000` turns the quick run into a long one, and `SEEDS=17..18` repeats one instance.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::LazyLock;
use std::time::Duration;

use crate::{Budget, Cancel, Cost, Outcome, Status};

/// The cost of what has no plan.
const INFINITE: Cost = Cost::from_thousandths(u64::MAX);

/// One thread and no deadline: a test counts its work, so that a seed gives the same claims on any machine.
pub(crate) fn budget(seed: u64) -> Budget {
    // Counting the cores takes longer than solving a small instance, so it is done once.
    static ENDLESS: LazyLock<Budget> = LazyLock::new(|| Budget::new(Duration::MAX).with_threads(1));
    let mut budget = ENDLESS.clone().with_seed(seed);
    budget.cancel = Cancel::default();
    budget
}

/// The number of successors that an oracle may still make.
pub(crate) struct Patience(Option<usize>);

/// An oracle has run out of patience.
#[derive(Debug)]
pub(crate) struct OutOfReach;

impl Patience {
    pub fn new(successors: usize) -> Self {
        Self(Some(successors))
    }

    /// The `successors`, or none once there have been too many, which soon ends any search.
    pub fn spend<T>(&mut self, successors: impl FnOnce() -> Vec<T>) -> Vec<T> {
        let Some(left) = self.0 else { return Vec::new() };
        let successors = successors();
        self.0 = left.checked_sub(successors.len());
        successors
    }

    /// What the search has `found`, unless it was cut short.
    pub fn verdict<T>(self, found: T) -> Result<T, OutOfReach> {
        self.0.and(Some(found)).ok_or(OutOfReach)
    }
}

/// Calls `examine` for the first `quick` seeds, or for those in `SEEDS`, and fails on the first contradiction.
pub(crate) fn check(family: &'static str, quick: u64, examine: impl Fn(u64, &mut Claims)) -> Tally {
    let mut tally = Tally { family, ..Tally::default() };
    for seed in chosen_seeds().unwrap_or(0..quick) {
        let mut claims = Claims { family, seed, claims: Vec::new(), is_settled: false };
        examine(seed, &mut claims);
        claims.assert_consistent();
        tally.add(&claims);
        if tally.instances.is_multiple_of(10_000) {
            println!("{tally}");
        }
    }
    println!("{tally}");
    tally
}

fn chosen_seeds() -> Option<Range<u64>> {
    let text = std::env::var("SEEDS").ok()?;
    let range = text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    Some(range.expect("SEEDS is a range, such as 0..200000"))
}

/// One source says that the optimum is at least `lower`, and has a plan that costs `upper`.
struct Claim {
    source: &'static str,
    lower: Cost,
    upper: Cost,
}

/// All that is claimed about the optimum of one instance.
pub(crate) struct Claims {
    family: &'static str,
    seed: u64,
    claims: Vec<Claim>,
    /// Whether an oracle has spoken.
    is_settled: bool,
}

impl Claims {
    /// The verdict of an exhaustive search that shares no code with the solvers: the least cost, if there is a plan.
    pub fn oracle(&mut self, optimum: Option<impl Into<Cost>>) {
        let optimum = optimum.map_or(INFINITE, Into::into);
        self.claims.push(Claim { source: "oracle", lower: optimum, upper: optimum });
        self.is_settled = true;
    }

    /// No plan costs less than `bound`.
    pub fn bound(&mut self, source: &'static str, bound: impl Into<Cost>) {
        self.claims.push(Claim { source, lower: bound.into(), upper: INFINITE });
    }

    /// There is a plan of this `cost`, which the caller has replayed.
    pub fn plan(&mut self, source: &'static str, cost: impl Into<Cost>) {
        self.claims.push(Claim { source, lower: Cost::default(), upper: cost.into() });
    }

    /// There is no plan.
    pub fn unsolvable(&mut self, source: &'static str) {
        self.bound(source, INFINITE);
    }

    /// The proofs and the plan of a run. The caller has replayed the plan.
    pub fn outcome<P>(&mut self, source: &'static str, outcome: &Outcome<P>) {
        let lower = if outcome.status == Status::Unsolvable { INFINITE } else { outcome.lower_bound };
        self.claims.push(Claim { source, lower, upper: outcome.cost.unwrap_or(INFINITE) });
    }

    fn cheapest(&self) -> Option<&Claim> {
        self.claims.iter().min_by_key(|claim| claim.upper)
    }

    fn assert_consistent(&self) {
        let Some(Claim { source: finder, upper: cost, .. }) = self.cheapest() else { return };
        for &Claim { source, lower, .. } in &self.claims {
            let claim = || if lower == INFINITE { "no plan".to_owned() } else { format!("a bound of {lower}") };
            assert!(lower <= *cost, "`{source}` proves {}, but `{finder}` has a plan of cost {cost}", claim());
        }
    }
}

/// Names the instance on any failure, a solver's own panic included.
impl Drop for Claims {
    fn drop(&mut self) {
        if std::thread::panicking() {
            println!("{}: repeat this failure with SEEDS={}..{}", self.family, self.seed, self.seed + 1);
        }
    }
}

/// What a run has covered.
#[derive(Default)]
pub(crate) struct Tally {
    family: &'static str,
    instances: u64,
    settled: u64,
    sources: BTreeMap<&'static str, Count>,
}

#[derive(Default)]
struct Count {
    claims: u64,
    /// The bounds that equal the best known cost, so that an excess of one would have shown.
    tight: u64,
    refutations: u64,
    plans: u64,
}

impl Tally {
    fn add(&mut self, claims: &Claims) {
        self.instances += 1;
        self.settled += u64::from(claims.is_settled);
        let best = claims.cheapest().map(|claim| claim.upper).filter(|&cost| cost != INFINITE);
        for claim in &claims.claims {
            let count = self.sources.entry(claim.source).or_default();
            count.claims += 1;
            count.tight += u64::from(Some(claim.lower) == best);
            count.refutations += u64::from(claim.lower == INFINITE);
            count.plans += u64::from(claim.upper != INFINITE);
        }
    }

    /// Whether these are the test's own seeds, of which it can expect a certain coverage.
    pub fn is_quick(&self) -> bool {
        chosen_seeds().is_none()
    }

    /// The number of plans that `source` has found.
    pub fn plans(&self, source: &str) -> u64 {
        self.sources[source].plans
    }

    /// Fails if the quick run proves little: the oracle settled under `percent` of it, or a source was never at stake.
    pub fn assert_telling(&self, percent: u64) {
        let is_at_stake = |count: &Count| count.tight + count.refutations + count.plans > 0;
        let is_telling = self.settled * 100 >= self.instances * percent && self.sources.values().all(is_at_stake);
        assert!(is_telling || !self.is_quick(), "{self}");
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}: {} instances, {} settled by the oracle", self.family, self.instances, self.settled)?;
        for (source, Count { claims, tight, refutations, plans }) in &self.sources {
            writeln!(f, "  {source:28} {claims:7} claims {tight:7} tight {refutations:7} unsolvable {plans:7} plans")?;
        }
        Ok(())
    }
}

#[test]
#[should_panic(expected = "`eager` proves a bound of 8, but `oracle` has a plan of cost 7")]
fn a_bound_above_a_plan_is_caught() {
    let mut claims = Claims { family: "example", seed: 0, claims: Vec::new(), is_settled: false };
    claims.bound("modest", 7_u32);
    claims.bound("eager", 8_u32);
    claims.oracle(Some(7_u32));
    claims.assert_consistent();
}
