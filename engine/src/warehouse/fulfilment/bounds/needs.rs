//! What each station needs, whichever shelves a plan chooses.

use super::covering::dual_ascent;
use crate::grid::{Cell, Distances};
use crate::warehouse::fulfilment::metric::TABLE_ENTRIES;
use crate::warehouse::fulfilment::problem::{Line, Problem};
use crate::warehouse::{Domain, Objective, ShelfId};

/// A shelf, and at least how far it starts from a station.
#[derive(Clone, Copy)]
pub(super) struct Haul {
    pub shelf: ShelfId,
    pub moves: u32,
}

/// Shelves of which at least one must deliver at a station.
pub(super) type Cut = Vec<Haul>;

/// A station that some order uses.
pub(super) struct Station {
    pub cell: Cell,
    /// The goods that it wants, each with the units of all its lines.
    pub demands: Vec<(usize, u64)>,
    /// The shelves that could serve it, each once.
    pub sources: Vec<Haul>,
    pub cuts: Vec<Cut>,
    /// The fewest pairs of a line and a shelf that serves it.
    pub deliveries: u64,
    /// The fewest shelves that come.
    pub visits: u64,
    /// By position in [`Needs::stations`], the distance. Empty where Manhattan distances stand in.
    to_stations: Vec<u32>,
}

pub(super) struct Needs<'a> {
    pub problem: &'a Problem,
    pub stations: Vec<Station>,
    /// By shelf, whether a robot starts with it.
    pub carried: Vec<bool>,
    pub to_robot: Distances,
}

impl<'a> Needs<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut lines = problem.lines.clone();
        lines.sort_by_key(|line| (line.station, line.good));
        let cells: Vec<_> = problem.used_stations().into_iter().map(|station| problem.stations[station]).collect();
        let stations = lines.chunk_by(|a, b| a.station == b.station).map(|lines| Station::new(problem, lines, &cells));
        let to_robot = Distances::from_all(&problem.grid, problem.robots.iter().map(|robot| robot.cell));
        Self { problem, stations: stations.collect(), carried: problem.carried_at_start(), to_robot }
    }

    /// At least the moves between two stations, by their positions.
    pub fn between(&self, from: usize, to: usize) -> u32 {
        let point = |station: usize| self.problem.grid.point(self.stations[station].cell);
        self.stations[from].to_stations.get(to).copied().unwrap_or_else(|| point(from).manhattan(point(to)))
    }

    /// The first step at which a robot can carry `shelf`.
    pub fn lifted(&self, shelf: ShelfId) -> u64 {
        if self.carried[shelf] { 0 } else { u64::from(self.to_robot.get(self.problem.shelves[shelf])) + 1 }
    }

    /// The first step at which one of these shelves can be on their station.
    pub fn first_arrival(&self, hauls: &[Haul]) -> u64 {
        hauls.iter().map(|haul| self.lifted(haul.shelf) + u64::from(haul.moves)).min().unwrap_or(0)
    }

    /// The steps that one delivery takes: none if it is implicit.
    pub fn delivery_time(&self) -> u64 {
        self.problem.service_time(1).into()
    }

    /// The steps that robots stand at a station to deliver.
    pub fn service(&self, station: &Station) -> u64 {
        match self.problem.rules.domain {
            Domain::C => station.visits * self.delivery_time(),
            _ => station.deliveries,
        }
    }

    /// The steps from one shelf's last delivery to the next one's arrival. In a dead end, it cannot follow at once.
    pub fn changeover(&self, station: &Station) -> u64 {
        if self.problem.grid.neighbours(station.cell).len() == 1 { 3 } else { 1 }
    }

    /// The steps after the last delivery. To be parked, the shelf must be moved off the station and put down.
    pub fn leaving(&self) -> u64 {
        if self.problem.rules.park && !self.stations.is_empty() { 2 } else { 0 }
    }

    /// The least cost of so many actions. A robot acts once per step, and not after its cost.
    pub fn cost_of(&self, actions: u64) -> u64 {
        match self.problem.objective {
            Objective::Makespan => actions.div_ceil(self.problem.robots.len().max(1) as u64),
            Objective::SumOfCosts => actions,
        }
    }
}

impl Station {
    /// The station of `lines`, which are sorted by good, among the stations on the cells `all`.
    fn new(problem: &Problem, lines: &[Line], all: &[Cell]) -> Self {
        let (grid, cell) = (&problem.grid, problem.stations[lines[0].station]);
        let table = (all.len() * grid.size() <= TABLE_ENTRIES).then(|| Distances::new(grid, cell));
        let distance = |from| table.as_ref().map_or(grid.point(from).manhattan(grid.point(cell)), |to| to.get(from));
        let (mut demands, mut sources, mut cuts) = (Vec::new(), Vec::new(), Vec::<Cut>::new());
        let (mut deliveries, mut visits) = (0, 0);
        for lines in lines.chunk_by(|a, b| a.good == b.good) {
            let (good, units) = (&problem.goods[lines[0].good], lines.iter().map(|line| u64::from(line.units)));
            let total = units.clone().sum();
            let shelves = good.fewest_sources(total);
            deliveries += units.map(|units| good.fewest_sources(units)).sum::<usize>().max(shelves) as u64;
            visits = visits.max(shelves as u64);
            let haul = |source: usize| {
                let shelf = good.sources[source].shelf;
                Haul { shelf, moves: distance(problem.shelves[shelf]) }
            };
            demands.push((lines[0].good, total));
            sources.extend((0..good.sources.len()).map(haul));
            cuts.extend(good.cuts(total).into_iter().map(|cut| cut.into_iter().map(haul).collect()));
        }
        sources.sort_unstable_by_key(|haul| haul.shelf);
        sources.dedup_by_key(|haul| haul.shelf);
        let unweighted = cuts.iter().map(|cut| cut.iter().map(|haul| (haul.shelf, 1)).collect());
        visits = visits.max(dual_ascent(unweighted.collect()));
        let to_stations = table.iter().flat_map(|table| all.iter().map(|&other| table.get(other))).collect();
        Self { cell, demands, sources, cuts, deliveries, visits, to_stations }
    }
}
