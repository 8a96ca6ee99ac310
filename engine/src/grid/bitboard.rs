//! The floor cut into blocks of 8x8 tiles, so that one machine word holds a set of cells and a shift moves them all.

use super::{Cell, Grid, Offset, Point};
use crate::id::id;

id! {
    /// The place of a tile on a [`Bitboard`]: 64 times its block, plus its bit. Bits count row by row.
    pub(crate) Square
}

impl Square {
    /// A square of the empty block, which no agent can reach.
    pub const NOWHERE: Self = Self::of(0, 0);

    #[inline]
    pub const fn of(block: usize, bit: u32) -> Self {
        Self(block as u32 * 64 + bit)
    }

    #[inline]
    pub fn block(self) -> usize {
        (self.0 / 64) as usize
    }

    #[inline]
    pub fn bit(self) -> u32 {
        self.0 % 64
    }

    #[inline]
    pub fn mask(self) -> u64 {
        1 << self.bit()
    }

    /// The move to a neighbouring cell, or `None` if `to` is this cell.
    #[inline]
    pub fn heading(self, to: Self) -> Option<Heading> {
        const BY_DIFFERENCE: [Option<Heading>; 64] = {
            let mut table = [None; 64];
            (table[1], table[64 - 7]) = (Some(Heading::East), Some(Heading::East));
            (table[64 - 1], table[7]) = (Some(Heading::West), Some(Heading::West));
            (table[8], table[64 - 8]) = (Some(Heading::South), Some(Heading::North));
            table
        };
        BY_DIFFERENCE[(to.0.wrapping_sub(self.0) % 64) as usize]
    }

    /// The cell's colour on a chessboard, 0 or 1.
    #[inline]
    pub fn colour(self) -> u32 {
        (self.0 ^ self.0 >> 3) & 1
    }
}

/// One of the four moves, as it acts on a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    East,
    West,
    South,
    North,
}

impl Heading {
    pub const ALL: [Self; 4] = [Self::East, Self::West, Self::South, Self::North];

    /// The cells from which this move leaves the block.
    #[inline]
    pub const fn border(self) -> u64 {
        match self {
            Self::East => 0x8080_8080_8080_8080,
            Self::West => 0x0101_0101_0101_0101,
            Self::South => 0xFF << 56,
            Self::North => 0xFF,
        }
    }

    /// Where this move takes those of `cells` that stay in their block.
    #[inline]
    pub const fn within(self, cells: u64) -> u64 {
        match self {
            Self::East => (cells & !self.border()) << 1,
            Self::West => (cells & !self.border()) >> 1,
            Self::South => cells << 8,
            Self::North => cells >> 8,
        }
    }

    /// `cells` and those next to them in their block.
    #[inline]
    pub const fn widen(cells: u64) -> u64 {
        cells | Self::East.within(cells) | Self::West.within(cells) | cells << 8 | cells >> 8
    }

    /// Where in the next block this move takes the others.
    #[inline]
    pub const fn across(self, cells: u64) -> u64 {
        match self {
            Self::East => (cells & self.border()) >> 7,
            Self::West => (cells & self.border()) << 7,
            Self::South => cells >> 56,
            Self::North => cells << 56,
        }
    }
}

/// The blocks that have a cell. Block 0 has none, and stands for all the others and for what lies outside the floor.
pub(crate) struct Bitboard<'a> {
    pub grid: &'a Grid,
    floor: Vec<u64>,
    corners: Vec<Point>,
    around: Vec<[u32; 4]>,
    squares: Vec<Square>,
}

impl<'a> Bitboard<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        // The number of each block, in a table with a margin.
        let per_row = grid.floor().width().div_ceil(8) as usize + 1;
        let mut numbers = vec![0; per_row * (grid.floor().height().div_ceil(8) as usize + 2)];
        let (mut floor, mut corners, mut places) = (vec![0], vec![grid.floor().origin()], vec![per_row]);
        let square = |cell| {
            let Offset { dx, dy } = grid.point(cell) - grid.floor().origin();
            let place = (dy as usize / 8 + 1) * per_row + dx as usize / 8;
            if numbers[place] == 0 {
                numbers[place] = floor.len() as u32;
                floor.push(0);
                corners.push(grid.floor().origin() + Offset::new(dx / 8 * 8, dy / 8 * 8));
                places.push(place);
            }
            let square = Square::of(numbers[place] as usize, (dy % 8 * 8 + dx % 8) as u32);
            floor[square.block()] |= square.mask();
            square
        };
        let squares = grid.cells().map(square).collect();
        let around = |&place: &usize| [place + 1, place - 1, place + per_row, place - per_row].map(|it| numbers[it]);
        let around = [[0; 4]].into_iter().chain(places[1..].iter().map(around)).collect();
        Self { grid, floor, corners, around, squares }
    }

    /// The number of blocks.
    pub fn count(&self) -> usize {
        self.floor.len()
    }

    /// The cells of each block.
    #[inline]
    pub fn floor(&self) -> &[u64] {
        &self.floor
    }

    #[inline]
    pub fn square(&self, cell: Cell) -> Square {
        self.squares[cell]
    }

    /// The next block by each [`Heading`].
    #[inline]
    pub fn around(&self, block: usize) -> [usize; 4] {
        self.around[block].map(|block| block as usize)
    }

    /// The squares to the west, east, north and south of `square`, holes or not.
    #[inline]
    pub fn adjacent(&self, square: Square) -> [Square; 4] {
        let (block, bit) = (square.block(), square.bit());
        let [east, west, south, north] = self.around(block);
        [
            if bit % 8 > 0 { Square::of(block, bit - 1) } else { Square::of(west, bit + 7) },
            if bit % 8 < 7 { Square::of(block, bit + 1) } else { Square::of(east, bit - 7) },
            Square::of(if bit >= 8 { block } else { north }, (bit + 56) % 64),
            Square::of(if bit < 56 { block } else { south }, (bit + 8) % 64),
        ]
    }

    /// The squares next to `square` that are cells.
    pub fn neighbours(&self, square: Square) -> impl Iterator<Item = Square> {
        self.adjacent(square).into_iter().filter(|next| self.floor[next.block()] & next.mask() != 0)
    }

    /// The cell on `square`, unless that is a hole.
    pub fn cell(&self, square: Square) -> Option<Cell> {
        self.grid.cell(self.point(square))
    }

    #[inline]
    pub fn point(&self, square: Square) -> Point {
        self.corner(square.block()) + Offset::new(square.bit() as i32 % 8, square.bit() as i32 / 8)
    }

    /// The top left tile of `block`.
    #[inline]
    pub fn corner(&self, block: usize) -> Point {
        self.corners[block]
    }
}
