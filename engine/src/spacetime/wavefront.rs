//! Breadth-first search through time on bit sets: one step moves all the cells of an 8x8 block that can be reached.
//!
//! A block is computed only from the step at which the wave touches it until the target is too far from it. The work
//! does not depend on how crowded the floor is, but the tables have an entry for each block and step.

use super::backtrack::predecessor;
use super::{AgentId, PathPlanner, Query};
use crate::grid::{Bitboard, Cell, Heading, Square, prefetch};
use crate::search::Random;

/// For one block and step: the cells that may not be entered by each [`Heading`], for it would be a swap, and then the
/// cells that are taken.
type Barriers = [u64; 5];
const TAKEN: usize = 4;

/// The index in [`Barriers`] of the move between two cells, or [`TAKEN`] if they are the same.
#[inline]
fn barrier(from: Square, to: Square) -> usize {
    from.heading(to).map_or(TAKEN, |heading| heading as usize)
}

/// A block that the wave has touched.
#[derive(Clone, Copy)]
struct Awake {
    block: usize,
    /// The first entry of the block from which each [`Heading`] leads here.
    sources: [usize; 4],
    floor: u64,
    /// The borders that the wave has not touched yet.
    borders: u64,
    first: usize,
    /// After this step, the target is too far.
    last: usize,
}

pub(crate) struct Wavefront<'a> {
    board: &'a Bitboard<'a>,
    /// The number of steps, counting step 0, that the next three tables have for each block.
    span: usize,
    barriers: Vec<Barriers>,
    /// The agent on each taken cell, until its last move.
    occupants: Vec<[u16; 64]>,
    /// The cells that the agent can be on. All empty between searches.
    reached: Vec<u64>,
    /// By cell: the step from which an agent rests there, and the agent.
    resting: Vec<(u32, AgentId)>,
    awake: Vec<Awake>,
    touched: Vec<Awake>,
    is_touched: Vec<bool>,
}

impl<'a> Wavefront<'a> {
    /// The memory for paths of at most `horizon` steps, or `None` if there are too many agents.
    pub fn bytes(board: &Bitboard, agents: usize, horizon: u32) -> Option<usize> {
        let entry = size_of::<Barriers>() + size_of::<[u16; 64]>() + size_of::<u64>();
        u16::try_from(agents).ok().map(|_| board.count() * (horizon as usize + 2) * entry)
    }

    pub fn new(board: &'a Bitboard<'a>, horizon: u32) -> Self {
        // An odd span keeps the blocks from sharing cache sets.
        let span = (horizon as usize + 1) | 1;
        let entries = board.count() * span;
        Self {
            board,
            span,
            barriers: vec![[0; 5]; entries],
            occupants: vec![[0; 64]; entries],
            reached: vec![0; entries],
            resting: vec![(u32::MAX, AgentId::default()); board.grid.size()],
            awake: Vec::new(),
            touched: Vec::new(),
            // The empty block is never woken.
            is_touched: board.floor().iter().map(|&cells| cells == 0).collect(),
        }
    }

    /// The barriers of `block` from `step` on.
    fn future(&self, block: usize, step: usize) -> &[Barriers] {
        &self.barriers[block * self.span + step..(block + 1) * self.span]
    }

    /// Applies `change` to the word and bit of each barrier that `path` makes.
    #[inline]
    fn mark(&mut self, path: &[Cell], change: impl Fn(&mut u64, u64)) {
        let board = self.board;
        let mut from = board.square(path[0]);
        for (step, &cell) in path.iter().enumerate() {
            let to = board.square(cell);
            change(&mut self.barriers[to.block() * self.span + step][TAKEN], to.mask());
            change(&mut self.barriers[from.block() * self.span + step][barrier(to, from)], from.mask());
            from = to;
        }
    }

    /// Applies `change` to the word and bit of `cell` from `step` on.
    #[inline]
    fn mark_rest(&mut self, cell: Cell, step: u32, change: impl Fn(&mut u64, u64)) {
        let square = self.board.square(cell);
        for barriers in &mut self.barriers[square.block() * self.span..][step as usize..self.span] {
            change(&mut barriers[TAKEN], square.mask());
        }
    }

    fn wake(&mut self, query: &Query, block: usize, first: usize) {
        let last = query.limit.saturating_sub(query.distances.nearest(block)) as usize;
        if last >= first && !std::mem::replace(&mut self.is_touched[block], true) {
            let borders = Heading::ALL.iter().fold(0, |all, heading| all | heading.border());
            let [east, west, south, north] = self.board.around(block).map(|block| block * self.span);
            let awake = Awake {
                block,
                sources: [west, east, north, south],
                floor: self.board.floor()[block],
                borders,
                first,
                last,
            };
            self.awake.push(awake);
            self.touched.push(awake);
        }
    }

    /// Wakes the blocks beyond those borders of an awake block that `cells` touch.
    fn spill(&mut self, query: &Query, index: usize, cells: u64, step: usize) {
        let block = self.awake[index].block;
        let mut borders = 0;
        for heading in Heading::ALL {
            let beside = self.board.around(block)[heading as usize];
            if cells & heading.border() != 0 {
                self.wake(query, beside, step.max(1));
            } else if !self.is_touched[beside] {
                borders |= heading.border();
            }
        }
        self.awake[index].borders &= borders;
    }

    /// Computes the cells that can be reached at `step`, and returns whether there are any.
    fn advance(&mut self, query: &Query, step: usize) -> bool {
        let (mut index, mut any) = (0, 0);
        while let Some(awake) = self.awake.get(index) {
            if step > awake.last {
                self.awake.swap_remove(index);
                continue;
            }
            let entry = awake.block * self.span + step;
            prefetch(&self.barriers, entry + 3);
            prefetch(&self.reached, entry + 4);
            let (barriers, own) = (&self.barriers[entry], self.reached[entry - 1]);
            let enter = |heading: Heading| {
                (heading.within(own) | heading.across(self.reached[awake.sources[heading as usize] + step - 1]))
                    & !barriers[heading as usize]
            };
            let moved = enter(Heading::East) | enter(Heading::West) | enter(Heading::South) | enter(Heading::North);
            let cells = (own | moved) & awake.floor & !barriers[TAKEN];
            self.reached[entry] = cells;
            any |= cells;
            if cells & awake.borders != 0 {
                self.spill(query, index, cells, step);
            }
            index += 1;
        }
        any != 0
    }

    /// A cell that is reached at `step` and on which an agent without a target can stay.
    fn refuge(&self, step: usize) -> Option<Cell> {
        self.awake.iter().find_map(|&Awake { block, .. }| {
            let spared = |cells: u64, barriers: &Barriers| Some(cells & !barriers[TAKEN]).filter(|&cells| cells != 0);
            let cells = self.future(block, step).iter().try_fold(self.reached[block * self.span + step], spared)?;
            self.board.cell(Square::of(block, cells.trailing_zeros()))
        })
    }

    #[inline]
    fn is_reached(&self, square: Square, step: usize) -> bool {
        self.reached[square.block() * self.span + step] & square.mask() != 0
    }

    /// Walks back through the reached cells, at random.
    fn trace(&self, mut cell: Cell, finish: usize, random: &mut Random, path: &mut Vec<Cell>) {
        let board = self.board;
        path.clear();
        path.resize(finish + 1, cell);
        for step in (0..finish).rev() {
            let to = board.square(cell);
            let barriers = &self.barriers[to.block() * self.span + step + 1];
            cell = predecessor(board.grid, cell, random, |before| {
                let from = board.square(before);
                u32::from(!self.is_reached(from, step) | (barriers[barrier(from, to)] & to.mask() != 0))
            });
            path[step] = cell;
        }
    }

    /// Spreads the wave until it can stop for good. Returns the last step that was computed, and the cell to stop on.
    fn spread(&mut self, query: &Query, earliest: usize) -> (usize, Option<Cell>) {
        let start = self.board.square(query.start);
        self.reached[start.block() * self.span] = start.mask();
        self.wake(query, start.block(), 0);
        self.spill(query, 0, start.mask(), 0);
        let mut step = 0;
        loop {
            let end = match query.target {
                _ if step < earliest => None,
                Some(target) => self.is_reached(self.board.square(target), step).then_some(target),
                None => self.refuge(step),
            };
            if end.is_some() || step == query.limit as usize || !self.advance(query, step + 1) {
                return (step, end);
            }
            step += 1;
        }
    }

    fn search(&mut self, query: &Query, earliest: u32, random: &mut Random, path: &mut Vec<Cell>) -> bool {
        let (step, end) = self.spread(query, earliest as usize);
        if let Some(end) = end {
            self.trace(end, step, random, path);
        }
        self.awake.clear();
        for Awake { block, first, last, .. } in self.touched.drain(..) {
            self.is_touched[block] = false;
            self.reached[block * self.span..][first..=last.min(step + 1)].fill(0);
        }
        end.is_some()
    }
}

impl PathPlanner for Wavefront<'_> {
    fn reserve(&mut self, agent: AgentId, path: &[Cell]) {
        self.mark(path, |word, bit| *word |= bit);
        for (step, &cell) in path.iter().enumerate() {
            let square = self.board.square(cell);
            self.occupants[square.block() * self.span + step][square.bit() as usize] = agent.index() as u16;
        }
        self.close(agent, path[path.len() - 1], path.len() as u32 - 1);
    }

    fn release(&mut self, path: &[Cell]) {
        self.mark(path, |word, bit| *word &= !bit);
        self.open(path[path.len() - 1], path.len() as u32 - 1);
    }

    fn close(&mut self, agent: AgentId, cell: Cell, step: u32) {
        self.mark_rest(cell, step, |word, bit| *word |= bit);
        self.resting[cell] = (step, agent);
    }

    fn open(&mut self, cell: Cell, step: u32) {
        self.mark_rest(cell, step, |word, bit| *word &= !bit);
        self.resting[cell].0 = u32::MAX;
    }

    #[inline]
    fn occupant(&self, cell: Cell, step: u32) -> Option<AgentId> {
        let square = self.board.square(cell);
        let entry = square.block() * self.span + (step as usize).min(self.span - 1);
        (self.barriers[entry][TAKEN] & square.mask() != 0).then(|| match self.resting[cell] {
            (since, agent) if since <= step => agent,
            _ => AgentId::new(self.occupants[entry][square.bit() as usize].into()),
        })
    }

    fn free_from(&self, cell: Cell) -> u32 {
        let square = self.board.square(cell);
        match self.future(square.block(), 0).iter().rposition(|barriers| barriers[TAKEN] & square.mask() != 0) {
            Some(last) if last + 1 == self.span => u32::MAX,
            last => last.map_or(0, |last| last as u32 + 1),
        }
    }

    fn route(&mut self, query: Query, random: &mut Random, path: &mut Vec<Cell>) -> bool {
        let query = Query { limit: query.limit.min(self.span as u32 - 1), ..query };
        let earliest = self.earliest_end(query);
        earliest <= query.limit && self.search(&query, earliest, random, path)
    }
}
