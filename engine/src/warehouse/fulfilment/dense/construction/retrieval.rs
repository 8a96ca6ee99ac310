//! Gets one shelf to its stations, as in a sliding puzzle.
//!
//! Chains clear its way. Where free cells are scarce, it advances as far as it can, and those behind it serve again.

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::forecast::{Forecast, Prospect, price_digging};
use super::prices::{NEVER, Prices, is_bottleneck};
use super::router::{Carry, Refusal, Router};
use super::timetable::{Hands, Timetable};
use crate::grid::Cell;
use crate::search::Random;
use crate::warehouse::fulfilment::dense::Parameters;
use crate::warehouse::fulfilment::dense::brief::Brief;
use crate::warehouse::fulfilment::dense::flood::Flood;
use crate::warehouse::fulfilment::tasks::Visit;
use crate::warehouse::{RobotId, ShelfId, Step};

/// How many robots are asked in turn to do one carry.
const BIDS: u32 = 5;

/// The memory of retrievals, kept from one to the next.
pub(super) struct Workshop<'a> {
    pub flood: Flood<'a>,
    router: Router<'a>,
    /// By cell, how many other wanted shelves will pass.
    pub traffic: Vec<u32>,
    /// By cell, about the steps that it takes to clear it.
    digging: Vec<f32>,
    /// By cell, its position on the way of the shelf at hand, or 0.
    pub positions: Vec<usize>,
}

impl<'a> Workshop<'a> {
    pub fn new(brief: &Brief<'a>) -> Self {
        let grid = &brief.context.problem.grid;
        let (flood, router) = (Flood::new(grid), Router::new(brief.context));
        Self { flood, router, traffic: Vec::new(), digging: Vec::new(), positions: vec![0; grid.size()] }
    }
}

/// One try at a retrieval. Its seed decides its course, so it can be done again.
pub(super) struct Retrieval<'a, 'w> {
    pub brief: &'w Brief<'a>,
    pub shop: &'w mut Workshop<'a>,
    pub timetable: &'w mut Timetable,
    random: Random,
    pub prices: Prices<'w>,
}

impl<'a, 'w> Retrieval<'a, 'w> {
    pub fn new(
        brief: &'w Brief<'a>,
        shop: &'w mut Workshop<'a>,
        timetable: &'w mut Timetable,
        forecast: &Forecast,
        seed: u64,
    ) -> Self {
        let mut random = Random::seed_from_u64(seed);
        shop.traffic.clone_from(&forecast.traffic);
        shop.digging.clone_from(&forecast.digging);
        let prices = Prices::draw(brief, forecast.prospects.len() - 1, &mut random);
        let mut retrieval = Self { brief, shop, timetable, random, prices };
        retrieval.take_stock();
        retrieval
    }

    /// Chooses a shelf, the easier the likelier, and takes it through its tour, after so many random `shuffles`.
    pub fn run(mut self, forecast: &Forecast, shuffles: u32) -> Option<&Prospect> {
        let prospect = self.choose(&forecast.prospects);
        forecast.way(prospect).iter().for_each(|&cell| self.shop.traffic[cell] -= 1);
        let mut visits = &self.brief.tours[prospect.tour][..];
        let shelf = visits[0].shelf;
        self.relieve_holders(shelf);
        (0..shuffles).for_each(|_| self.shuffle(shelf));
        while let Some(visit) = visits.first() {
            let way = self.dig(shelf, self.brief.context.problem.stations[visit.station])?;
            visits = self.haul(&way, visits)?;
        }
        if self.brief.context.problem.rules.park && forecast.prospects.len() == 1 {
            self.park()?;
        }
        Some(prospect)
    }

    fn choose<'f>(&mut self, prospects: &'f [Prospect]) -> &'f Prospect {
        let parameters = &self.prices.parameters;
        let effort = |prospect: &Prospect| prospect.digging + parameters.nearness * prospect.length;
        let rank = (self.random.random::<f32>().powf(parameters.choosiness) * prospects.len() as f32) as usize;
        let mut prospects = prospects.iter().collect_vec();
        let rank = rank.min(prospects.len() - 1);
        prospects.select_nth_unstable_by(rank, |a, b| effort(a).total_cmp(&effort(b))).1
    }

    /// Brings the prices up to date with the robots.
    fn take_stock(&mut self) {
        let free = self.timetable.robots.iter().filter(|robot| robot.hands != Hands::Holding).map(|robot| robot.time);
        let (count, sum, first) = free
            .fold((0, 0, Step::MAX), |(count, sum, first), time| (count + 1, sum + u64::from(time), first.min(time)));
        self.prices.now = sum.checked_div(count).map_or(Step::MAX, |mean| first.midpoint(mean as Step));
        self.prices.may_hold = count > 1;
    }

    /// Lets the robots that have held a shelf for long enough put it away.
    fn relieve_holders(&mut self, wanted: ShelfId) {
        let holders = self.timetable.robots.iter().filter(|robot| robot.hands == Hands::Holding);
        let lag = self.prices.parameters.lag / self.prices.demand.max(0.1);
        for (time, cell) in holders.map(|robot| (robot.time, robot.cell)).sorted_unstable() {
            if time as f32 + lag > self.prices.now as f32 {
                break;
            }
            if self.timetable.holder(cell).is_some() && self.timetable.shelf_on(cell) != Some(wanted) {
                self.stow(cell, |_| true);
            }
        }
    }

    /// Puts the shelf on `cell` down on one that `suits`.
    fn stow(&mut self, cell: Cell, suits: impl Fn(Cell) -> bool) -> Option<()> {
        let problem = self.brief.context.problem;
        let toll = |sink| if !problem.is_highway(sink) && suits(sink) { 0.0 } else { NEVER };
        let chain = self.find_chain(&[cell], None, NEVER, toll)?;
        self.shift(&chain)
    }

    /// Moves a random shelf, often the `wanted` one, in the hope of undoing a knot.
    fn shuffle(&mut self, wanted: ShelfId) {
        let any = *self.timetable.cells.choose(&mut self.random).expect("there is a wanted shelf");
        let cell = if self.random.random_bool(0.3) { self.timetable.cells[wanted] } else { any };
        let prices = Prices { salt: self.random.random(), ..self.prices };
        let toll = |sink| 100.0 * prices.noise(sink);
        self.find_chain(&[cell], None, NEVER, toll).and_then(|chain| self.shift(&chain));
    }

    /// Leaves every shelf on a storage node, and no robot on a station.
    fn park(&mut self) -> Option<()> {
        let problem = self.brief.context.problem;
        // A chain may put another shelf where a stray one was, but it always fills one more storage node.
        for _ in 0..=2 * problem.shelves.len() {
            let is_stray = |&cell: &Cell| !problem.is_storage(cell) || self.timetable.holder(cell).is_some();
            let since =
                |&cell: &Cell| (self.timetable.holder(cell).is_none(), self.timetable.table[cell].clearance.until);
            let strays = self.timetable.cells.iter().copied().filter(is_stray).sorted_by_key(since).collect_vec();
            if strays.is_empty() {
                let mut robots = problem.robot_ids();
                return robots.try_for_each(|robot| self.shop.router.retire(self.timetable, robot).ok());
            }
            strays.into_iter().find_map(|cell| self.stow(cell, |sink| problem.is_storage(sink)))?;
        }
        None
    }

    /// Shifts shelves until `shelf` has a free way to `station`, and returns that.
    fn dig(&mut self, shelf: ShelfId, station: Cell) -> Option<Vec<Cell>> {
        let problem = self.brief.context.problem;
        let mut way = self.find_way(self.timetable.cells[shelf], station)?;
        while !self.brief.context.is_over() {
            let blocked = (1..way.len()).filter(|&position| !self.timetable.is_free(way[position])).collect_vec();
            let Some(&first) = blocked.first() else { return Some(way) };
            let Parameters { window, patience, .. } = self.prices.parameters;
            let near = &blocked[..blocked.len().min(1 + window as usize)];
            let horizon = blocked.get(near.len()).copied().unwrap_or(way.len());

            // In a bottleneck the shelf would cut off the free cells behind it.
            let mut stops = (1..first).rev().filter(|&position| !problem.is_highway(way[position]));
            let last_stop = stops.clone().next();
            let good_stop = stops.find(|&position| !is_bottleneck(&problem.grid, way[position], |_| true));
            let chain = self.find_clearing(&way, near, horizon, patience).or_else(|| match good_stop {
                Some(_) => None,
                None => self.find_clearing(&way, &[first], first, NEVER),
            });
            match chain {
                Some(chain) => self.shift(&chain)?,
                None => way = self.advance(way, good_stop.or(last_stop).or((first > 1).then_some(first - 1))?)?,
            }
        }
        None
    }

    /// Carries the shelf along its `way` to position `stop`. Returns the rest, or a better way that is no longer.
    fn advance(&mut self, mut way: Vec<Cell>, stop: usize) -> Option<Vec<Cell>> {
        self.carry(&way[..=stop], &[], way[stop])?;
        way.drain(..stop);
        let Workshop { flood, digging, .. } = self.shop;
        price_digging(self.brief, self.timetable, Some(way[0]), flood, digging);
        Some(self.find_way(way[0], way[way.len() - 1]).filter(|other| other.len() <= way.len()).unwrap_or(way))
    }

    /// The way that is cheapest to dig and to drive. Digging counts less where it serves other shelves too.
    fn find_way(&mut self, from: Cell, to: Cell) -> Option<Vec<Cell>> {
        let (Workshop { flood, traffic, digging, .. }, prices, timetable) =
            (&mut *self.shop, &self.prices, &*self.timetable);
        let (metric, parameters) = (self.brief.context.metric, &prices.parameters);
        let enter = |cell: Cell| {
            let share = if traffic[cell] > 0 { parameters.shared } else { 1.0 };
            let digging =
                if timetable.is_free(cell) { 0.0 } else { digging[cell].max(parameters.shift) + prices.noise(cell) };
            parameters.travel + share * digging + prices.wait(timetable, cell)
        };
        let finish = |cell| if cell == to { 0.0 } else { NEVER };
        let end =
            flood.cheapest([from], NEVER, enter, finish, |cell| parameters.travel * metric.drive(cell, to) as f32)?;
        Some(flood.path(end))
    }

    /// Takes the shelf along its free `way` to the first of the `visits`, on to those that need no digging, and away.
    /// Returns the other visits.
    fn haul<'v>(&mut self, way: &[Cell], visits: &'v [Visit]) -> Option<&'v [Visit]> {
        let (problem, metric) = (self.brief.context.problem, self.brief.context.metric);
        let (Workshop { flood, traffic, .. }, timetable) = (&mut *self.shop, &*self.timetable);
        let is_free = |cell| timetable.is_free(cell) || cell == way[0];
        let travel = self.prices.parameters.travel;
        let enter = |cell| if is_free(cell) { travel } else { NEVER };
        let mut station = way[way.len() - 1];
        let mut count = 1;
        for next in visits[1..].iter().map(|visit| problem.stations[visit.station]) {
            let finish = |cell| if cell == next { 0.0 } else { NEVER };
            if flood
                .cheapest([station], NEVER, enter, finish, |cell| travel * metric.drive(cell, next) as f32)
                .is_none()
            {
                break;
            }
            (station, count) = (next, count + 1);
        }
        let (visits, later) = visits.split_at(count);

        let departure = self.prices.now.max(release(timetable, way));
        let is_last = self.prices.demand == 0.0 && later.is_empty();
        let may_hold = self.prices.may_hold || is_last || problem.is_highway(way[0]);
        let prices = Prices { now: departure.saturating_add(way.len() as Step), may_hold, ..self.prices };
        let finish = |cell| prices.sink(timetable, cell, traffic[cell]);
        let berth = flood.cheapest([station], NEVER, enter, finish, |_| 0.0)?;
        self.carry(way, visits, berth).map(|()| later)
    }

    /// Has the best robot take a shelf along a free `path`, through `visits`, `to` a cell.
    pub(super) fn carry(&mut self, path: &[Cell], visits: &[Visit], to: Cell) -> Option<()> {
        let (from, mut release) = (path[0], release(self.timetable, path));
        if visits.is_empty() && to != from {
            release = release.max(self.timetable.table[to].free_of_loads().saturating_sub(path.len() as Step));
        }
        let holder = self.timetable.holder(from);
        let mut robot = holder.or_else(|| self.best_bidder(from, release, 0.0))?;
        for bid in 1..=BIDS {
            let Err(refusal) = self.shop.router.book(self.timetable, &Carry { robot, from, release, visits, to })
            else {
                self.take_stock();
                return Some(());
            };
            robot = match refusal {
                _ if holder.is_some() => robot,
                Refusal::Trapped(other) if bid % 2 == 1 => other,
                _ => self.best_bidder(from, release, 10.0 * bid as f32)?,
            };
            // A robot that was in the way gets time to leave.
            if let Refusal::Trapped(other) = refusal {
                release = release.max(self.timetable.robots[other].time) + (bid - 1).pow(2);
            }
        }
        None
    }

    /// The robot that can leave `cell` with its shelf soon after `release`, and wastes little time on that.
    fn best_bidder(&mut self, cell: Cell, release: Step, noise: f32) -> Option<RobotId> {
        let (context, timetable, parameters) = (self.brief.context, &*self.timetable, &self.prices.parameters);
        let free = RobotId::enumerate(&timetable.robots)
            .filter(|(_, standing)| standing.hands != Hands::Holding && context.problem.connects(standing.cell, cell));
        let bids = free.map(|(robot, standing)| {
            let ready = timetable.keeps(robot, cell);
            let ready = ready.unwrap_or_else(|| standing.time + context.metric.drive(standing.cell, cell) + 1);
            let (start, approach) = (ready.max(release), ready as f32 - standing.time as f32);
            let bid = parameters.promptness * start as f32 + approach + parameters.idling * (start - ready) as f32;
            (bid + if noise > 0.0 { noise * self.random.random::<f32>() } else { 0.0 }, robot)
        });
        bids.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, robot)| robot)
    }
}

/// The first step after which a shelf can follow `path` without waiting for the shelves that were on it.
fn release(timetable: &Timetable, path: &[Cell]) -> Step {
    let opens = (1..).zip(&path[1..]).map(|(moves, &cell)| timetable.table[cell].clearance.from.saturating_sub(moves));
    opens.fold(timetable.table[path[0]].clearance.until, Step::max)
}
