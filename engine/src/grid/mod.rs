//! The floor: as users draw it ([`Floor`]), and as solvers search it ([`Grid`]).

mod bitboard;
mod compass;
mod distance;
mod floor;
mod graph;
mod point;
mod prefetch;

pub(crate) use bitboard::{Bitboard, Heading, Square};
pub(crate) use compass::Compass;
pub(crate) use distance::{Distances, UNREACHABLE};
pub use floor::{Floor, FloorTooLarge, Tile};
pub use graph::{Cell, Grid};
pub use point::{Offset, Point};
pub(crate) use prefetch::prefetch;
