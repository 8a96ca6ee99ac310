//! What it costs to be on each cell at each step, given the paths of the others and the collisions of the past.

use crate::grid::{Bitboard, Cell, Heading, Square, prefetch};

/// The toll for one collision. All other prices are set against it.
pub const COLLISION: i16 = 32;
/// No path is this long.
pub const NEVER: i16 = i16::MAX;

/// One block at one step. The counters wrap, but those of the earliest collision cannot: at most five agents meet.
#[derive(Clone)]
#[repr(align(64))]
struct BlockTolls {
    /// The number of agents on each cell, up to and with their last move.
    visitors: [u8; 64],
    /// The toll that past collisions have left on each cell.
    history: [u8; 64],
    /// Two bits for each [`Heading`]: the number of agents with which a move onto the cell would swap.
    oncoming: [u8; 64],
    /// What past swaps add to the toll for a swap.
    swap_history: [u8; 64],
}

/// The tolls of one block at one step, by the bit of the cell.
#[derive(Clone, Copy)]
pub struct TollsAt<'a> {
    entry: &'a BlockTolls,
    last_moves: &'a [i16; 64],
    step: i16,
}

impl TollsAt<'_> {
    #[inline(always)]
    fn agents(self, bit: usize) -> i16 {
        i16::from(self.entry.visitors[bit]) + i16::from(self.step > self.last_moves[bit])
    }

    /// The toll for being on the cell.
    #[inline(always)]
    pub fn stand(self, bit: usize) -> i16 {
        self.agents(bit) * COLLISION + i16::from(self.entry.history[bit])
    }

    /// The further toll for getting there by `heading`.
    #[inline(always)]
    pub fn enter(self, bit: usize, heading: Heading) -> i16 {
        let toll = COLLISION + i16::from(self.entry.swap_history[bit]);
        if self.entry.oncoming[bit] & 3 << (2 * heading as u8) == 0 { 0 } else { toll }
    }
}

pub struct Tolls<'a> {
    board: &'a Bitboard<'a>,
    /// The number of steps, counting step 0, that each block has.
    span: usize,
    entries: Vec<BlockTolls>,
    /// By entry: whether it may have any history.
    blamed: Vec<bool>,
    /// By block and cell: the step after which an agent rests there.
    last_moves: Vec<[i16; 64]>,
}

impl<'a> Tolls<'a> {
    /// The memory for each block and step.
    pub const ENTRY_BYTES: usize = size_of::<BlockTolls>() + 1;

    pub fn new(board: &'a Bitboard<'a>, horizon: usize) -> Self {
        let empty = BlockTolls { visitors: [0; 64], history: [0; 64], oncoming: [0; 64], swap_history: [0; 64] };
        let span = (horizon + 1) | 1;
        let (entries, blamed) = (vec![empty; board.count() * span], vec![false; board.count() * span]);
        Self { board, span, entries, blamed, last_moves: vec![[NEVER; 64]; board.count()] }
    }

    #[inline(always)]
    pub fn at(&self, block: usize, step: usize) -> TollsAt<'_> {
        TollsAt {
            entry: &self.entries[block * self.span + step],
            last_moves: &self.last_moves[block],
            step: step as i16,
        }
    }

    /// Asks the processor to load tolls that will soon be read.
    #[inline(always)]
    pub fn prefetch(&self, block: usize, step: usize) {
        prefetch(&self.entries, block * self.span + step);
    }

    /// The toll for the move that ends on `to` at `step`, without that for being there.
    #[inline]
    pub fn swap(&self, from: Square, to: Square, step: usize) -> i16 {
        from.heading(to).map_or(0, |heading| self.at(to.block(), step).enter(to.bit() as usize, heading))
    }

    /// The toll for being on `square` at `step`.
    #[inline]
    pub fn stand(&self, square: Square, step: usize) -> i16 {
        self.at(square.block(), step).stand(square.bit() as usize)
    }

    /// Counts an agent along `path`, and then on its last cell.
    pub fn add(&mut self, path: &[Cell]) {
        self.count(path, 1, path.len() as i16 - 1);
    }

    pub fn remove(&mut self, path: &[Cell]) {
        self.count(path, -1, NEVER);
    }

    fn count(&mut self, path: &[Cell], sign: i8, last_move: i16) {
        let Some(&start) = path.first() else { return };
        let mut from = self.board.square(start);
        for (step, &cell) in path.iter().enumerate() {
            let to = self.board.square(cell);
            let visitors = &mut self.entries[to.block() * self.span + step].visitors[to.bit() as usize];
            *visitors = visitors.wrapping_add_signed(sign);
            let oncoming = &mut self.entries[from.block() * self.span + step].oncoming[from.bit() as usize];
            *oncoming = oncoming.wrapping_add_signed(to.heading(from).map_or(0, |back| sign << (2 * back as u8)));
            from = to;
        }
        self.last_moves[from.block()][from.bit() as usize] = last_move;
    }

    /// Raises the tolls by `rise` wherever a counted path collides before its end, and calls `report` for each such
    /// place: with the cell, if another agent rests there.
    pub fn blame(&mut self, path: &[Cell], rise: u8, mut report: impl FnMut(Option<Cell>)) {
        let mut from = self.board.square(path[0]);
        for (step, &cell) in path.iter().enumerate() {
            let to = self.board.square(cell);
            let (entry, bit) = (to.block() * self.span + step, to.bit() as usize);
            let (swaps, meets) = (self.swap(from, to, step) > 0, self.at(to.block(), step).agents(bit) > 1);
            if swaps | meets {
                let rests = step as i16 > self.last_moves[to.block()][bit];
                let BlockTolls { history, swap_history, .. } = &mut self.entries[entry];
                // The resting agent does not come by to add its own share.
                history[bit] = history[bit].saturating_add(rise * (u8::from(meets) + u8::from(rests)));
                swap_history[bit] = swap_history[bit].saturating_add(2 * rise * u8::from(swaps));
                self.blamed[entry] = true;
                report(rests.then_some(cell));
            }
            from = to;
        }
    }

    /// Lowers all tolls that the past has left by one.
    pub fn forgive(&mut self) {
        for (entry, blamed) in self.entries.iter_mut().zip(&mut self.blamed).filter(|(_, blamed)| **blamed) {
            let mut left = 0;
            for toll in entry.history.iter_mut().chain(&mut entry.swap_history) {
                *toll = toll.saturating_sub(1);
                left |= *toll;
            }
            *blamed = left != 0;
        }
    }
}
