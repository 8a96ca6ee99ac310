//! The floor: as users draw it ([`Floor`]), and as solvers search it ([`Grid`]).

mod bitboard;
mod distance;
mod distance_table;
mod floor;
mod graph;
mod guidance;
mod point;
mod prefetch;

pub(crate) use bitboard::{Bitboard, Heading, Square};
pub(crate) use distance::{Distances, UNREACHABLE};
pub(crate) use distance_table::DistanceTable;
pub use floor::{Floor, FloorTooLarge, Tile};
pub use graph::{Cell, Grid};
pub(crate) use guidance::Guidance;
pub use point::{Offset, Point};
pub(crate) use prefetch::prefetch;
