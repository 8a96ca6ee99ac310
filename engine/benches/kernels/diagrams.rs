//! The low level of CBS: all cheapest paths of an agent that may not stop until some steps after it could.

use divan::Bencher;

use crate::grid::{Bitboard, Cell, Distances, Grid};
use crate::spacetime::constrained::{BreadthFirst, Constraint, Constraints, Destination, Trip, Watch, layers};
use crate::{racks, trips};

const SIDE: u32 = 130;
const TRIPS: usize = 50;
const DELAYS: [u32; 2] = [1, 8];

#[divan::bench(args = DELAYS, sample_count = 10)]
fn bit_parallel(bencher: Bencher, delay: u32) {
    let grid = racks(SIDE);
    let board = Bitboard::new(&grid);
    let mut search = BreadthFirst::new(&board, Watch::new(&|| false));
    let prepare = |&trip: &[Cell; 2]| {
        let [start, target] = trip.map(|cell| board.square(cell));
        let destination = Destination::new(&[target.into()], &[start], &mut search.frontier, &mut search.watch);
        (start, target, destination.unwrap())
    };
    let tasks: Vec<_> = trips(&grid, TRIPS).iter().map(prepare).collect();
    let mut size = |&(start, target, ref destination): &(_, _, Destination)| {
        let (earliest, mut constraints) = (destination.distances[0] + delay, Constraints::default());
        constraints.add(Constraint::NoStopBy(target, earliest - 1));
        let mdd = search.cheapest(Trip { start, destination, constraints: &constraints, earliest });
        layers::count(&mdd.unwrap().unwrap().layers.patches) as usize
    };
    for (task, [start, target]) in tasks.iter().zip(trips(&grid, TRIPS)) {
        assert_eq!(size(task), by_cells(&grid, start, &Distances::new(&grid, target), delay));
    }
    bencher.bench_local(|| tasks.iter().map(&mut size).sum::<usize>());
}

#[divan::bench(args = DELAYS, sample_count = 10)]
fn plain(bencher: Bencher, delay: u32) {
    let grid = racks(SIDE);
    let tasks: Vec<_> = trips(&grid, TRIPS).iter().map(|&[start, end]| (start, Distances::new(&grid, end))).collect();
    bencher.bench(|| tasks.iter().map(|(start, to_end)| by_cells(&grid, *start, to_end, delay)).sum::<usize>());
}

/// The size of the diagram, by a pass forwards and one back. It is told the cost, which the kernel has to find.
fn by_cells(grid: &Grid, start: Cell, to_target: &Distances, delay: u32) -> usize {
    let cost = to_target.get(start) + delay;
    let moves = |cell: Cell| grid.neighbours(cell).iter().copied().chain([cell]);
    let (mut layers, mut seen_at) = (vec![vec![start]], vec![u32::MAX; grid.size()]);
    for step in 1..=cost {
        let mut layer = Vec::new();
        for next in layers[step as usize - 1].iter().flat_map(|&cell| moves(cell)) {
            if step + to_target.get(next) <= cost && std::mem::replace(&mut seen_at[next], step) != step {
                layer.push(next);
            }
        }
        layers.push(layer);
    }
    seen_at.fill(u32::MAX);
    for step in (1..=cost).rev() {
        layers[step as usize].iter().for_each(|&cell| seen_at[cell] = step);
        layers[step as usize - 1].retain(|&cell| moves(cell).any(|next| seen_at[next] == step));
    }
    layers.iter().map(Vec::len).sum()
}
