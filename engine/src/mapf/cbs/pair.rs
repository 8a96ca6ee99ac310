//! The edges of the weighted dependency graph: what it costs two agents, alone on the floor, to get past each other.
//!
//! A small conflict-based search finds out. Its leaves say more than one weight does: they say who would pay, as in
//! "the first agent 20 more, or the second 2 more". Every plan costs the two agents at least as much as one leaf.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::conflict::Conflict;
use super::low_level::{LowLevel, TaskId};
use super::memory::table_bytes;
use super::parameters::Parameters;
use super::split::Encounter;
use crate::grid::Square;
use crate::spacetime::constrained::{Halt, IMPOSSIBLE, SquarePath, cost};

/// What each of two agents pays above its cheapest path.
pub(super) type Delays = [u32; 2];

/// The least delays of all pairs of tasks that were asked for.
#[derive(Clone, Default)]
pub(super) struct Dependencies {
    known: FxHashMap<[TaskId; 2], Range<u32>>,
    pub delays: Vec<Delays>,
}

impl Dependencies {
    /// Where the alternatives for `tasks` are in `delays`. There are none if the agents cannot pass.
    pub fn find(
        &mut self,
        tasks: [TaskId; 2],
        low_level: &mut LowLevel,
        parameters: Parameters,
    ) -> Result<Range<u32>, Halt> {
        if let Some(range) = self.known.get(&tasks) {
            return Ok(range.clone());
        }
        let least = tasks.map(|task| low_level.cost(task));
        let mut leaves = search(tasks, low_level, parameters)?;
        leaves.sort_unstable();
        let first = self.delays.len();
        for costs in leaves {
            let delays = [costs[0] - least[0], costs[1] - least[1]];
            if self.delays[first..].last().is_none_or(|last| delays[1] < last[1]) {
                self.delays.push(delays);
            }
        }
        let range = first as u32..self.delays.len() as u32;
        self.known.insert(tasks, range.clone());
        Ok(range)
    }

    pub fn bytes(&self) -> usize {
        table_bytes(&self.known) + size_of_val(&self.delays[..])
    }
}

struct Leaf {
    tasks: [TaskId; 2],
    /// The paths of the parent, and whether each still does.
    paths: [SquarePath; 2],
    valid: [bool; 2],
}

/// Lower bounds on the two costs, one for each leaf, when a plan is found or the splits are used up.
fn search(tasks: [TaskId; 2], low_level: &mut LowLevel, parameters: Parameters) -> Result<Vec<[u32; 2]>, Halt> {
    let mut open = vec![Leaf { tasks, paths: [vec![Square::NOWHERE], vec![Square::NOWHERE]], valid: [false; 2] }];
    let mut splits_left = parameters.pair_splits;
    loop {
        let costs = |leaf: &Leaf| leaf.tasks.map(|task| low_level.cost(task));
        open.retain(|leaf| !costs(leaf).contains(&IMPOSSIBLE));
        let cheapest = (0..open.len()).rev().min_by_key(|&index| costs(&open[index]).iter().sum::<u32>());
        let Some(index) = cheapest.filter(|_| splits_left > 0) else {
            return Ok(open.iter().map(costs).collect());
        };
        // A leaf is solved only when it seems cheapest, which spares the wide diagrams of long delays.
        let (tasks, expected) = (open[index].tasks, costs(&open[index]));
        for task in tasks {
            low_level.solve(task)?;
        }
        if tasks.map(|task| low_level.cost(task)) != expected {
            continue;
        }
        let Some(paths) = colliding_paths(open.remove(index), low_level)? else {
            let others = open.iter().map(|leaf| leaf.tasks.map(|task| low_level.cost(task)));
            return Ok(others.filter(|costs| !costs.contains(&IMPOSSIBLE)).chain([expected]).collect());
        };
        splits_left -= 1;
        let encounter = Encounter { tasks, paths: [&paths[0], &paths[1]] };
        for branch in encounter.split(low_level, parameters)? {
            let keeps = |side: usize| {
                branch.iter().all(|&(bound, constraint)| bound != side || constraint.permits(&paths[side][..]))
            };
            let tasks = encounter.tasks_in(&branch, low_level);
            open.push(Leaf { tasks, paths: paths.clone(), valid: [0, 1].map(keeps) });
        }
    }
}

/// Cheapest paths for the leaf, unless some were found that do not collide.
fn colliding_paths(
    Leaf { tasks, mut paths, valid }: Leaf,
    low_level: &mut LowLevel,
) -> Result<Option<[SquarePath; 2]>, Halt> {
    let first = usize::from(valid[0]);
    let turns = if valid[1 - first] { 2 } else { 3 };
    for turn in 0..turns {
        let side = (first + turn) % 2;
        paths[side] = low_level.route(tasks[side], 0, &paths[1 - side][..])?;
        debug_assert_eq!(cost(&paths[side]), low_level.cost(tasks[side]));
        if turn + 2 >= turns && Conflict::all([&paths[0], &paths[1]]).next().is_none() {
            return Ok(None);
        }
    }
    Ok(Some(paths))
}
