//! Best-first search of the constraint tree, for the least sum of costs.
//!
//! A search that lasts is shared out: each thread gets a copy of the tree and its part of the open nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

use super::branching::Branching;
use super::expansion::Expander;
use super::tree::{Child, NodeId};
use crate::spacetime::constrained::Halt;

/// The bound of a part that holds no plan cheaper than the best one known.
const SETTLED: u64 = u64::MAX;

/// Returns whether the tree was searched to its end.
pub(super) fn search(mut cbs: Expander, mut root: Child) -> Result<bool, Halt> {
    let (search, parameters) = (cbs.low_level.search, cbs.parameters);
    if !cbs.estimate(&mut root)? {
        return Ok(true);
    }
    let mut whole = Part { cbs, open: BinaryHeap::new(), branching: Branching::default() };
    whole.add(root);
    let threads = search.threads().min(parameters.threads);
    while threads == 1 || whole.open.len() < threads * parameters.nodes_per_thread {
        match whole.bound() {
            SETTLED => return Ok(true),
            bound => search.prove_bound(bound),
        }
        whole.expand()?;
    }

    log::debug!("cbs shares {} open nodes among {threads} threads", whole.open.len());
    let bounds: Vec<_> = (0..threads).map(|_| AtomicU64::new(whole.bound())).collect();
    let least = || bounds.iter().fold(SETTLED, |least, bound| least.min(bound.load(SeqCst)));
    let whole = std::sync::Mutex::new(whole);
    search.with_threads(threads).on_all_threads(|thread| {
        let mut part = whole.lock().expect("copying does not panic").part(thread, threads);
        loop {
            let bound = part.bound();
            bounds[thread].store(bound, SeqCst);
            match least() {
                SETTLED => {}
                least => search.prove_bound(least),
            }
            if bound == SETTLED || part.expand().is_err() {
                return;
            }
        }
    });
    Ok(least() == SETTLED)
}

/// The bound, what the heuristic expects to be paid yet, and the collisions. Among equals the newest node comes first.
type Rank = (u64, u64, usize);

/// Some of the open nodes, with all that it takes to search below them.
#[derive(Clone)]
struct Part<'a> {
    cbs: Expander<'a>,
    open: BinaryHeap<(Reverse<Rank>, NodeId)>,
    branching: Branching,
}

impl Part<'_> {
    fn add(&mut self, child: Child) {
        let score = child.score;
        let rank = (score.bound, score.bound - score.least, score.collisions);
        self.open.push((Reverse(rank), self.cbs.tree.add(child)));
    }

    fn bound(&self) -> u64 {
        let best = self.cbs.low_level.search.cost().map_or(SETTLED, |cost| cost.whole());
        self.open.peek().map(|&(Reverse((bound, ..)), _)| bound).filter(|&bound| bound < best).unwrap_or(SETTLED)
    }

    fn expand(&mut self) -> Result<(), Halt> {
        let Some((_, node)) = self.open.pop() else { return Ok(()) };
        self.cbs.visit(node)?;
        if self.cbs.tree.collisions().is_empty() {
            self.cbs.offer();
        } else {
            self.branching.children(&mut self.cbs)?.into_iter().for_each(|child| self.add(child));
        }
        Ok(())
    }

    /// A copy with every `parts`-th of the open nodes.
    fn part(&self, index: usize, parts: usize) -> Self {
        let mut part = self.clone();
        part.open = part.open.into_sorted_vec().into_iter().skip(index).step_by(parts).collect();
        part.cbs.limits.memory /= parts;
        part
    }
}
