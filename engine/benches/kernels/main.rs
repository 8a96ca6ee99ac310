//! Each bit-parallel kernel beside the plain search that it replaces: `cargo bench --bench kernels`.
//!
//! The kernels are private to the library, so their source is compiled in here.

#![allow(dead_code, unused_imports, reason = "of the library's modules, only the kernels are used")]

mod diagrams;
mod tolls;

#[path = "../../src/grid/mod.rs"]
mod grid;
#[path = "../../src/id.rs"]
mod id;

#[path = "../../src/spacetime"]
mod spacetime {
    mod backtrack;
    pub mod constrained;
    pub mod tolled;
}

mod search {
    pub type Random = rand::rngs::Xoshiro256PlusPlus;
}

use grid::{Cell, Floor, Grid, Point, Tile};
use shelfway_engine::limits;

fn main() {
    divan::main();
}

/// A square floor with racks of 6x2 nodes, and aisles two wide.
fn racks(side: u32) -> Grid {
    let mut floor = Floor::new(Point::default(), side, side, Tile::Node).unwrap();
    for point in floor.clone().nodes().filter(|point| point.x % 8 >= 2 && point.y % 4 >= 2) {
        floor.set(point, Tile::Hole);
    }
    Grid::new(&floor)
}

/// Starts and targets, scattered without repeats by steps of primes that are larger than the floor.
fn trips(grid: &Grid, count: usize) -> Vec<[Cell; 2]> {
    (1..=count).map(|number| [1_000_003, 2_750_159].map(|prime| Cell::new(number * prime % grid.size()))).collect()
}
