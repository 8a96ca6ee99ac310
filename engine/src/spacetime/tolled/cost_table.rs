//! The least tolls for getting to each cell at each step, computed for the 64 cells of a block at once.

use super::tolls::TollsAt;
use crate::grid::{Bitboard, Heading, Square};

pub const INFINITE: i16 = i16::MAX;

/// A value for each cell of a block.
type Costs = [i16; 64];

/// All ones on the cells that a move by each [`Heading`] enters from another block.
static ENTRANCES: [Costs; 4] = {
    let mut entries = [[0; 64]; 4];
    let mut index = 0;
    while index < 4 * 64 {
        entries[index / 64][index % 64] = -((Heading::ALL[index / 64].across(u64::MAX) >> (index % 64) & 1) as i16);
        index += 1;
    }
    entries
};

/// The table of one search. Each step has an entry for the few blocks that were scheduled, and is infinite elsewhere.
pub struct CostTable {
    blocks: usize,
    /// By block: infinite on holes, and otherwise 0.
    holes: Vec<Costs>,
    /// Entries are read at an offset, so each needs one before it and one behind it. Entry 1 is all infinite, and the
    /// entry of the first item of the agenda is entry 2.
    entries: Vec<Costs>,
    /// By step and block: the number of its entry, less one.
    numbers: Vec<u32>,
    /// The step and block of each scheduled entry, as an index of `numbers`.
    agenda: Vec<u32>,
    scheduled: usize,
}

impl CostTable {
    /// The most memory for each block and step.
    pub const ENTRY_BYTES: usize = size_of::<Costs>() + 2 * size_of::<u32>();

    pub fn new(board: &Bitboard, horizon: usize) -> Self {
        let costs = |&floor: &u64| std::array::from_fn(|bit| if floor >> bit & 1 == 0 { INFINITE } else { 0 });
        Self {
            blocks: board.count(),
            holes: board.floor().iter().map(costs).collect(),
            entries: Vec::new(),
            numbers: vec![0; board.count() * (horizon + 2)],
            agenda: vec![0; board.count() * (horizon + 2)],
            scheduled: 0,
        }
    }

    /// Forgets the last search, and begins one on `start` at `step`.
    pub fn begin(&mut self, start: Square, step: usize) {
        self.agenda[..self.scheduled].iter().for_each(|&key| self.numbers[key as usize] = 0);
        self.scheduled = 0;
        self.schedule(step, [(start.block(), true)]);
        self.make_room();
        self.entries[2] = [INFINITE; 64];
        self.entries[2][start.bit() as usize] = 0;
    }

    /// Makes room for the scheduled entries, and returns their number.
    #[inline(always)]
    pub fn make_room(&mut self) -> usize {
        if self.entries.len() < self.scheduled + 3 {
            self.entries.resize(self.scheduled + 3, [INFINITE; 64]);
        }
        self.scheduled
    }

    /// Puts the blocks that are wanted on the agenda for `step`, unless they are on it.
    #[inline(always)]
    pub fn schedule<const N: usize>(&mut self, step: usize, blocks: [(usize, bool); N]) {
        let (numbers, agenda, mut scheduled) = (&mut self.numbers[..], &mut self.agenda[..], self.scheduled);
        for (block, wanted) in blocks {
            let key = step * self.blocks + block;
            let is_new = u32::from(wanted & (numbers[key] == 0));
            numbers[key] += is_new * (scheduled as u32 + 1);
            agenda[scheduled] = key as u32;
            scheduled += is_new as usize;
        }
        self.scheduled = scheduled;
    }

    /// The block of an item of the agenda for `step`.
    #[inline(always)]
    pub fn block(&self, item: usize, step: usize) -> usize {
        self.agenda[item] as usize - step * self.blocks
    }

    #[inline(always)]
    pub fn toll(&self, square: Square, step: usize) -> i16 {
        self.entries[self.numbers[step * self.blocks + square.block()] as usize + 1][square.bit() as usize]
    }

    /// The entry of `key`, moved so that each cell shows the value of the cell `offset` further on.
    #[inline(always)]
    fn shifted(&self, key: usize, offset: isize) -> &[i16] {
        let first = ((self.numbers[key] as usize + 1) * 64).wrapping_add_signed(offset);
        &self.entries.as_flattened()[first..first + 64]
    }

    /// Computes the entry of an item of the agenda from those of the step before.
    #[inline(always)]
    pub fn compute(&mut self, item: usize, block: usize, around: [usize; 4], tolls: TollsAt) {
        let before = self.agenda[item] as usize - self.blocks;
        let [east, west, south, north] = around.map(|other| before - block + other);
        let sources = [
            (self.shifted(before, -1), self.shifted(west, 7)),
            (self.shifted(before, 1), self.shifted(east, -7)),
            (self.shifted(before, -8), self.shifted(north, 56)),
            (self.shifted(before, 8), self.shifted(south, -56)),
        ];
        let (own, holes, mut costs) = (self.shifted(before, 0), &self.holes[block], [0; 64]);
        for bit in 0..64 {
            let mut least = own[bit];
            for heading in Heading::ALL {
                let ((inside, outside), entrance) = (sources[heading as usize], ENTRANCES[heading as usize][bit]);
                let from = inside[bit] & !entrance | outside[bit] & entrance;
                least = least.min(from.saturating_add(tolls.enter(bit, heading)));
            }
            costs[bit] = least.saturating_add(tolls.stand(bit)) | holes[bit];
        }
        self.entries[item + 2] = costs;
    }

    /// The least value of an item's entry, and the least on the border of each [`Heading`].
    #[inline(always)]
    pub fn minima(&self, item: usize) -> (i16, [i16; 4]) {
        #[inline(always)]
        fn fold<const N: usize>(values: &[i16]) -> [i16; N] {
            std::array::from_fn(|index| values[index].min(values[index + N]))
        }
        let least = |row: &[i16]| row.iter().fold(u16::MAX, |least, &toll| least.min(toll as u16)) as i16;
        let costs = &self.entries[item + 2];
        let columns = std::hint::black_box(fold::<8>(&fold::<16>(&fold::<32>(costs))));
        (least(&columns), [columns[7], columns[0], least(&costs[56..]), least(&costs[..8])])
    }
}
