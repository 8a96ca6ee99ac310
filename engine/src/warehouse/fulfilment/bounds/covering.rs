//! The least cost of a choice of shelves that meets all cuts, bounded by dual ascent.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::warehouse::ShelfId;

/// Bounds the cost of choosing an entry of each cut, where a shelf costs as much as the dearest entry chosen of it.
///
/// Each cut charges one amount to all its entries. What a shelf is charged for the entries up to any cost stays within
/// that cost, so the shelves of any choice cost at least the sum of the amounts.
pub(super) fn dual_ascent(mut cuts: Vec<Vec<(ShelfId, u64)>>) -> u64 {
    cuts.sort_by_cached_key(|cut| (cut.len(), cut.iter().map(|&(_, cost)| u64::MAX - cost).max()));
    // For each shelf, the amounts charged with the cost of their entry, by that cost. They never add up to more.
    let mut charges: FxHashMap<ShelfId, SmallVec<[(u64, u64); 2]>> = FxHashMap::default();
    let mut total = 0;
    for cut in cuts {
        let slack = |&(shelf, cost): &(ShelfId, u64)| {
            let (mut charged, mut slack) = (0, cost);
            for &(other, amount) in charges.get(&shelf).into_iter().flatten() {
                charged += amount;
                slack = slack.min(other.max(cost) - charged);
            }
            slack
        };
        let Some(amount) = cut.iter().map(slack).min().filter(|&amount| amount > 0) else { continue };
        total += amount;
        for (shelf, cost) in cut {
            let charges = charges.entry(shelf).or_default();
            charges.insert(charges.partition_point(|&(other, _)| other < cost), (cost, amount));
        }
    }
    total
}
