//! The main loop: horizons in increasing order, one on each thread.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use rand::RngExt;

use super::analysis::{Analysis, Halt};
use super::formula::{self, Verdict};
use super::{Plan, Subject, Task};
use crate::search::Search;

/// The bytes that the formulas of all threads may take together.
const MEMORY: usize = 1 << 30;

/// Horizons much beyond the shortest open one seldom matter, and each takes memory.
const MOST_THREADS: usize = 4;

/// Offers plans, through `convert`, and proves bounds, both in steps. If the goal is out of reach, returns those parts
/// of it that never hold together, for the caller to put into words.
pub(crate) fn search<P: Send>(
    task: &Task,
    search: Search<P>,
    convert: impl Fn(Plan) -> P + Sync,
) -> Option<Vec<Subject>> {
    let analysis = match Analysis::new(task, &|| search.is_over()) {
        Ok(analysis) => analysis,
        Err(Halt::OutOfTime) => return None,
        Err(Halt::Unreachable(subjects)) => return Some(subjects),
    };
    search.prove_bound(analysis.first_horizon() as u64);
    let queue = Mutex::new(Queue::default());
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    search.with_threads(search.threads().min(MOST_THREADS)).on_all_threads(|_| {
        while let Some(attempt) = { queue().claim(&analysis, search) } {
            attempt.run(&analysis, search, &convert);
            queue().bytes -= attempt.bytes;
        }
    });
    None
}

#[derive(Default)]
struct Queue {
    /// The shortest horizon that no thread has taken.
    next: usize,
    /// What the formulas in progress take.
    bytes: usize,
}

impl Queue {
    /// The next horizon, if it fits in memory. Once all below the best plan are taken, the longest is tried again in
    /// another order, since the time to decide one varies widely with the order.
    fn claim<P: Send>(&mut self, analysis: &Analysis, search: Search<P>) -> Option<Attempt> {
        let next = self.next.max(search.lower_bound().whole() as usize);
        let horizon = search.cost().map_or(next, |cost| next.min((cost.whole() as usize).saturating_sub(1)));
        let bytes = formula::footprint(analysis, horizon);
        if !is_open(horizon, search) || self.bytes + bytes > MEMORY || search.time_left() < teardown(bytes) {
            return None;
        }
        *self = Self { next: next + 1, bytes: self.bytes + bytes };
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
        let shortened = search.within(search.time_left().saturating_sub(teardown(bytes)));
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
