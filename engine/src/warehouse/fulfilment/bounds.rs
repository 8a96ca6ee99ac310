//! Lower bounds that hold for every choice of shelves: the farthest line, the busiest station and the total work.
//!
//! The choice of shelves is a covering problem, and is bounded by dual ascent over the cuts of each good.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::metric::TABLE_ENTRIES;
use super::problem::Problem;
use crate::grid::{Cell, Distances, UNREACHABLE};
use crate::warehouse::{Domain, Objective, ShelfId, StationId};

/// No plan costs less.
pub(super) fn lower_bound(problem: &Problem) -> u64 {
    each(problem).map(|(_, bound)| bound).max().unwrap_or(0)
}

/// Every bound with its name. The soundness tests try each on its own.
///
/// A bound on the makespan holds for the sum of costs too, which is never less.
pub(super) fn each(problem: &Problem) -> impl Iterator<Item = (&'static str, u64)> + use<> {
    let relaxation = Relaxation::new(problem);
    [
        ("farthest line", relaxation.farthest_line()),
        ("busiest station", relaxation.busiest_station()),
        ("farthest misplaced shelf", relaxation.farthest_misplaced_shelf()),
        ("total work", relaxation.total_work()),
    ]
    .into_iter()
}

/// Shelves of which at least one must come to a station, each with its distance from there.
type Cut = Vec<(ShelfId, u32)>;

/// What one station needs.
struct Needs {
    cell: Cell,
    /// The shelves that could serve it, each with its distance.
    sources: Vec<(ShelfId, u32)>,
    cuts: Vec<Cut>,
    /// The fewest pairs of a line and a shelf that serves it.
    deliveries: u64,
    /// The fewest shelves that come.
    visits: u64,
}

struct Relaxation<'a> {
    problem: &'a Problem,
    stations: Vec<Needs>,
    carried: Vec<bool>,
    to_robot: Distances,
}

impl<'a> Relaxation<'a> {
    fn new(problem: &'a Problem) -> Self {
        let mut lines = problem.lines.clone();
        lines.sort_by_key(|line| (line.station, line.good));
        let tabled = problem.used_stations().len() * problem.grid.size() <= TABLE_ENTRIES;
        let stations = lines.chunk_by(|a, b| a.station == b.station).map(|lines| {
            let demands = lines.chunk_by(|a, b| a.good == b.good);
            let demands = demands.map(|lines| (lines[0].good, lines.iter().map(|line| line.units.into()).collect()));
            Needs::new(problem, lines[0].station, demands, tabled)
        });
        let to_robot = Distances::from_all(&problem.grid, problem.robots.iter().map(|robot| robot.cell));
        Self { problem, stations: stations.collect(), carried: problem.carried_at_start(), to_robot }
    }

    /// The first step at which a robot can carry `shelf`.
    fn lifted(&self, shelf: ShelfId) -> u64 {
        if self.carried[shelf] { 0 } else { u64::from(self.to_robot.get(self.problem.shelves[shelf])) + 1 }
    }

    /// The steps that robots stand at a station to deliver.
    fn service(&self, needs: &Needs) -> u64 {
        match self.problem.rules.domain {
            Domain::C => needs.visits * u64::from(self.problem.service_time(1)),
            _ => needs.deliveries,
        }
    }

    /// The first step at which a shelf can be on a station at this distance.
    fn arrival(&self, &(shelf, distance): &(ShelfId, u32)) -> u64 {
        self.lifted(shelf) + u64::from(distance)
    }

    /// The steps after a station's last delivery. To be parked, the shelf must be moved off it and put down.
    fn leaving(&self) -> u64 {
        if self.problem.rules.park { 2 } else { 0 }
    }

    /// Some shelf of each cut must deliver, which none can before the nearest of them has arrived.
    fn farthest_line(&self) -> u64 {
        let cuts = self.stations.iter().flat_map(|needs| &needs.cuts);
        let last = cuts.filter_map(|cut| cut.iter().map(|entry| self.arrival(entry)).min()).max();
        last.map_or(0, |last| last + u64::from(self.problem.service_time(1)) + self.leaving())
    }

    /// A station holds one shelf at a time, so its first arrival, its service and each change of shelf take turns.
    ///
    /// The first to arrive can be any shelf that holds something wanted there, also one that is in no cut.
    fn busiest_station(&self) -> u64 {
        let finish = |needs: &Needs| {
            let first = needs.sources.iter().map(|entry| self.arrival(entry)).min()?;
            Some(first + self.service(needs) + needs.visits - 1 + self.leaving())
        };
        self.stations.iter().filter_map(finish).max().unwrap_or(0)
    }

    /// To be parked, a shelf that is carried or off the storage nodes must be lifted, brought to one and put down.
    fn farthest_misplaced_shelf(&self) -> u64 {
        let problem = self.problem;
        if !problem.rules.park {
            return 0;
        }
        let to_storage = Distances::from_all(&problem.grid, problem.storage.iter().copied());
        let shelves = ShelfId::enumerate(&problem.shelves);
        let misplaced = shelves.filter(|&(shelf, &cell)| self.carried[shelf] || !problem.is_storage(cell));
        misplaced.map(|(shelf, &cell)| self.lifted(shelf) + u64::from(to_storage.get(cell)) + 1).max().unwrap_or(0)
    }

    /// A robot acts once per step, and not after its cost. Trips and service are different actions, so they add up.
    fn total_work(&self) -> u64 {
        let grid = &self.problem.grid;
        let busiest = self.stations.iter().max_by_key(|needs| needs.visits).map(|needs| needs.cell);
        let all = Distances::from_all(grid, self.stations.iter().map(|needs| needs.cell));
        let potentials = [Distances::from_all(grid, []), Distances::from_all(grid, busiest), all];
        let trips = potentials.iter().map(|potential| self.trips(potential)).max().unwrap_or(0);
        let work = trips + self.stations.iter().map(|needs| self.service(needs)).sum::<u64>();
        match self.problem.objective {
            Objective::Makespan => work.div_ceil(self.problem.robots.len().max(1) as u64),
            Objective::SumOfCosts => work,
        }
    }

    /// A bound on all moves, pickups and putdowns, however shelves are handed from robot to robot.
    ///
    /// No move changes the potential by more than one, and robots must climb back whatever they descend with a load,
    /// except for the height at which they start. That charges each shelf for the empty drive to it.
    /// Each pickup has its putdown, except for each robot's last.
    fn trips(&self, potential: &Distances) -> u64 {
        let height = |cell| Some(potential.get(cell)).filter(|&height| height != UNREACHABLE).map_or(0, u64::from);
        let cost = |station: Cell, &(shelf, distance): &(ShelfId, u32)| {
            let moves = (u64::from(distance) + height(self.problem.shelves[shelf])).saturating_sub(height(station));
            (shelf, moves + if self.carried[shelf] { 1 } else { 2 })
        };
        let cuts = self.stations.iter().flat_map(|needs| needs.cuts.iter().map(|cut| (needs.cell, cut)));
        let cuts = cuts.map(|(station, cut)| cut.iter().map(|entry| cost(station, entry)).collect());
        let last_putdown = u64::from(!self.problem.rules.park);
        let saved: u64 = self.problem.robots.iter().map(|robot| height(robot.cell) + last_putdown).sum();
        dual_ascent(cuts.collect()).saturating_sub(saved)
    }
}

impl Needs {
    /// `demands` has, for each good, the units of the station's lines.
    fn new(
        problem: &Problem,
        station: StationId,
        demands: impl Iterator<Item = (usize, Vec<u64>)>,
        tabled: bool,
    ) -> Self {
        let (grid, cell) = (&problem.grid, problem.stations[station]);
        let table = tabled.then(|| Distances::new(grid, cell));
        let distance = |from| table.as_ref().map_or(grid.point(from).manhattan(grid.point(cell)), |to| to.get(from));
        let mut needs = Self { cell, sources: Vec::new(), cuts: Vec::new(), deliveries: 0, visits: 0 };
        for (good, units) in demands {
            let (good, total) = (&problem.goods[good], units.iter().sum());
            let shelves = good.fewest_sources(total);
            let pairs: usize = units.iter().map(|&units| good.fewest_sources(units)).sum();
            needs.deliveries += pairs.max(shelves) as u64;
            needs.visits = needs.visits.max(shelves as u64);
            let entry = |source: usize| {
                let shelf = good.sources[source].shelf;
                (shelf, distance(problem.shelves[shelf]))
            };
            needs.sources.extend((0..good.sources.len()).map(entry));
            needs.cuts.extend(good.cuts(total).into_iter().map(|cut| cut.into_iter().map(entry).collect()));
        }
        let unweighted = needs.cuts.iter().map(|cut| cut.iter().map(|&(shelf, _)| (shelf, 1)).collect());
        needs.visits = needs.visits.max(dual_ascent(unweighted.collect()));
        needs
    }
}

/// Bounds the cost of choosing an entry of each cut, where a shelf costs as much as the dearest entry chosen of it.
///
/// Each cut charges one amount to all its entries. What a shelf is charged for the entries up to any cost stays within
/// that cost, so the shelves of any choice cost at least the sum of the amounts.
fn dual_ascent(mut cuts: Vec<Vec<(ShelfId, u64)>>) -> u64 {
    cuts.sort_by_cached_key(|cut| (cut.len(), cut.iter().map(|&(_, cost)| u64::MAX - cost).max()));
    // For each shelf, the amounts charged with the cost of their entry, by that cost. They never add up to more.
    let mut charges: FxHashMap<ShelfId, SmallVec<[(u64, u64); 2]>> = FxHashMap::default();
    let mut total = 0;
    for cut in cuts {
        let slack = |&(shelf, cost): &(ShelfId, u64)| {
            let (mut charged, mut slack) = (0, cost);
            for &(other, amount) in charges.get(&shelf).into_iter().flatten() {
                charged += amount;
                slack = slack.min(other.max(cost) - charged);
            }
            slack
        };
        let Some(amount) = cut.iter().map(slack).min().filter(|&amount| amount > 0) else { continue };
        total += amount;
        for (shelf, cost) in cut {
            let charges = charges.entry(shelf).or_default();
            charges.insert(charges.partition_point(|&(other, _)| other < cost), (cost, amount));
        }
    }
    total
}
