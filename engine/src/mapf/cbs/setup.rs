//! From a problem to the root of the tree.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use itertools::Itertools;

use super::assignment::Assigner;
use super::expansion::Expander;
use super::single::layers::Patch;
use super::single::{Board, Canvas, Destination, DestinationId, Planner, Spot, TaskId};
use super::tree::Tree;
use super::watch::{Halt, MEMORY, Watch, holding};
use super::{Techniques, Terms, bounded, optimal};
use crate::grid::Cell;
use crate::mapf::{Labelled, Objective, Problem, Solution};
use crate::search::Search;

/// Distance tables that cover fewer cells in all are built before a thread would have started.
const CELLS_FOR_THREADS: usize = 200_000;

/// Where the agents must end.
#[derive(Clone, Copy)]
pub(super) enum Demand<'a> {
    Targets(&'a Labelled<'a>),
    Goals(&'a Problem<'a>),
}

pub(super) fn run(demand: Demand, terms: Terms, techniques: Techniques, search: Search<Solution>) {
    if let Ok(true) = explore(demand, terms, techniques, search) {
        search.prove_exhausted("the agents cannot get past each other");
    }
}

/// Returns whether the tree was searched to its end.
fn explore(demand: Demand, mut terms: Terms, techniques: Techniques, search: Search<Solution>) -> Result<bool, Halt> {
    let (grid, starts) = match demand {
        Demand::Targets(problem) => (problem.grid, problem.starts),
        Demand::Goals(problem) => (problem.grid, &problem.starts[..]),
    };
    if let Demand::Targets(problem) = demand {
        // So that there is a bound even if the distance tables do not fit.
        let beeline =
            |(&start, target): (&Cell, &Option<Cell>)| Some(grid.point(start).manhattan(grid.point((*target)?)));
        search.prove_bound(terms.objective.total(starts.iter().zip(&problem.targets).filter_map(beeline)));
    }
    let board = Board::new(grid);
    let starts = starts.iter().map(|&start| board.spot(start)).collect_vec();
    let wanted = match demand {
        Demand::Targets(problem) => {
            let own = problem.targets.iter().zip(starts.chunks(1));
            own.filter_map(|(target, start)| target.is_some().then_some((target.as_slice(), start))).collect_vec()
        }
        Demand::Goals(problem) => problem.goals.iter().map(|goal| (&goal.cells[..], &starts[..])).collect_vec(),
    };
    let threads = if wanted.len() * grid.size() < CELLS_FOR_THREADS { 1 } else { search.threads() };
    let mut destinations = measure(&board, &wanted, search.with_threads(threads))?;
    let mut watch = Watch::new(holding(search, destinations.iter().map(Destination::bytes).sum()));
    let floor = board.floor.iter().enumerate().map(|(block, &mask)| Patch { block, mask }).collect_vec();
    destinations.push(Destination::new(&floor, &starts, &mut Canvas::new(&board), &mut watch)?);

    let mut planner = Planner::new(&board, &destinations, watch);
    let (tasks, assigner) = begin(demand, terms.objective, &starts, &destinations, &mut planner);
    search.prove_bound(terms.objective.total(tasks.iter().map(|&task| planner.cost(task))));
    terms.proven = search.lower_bound().whole();
    let tree = Tree::new(tasks);
    let mut cbs = Expander { terms, techniques, planner, tree, assigner, dependencies: Default::default() };
    let Some(root) = cbs.root()? else { return Ok(true) };
    if terms.objective == Objective::SumOfCosts && terms.is_exact() {
        optimal::search(cbs, root)
    } else {
        bounded::search(cbs, root)
    }
}

/// A task for each agent, and an assigner if the goals are open. The last of the `destinations` is the whole floor.
fn begin(
    demand: Demand,
    objective: Objective,
    starts: &[Spot],
    destinations: &[Destination],
    planner: &mut Planner,
) -> (Vec<TaskId>, Option<Assigner>) {
    let anywhere = DestinationId::new(destinations.len() - 1);
    match demand {
        Demand::Targets(problem) => {
            let mut own = DestinationId::enumerate(destinations);
            let task = |(&start, target): (&Spot, &Option<Cell>)| match target.and_then(|_| own.next()) {
                Some((id, destination)) => planner.begin(start, id, destination.distances[0]),
                None => planner.begin(start, anywhere, 0),
            };
            (starts.iter().zip(&problem.targets).map(task).collect(), None)
        }
        Demand::Goals(problem) => {
            let owners = problem.goals.iter().map(|goal| goal.agent).collect_vec();
            let tasks = starts.iter().map(|&start| planner.begin(start, anywhere, 0)).collect();
            (tasks, Some(Assigner::new(objective, starts, &owners, destinations)))
        }
    }
}

/// The destination for each set of cells and the starts that may head for it.
fn measure(board: &Board, wanted: &[(&[Cell], &[Spot])], search: Search<Solution>) -> Result<Vec<Destination>, Halt> {
    let destinations = wanted.iter().map(|_| OnceLock::new()).collect_vec();
    let (next, bytes) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || -> Result<(), Halt> {
        let (mut canvas, mut watch) = (Canvas::new(board), Watch::new(search));
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(&(cells, starts)) = wanted.get(index) else { return Ok(()) };
            let places = cells.iter().map(|&cell| board.spot(cell).into()).collect_vec();
            let destination = Destination::new(&places, starts, &mut canvas, &mut watch)?;
            watch.hold(bytes.fetch_add(destination.bytes(), Relaxed), MEMORY)?;
            destinations[index].get_or_init(|| destination);
        }
    };
    search.on_all_threads(|_| work().unwrap_or_default());
    destinations.into_iter().map(|destination| destination.into_inner().ok_or(Halt)).collect()
}
