//! The limits on time and memory.

/// The bytes that the layers of one search may take.
pub(super) const MOST_BYTES: usize = 256 << 20;

/// The search must end: the run is over, or memory is used up.
#[derive(Clone, Copy, Debug)]
pub struct Halt;

/// Counts work, and asks now and then whether to stop.
#[derive(Clone)]
pub struct Watch<'a> {
    stop: &'a (dyn Fn() -> bool + Sync),
    work: usize,
}

impl<'a> Watch<'a> {
    /// Some tenths of a millisecond.
    const WORK_PER_LOOK: usize = 20_000;

    pub fn new(stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { stop, work: 0 }
    }

    /// Accounts for `work` steps of some nanoseconds each.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work;
        if self.work < Self::WORK_PER_LOOK {
            return Ok(());
        }
        self.work = 0;
        if (self.stop)() { Err(Halt) } else { Ok(()) }
    }
}
