//! The low level of a negotiation: the cheapest path among the tolls of a crowd.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use divan::Bencher;
use rand::SeedableRng;

use crate::grid::{Bitboard, Cell, DistanceTable, Distances, Grid};
use crate::search::Random;
use crate::spacetime::tolled::{CheapestPath, Tolls};
use crate::{racks, trips};

const SIDE: u32 = 66;
const HORIZON: usize = 180;
const CROWD: usize = 800;
const REROUTED: usize = 50;
/// A collision costs four steps, as it does halfway through a negotiation.
const STEP_PRICE: u32 = 8;

/// The tolls of a crowd on shortest paths, and the shortest paths of some more agents.
fn crowd<'a>(grid: &Grid, board: &'a Bitboard<'a>) -> (Tolls<'a>, Vec<Vec<Cell>>) {
    let shortest = |[start, target]: [Cell; 2]| {
        let table = DistanceTable::exact(board, target);
        let onward = |&from: &Cell| grid.neighbours(from).iter().copied().find(|&to| table.leads(from, to));
        std::iter::successors(Some(start), onward).collect()
    };
    let mut paths: Vec<Vec<Cell>> = trips(grid, REROUTED + CROWD).into_iter().map(shortest).collect();
    let mut tolls = Tolls::new(board, HORIZON);
    paths.drain(REROUTED..).for_each(|path| tolls.add(&path));
    (tolls, paths)
}

#[divan::bench(sample_count = 10)]
fn bit_parallel(bencher: Bencher) {
    let grid = racks(SIDE);
    let board = Bitboard::new(&grid);
    let (tolls, paths) = crowd(&grid, &board);
    let tables: Vec<_> = paths.iter().map(|path| DistanceTable::exact(&board, path[path.len() - 1])).collect();
    let (mut search, mut random) = (CheapestPath::new(&board, HORIZON), Random::seed_from_u64(0));
    bencher.with_inputs(|| paths.clone()).bench_local_refs(|paths| {
        for (path, table) in paths.iter_mut().zip(&tables) {
            search.reroute((table, path.len() as u32 - 1), 0, &tolls, STEP_PRICE as f32, &mut random, path);
        }
    });
}

#[divan::bench(sample_count = 10)]
fn plain(bencher: Bencher) {
    let grid = racks(SIDE);
    let board = Bitboard::new(&grid);
    let (tolls, paths) = crowd(&grid, &board);
    let tasks: Vec<_> = paths.iter().map(|path| (path[0], Distances::new(&grid, path[path.len() - 1]))).collect();
    let mut prices = vec![u32::MAX; grid.size() * (HORIZON + 1)];
    let mut least = |(start, to_target): &(Cell, Distances)| a_star(&board, &tolls, *start, to_target, &mut prices);
    bencher.bench_local(|| tasks.iter().filter_map(&mut least).sum::<u32>());
}

/// The least price, by A* over cells and steps. `prices` has an entry for each, and is left as it was.
fn a_star(board: &Bitboard, tolls: &Tolls, start: Cell, to_target: &Distances, prices: &mut [u32]) -> Option<u32> {
    let (mut open, mut touched) = (BinaryHeap::from([(Reverse(0), 0, start, 0)]), Vec::new());
    let mut best = u32::MAX;
    while let Some((_, price, cell, step)) = open.pop().filter(|&(Reverse(estimate), ..)| estimate < best) {
        let from = board.square(cell);
        if price > prices[step * board.grid.size() + cell.index()] {
            continue;
        }
        if to_target.get(cell) == 0 {
            best = best.min(price + (step + 1..=HORIZON).map(|later| tolls.stand(from, later) as u32).sum::<u32>());
        }
        for &next in board.grid.neighbours(cell).iter().chain([&cell]).filter(|_| step < HORIZON) {
            let (to, entry) = (board.square(next), (step + 1) * board.grid.size() + next.index());
            let price = price + STEP_PRICE + (tolls.swap(from, to, step + 1) + tolls.stand(to, step + 1)) as u32;
            if price < prices[entry] {
                prices[entry] = price;
                touched.push(entry);
                open.push((Reverse(price + STEP_PRICE * to_target.get(next)), price, next, step + 1));
            }
        }
    }
    touched.into_iter().for_each(|entry| prices[entry] = u32::MAX);
    (best < u32::MAX).then_some(best)
}
