//! The main loop: horizons in increasing order, one on each thread.
//!
//! A refuted horizon is a bound because every plan that fits in it has a model. Leave out the actions that come too
//! late to serve the goal: any part of a step is a step, so the rest is a plan. Its states are reachable, so they keep
//! to the mutexes, ranges and tallies, and its steps work in every order, which is all that exclusions and the reasoner
//! ask for.

use std::sync::Mutex;
use std::time::Duration;

use rand::RngExt;

use super::analysis::Analysis;
use super::formula::{self, Verdict};
use super::pruning::{Halt, analyse};
use super::{Plan, Subject, Task};
use crate::search::{Search, lock};

crate::search::parameters! {
    pub(crate) struct Parameters in "parallel" {
        /// With more facts, the planner does without the mutexes of the planning graph.
        mutex_facts: usize = 10_000 => 0..=30_000,
        /// The most horizons at once. Those much beyond the shortest open one seldom matter, and each takes memory.
        threads: usize = 4 => 1..=1024,
        /// The megabytes that the formulas of all threads may take together.
        memory_mb: usize = 1024 => 1..=4000,
    }
}

/// Offers plans, through `convert`, and proves bounds, both in steps. If the goal is out of reach, returns those parts
/// of it that never hold together, for the caller to put into words.
pub(crate) fn search<P: Send>(
    task: &Task,
    search: Search<P>,
    convert: impl Fn(Plan) -> P + Sync,
) -> Option<Vec<Subject>> {
    let Parameters { mutex_facts, threads, memory_mb } = search.parameters();
    let analysis = match search.stage("analysis", |search| analyse(task, mutex_facts, &|| search.is_over())) {
        Ok(analysis) => analysis,
        Err(Halt::OutOfTime) => return None,
        Err(Halt::Unreachable(subjects)) => return Some(subjects),
    };
    search.prove_bound(analysis.first_horizon() as u64);
    let queue = Mutex::new(Queue { next: 0, free: memory_mb << 20 });
    search.with_threads(search.threads().min(threads)).on_all_threads(|_| {
        while let Some(attempt) = { lock(&queue).claim(&analysis, search) } {
            log::debug!("parallel tries {} steps, in about {} MB", attempt.horizon, attempt.bytes >> 20);
            search.stage("parallel", |search| attempt.run(&analysis, search, &convert));
            lock(&queue).free += attempt.bytes;
        }
    });
    None
}

struct Queue {
    /// The shortest horizon that no thread has taken.
    next: usize,
    /// The bytes that the formulas in progress leave.
    free: usize,
}

impl Queue {
    /// The next horizon, if it fits in memory. Once all below the best plan are taken, the longest is tried again in
    /// another order, since the time to decide one varies widely with the order.
    fn claim<P: Send>(&mut self, analysis: &Analysis, search: Search<P>) -> Option<Attempt> {
        let next = self.next.max(search.lower_bound().whole() as usize);
        let horizon = search.cost().map_or(next, |cost| next.min((cost.whole() as usize).saturating_sub(1)));
        let bytes = formula::footprint(analysis, horizon);
        if !is_open(horizon, search) || bytes > self.free || search.time_left() < teardown(bytes) {
            return None;
        }
        *self = Self { next: next + 1, free: self.free - bytes };
        Some(Attempt { horizon, bytes, seed: (horizon < next).then(|| search.random(next).random()) })
    }
}

/// Whether deciding `horizon` would improve the plan or the bound.
fn is_open<P: Send>(horizon: usize, search: Search<P>) -> bool {
    let horizon = (horizon as u64).into();
    !search.is_over() && search.lower_bound() <= horizon && search.cost().is_none_or(|cost| horizon < cost)
}

/// The time to set aside for freeing a formula.
fn teardown(bytes: usize) -> Duration {
    Duration::from_nanos(bytes as u64 / 2)
}

struct Attempt {
    horizon: usize,
    bytes: usize,
    seed: Option<u32>,
}

impl Attempt {
    fn run<P: Send>(&self, analysis: &Analysis, search: Search<P>, convert: impl Fn(Plan) -> P) {
        let Self { horizon, bytes, seed } = *self;
        let shortened = search.reserving(teardown(bytes));
        match formula::decide(analysis, horizon, seed, &|| !is_open(horizon, shortened)) {
            Verdict::Plan(plan) => {
                assert_eq!(analysis.task.check(&plan), Ok(()), "the formula admits an invalid plan");
                let plan = analysis.task.trim(plan, || search.is_over());
                search.offer(plan.len() as u64, || convert(plan));
            }
            // A step may be empty, so this refutes all shorter horizons too.
            Verdict::Refuted => search.prove_bound(horizon as u64 + 1),
            Verdict::Interrupted => {}
        }
    }
}
