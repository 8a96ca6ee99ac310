//! What all strategies share: the limit, the checks of time and memory, and the way to report plans and proofs.

use std::time::Duration;

use super::{Ending, Model, Options, Statistics, Successors};
use crate::search::{Counter, Search};

/// The value of a least cost over nothing.
pub(super) const INFINITE: u64 = u64::MAX;

/// Ids have 32 bits, and one more expansion must still fit.
const MOST_STATES: usize = 4_000_000_000;

/// The time to give memory back is part of the budget. This rate is on the slow side.
const BYTES_FREED_PER_MICROSECOND: u64 = 2_500;

pub(super) struct Run<'a, M: Model, P> {
    pub model: &'a M,
    pub options: &'a Options,
    search: Search<'a, P>,
    convert: &'a dyn Fn(Vec<M::Action>) -> P,
    pub statistics: Statistics,
}

impl<'a, M: Model, P: Send> Run<'a, M, P> {
    pub fn new(
        model: &'a M,
        options: &'a Options,
        search: Search<'a, P>,
        convert: &'a dyn Fn(Vec<M::Action>) -> P,
    ) -> Self {
        Self { model, options, search, convert, statistics: Statistics::default() }
    }

    /// Only plans that cost less than this are of interest. It never rises, and what is below it fits in 32 bits.
    pub fn ceiling(&self) -> u64 {
        let ceiling = u64::from(self.options.limit.unwrap_or(u32::MAX)) + 1;
        self.search.cost().map_or(ceiling, |best| best.whole().min(ceiling))
    }

    #[inline]
    pub fn estimate(&self, state: &M::State) -> Option<u32> {
        if self.options.estimate { self.model.estimate(state) } else { Some(0) }
    }

    /// Fails if a search that holds so many `states` and `bytes` must stop.
    pub fn check(&mut self, states: usize, bytes: usize) -> Result<(), Ending> {
        let bytes = bytes + self.model.memory();
        self.statistics.states = states;
        self.statistics.memory = self.statistics.memory.max(bytes);
        let freeing = Duration::from_micros(bytes as u64 / BYTES_FREED_PER_MICROSECOND);
        if self.search.is_over() || self.search.time_left() <= freeing {
            Err(Ending::OutOfTime)
        } else if bytes > self.options.memory || states > MOST_STATES {
            Err(Ending::OutOfMemory)
        } else {
            Ok(())
        }
    }

    pub fn expand(&mut self, state: &M::State, successors: &mut Successors<M>) {
        self.statistics.expansions += 1;
        successors.generate(self.model, state);
    }

    pub fn offer(&self, cost: u32, actions: impl FnOnce() -> Vec<M::Action>) {
        self.search.offer(cost, || (self.convert)(actions()));
    }

    /// Records that no plan but the incumbent costs less than `bound`.
    pub fn prove(&self, bound: u64) {
        match bound {
            INFINITE => self.search.prove_exhausted("no final state can be reached"),
            bound => self.search.prove_bound(bound),
        }
    }

    /// Records the `bound` that is left when everything below the ceiling has been searched.
    pub fn conclude(&self, bound: u64) -> Result<(), Ending> {
        self.prove(bound);
        let is_settled = bound == INFINITE || self.search.cost().is_some_and(|best| best.whole() <= bound);
        if is_settled { Ok(()) } else { Err(Ending::OverLimit) }
    }

    pub fn finish(self, result: Result<(), Ending>) -> (Ending, Statistics) {
        self.search.count(Counter::Nodes, self.statistics.expansions);
        let is_content = |cost| self.search.wants_first() || cost <= self.search.lower_bound();
        let ending = result.err().filter(|_| !self.search.cost().is_some_and(is_content));
        (ending.unwrap_or(Ending::Finished), self.statistics)
    }
}
