//! The cheapest timed path through some goals, where conflicts are allowed at a price.
//!
//! This is A* over safe and unsafe intervals, as in SIPPS. It keeps one label for each, so it can miss
//! the optimum.

use smallvec::SmallVec;

use super::path::Spot;
use super::traffic::{Layer, Price, Traffic, edge};
use crate::grid::Cell;
use crate::spacetime::{Buckets, OpenList};
use crate::warehouse::Step;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::dense::flood::noise;
use crate::warehouse::fulfilment::tasks::Visit;

const NONE: u32 = u32::MAX;

/// The longest wait on one cell: what a window of the tallies shows.
const LONGEST_WAIT: Step = 62;

/// How many intervals of a neighbour are opened at once.
const OPENINGS: usize = 3;

/// What a path is to do, and what it pays for besides conflicts.
pub(super) struct Query<'a> {
    pub start: Spot,
    pub is_loaded: bool,
    pub visits: &'a [Visit],
    /// Where the robot must be next, on this path or after it.
    pub target: Option<Cell>,
    /// The step after which getting there costs `per_delay` for each one more.
    pub due: Step,
    pub per_delay: Price,
    pub per_move: Price,
    /// The most that a cell adds at random, and the seed of that.
    pub noise: Price,
    pub salt: u32,
    /// The most that the path may pay for conflicts.
    pub allowance: Price,
    /// The steps to the target that are paid for: a longer path takes from the allowance.
    pub length: Option<Step>,
    pub most_nodes: usize,
    /// A cell that has a shelf for longer than the traffic says.
    pub occupied: Option<Cell>,
}

/// The end of a path: what it pays there for conflicts, and for other things.
pub(super) struct Ending {
    pub tolls: Price,
    pub extra: Price,
}

#[derive(Clone, Copy)]
struct Node {
    cell: Cell,
    time: Step,
    /// The number of visits that are done.
    stage: u32,
    /// Tells the cell's intervals apart.
    interval: u32,
    tolls: Price,
    /// With the tolls.
    cost: Price,
    /// With an estimate of the rest. [`Price::MAX`] once a better node has the same state.
    total: Price,
    parent: u32,
    /// The previous node on the same cell.
    sibling: u32,
}

/// The memory of a search, kept from one to the next, and its last path.
pub(super) struct Finder<'a> {
    context: Context<'a>,
    nodes: Vec<Node>,
    /// By cell, its latest node. A number counts only if its node points back.
    latest: Vec<u32>,
    open: Buckets,
    /// By stage, the cell that ends it and the steps from there to the target.
    stages: Vec<(Option<Cell>, Step)>,
    /// The total of the first node, and that of the best path so far.
    base: Price,
    least: Price,
    /// The path's cell at each step.
    pub cells: Vec<Cell>,
    /// The last step of each visit.
    pub done: SmallVec<[Step; 2]>,
    pub tolls: Price,
    /// Of all searches so far.
    pub nodes_made: u64,
}

impl<'a> Finder<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self {
            context,
            nodes: Vec::new(),
            latest: vec![0; context.problem.grid.size()],
            open: Buckets::default(),
            stages: Vec::new(),
            base: 0,
            least: 0,
            cells: Vec::new(),
            done: SmallVec::new(),
            tolls: 0,
            nodes_made: 0,
        }
    }

    /// Finds a path over cells that `is_open` allows, up to a spot that has an `ending`.
    pub fn search(
        &mut self,
        traffic: &Traffic,
        query: &Query,
        is_open: impl Fn(Cell) -> bool,
        ending: impl Fn(Spot) -> Option<Ending>,
    ) -> Option<()> {
        self.begin(traffic, query);
        let mut best = None;
        while let Some(index) = self.open.pop().filter(|_| self.nodes.len() < query.most_nodes) {
            let node = Node { parent: index, ..self.nodes[index as usize] };
            if node.total == Price::MAX {
                continue;
            }
            if node.total >= self.least {
                break;
            }
            if let Some(visit) = query.visits.get(node.stage as usize) {
                if self.context.problem.stations[visit.station] == node.cell {
                    self.deliver(traffic, query, node, visit.duration);
                }
            } else if let Some(Ending { tolls, extra }) = ending(Spot { cell: node.cell, time: node.time })
                && node.tolls + tolls <= query.allowance
                && node.total + tolls + extra < self.least
            {
                (best, self.least, self.tolls) = (Some(index), node.total + tolls + extra, node.tolls + tolls);
                if tolls + extra == 0 {
                    break;
                }
            }
            self.drive(traffic, query, node, &is_open);
        }
        self.nodes_made += self.nodes.len() as u64;
        best.map(|last| self.trace(last))
    }

    /// Has the path remain on its last cell for some more `steps`.
    pub fn linger(&mut self, steps: Step) {
        self.cells.resize(self.cells.len() + steps as usize, self.cells[self.cells.len() - 1]);
    }

    fn begin(&mut self, traffic: &Traffic, query: &Query) {
        let Context { problem, metric, .. } = self.context;
        self.nodes.clear();
        self.open.clear();
        self.stages.clear();
        self.stages.push((query.target, 0));
        for visit in query.visits.iter().rev() {
            let (station, (next, rest)) = (problem.stations[visit.station], self.stages[self.stages.len() - 1]);
            self.stages
                .push((Some(station), rest + visit.duration + next.map_or(0, |next| metric.drive(station, next))));
        }
        self.stages.reverse();

        let Spot { cell, time } = query.start;
        let interval = interval(time, taken(traffic, query, cell, time).0);
        let root = Node { cell, time, stage: 0, interval, tolls: 0, cost: 0, total: 0, parent: NONE, sibling: NONE };
        (self.base, self.least) = (self.estimate(query, &root), Price::MAX);
        if let Some(length) = query.length {
            self.least =
                query.allowance + length as Price * (query.per_move + query.per_delay + query.noise / 2) * 5 / 4;
        }
        self.push(traffic, query, root);
    }

    #[inline]
    fn estimate(&self, query: &Query, node: &Node) -> Price {
        let (next, rest) = self.stages[node.stage as usize];
        let distance = rest + next.map_or(0, |next| self.context.metric.drive(node.cell, next));
        // The way to the last station counts a quarter more, as in weighted A*.
        let is_visiting = (node.stage as usize) < query.visits.len();
        let weighted = distance + if is_visiting { (distance - self.stages[query.visits.len() - 1].1) / 4 } else { 0 };
        query.per_move * weighted as Price + query.per_delay * (node.time + weighted).saturating_sub(query.due) as Price
    }

    fn deliver(&mut self, traffic: &Traffic, query: &Query, node: Node, duration: Step) {
        // Even a delivery that takes no step happens in one.
        let time = (node.time + duration).max(1);
        if time < traffic.horizon {
            let steps = node.time + 1..time + 1;
            let due = traffic.charge(Layer::Robots, node.cell, steps.clone())
                + traffic.charge(Layer::Parked, node.cell, steps);
            let interval = interval(time, taken(traffic, query, node.cell, time).0);
            let cost = node.cost + due + query.per_move * duration as Price;
            self.push(
                traffic,
                query,
                Node { time, stage: node.stage + 1, interval, tolls: node.tolls + due, cost, ..node },
            );
        }
    }

    /// Moves to each neighbour at once, and whenever it becomes free while the robot can wait.
    #[inline]
    fn drive(&mut self, traffic: &Traffic, query: &Query, node: Node, is_open: impl Fn(Cell) -> bool) {
        let next = node.time + 1;
        let patience = taken(traffic, query, node.cell, next).0.trailing_zeros().min(LONGEST_WAIT);
        // A conflict that cannot be avoided is cheaper from the front on.
        let amnesty = 1_u64.checked_shl(traffic.front.saturating_sub(next)).unwrap_or(0);
        for &cell in self.context.problem.grid.neighbours(node.cell).iter().filter(|&&cell| is_open(cell)) {
            let (any, robots, parked) = taken(traffic, query, cell, next);
            let mut waits = (1 | !any & any << 1 | any & amnesty) & u64::MAX >> (63 - patience);
            let cost = node.cost + query.per_move + noise(cell, query.salt) as Price * query.noise / 256;
            for _ in 0..OPENINGS {
                let (wait, tolls) = (waits.trailing_zeros(), traffic.tolls[cell]);
                let time = next + wait;
                let price = |toll| if time < traffic.front { traffic.strict(toll) } else { toll };
                let mut due = price(tolls.collision) * (robots >> wait & 1) as Price
                    + price(tolls.obstruction) * (parked >> wait & 1) as Price;
                // Only the robot that ends the wait can come the other way.
                if wait == patience && time < traffic.horizon {
                    let edge = edge(node.cell, cell);
                    due += price(traffic.tolls[edge / 2].collision)
                        * (traffic.tally(Layer::Edges).window(edge, time) & 1) as Price;
                }
                let (interval, cost) = (interval(time, any >> wait), cost + due + wait as Price);
                self.push(traffic, query, Node { cell, time, interval, tolls: node.tolls + due, cost, ..node });
                waits &= waits - 1;
                if waits == 0 {
                    break;
                }
            }
        }
    }

    /// Opens `node`, unless it is too dear or its state has been reached as cheaply.
    #[inline(always)]
    fn push(&mut self, traffic: &Traffic, query: &Query, mut node: Node) {
        node.total = node.cost + self.estimate(query, &node);
        if node.tolls > query.allowance || node.total >= self.least || node.time + 2 >= traffic.horizon {
            return;
        }
        let latest = self.latest[node.cell];
        let is_current = self.nodes.get(latest as usize).is_some_and(|other| other.cell == node.cell);
        node.sibling = if is_current { latest } else { NONE };
        let mut other = node.sibling;
        while let Some(rival) = self.nodes.get_mut(other as usize) {
            if (rival.stage, rival.interval) == (node.stage, node.interval) {
                if rival.total <= node.total {
                    return;
                }
                rival.total = Price::MAX;
                break;
            }
            other = rival.sibling;
        }
        let index = self.nodes.len() as u32;
        self.latest[node.cell] = index;
        self.nodes.push(node);
        self.open.push(bucket(node.total - self.base), index);
    }

    fn trace(&mut self, last: u32) {
        self.cells.clear();
        self.done.clear();
        let mut node = self.nodes[last as usize];
        self.cells.push(node.cell);
        while let Some(&before) = self.nodes.get(node.parent as usize) {
            if before.stage < node.stage {
                self.done.push(node.time);
            }
            self.cells.extend((before.time..node.time).map(|_| before.cell));
            node = before;
        }
        self.cells.reverse();
        self.done.reverse();
    }
}

/// The key of a node that is worse than the first by `excess`. It keeps 7 binary digits, so that the list is short.
#[inline]
fn bucket(excess: Price) -> u64 {
    let excess = excess.max(0) as u64 / 2;
    let dropped = (excess | 64).ilog2() - 6;
    (excess >> dropped) + 64 * u64::from(dropped)
}

/// Windows `from` a step on of what a robot would meet on `cell`: anything, robots, and shelves.
#[inline(always)]
fn taken(traffic: &Traffic, query: &Query, cell: Cell, from: Step) -> (u64, u64, u64) {
    let robots = traffic.tally(Layer::Robots).window(cell.index(), from);
    let parked = match query.is_loaded {
        false => 0,
        true if query.occupied == Some(cell) => u64::MAX,
        true => traffic.tally(Layer::Parked).window(cell.index(), from),
    };
    (robots | parked, robots, parked)
}

/// Names the interval at `time` by whether it is safe and when it ends, if the `window` from there shows that.
#[inline]
fn interval(time: Step, window: u64) -> u32 {
    let is_taken = window & 1 == 1;
    let length = if is_taken { window.trailing_ones() } else { window.trailing_zeros() };
    (if length == u64::BITS { 0 } else { time + length }) << 1 | u32::from(is_taken)
}
