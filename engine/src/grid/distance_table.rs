//! Distance tables of one bit per cell, for searches that keep one table for each of thousands of agents.
//!
//! A move on a grid changes the distance to a target by exactly one. So whoever knows the distance of one cell needs
//! only the distance modulo 4 of the next. Its low bit is the cell's chessboard colour, and the other is the table.

use super::{Bitboard, Cell, Heading, Point, prefetch};

/// Tells which moves lead towards a target. Its distances never exceed the true ones.
pub(crate) struct DistanceTable<'a> {
    board: &'a Bitboard<'a>,
    target: Option<Cell>,
    colour: u32,
    /// Bit 1 of each cell's distance. Empty if distances are Manhattan distances, or all 0 for want of a target.
    twos: Box<[u64]>,
    /// The least distance in each block, or `u16::MAX` if it is more.
    nearest: Box<[u16]>,
}

impl<'a> DistanceTable<'a> {
    /// The bytes that [`DistanceTable::exact`] takes.
    pub fn bytes(board: &Bitboard) -> usize {
        board.count() * (size_of::<u64>() + size_of::<u16>())
    }

    /// A distance table that takes no memory and ignores holes. Without a target, every distance is 0.
    pub fn straight(board: &'a Bitboard<'a>, target: Option<Cell>) -> Self {
        let colour = target.map_or(0, |target| board.square(target).colour());
        Self { board, target, colour, twos: Box::default(), nearest: Box::default() }
    }

    /// True distances, by a breadth-first search that expands a block at a time.
    pub fn exact(board: &'a Bitboard<'a>, target: Cell) -> Self {
        let (mut twos, mut nearest) = (vec![0; board.count()], vec![u16::MAX; board.count()]);
        let mut unseen = board.floor().to_vec();
        let (mut front, mut next) = (Front::new(board), Front::new(board));
        front.add(board.square(target).block(), board.square(target).mask(), &mut unseen);
        let mut distance = 0_u32;
        while front.length > 0 {
            let two = if distance & 2 == 0 { 0 } else { u64::MAX };
            for &block in &front.blocks[..std::mem::take(&mut front.length)] {
                let block = block as usize;
                let cells = std::mem::take(&mut front.cells[block]);
                twos[block] |= cells & two;
                nearest[block] = nearest[block].min(distance.try_into().unwrap_or(u16::MAX));
                next.add(block, Heading::widen(cells), &mut unseen);
                let around = board.around(block);
                for heading in Heading::ALL {
                    next.add(around[heading as usize], heading.across(cells), &mut unseen);
                }
            }
            std::mem::swap(&mut front, &mut next);
            distance += 1;
        }
        Self { twos: twos.into(), nearest: nearest.into(), ..Self::straight(board, Some(target)) }
    }

    /// The distance of `cell`, modulo 4.
    #[inline]
    pub fn phase(&self, cell: Cell) -> u32 {
        let square = self.board.square(cell);
        match self.twos.get(square.block()) {
            Some(word) => ((word >> square.bit()) as u32 & 1) << 1 | square.colour() ^ self.colour,
            None => self.manhattan(cell) % 4,
        }
    }

    /// Asks the processor to load the part of the table around `cell`.
    #[inline]
    pub fn prefetch(&self, cell: Cell) {
        prefetch(&self.twos, self.board.square(cell).block());
    }

    /// The distance of `cell`, given the distance `before` of the same or a neighbouring cell.
    #[inline]
    pub fn after(&self, before: u32, cell: Cell) -> u32 {
        before + (self.phase(cell) + 1).wrapping_sub(before) % 4 - 1
    }

    /// Whether the move between two neighbouring cells leads towards the target.
    #[inline]
    pub fn leads(&self, from: Cell, to: Cell) -> bool {
        (self.phase(to) + 1) % 4 == self.phase(from)
    }

    /// The distance of a cell in the target's component. This walks the whole way.
    pub fn distance(&self, cell: Cell) -> u32 {
        if self.twos.is_empty() {
            return self.manhattan(cell);
        }
        let onward = |&from: &Cell| self.board.grid.neighbours(from).iter().copied().find(|&to| self.leads(from, to));
        std::iter::successors(Some(cell), onward).count() as u32 - 1
    }

    /// No cell of `block` has a smaller distance.
    #[inline]
    pub fn nearest(&self, block: usize) -> u32 {
        self.nearest.get(block).map_or_else(|| self.nearest_straight(block), |&nearest| nearest.into())
    }

    #[cold]
    fn nearest_straight(&self, block: usize) -> u32 {
        let Point { x, y } = self.board.corner(block);
        let gap = |target: Point| Point::new(target.x.clamp(x, x + 7), target.y.clamp(y, y + 7)).manhattan(target);
        if block == 0 {
            return u16::MAX.into();
        }
        self.target.map_or(0, |target| gap(self.board.grid.point(target)))
    }

    #[cold]
    fn manhattan(&self, cell: Cell) -> u32 {
        let grid = self.board.grid;
        self.target.map_or(0, |target| grid.point(cell).manhattan(grid.point(target)))
    }
}

/// The cells at one distance, and a list of the blocks that have any.
struct Front {
    cells: Vec<u64>,
    blocks: Vec<u32>,
    length: usize,
}

impl Front {
    fn new(board: &Bitboard) -> Self {
        Self { cells: vec![0; board.count()], blocks: vec![0; board.count()], length: 0 }
    }

    #[inline]
    fn add(&mut self, block: usize, cells: u64, unseen: &mut [u64]) {
        let (fresh, known) = (cells & unseen[block], self.cells[block]);
        unseen[block] ^= fresh;
        self.cells[block] = known | fresh;
        self.blocks[self.length] = block as u32;
        self.length += usize::from((known == 0) & (fresh != 0));
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::grid::{Distances, Floor, Grid, Tile, UNREACHABLE};
    use crate::search::Random;

    fn assert_true(table: &DistanceTable, target: Cell) {
        let grid = table.board.grid;
        let distances = Distances::new(grid, target);
        for cell in grid.cells().filter(|&cell| distances.get(cell) != UNREACHABLE) {
            let distance = distances.get(cell);
            assert_eq!((table.distance(cell), table.after(distance, cell)), (distance, distance));
            assert!(table.nearest(table.board.square(cell).block()) <= distance);
            for &next in grid.neighbours(cell) {
                assert_eq!(table.after(distance, next), distances.get(next));
                assert_eq!(table.leads(cell, next), distances.get(next) < distance);
            }
        }
    }

    #[test]
    fn agrees_with_plain_breadth_first_search() {
        let mut random = Random::seed_from_u64(0);
        for _ in 0..100 {
            let (width, height) = (random.random_range(1..26), random.random_range(1..26));
            let mut floor = Floor::new(Point::new(-3, 1), width, height, Tile::Node).unwrap();
            let open = Grid::new(&floor);
            let target = Cell::new(random.random_range(0..open.size()));
            assert_true(&DistanceTable::straight(&Bitboard::new(&open), Some(target)), target);

            for cell in open.cells().filter(|&cell| cell != target && random.random_bool(0.25)) {
                floor.set(open.point(cell), Tile::Hole);
            }
            let grid = Grid::new(&floor);
            let target = grid.cell(open.point(target)).unwrap();
            assert_true(&DistanceTable::exact(&Bitboard::new(&grid), target), target);
        }
    }
}
