//! One agent under constraints, as conflict-based search needs it: all its cheapest paths ([`Mdd`]), and among many
//! paths the one with the fewest conflicts. Both searches move sparse sets of squares, a block at a time.

mod breadth_first;
mod constraint;
mod destination;
mod fewest_conflicts;
mod frontier;
pub mod layers;
mod mdd;
mod watch;

pub use breadth_first::{BreadthFirst, Trip};
pub use constraint::{Constraint, Constraints, SquarePath, TimeRange, cost, position};
pub use destination::{Destination, DestinationId, IMPOSSIBLE};
pub use fewest_conflicts::{FewestConflicts, Obstacles, Passes};
pub use frontier::{Frontier, Move};
pub use mdd::Mdd;
pub use watch::{Halt, Watch};
