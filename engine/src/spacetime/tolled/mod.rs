//! One agent among tolls, as negotiated routing needs it: collisions are allowed, at a price.

mod cheapest_path;
mod cost_table;
mod tolls;

pub use cheapest_path::CheapestPath;
pub use tolls::{COLLISION, NEVER, Tolls};
