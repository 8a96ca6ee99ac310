//! The low level: one agent under constraints.
//!
//! Different branches of the tree put the same constraints on an agent over and over. So each list of constraints is
//! interned as a [`TaskId`], and whatever is known about it is computed once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::memory::table_bytes;
use super::parameters::Parameters;
use crate::grid::{Bitboard, Square};
use crate::id::id;
use crate::mapf::{AgentId, Solution};
use crate::search::Search;
use crate::spacetime::constrained::{
    BreadthFirst, Constraint, Constraints, Destination, DestinationId, FewestConflicts, Frontier, Halt, IMPOSSIBLE,
    Mdd, Move, Obstacles, Passes, SquarePath, TimeRange, Trip, Watch,
};

id! {
    /// An agent with a destination and constraints.
    pub TaskId
}

#[derive(Clone)]
struct Task {
    start: Square,
    destination: DestinationId,
    /// The newest constraint, and the task that has all the others.
    newest: Option<(Constraint, TaskId)>,
    /// A lower bound, which is exact once there has been a diagram.
    cost: u32,
    mdd: Option<Arc<Mdd>>,
}

/// All tasks, and the searches on them.
#[derive(Clone)]
pub struct LowLevel<'a> {
    pub search: Search<'a, Solution>,
    destinations: &'a [Destination],
    tasks: Vec<Task>,
    constrained: FxHashMap<(TaskId, Constraint), TaskId>,
    /// The ways from a start to the end of a corridor.
    waypoints: FxHashMap<[Square; 2], Arc<Destination>>,
    /// The size of the diagrams and waypoints, which can be dropped and made again.
    cached_bytes: usize,
    cache_limit: usize,
    constraints: Constraints,
    breadth_first: BreadthFirst<'a>,
    passes: Passes,
}

impl<'a> LowLevel<'a> {
    pub fn new(
        board: &'a Bitboard,
        destinations: &'a [Destination],
        search: Search<'a, Solution>,
        watch: Watch<'a>,
    ) -> Self {
        Self {
            search,
            destinations,
            tasks: Vec::new(),
            constrained: FxHashMap::default(),
            waypoints: FxHashMap::default(),
            cached_bytes: 0,
            cache_limit: (search.parameters::<Parameters>().memory_mb << 20) / 4 / search.threads(),
            constraints: Constraints::default(),
            breadth_first: BreadthFirst::new(board, watch),
            passes: Passes::default(),
        }
    }

    pub fn board(&self) -> &'a Bitboard<'a> {
        self.breadth_first.frontier.board
    }

    /// An empty frontier, to be left empty.
    pub fn frontier(&mut self) -> &mut Frontier<'a> {
        &mut self.breadth_first.frontier
    }

    pub fn watch(&mut self) -> &mut Watch<'a> {
        &mut self.breadth_first.watch
    }

    fn add(&mut self, task: Task) -> TaskId {
        self.tasks.push(task);
        TaskId::new(self.tasks.len() - 1)
    }

    /// A task without constraints.
    pub fn begin(&mut self, start: Square, destination: DestinationId, distance: u32) -> TaskId {
        self.add(Task { start, destination, newest: None, cost: distance, mdd: None })
    }

    /// The same constraints on `agent` with another destination, which was made for the starts of all agents.
    pub fn redirect(&mut self, task: TaskId, destination: DestinationId, agent: AgentId) -> TaskId {
        let cost = self.destinations[destination].distances[agent];
        self.add(Task { destination, cost, mdd: None, ..self.tasks[task] })
    }

    pub fn constrain(&mut self, task: TaskId, constraint: Constraint) -> TaskId {
        *self.constrained.entry((task, constraint)).or_insert_with(|| {
            let old = &self.tasks[task];
            let earliest = self.destinations[old.destination].only().map_or(0, |end| constraint.earliest_stop(end));
            let mdd = old.mdd.as_ref().filter(|mdd| mdd.implies(constraint)).cloned();
            self.tasks.push(Task { newest: Some((constraint, task)), cost: old.cost.max(earliest), mdd, ..*old });
            TaskId::new(self.tasks.len() - 1)
        })
    }

    pub fn destination(&self, task: TaskId) -> DestinationId {
        self.tasks[task].destination
    }

    /// A lower bound on the cost, which is exact after [`Self::solve`].
    pub fn cost(&self, task: TaskId) -> u32 {
        self.tasks[task].cost
    }

    fn constraints_of(tasks: &[Task], task: TaskId) -> impl Iterator<Item = Constraint> {
        std::iter::successors(tasks[task].newest, |&(_, rest)| tasks[rest].newest).map(|(constraint, _)| constraint)
    }

    /// Whether `path`, which was made for the task `old`, also does for `new`.
    pub fn permits(&self, new: TaskId, old: TaskId, path: &[Square]) -> bool {
        new == old
            || self.destination(new) == self.destination(old)
                && Self::constraints_of(&self.tasks, new).all(|constraint| constraint.permits(path))
    }

    fn load(&mut self, task: TaskId) {
        self.constraints.clear();
        Self::constraints_of(&self.tasks, task).for_each(|constraint| self.constraints.add(constraint));
    }

    pub fn constraints(&mut self, task: TaskId) -> Constraints {
        self.load(task);
        self.constraints.clone()
    }

    /// The cheapest paths, unless there is no path.
    pub fn solve(&mut self, task: TaskId) -> Result<Option<&Arc<Mdd>>, Halt> {
        let Task { start, destination, cost: earliest, ref mdd, .. } = self.tasks[task];
        if mdd.is_none() && earliest != IMPOSSIBLE {
            self.load(task);
            let destination = &self.destinations[destination];
            let mdd =
                self.breadth_first.cheapest(Trip { start, destination, constraints: &self.constraints, earliest })?;
            self.make_room(mdd.as_ref().map_or(0, Mdd::bytes));
            self.tasks[task].cost = mdd.as_ref().map_or(IMPOSSIBLE, Mdd::cost);
            self.tasks[task].mdd = mdd.map(Arc::new);
        }
        Ok(self.tasks[task].mdd.as_ref())
    }

    /// The cheapest paths of a task that is known to have some.
    pub fn mdd(&mut self, task: TaskId) -> Result<Arc<Mdd>, Halt> {
        Ok(self.solve(task)?.expect("the task has a path").clone())
    }

    fn make_room(&mut self, bytes: usize) {
        if self.cached_bytes > self.cache_limit {
            self.tasks.iter_mut().for_each(|task| task.mdd = None);
            self.waypoints.clear();
            self.cached_bytes = 0;
        }
        self.cached_bytes += bytes;
    }

    /// A path with few conflicts that costs at most `slack` more than the cheapest.
    pub fn route<O: Obstacles + ?Sized>(
        &mut self,
        task: TaskId,
        slack: u32,
        obstacles: &O,
    ) -> Result<SquarePath, Halt> {
        let mdd = self.mdd(task)?;
        self.load(task);
        let Task { start, destination, cost: earliest, .. } = self.tasks[task];
        let trip =
            Trip { start, destination: &self.destinations[destination], constraints: &self.constraints, earliest };
        let slack = slack.min(trip.constraints.deadline.map_or(slack, |deadline| deadline - earliest));
        let only = trip.destination.only();
        let clear_from = only.map(|end| if slack == 0 { earliest } else { obstacles.clear_from(end, earliest) });
        // Most conflicts are dodged with little slack, and so in thin layers.
        let mut tried = clear_from.map_or(0, |step| slack.min(step - earliest));
        loop {
            if tried > 0 {
                self.breadth_first.explore(trip, earliest + tried)?;
            }
            let BreadthFirst { frontier, watch, reached, .. } = &mut self.breadth_first;
            let layers = if tried == 0 { &mdd.layers } else { reached };
            let choice =
                FewestConflicts { passes: &mut self.passes, frontier, watch, trip, layers, obstacles, clear_from };
            if tried == slack {
                return choice.best_path();
            }
            if let Some(path) = choice.clear_path()? {
                return Ok(path);
            }
            tried = slack.min(4 * tried + 4);
        }
    }

    /// The first step at which the agent can be on `square` without coming from `not_from`, or `latest + 1` if that is
    /// sooner. The agent's destination plays no part.
    pub fn first_visit(
        &mut self,
        task: TaskId,
        square: Square,
        not_from: Option<Square>,
        latest: u32,
    ) -> Result<u32, Halt> {
        let start = self.tasks[task].start;
        if !self.waypoints.contains_key(&[start, square]) {
            let waypoint = Destination::new(
                &[square.into()],
                &[start],
                &mut self.breadth_first.frontier,
                &mut self.breadth_first.watch,
            )?;
            self.make_room(waypoint.bytes());
            self.waypoints.insert([start, square], Arc::new(waypoint));
        }
        self.load(task);
        if let Some(from) = not_from {
            self.constraints.add(Constraint::AvoidMove(Move { from, to: square }, TimeRange::since(0)));
        }
        let destination = &self.waypoints[&[start, square]];
        let trip = Trip { start, destination, constraints: &self.constraints, earliest: destination.distances[0] };
        self.breadth_first.first_visit(trip, latest)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tasks[..]) + table_bytes(&self.constrained) + self.cached_bytes
    }
}
