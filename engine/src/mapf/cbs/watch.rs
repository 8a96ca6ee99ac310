//! The limits on time and memory.

use std::time::Duration;

use crate::mapf::Solution;
use crate::search::Search;

/// Bytes that the distance tables may take, and again the constraint trees of all threads together.
pub(super) const MEMORY: usize = 1 << 30;

/// The search must end: the run is over, or memory is used up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Halt;

/// Counts work, and looks at the clock now and then.
#[derive(Clone)]
pub(super) struct Watch<'a> {
    pub search: Search<'a, Solution>,
    work: usize,
}

impl<'a> Watch<'a> {
    /// Some tenths of a millisecond.
    const WORK_PER_LOOK: usize = 20_000;

    pub fn new(search: Search<'a, Solution>) -> Self {
        Self { search, work: 0 }
    }

    /// Accounts for `work` steps of some nanoseconds each.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work;
        if self.work < Self::WORK_PER_LOOK {
            return Ok(());
        }
        self.work = 0;
        if self.search.is_over() { Err(Halt) } else { Ok(()) }
    }

    /// Halts if `bytes` are more than `most`, or too many to free before the deadline.
    pub fn hold(&self, bytes: usize, most: usize) -> Result<(), Halt> {
        if bytes > most || holding(self.search, bytes).is_over() { Err(Halt) } else { Ok(()) }
    }
}

/// The same search, over in time to free `bytes`.
pub(super) fn holding(search: Search<Solution>, bytes: usize) -> Search<Solution> {
    /// Diagrams and assignments are many small allocations, which are slow to free.
    const BYTES_PER_MICROSECOND: usize = 400;
    search.within(search.time_left().saturating_sub(Duration::from_micros((bytes / BYTES_PER_MICROSECOND) as u64)))
}
