//! The low level: one agent under constraints.
//!
//! Different branches of the tree put the same constraints on an agent over and over. So each list of constraints is
//! interned as a [`TaskId`], and whatever is known about it is computed once.

mod board;
mod canvas;
mod constraint;
mod destination;
pub mod layers;
mod mdd;
mod router;
mod sweep;
mod traffic;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::board::{Board, Spot};
pub use self::canvas::{Canvas, Move};
use self::constraint::Constraints;
pub use self::constraint::{Constraint, Span, cost, position};
pub use self::destination::{Destination, DestinationId, IMPOSSIBLE};
pub use self::mdd::Mdd;
use self::router::{Choice, Router};
use self::sweep::{Sweep, Trip};
pub use self::traffic::{Obstacles, Traffic};
use super::watch::{Halt, MEMORY, Watch};
use crate::id::id;
use crate::mapf::{AgentId, Solution};
use crate::search::Search;

id! {
    /// An agent with a destination and constraints.
    pub TaskId
}

/// An agent's place at each step from 0 to its last move.
pub type Route = Vec<Spot>;

#[derive(Clone)]
struct Task {
    start: Spot,
    destination: DestinationId,
    /// The newest constraint, and the task that has all the others.
    newest: Option<(Constraint, TaskId)>,
    /// A lower bound, which is exact once there has been a diagram.
    cost: u32,
    mdd: Option<Arc<Mdd>>,
}

/// All tasks, and the searches on them.
#[derive(Clone)]
pub struct Planner<'a> {
    destinations: &'a [Destination],
    tasks: Vec<Task>,
    constrained: FxHashMap<(TaskId, Constraint), TaskId>,
    /// The ways from a start to the end of a corridor.
    waypoints: FxHashMap<[Spot; 2], Arc<Destination>>,
    /// The size of the diagrams and waypoints, which can be dropped and made again.
    cached_bytes: usize,
    constraints: Constraints,
    sweep: Sweep<'a>,
    router: Router,
}

impl<'a> Planner<'a> {
    pub fn new(board: &'a Board, destinations: &'a [Destination], watch: Watch<'a>) -> Self {
        Self {
            destinations,
            tasks: Vec::new(),
            constrained: FxHashMap::default(),
            waypoints: FxHashMap::default(),
            cached_bytes: 0,
            constraints: Constraints::default(),
            sweep: Sweep::new(board, watch),
            router: Router::default(),
        }
    }

    pub fn board(&self) -> &'a Board<'a> {
        self.sweep.canvas.board
    }

    /// An empty canvas, to be left empty.
    pub fn canvas(&mut self) -> &mut Canvas<'a> {
        &mut self.sweep.canvas
    }

    pub fn search(&self) -> Search<'a, Solution> {
        self.sweep.watch.search
    }

    pub fn watch(&mut self) -> &mut Watch<'a> {
        &mut self.sweep.watch
    }

    fn add(&mut self, task: Task) -> TaskId {
        self.tasks.push(task);
        TaskId::new(self.tasks.len() - 1)
    }

    /// A task without constraints.
    pub fn begin(&mut self, start: Spot, destination: DestinationId, distance: u32) -> TaskId {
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
    pub fn permits(&self, new: TaskId, old: TaskId, path: &[Spot]) -> bool {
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
            let mdd = self.sweep.cheapest(Trip { start, destination, constraints: &self.constraints, earliest })?;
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
        if self.cached_bytes > MEMORY / 4 / self.sweep.watch.search.threads() {
            self.tasks.iter_mut().for_each(|task| task.mdd = None);
            self.waypoints.clear();
            self.cached_bytes = 0;
        }
        self.cached_bytes += bytes;
    }

    /// A path with few conflicts that costs at most `slack` more than the cheapest.
    pub fn route<O: Obstacles + ?Sized>(&mut self, task: TaskId, slack: u32, obstacles: &O) -> Result<Route, Halt> {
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
                self.sweep.explore(trip, earliest + tried)?;
            }
            let Sweep { canvas, watch, reached, .. } = &mut self.sweep;
            let layers = if tried == 0 { &mdd.layers } else { reached };
            let choice = Choice { router: &mut self.router, canvas, watch, trip, layers, obstacles, clear_from };
            if tried == slack {
                return choice.best_path();
            }
            if let Some(path) = choice.clear_path()? {
                return Ok(path);
            }
            tried = slack.min(4 * tried + 4);
        }
    }

    /// The first step at which the agent can be on `spot` without coming from `not_from`, or `latest + 1` if that is
    /// sooner. The agent's destination plays no part.
    pub fn first_visit(&mut self, task: TaskId, spot: Spot, not_from: Option<Spot>, latest: u32) -> Result<u32, Halt> {
        let start = self.tasks[task].start;
        if !self.waypoints.contains_key(&[start, spot]) {
            let waypoint = Destination::new(&[spot.into()], &[start], &mut self.sweep.canvas, &mut self.sweep.watch)?;
            self.make_room(waypoint.bytes());
            self.waypoints.insert([start, spot], Arc::new(waypoint));
        }
        self.load(task);
        if let Some(from) = not_from {
            self.constraints.add(Constraint::AvoidMove(Move { from, to: spot }, Span::since(0)));
        }
        let destination = &self.waypoints[&[start, spot]];
        let trip = Trip { start, destination, constraints: &self.constraints, earliest: destination.distances[0] };
        self.sweep.first_visit(trip, latest)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tasks[..]) + super::table_bytes(&self.constrained) + self.cached_bytes
    }
}
