//! The hot loops: one step in time, for 64 squares at once.

use super::layers::Patch;
use crate::grid::Heading::{self, East, North, South, West};
use crate::grid::{Bitboard, Square};

/// A step from one square to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: Square,
    pub to: Square,
}

impl Move {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }
}

/// Holds a set for a moment, to look squares up in constant time.
#[derive(Clone)]
pub struct Lookup<'a> {
    board: &'a Bitboard<'a>,
    masks: Vec<u64>,
}

impl Lookup<'_> {
    #[inline]
    pub fn load(&mut self, set: &[Patch]) {
        set.iter().for_each(|patch| self.masks[patch.block] |= patch.mask);
    }

    #[inline]
    pub fn unload(&mut self, set: &[Patch]) {
        set.iter().for_each(|patch| self.masks[patch.block] = 0);
    }

    #[inline]
    pub fn has(&self, square: Square) -> bool {
        self.masks[square.block()] & square.mask() != 0
    }

    /// Takes `squares` out of `set`.
    #[inline]
    pub fn subtract(&mut self, set: &mut [Patch], squares: impl Iterator<Item = Square>) {
        self.load(set);
        squares.for_each(|square| self.masks[square.block()] &= !square.mask());
        set.iter_mut().for_each(|patch| patch.mask = std::mem::take(&mut self.masks[patch.block]));
    }

    /// Keeps of `to` what an agent in `from` can reach in one step, if it makes none of the `banned` moves.
    #[inline]
    pub fn narrow(&mut self, from: &[Patch], to: &mut [Patch], banned: impl Iterator<Item = Move> + Clone) {
        self.load(from);
        let masks = &self.masks[..];
        for Patch { block, mask } in to.iter_mut() {
            let [east, west, south, north] = self.board.around(*block);
            let sideways = East.across(masks[west]) | West.across(masks[east]);
            *mask &= Heading::widen(masks[*block]) | sideways | South.across(masks[north]) | North.across(masks[south]);
        }
        for square in self.cut_off(banned) {
            to.iter_mut().filter(|patch| patch.block == square.block()).for_each(|patch| patch.mask &= !square.mask());
        }
        self.unload(from);
    }

    /// The squares that only `banned` moves lead to from the set.
    #[inline]
    fn cut_off(&self, banned: impl Iterator<Item = Move> + Clone) -> impl Iterator<Item = Square> {
        banned.clone().filter(|ban| self.has(ban.from) && !self.has(ban.to)).map(|ban| ban.to).filter(move |&to| {
            let leads_there = |from| self.has(from) && !banned.clone().any(|ban| ban == Move { from, to });
            !self.board.adjacent(to).into_iter().any(leads_there)
        })
    }
}

/// Builds a set, and is cleared in the time it took to fill. It may spill over walls until it is drained.
#[derive(Clone)]
pub struct Frontier<'a> {
    pub board: &'a Bitboard<'a>,
    pub lookup: Lookup<'a>,
    masks: Vec<u64>,
    /// The first `used` are the blocks that were added to.
    blocks: Vec<u32>,
    used: usize,
}

impl<'a> Frontier<'a> {
    pub fn new(board: &'a Bitboard) -> Self {
        let size = board.count();
        let lookup = Lookup { board, masks: vec![0; size] };
        Self { board, lookup, masks: vec![0; size], blocks: vec![0; size + 1], used: 0 }
    }

    /// Adds `set`. Nothing may have been removed since the frontier was last drained.
    #[inline]
    pub fn add(&mut self, set: &[Patch]) {
        self.add_with(set, |patch| [patch]);
    }

    /// Adds `set` and all squares next to it.
    #[inline]
    pub fn spread(&mut self, set: &[Patch]) {
        let board = self.board;
        self.add_with(set, |Patch { block, mask }| {
            let [east, west, south, north] = board.around(block);
            [
                Patch { block, mask: Heading::widen(mask) },
                Patch { block: west, mask: West.across(mask) },
                Patch { block: east, mask: East.across(mask) },
                Patch { block: north, mask: North.across(mask) },
                Patch { block: south, mask: South.across(mask) },
            ]
        });
    }

    #[inline]
    fn add_with<const N: usize>(&mut self, set: &[Patch], parts: impl Fn(Patch) -> [Patch; N]) {
        let (masks, blocks, mut used) = (&mut self.masks[..], &mut self.blocks[..], self.used);
        for &patch in set {
            for Patch { block, mask } in parts(patch) {
                // Without a branch, which would be mispredicted half of the time.
                let old = masks[block];
                blocks[used] = block as u32;
                used += usize::from((old == 0) & (mask != 0));
                masks[block] = old | mask;
            }
        }
        self.used = used;
    }

    /// Adds where an agent in `set` can be one step later, if it makes none of the `banned` moves.
    #[inline]
    pub fn advance(&mut self, set: &[Patch], banned: impl Iterator<Item = Move> + Clone) {
        self.spread(set);
        if banned.clone().next().is_some() {
            self.lookup.load(set);
            self.lookup.cut_off(banned).for_each(|square| self.masks[square.block()] &= !square.mask());
            self.lookup.unload(set);
        }
    }

    #[inline]
    pub fn remove(&mut self, square: Square) {
        self.masks[square.block()] &= !square.mask();
    }

    /// Removes everything but `square`.
    pub fn isolate(&mut self, square: Square) {
        for &block in &self.blocks[..self.used] {
            self.masks[block as usize] &= if block as usize == square.block() { square.mask() } else { 0 };
        }
    }

    /// Appends what is both in the frontier and in the dense set `within` to `set`, and clears the frontier.
    #[inline]
    pub fn drain(&mut self, within: &[u64], set: &mut Vec<Patch>) {
        let mut end = set.len();
        set.resize(end + self.used, Patch { block: 0, mask: 0 });
        for &block in &self.blocks[..std::mem::take(&mut self.used)] {
            let block = block as usize;
            let mask = std::mem::take(&mut self.masks[block]) & within[block];
            set[end] = Patch { block, mask };
            end += usize::from(mask != 0);
        }
        set.truncate(end);
    }
}
