//! A cell of its own for each goal that is tied to an agent.

use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::{Pairing, Unassigned};
use crate::grid::{Cell, Distances, UNREACHABLE};
use crate::mapf::{AgentId, Problem};
use crate::search::Random;

struct Suitor {
    agent: AgentId,
    /// The nearest first.
    cells: Vec<Cell>,
    nearest: u32,
    holds: Option<Cell>,
}

/// Matches agents to cells, near ones first. The distance given is that to the nearest cell, matched or not.
pub(super) fn assign(
    problem: &Problem,
    random: &mut Random,
    stop: &dyn Fn() -> bool,
) -> Result<Vec<Pairing>, Unassigned> {
    let mut suitors = Vec::new();
    for (agent, goal) in problem.goals.iter().filter_map(|goal| Some((goal.agent?, goal))) {
        if stop() {
            return Err(Unassigned::Stopped);
        }
        let distances = Distances::new(problem.grid, problem.starts[agent]);
        let mut cells: Vec<Cell> =
            goal.cells.iter().copied().filter(|&cell| distances.get(cell) != UNREACHABLE).collect();
        cells.shuffle(random);
        cells.sort_by_key(|&cell| distances.get(cell));
        let nearest = distances.get(*cells.first().ok_or(Unassigned::Impossible)?);
        suitors.push(Suitor { agent, cells, nearest, holds: None });
    }
    suitors.shuffle(random);
    let mut holders = FxHashMap::default();
    for newcomer in 0..suitors.len() {
        augment(&mut suitors, &mut holders, newcomer)?;
    }
    Ok(suitors.into_iter().filter_map(|suitor| Some((suitor.agent, suitor.holds?, suitor.nearest))).collect())
}

fn augment(suitors: &mut [Suitor], holders: &mut FxHashMap<Cell, usize>, newcomer: usize) -> Result<(), Unassigned> {
    let mut wanted_by = FxHashMap::default();
    let mut queue = std::collections::VecDeque::from([newcomer]);
    let mut vacancy = None;
    while vacancy.is_none() {
        let suitor = queue.pop_front().ok_or(Unassigned::Impossible)?;
        for &cell in &suitors[suitor].cells {
            if wanted_by.contains_key(&cell) {
                continue;
            }
            wanted_by.insert(cell, suitor);
            match holders.get(&cell) {
                Some(&holder) => queue.push_back(holder),
                None => vacancy = vacancy.or(Some(cell)),
            }
        }
    }
    while let Some(cell) = vacancy {
        holders.insert(cell, wanted_by[&cell]);
        vacancy = suitors[wanted_by[&cell]].holds.replace(cell);
    }
    Ok(())
}
