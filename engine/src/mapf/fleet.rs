//! A labelled problem, with a distance table for each agent.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{AgentId, Labelled, Objective, Options, Solution};
use crate::grid::{Bitboard, Cell, DistanceTable, Grid};
use crate::search::Search;
use crate::spacetime::{Query, SafeIntervals, Wavefront};

crate::search::parameters! {
    pub(crate) struct Parameters in "tables" {
        /// Agents whose distance tables do not fit in these megabytes steer by Manhattan distance.
        distances_mb: usize = 2048 => 0..=4000,
        /// The megabytes on one thread for the tables that have an entry for each block and step.
        thread_mb: usize = 640 => 0..=4000,
        /// The megabytes for those of all threads together.
        memory_mb: usize = 2048 => 0..=4000,
    }
}

/// On a floor without holes, Manhattan distance is exact. Above this many blocks, tables are not worth building.
const SMALL_FLOOR: usize = 256;
/// A thread pays for its start from about this many blocks to search.
const BLOCKS_PER_THREAD: usize = 2000;
/// Memory is not taken faster than this, if the time for it is to be a small part of what is left.
const BYTES_PER_SECOND: f64 = 2e8;

/// What all the fast solvers know about the agents.
pub(crate) struct Fleet<'a> {
    pub grid: &'a Grid,
    pub board: &'a Bitboard<'a>,
    pub starts: &'a [Cell],
    pub targets: &'a [Option<Cell>],
    pub distances: Vec<DistanceTable<'a>>,
    /// The distance from each start, by its distance table.
    pub shortest: Vec<u32>,
    /// The cost if no agent were in another's way.
    pub lower_bound: u64,
    pub objective: Objective,
    suboptimality: f64,
}

impl<'a> Fleet<'a> {
    /// Builds the tables on all threads. Returns `None` if the search is over first.
    pub fn new(
        problem: &'a Labelled,
        board: &'a Bitboard,
        options: &Options,
        search: Search<Solution>,
    ) -> Option<Self> {
        let needless = board.grid.size() == board.grid.floor().area() && board.count() > SMALL_FLOOR;
        let bytes = if needless { 0 } else { search.parameters::<Parameters>().distances_mb << 20 };
        Self::with_tables(bytes / DistanceTable::bytes(board), problem, board, options, search)
    }

    /// A fleet in which all but so many agents steer by Manhattan distance.
    pub fn with_tables(
        most_tables: usize,
        problem: &'a Labelled,
        board: &'a Bitboard,
        &Options { objective, suboptimality, .. }: &Options,
        search: Search<Solution>,
    ) -> Option<Self> {
        let Labelled { grid, starts, ref targets } = *problem;
        let (trips, tables) = (Vec::from_iter(starts.iter().zip(targets)), AtomicUsize::new(0));
        let build = |(): &mut (), &(&start, &target): &_| {
            let table = match target {
                _ if search.is_over() => return None,
                Some(target) if tables.fetch_add(1, Ordering::Relaxed) < most_tables => {
                    DistanceTable::exact(board, target)
                }
                _ => DistanceTable::straight(board, target),
            };
            Some((table.distance(start), table))
        };
        let threads = search.threads().min(targets.len() * board.count() / BLOCKS_PER_THREAD);
        let built = search.with_threads(threads).map_on_all_threads(&trips, || (), build)?;
        let (shortest, distances): (Vec<_>, _) = built.into_iter().unzip();
        let lower_bound = objective.total(shortest.iter().copied());
        Some(Self { grid, board, starts, targets, distances, shortest, lower_bound, objective, suboptimality })
    }

    pub fn size(&self) -> usize {
        self.starts.len()
    }

    pub fn agents(&self) -> impl DoubleEndedIterator<Item = AgentId> + ExactSizeIterator + use<> {
        AgentId::all(self.size())
    }

    /// The sum of the shortest paths.
    pub fn total_shortest(&self) -> u64 {
        Objective::SumOfCosts.total(self.shortest.iter().copied())
    }

    /// The longest of the shortest paths.
    pub fn longest(&self) -> u32 {
        self.shortest.iter().copied().max().unwrap_or(0)
    }

    /// The question for a quickest path of `agent`, of at most `limit` steps.
    pub fn query(&self, agent: AgentId, limit: u32) -> Query<'_> {
        let (start, target) = (self.starts[agent], self.targets[agent]);
        Query { start, target, distances: &self.distances[agent], distance: self.shortest[agent], limit }
    }

    /// Whether `agent` may end on `cell`.
    #[inline]
    pub fn may_end(&self, agent: AgentId, cell: Cell) -> bool {
        self.targets[agent].is_none_or(|target| target == cell)
    }

    /// Whether no plan for these targets costs less than `cost`, or the user asks for no better.
    pub fn suffices(&self, cost: u64, search: Search<Solution>) -> bool {
        cost <= self.lower_bound || cost as f64 <= self.suboptimality * search.lower_bound().as_f64()
    }

    /// Whether the search is over, or has a plan that suffices.
    pub fn is_done(&self, search: Search<Solution>) -> bool {
        search.is_over() || search.cost().is_some_and(|cost| self.suffices(cost.whole(), search))
    }

    /// Whether a thread should build tables of this size.
    pub fn affords(bytes: usize, search: Search<Solution>) -> bool {
        bytes <= search.parameters::<Parameters>().thread_mb << 20
            && bytes as f64 <= BYTES_PER_SECOND * search.time_left().as_secs_f64()
    }

    /// The memory that a [`Wavefront`] takes up to `horizon`, if a thread should build one.
    pub fn wavefront_bytes(&self, horizon: u32, search: Search<Solution>) -> Option<usize> {
        Wavefront::bytes(self.board, self.size(), horizon).filter(|&bytes| Self::affords(bytes, search))
    }

    /// An empty table of safe intervals, whose searches end with `search`.
    pub fn safe_intervals(&self, search: Search<'a, Solution>) -> SafeIntervals<'a> {
        SafeIntervals::new(self.grid, move || search.is_over())
    }

    /// The same search, on no more threads than there is memory for.
    pub fn threads_for(bytes: usize, search: Search<Solution>) -> Search<Solution> {
        search.with_threads(search.threads().min((search.parameters::<Parameters>().memory_mb << 20) / bytes.max(1)))
    }

    /// Offers `solution` to the search at its cost.
    pub fn offer(&self, solution: &Solution, search: Search<Solution>) {
        search.offer(solution.cost(self.objective), || solution.clone());
    }
}
