//! Open lists for best-first searches, whose nodes are numbered from 0 in the order in which they are pushed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) trait OpenList: Default {
    fn clear(&mut self);

    fn push(&mut self, key: u64, node: u32);

    /// A node with the least key.
    fn pop(&mut self) -> Option<u32>;
}

/// For keys of any size. Of equals, the oldest comes first.
#[derive(Default)]
pub(crate) struct Heap(BinaryHeap<Reverse<(u64, u32)>>);

impl OpenList for Heap {
    fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    fn push(&mut self, key: u64, node: u32) {
        self.0.push(Reverse((key, node)));
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        self.0.pop().map(|Reverse((_, node))| node)
    }
}

/// For small keys, with a stack for each. Of equals, the newest comes first.
#[derive(Default)]
pub(crate) struct Buckets {
    /// By key, the top of its stack.
    tops: Vec<u32>,
    /// By node, the next one in its stack.
    below: Vec<u32>,
    lowest: usize,
}

const EMPTY: u32 = u32::MAX;

impl OpenList for Buckets {
    fn clear(&mut self) {
        self.tops.clear();
        self.below.clear();
        self.lowest = usize::MAX;
    }

    #[inline]
    fn push(&mut self, key: u64, node: u32) {
        let key = key as usize;
        if key >= self.tops.len() {
            self.tops.resize(key + 1, EMPTY);
        }
        debug_assert_eq!(node as usize, self.below.len());
        self.below.push(std::mem::replace(&mut self.tops[key], node));
        self.lowest = self.lowest.min(key);
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        self.lowest += self.tops.get(self.lowest..)?.iter().position(|&top| top != EMPTY)?;
        let top = self.tops[self.lowest];
        self.tops[self.lowest] = self.below[top as usize];
        Some(top)
    }
}
