//! Keeps ways open, so that shelves can get to the stations.

use std::collections::{BinaryHeap, VecDeque};

use rand::RngExt;

use super::{Random, Site};
use crate::grid::{Cell, Tile};
use crate::warehouse::ShelfId;

/// The storage nodes on which shelves leave a way between any two stations.
pub(super) fn off_station_links(site: &Site) -> Vec<Cell> {
    let links = station_links(site, &vec![false; site.grid.size()]);
    site.storage.iter().copied().filter(|&cell| !links[cell]).collect()
}

/// Marks a shortest way from every station to the first. No way may lead through a `blocked` cell.
fn station_links(site: &Site, blocked: &[bool]) -> Vec<bool> {
    let mut links = site.mask(&site.stations[..1]);
    let parents = tree(site, &site.stations[..1], blocked).parents;
    for mut cell in site.stations.iter().copied() {
        while !std::mem::replace(&mut links[cell], true) {
            cell = parents[cell];
        }
    }
    links
}

/// The cheapest ways from some roots to every cell, where each blocked cell on the way costs one.
struct Tree {
    parents: Vec<Cell>,
    /// All cells, parents first.
    order: Vec<Cell>,
}

fn tree(site: &Site, roots: &[Cell], blocked: &[bool]) -> Tree {
    let mut tree = Tree { parents: site.grid.cells().collect(), order: Vec::new() };
    let mut seen = site.mask(roots);
    let (mut level, mut next_level) = (VecDeque::from_iter(roots.iter().copied()), VecDeque::new());
    while let Some(cell) = level.pop_front() {
        tree.order.push(cell);
        for &next in site.grid.neighbours(cell) {
            if !std::mem::replace(&mut seen[next], true) {
                tree.parents[next] = cell;
                if blocked[next] { &mut next_level } else { &mut level }.push_back(next);
            }
        }
        if level.is_empty() {
            std::mem::swap(&mut level, &mut next_level);
        }
    }
    tree
}

/// The shelves that can surely be brought to every station.
///
/// The shelves in the way of one are set down, farthest first, on free nodes off its route. Since every move can be
/// undone, it is enough that there are as many such nodes as shelves in the way.
pub(super) fn fetchable(site: &Site, shelves: &[Cell]) -> Vec<ShelfId> {
    let (grid, shelved) = (&site.grid, site.mask(shelves));
    let links = station_links(site, &shelved);
    let roots: Vec<Cell> = grid.cells().filter(|&cell| links[cell]).collect();
    let Tree { parents, order } = tree(site, &roots, &shelved);
    // For the route to each cell: the shelves on it, and the spare nodes that it takes up.
    let (mut met, mut taken) = (vec![0_u32; grid.size()], vec![0_u32; grid.size()]);
    let mut spare = 0;
    for &cell in &order[roots.len()..] {
        met[cell] = met[parents[cell]] + u32::from(shelved[cell]);
        let is_spare = met[cell] == 0 && grid.floor().tile(grid.point(cell)) == Tile::Node;
        taken[cell] = taken[parents[cell]] + u32::from(is_spare);
        spare += u32::from(is_spare);
    }
    ShelfId::enumerate(shelves).filter(|&(_, &cell)| met[cell] - 1 <= spare - taken[cell]).map(|(id, _)| id).collect()
}

/// Whether every shelf of a dense site can be brought to every station.
///
/// Storage of one row lies at the highway. Any other is a rectangle, which no single shelf cuts in two if it has two
/// columns: one free node can go round a shelf to whichever side it is to move to, and so take it to the highway. Empty
/// robots can go round it too, and the highway leaves them room.
pub(super) fn is_sliding_puzzle(site: &Site, shelves: &[Cell]) -> bool {
    site.grid.floor().width() > 1 && shelves.len() < site.storage.len()
}

/// Storage nodes that each touch one connected aisle, which reaches every station: shelves on them are all reachable.
///
/// The aisle is a connected dominating set, grown greedily at the cell that touches most new ones.
pub(super) fn beside_aisles(site: &Site, random: &mut Random) -> Vec<Cell> {
    const FREE_OF_COST: usize = 5;
    let grid = &site.grid;
    let mut places = site.mask(&site.storage);
    let root = site.stations.first().copied().unwrap_or_default();
    let mut touched = site.mask(&[root]);
    let gain = |cell: Cell, places: &[bool], touched: &[bool]| match places[cell] {
        true => grid.neighbours(cell).iter().filter(|&&next| !touched[next]).count(),
        false => FREE_OF_COST,
    };
    let mut rim = BinaryHeap::from([(gain(root, &places, &touched), 0, root)]);
    while let Some((promised, tie, cell)) = rim.pop() {
        match gain(cell, &places, &touched) {
            0 => {}
            less if less < promised => rim.push((less, tie, cell)),
            _ => {
                places[cell] = false;
                for &next in grid.neighbours(cell) {
                    if !std::mem::replace(&mut touched[next], true) {
                        rim.push((gain(next, &places, &touched), random.random::<u32>(), next));
                    }
                }
            }
        }
    }
    grid.cells().filter(|&cell| places[cell]).collect()
}
