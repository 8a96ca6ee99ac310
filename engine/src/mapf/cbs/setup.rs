//! From a problem to the root of the tree.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use itertools::Itertools;

use super::assignment::Assigner;
use super::expansion::Expander;
use super::limits::Limits;
use super::low_level::{LowLevel, TaskId};
use super::memory::{hold, holding};
use super::parameters::Parameters;
use super::tree::Tree;
use super::{bounded, optimal};
use crate::grid::{Bitboard, Cell, Square};
use crate::mapf::{Labelled, Objective, Problem, Solution};
use crate::search::Search;
use crate::spacetime::constrained::layers::Patch;
use crate::spacetime::constrained::{Destination, DestinationId, Frontier, Halt, Watch};

/// Distance tables that cover fewer cells in all are built before a thread would have started.
const CELLS_FOR_THREADS: usize = 200_000;

/// Where the agents must end.
#[derive(Clone, Copy)]
pub(super) enum Demand<'a> {
    Targets(&'a Labelled<'a>),
    Goals(&'a Problem<'a>),
}

pub(super) fn run(demand: Demand, limits: Limits, parameters: Parameters, search: Search<Solution>) {
    if let Ok(true) = explore(demand, limits, parameters, search) {
        search.prove_exhausted("the agents cannot get past each other");
    }
}

/// Returns whether the tree was searched to its end.
fn explore(demand: Demand, mut limits: Limits, parameters: Parameters, search: Search<Solution>) -> Result<bool, Halt> {
    let (grid, starts) = match demand {
        Demand::Targets(problem) => (problem.grid, problem.starts),
        Demand::Goals(problem) => (problem.grid, &problem.starts[..]),
    };
    let board = Bitboard::new(grid);
    let starts = starts.iter().map(|&start| board.square(start)).collect_vec();
    let wanted = match demand {
        Demand::Targets(problem) => {
            let own = problem.targets.iter().zip(starts.chunks(1));
            own.filter_map(|(target, start)| target.is_some().then_some((target.as_slice(), start))).collect_vec()
        }
        Demand::Goals(problem) => problem.goals.iter().map(|goal| (&goal.cells[..], &starts[..])).collect_vec(),
    };
    let threads = if wanted.len() * grid.size() < CELLS_FOR_THREADS { 1 } else { search.threads() };
    let mut destinations = measure(&board, &wanted, parameters.memory_mb << 20, search.with_threads(threads))?;
    let search = holding(search, destinations.iter().map(Destination::bytes).sum());
    let stop = || search.is_over();
    let mut watch = Watch::new(&stop);
    let floor = board.floor().iter().enumerate().map(|(block, &mask)| Patch { block, mask }).collect_vec();
    destinations.push(Destination::new(&floor, &starts, &mut Frontier::new(&board), &mut watch)?);

    let mut low_level = LowLevel::new(&board, &destinations, search, watch);
    let (tasks, assigner) = begin(demand, limits.objective, &starts, &destinations, &mut low_level);
    search.prove_bound(limits.objective.total(tasks.iter().map(|&task| low_level.cost(task))));
    limits.proven = search.lower_bound().whole();
    let tree = Tree::new(tasks);
    let mut cbs = Expander { limits, parameters, low_level, tree, assigner, dependencies: Default::default() };
    let Some(root) = cbs.root()? else { return Ok(true) };
    if limits.objective == Objective::SumOfCosts && limits.is_exact() {
        optimal::search(cbs, root)
    } else {
        bounded::search(cbs, root)
    }
}

/// A task for each agent, and an assigner if the goals are open. The last of the `destinations` is the whole floor.
fn begin(
    demand: Demand,
    objective: Objective,
    starts: &[Square],
    destinations: &[Destination],
    low_level: &mut LowLevel,
) -> (Vec<TaskId>, Option<Assigner>) {
    let anywhere = DestinationId::new(destinations.len() - 1);
    match demand {
        Demand::Targets(problem) => {
            let mut own = DestinationId::enumerate(destinations);
            let task = |(&start, target): (&Square, &Option<Cell>)| match target.and_then(|_| own.next()) {
                Some((id, destination)) => low_level.begin(start, id, destination.distances[0]),
                None => low_level.begin(start, anywhere, 0),
            };
            (starts.iter().zip(&problem.targets).map(task).collect(), None)
        }
        Demand::Goals(problem) => {
            let owners = problem.goals.iter().map(|goal| goal.agent).collect_vec();
            let tasks = starts.iter().map(|&start| low_level.begin(start, anywhere, 0)).collect();
            (tasks, Some(Assigner::new(objective, starts, &owners, destinations)))
        }
    }
}

/// The destination for each set of cells and the starts that may head for it.
fn measure(
    board: &Bitboard,
    wanted: &[(&[Cell], &[Square])],
    memory: usize,
    search: Search<Solution>,
) -> Result<Vec<Destination>, Halt> {
    let (bytes, stop) = (AtomicUsize::new(0), || search.is_over());
    let scratch = || (Frontier::new(board), Watch::new(&stop));
    let destinations = search.map_on_all_threads(wanted, scratch, |(frontier, watch), &(cells, starts)| {
        let squares = cells.iter().map(|&cell| board.square(cell).into()).collect_vec();
        let destination = Destination::new(&squares, starts, frontier, watch).ok()?;
        hold(search, bytes.fetch_add(destination.bytes(), Relaxed), memory).ok().map(|()| destination)
    });
    destinations.ok_or(Halt)
}
