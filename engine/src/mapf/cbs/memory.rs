//! The limits on memory, which also takes time to free.

use std::collections::HashMap;
use std::time::Duration;

use crate::mapf::Solution;
use crate::search::Search;
use crate::spacetime::constrained::Halt;

/// Halts if `bytes` are more than `most`, or too many to free before the deadline.
pub(super) fn hold(search: Search<Solution>, bytes: usize, most: usize) -> Result<(), Halt> {
    if bytes > most || holding(search, bytes).is_over() { Err(Halt) } else { Ok(()) }
}

/// The same search, over in time to free `bytes`.
pub(super) fn holding(search: Search<Solution>, bytes: usize) -> Search<Solution> {
    /// Diagrams and assignments are many small allocations, which are slow to free.
    const BYTES_PER_MICROSECOND: usize = 400;
    search.reserving(Duration::from_micros((bytes / BYTES_PER_MICROSECOND) as u64))
}

/// The memory of a hash table, which has up to twice as much while it grows.
pub(super) fn table_bytes<K, V, S>(table: &HashMap<K, V, S>) -> usize {
    2 * table.capacity() * size_of::<(K, V)>()
}
