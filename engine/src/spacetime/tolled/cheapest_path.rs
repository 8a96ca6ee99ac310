//! The path with the least sum of time and tolls, by dynamic programming over the steps.
//!
//! The agent's present path is an upper bound. A block is computed only at the steps at which a cheaper path is likely
//! to cross it.

use super::cost_table::{CostTable, INFINITE};
use super::tolls::Tolls;
use crate::grid::{Bitboard, Cell, DistanceTable, Heading, Square};
use crate::search::Random;
use crate::spacetime::backtrack::predecessor;

const OUT_OF_REACH: i32 = i32::MAX / 2;

pub struct CheapestPath<'a> {
    board: &'a Bitboard<'a>,
    table: CostTable,
    /// By step: the price of finishing then.
    endings: Vec<i32>,
    /// By step: the least price of finishing then or later. Its last entry stands for all steps beyond the horizon.
    outlook: Vec<i32>,
    /// By step: the tolls that the present path has yet to pay.
    unpaid: Vec<i32>,
}

/// What a sweep looks for.
#[derive(Clone, Copy)]
struct Aim<'a> {
    table: &'a DistanceTable<'a>,
    tolls: &'a Tolls<'a>,
    first: usize,
    target: Square,
    bound: i32,
}

impl<'a> CheapestPath<'a> {
    /// The most memory that a search and its tolls take, for paths of at most `horizon` steps.
    pub fn bytes(board: &Bitboard, horizon: usize) -> usize {
        board.count() * (horizon + 2) * (Tolls::ENTRY_BYTES + CostTable::ENTRY_BYTES)
    }

    pub fn new(board: &'a Bitboard<'a>, horizon: usize) -> Self {
        let (endings, outlook) = (vec![OUT_OF_REACH; horizon + 1], vec![OUT_OF_REACH; horizon + 2]);
        Self { board, table: CostTable::new(board, horizon), endings, outlook, unpaid: Vec::new() }
    }

    /// Replaces `path` after step `first` by a cheap one, if a step costs `step_price`. `tolls` must not count it.
    pub fn reroute(
        &mut self,
        (table, shortest): (&DistanceTable, u32),
        first: usize,
        tolls: &Tolls,
        step_price: f32,
        random: &mut Random,
        path: &mut Vec<Cell>,
    ) {
        let (board, finish) = (self.board, path.len() - 1);
        let target = board.square(path[finish]);
        self.price_endings(tolls, target, shortest as usize, step_price);
        self.unpaid.clear();
        self.unpaid.resize(finish + 1, 0);
        for step in (first..finish).rev() {
            let (from, to) = (board.square(path[step]), board.square(path[step + 1]));
            let toll = tolls.swap(from, to, step + 1) + tolls.stand(to, step + 1);
            self.unpaid[step] = self.unpaid[step + 1] + i32::from(toll);
        }
        let bound = (self.unpaid[first] + self.endings[finish]).min(i32::from(INFINITE) - 1);
        self.table.begin(board.square(path[first]), first);
        let aim = Aim { table, tolls, first, target, bound };
        if let Some(finish) = self.sweep_vectorised(aim) {
            self.trace(tolls, first..finish, random, path);
        }
    }

    /// An ending pays for its time, and for all who cross the target later. The cheapest is free.
    fn price_endings(&mut self, tolls: &Tolls, target: Square, shortest: usize, step_price: f32) {
        let (mut rest, mut least) = (0, i32::MAX);
        for step in (shortest..self.endings.len()).rev() {
            self.endings[step] = rest + (step as f32 * step_price) as i32;
            least = least.min(self.endings[step]);
            self.outlook[step] = least;
            rest += i32::from(tolls.stand(target, step));
        }
        self.outlook[..shortest].fill(0);
        self.endings[shortest..].iter_mut().zip(&mut self.outlook[shortest..]).for_each(|(ending, outlook)| {
            (*ending, *outlook) = (*ending - least, *outlook - least);
        });
    }

    /// [`Self::sweep`], compiled for the widest vectors that the processor has.
    #[allow(unsafe_code, reason = "faster than with only the vectors that every x86-64 processor has")]
    fn sweep_vectorised(&mut self, aim: Aim) -> Option<usize> {
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx512bw,avx512vl")]
            fn with_avx512(cheapest: &mut CheapestPath, aim: Aim) -> Option<usize> {
                cheapest.sweep(aim)
            }
            #[target_feature(enable = "avx2")]
            fn with_avx2(cheapest: &mut CheapestPath, aim: Aim) -> Option<usize> {
                cheapest.sweep(aim)
            }
            if is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vl") {
                // SAFETY: the processor has just been seen to have these features.
                return unsafe { with_avx512(self, aim) };
            }
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the processor has just been seen to have this feature.
                return unsafe { with_avx2(self, aim) };
            }
        }
        self.sweep(aim)
    }

    /// Fills the table, and returns the finishing step of the cheapest path within the bound.
    #[inline(always)]
    fn sweep(&mut self, Aim { table, tolls, first, target, mut bound }: Aim) -> Option<usize> {
        let (board, outlook) = (self.board, &self.outlook[..]);
        let (mut items, mut finish) = (0..1, None);
        for step in first.. {
            let toll = self.table.toll(target, step);
            if toll < INFINITE && i32::from(toll) + self.endings[step] <= bound {
                (bound, finish) = (i32::from(toll) + self.endings[step] - 1, Some(step));
            }
            // A path that must still cross the same traffic as the present one will hardly save all of its tolls.
            let allowance = bound - self.unpaid.get(step).map_or(0, |unpaid| unpaid - unpaid / 5);
            for item in items.clone() {
                let (block, (least, borders)) = (self.table.block(item, step), self.table.minima(item));
                let rate = |block: usize, toll: i16| {
                    let finish = (step + 1 + table.nearest(block) as usize).min(outlook.len() - 1);
                    (block, i32::from(toll) + outlook[finish] <= allowance)
                };
                let beside = |heading: Heading| rate(board.around(block)[heading as usize], borders[heading as usize]);
                let around = [
                    rate(block, least),
                    beside(Heading::East),
                    beside(Heading::West),
                    beside(Heading::South),
                    beside(Heading::North),
                ];
                self.table.schedule(step + 1, around);
            }
            items = items.end..self.table.make_room();
            if items.is_empty() {
                break;
            }
            for item in items.clone() {
                let block = self.table.block(item, step + 1);
                tolls.prefetch(block, step + 2);
                self.table.compute(item, block, board.around(block), tolls.at(block, step + 1));
            }
        }
        finish
    }

    /// Walks back from the target, at random among equally cheap ways.
    fn trace(&self, tolls: &Tolls, steps: std::ops::Range<usize>, random: &mut Random, path: &mut Vec<Cell>) {
        let mut cell = path[path.len() - 1];
        path.resize(steps.end + 1, cell);
        path[steps.end] = cell;
        for step in steps.rev() {
            let to = self.board.square(cell);
            let arrival = tolls.at(to.block(), step + 1);
            let swaps = Heading::ALL.map(|heading| arrival.enter(to.bit() as usize, heading));
            cell = predecessor(self.board.grid, cell, random, |before| {
                let from = self.board.square(before);
                self.table.toll(from, step) as u32
                    + from.heading(to).map_or(0, |heading| swaps[heading as usize]) as u32
            });
            path[step] = cell;
        }
    }
}
