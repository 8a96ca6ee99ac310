//! The farthest misplaced shelf: to be parked, one that is carried or off the storage nodes must be lifted, brought to
//! such a node and put down.

use super::needs::Needs;
use crate::grid::Distances;
use crate::warehouse::ShelfId;

pub(super) fn bound(needs: &Needs) -> u64 {
    let problem = needs.problem;
    if !problem.rules.park {
        return 0;
    }
    let to_storage = Distances::from_all(&problem.grid, problem.storage.iter().copied());
    let shelves = ShelfId::enumerate(&problem.shelves);
    let misplaced = shelves.filter(|&(shelf, &cell)| needs.carried[shelf] || !problem.is_storage(cell));
    misplaced.map(|(shelf, &cell)| needs.lifted(shelf) + u64::from(to_storage.get(cell)) + 1).max().unwrap_or(0)
}
