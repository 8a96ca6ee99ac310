//! Sparse sets of squares, and sequences of such sets.

use std::ops::Range;

use crate::grid::Square;

/// Some squares of one block. A set of squares is a slice of patches of different blocks.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub block: usize,
    pub mask: u64,
}

impl From<Square> for Patch {
    fn from(square: Square) -> Self {
        Self { block: square.block(), mask: square.mask() }
    }
}

impl Patch {
    pub fn squares(self) -> impl Iterator<Item = Square> {
        let mut rest = self.mask;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| rest.trailing_zeros())?;
            rest &= rest - 1;
            Some(Square::of(self.block, bit))
        })
    }
}

#[inline]
pub fn contains(set: &[Patch], square: Square) -> bool {
    set.iter().any(|patch| patch.block == square.block() && patch.mask & square.mask() != 0)
}

pub fn count(set: &[Patch]) -> u32 {
    set.iter().map(|patch| patch.mask.count_ones()).sum()
}

/// Adds `other` to `set`. Both must have the same blocks in the same order.
#[inline]
pub fn unite(set: &mut [Patch], other: &[Patch]) {
    set.iter_mut().zip(other).for_each(|(patch, other)| patch.mask |= other.mask);
}

/// One set of squares for each step from 0, in one array.
#[derive(Clone, Debug)]
pub struct Layers {
    pub patches: Vec<Patch>,
    /// Where each layer begins, and where the last one ends.
    bounds: Vec<u32>,
}

impl Default for Layers {
    fn default() -> Self {
        Self { patches: Vec::new(), bounds: vec![0] }
    }
}

impl Layers {
    pub fn clear(&mut self) {
        self.patches.clear();
        self.bounds.truncate(1);
    }

    /// Makes a layer of the patches that were added since the last one.
    #[inline]
    pub fn close(&mut self) {
        self.bounds.push(self.patches.len() as u32);
    }

    /// The step of the last layer.
    #[inline]
    pub fn last(&self) -> u32 {
        self.bounds.len() as u32 - 2
    }

    #[inline]
    pub fn range(&self, step: u32) -> Range<usize> {
        self.bounds[step as usize] as usize..self.bounds[step as usize + 1] as usize
    }

    #[inline]
    pub fn at(&self, step: u32) -> &[Patch] {
        &self.patches[self.range(step)]
    }

    /// The layers of the step before `step`, and of `step`.
    #[inline]
    pub fn pair_mut(&mut self, step: u32) -> (&mut [Patch], &mut [Patch]) {
        let (before, now) = (self.range(step - 1), self.range(step));
        self.patches[before.start..now.end].split_at_mut(before.len())
    }

    /// Removes the last layer.
    pub fn pop(&mut self) {
        self.patches.truncate(self.range(self.last()).start);
        self.bounds.pop();
    }

    /// A copy without empty patches and spare capacity.
    pub fn compacted(&self) -> Self {
        let size = self.patches.iter().filter(|patch| patch.mask != 0).count();
        let mut copy = Self { patches: Vec::with_capacity(size), bounds: Vec::with_capacity(self.bounds.len()) };
        copy.close();
        for step in 0..=self.last() {
            copy.patches.extend(self.at(step).iter().filter(|patch| patch.mask != 0));
            copy.close();
        }
        copy
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.patches[..]) + size_of_val(&self.bounds[..])
    }
}
