//! How far each robot and each wanted shelf is from the stations, in the order encoding.
//!
//! All these clauses follow from the rules. They let the solver learn "too far away" once, rather than for each cell.

use itertools::{Itertools, izip};

use super::ladder::Ladder;
use super::roles::Roles;
use super::rules::Layer;
use crate::grid::{Cell, Distances, UNREACHABLE};
use crate::warehouse::fulfilment::exact::formula::Formula;
use crate::warehouse::fulfilment::exact::supply_graph::SupplyGraph;
use crate::warehouse::fulfilment::problem::Problem;

struct Station {
    cell: Cell,
    /// By cell. Those that are cut off count as the farthest.
    distances: Vec<u32>,
    farthest: u32,
    /// By role, and then by step.
    robots: Vec<Vec<Ladder>>,
}

/// A shelf of the supply graph, and a station that it could serve.
struct Haul {
    shelf: usize,
    /// A position in [`Remoteness::stations`].
    station: usize,
    /// By step.
    ladders: Vec<Ladder>,
}

pub(super) struct Remoteness {
    stations: Vec<Station>,
    hauls: Vec<Haul>,
}

impl Remoteness {
    pub fn new(problem: &Problem, supply: &SupplyGraph, formula: &mut Formula, start: &Layer) -> Self {
        let (mut stations, mut hauls) = (Vec::new(), Vec::new());
        for cell in supply.pairs.iter().map(|pair| pair.station).unique() {
            let table = Distances::new(&problem.grid, cell);
            let distances = problem.grid.cells().map(|cell| table.get(cell));
            let farthest = distances.clone().filter(|&distance| distance != UNREACHABLE).max().unwrap_or(0);
            let distances = distances.map(|distance| distance.min(farthest)).collect_vec();
            for shelf in supply.pairs.iter().filter(|pair| pair.station == cell).map(|pair| pair.shelf).unique() {
                let home = distances[problem.shelves[supply.shelves[shelf]]];
                hauls.push(Haul { shelf, station: stations.len(), ladders: vec![Ladder::new(formula, home, home)] });
            }
            let starts = problem.robots.iter().map(|robot| distances[robot.cell]);
            let (least, most) = starts.minmax().into_option().unwrap_or_default();
            let robots = start.robots.iter().map(|robot| {
                let ladder = Ladder::new(formula, least, most);
                ladder.locates(formula, &robot.at, &distances);
                vec![ladder]
            });
            let robots = robots.collect();
            stations.push(Station { cell, distances, farthest, robots });
        }
        Self { stations, hauls }
    }

    /// Follows the last step of the `layers`.
    pub fn extend(
        &mut self,
        problem: &Problem,
        supply: &SupplyGraph,
        formula: &mut Formula,
        layers: &[Layer],
        roles: &Roles,
    ) {
        let [.., before, after] = layers else { return };
        let step = layers.len() - 1;
        for station in &mut self.stations {
            for (robot, ladders) in after.robots.iter().zip(&mut station.robots) {
                ladders.push(ladders[step - 1].next(formula, robot.stays, station.farthest));
                ladders[step].locates(formula, &robot.at, &station.distances);
            }
        }
        let stays = before.carried.iter().enumerate().map(|(shelf, &carried)| {
            let moves = formula.variable(carried != formula.never);
            formula.implies([moves], [carried]);
            for (was, is) in before.robots.iter().zip(&after.robots) {
                formula.implies([was.carries[shelf], is.stays], [!moves]);
                formula.implies([was.carries[shelf], !is.stays], [moves]);
            }
            !moves
        });
        let stays = stays.collect_vec();
        for haul in &mut self.hauls {
            let station = &self.stations[haul.station];
            let ladder = haul.ladders[step - 1].next(formula, stays[haul.shelf], station.farthest);
            ladder.measures(formula, &after.parked[haul.shelf], &station.distances);
            for (was, is, robot) in izip!(&before.robots, &after.robots, &station.robots) {
                ladder.equals(formula, &robot[step], was.carries[haul.shelf]);
                ladder.equals(formula, &robot[step], is.carries[haul.shelf]);
            }
            haul.ladders.push(ladder);
            for pair in supply.pairs.iter().positions(|pair| (pair.shelf, pair.station) == (haul.shelf, station.cell)) {
                haul.add_deadlines(formula, layers, station, roles, pair, problem.service_time(1));
            }
        }
    }
}

impl Haul {
    /// If `pair` has met by the last step, then at each earlier one it had met, or shelf and robot were near enough.
    fn add_deadlines(
        &self,
        formula: &mut Formula,
        layers: &[Layer],
        station: &Station,
        roles: &Roles,
        pair: usize,
        service: u32,
    ) {
        let last = layers.len() - 1;
        let met = layers[last].met[pair];
        for (step, layer) in layers[..last].iter().enumerate() {
            let (moves, had_met) = ((last - step) as u32 - service, layer.met[pair]);
            formula.implies([met, self.ladders[step].at_least(moves + 1)], [had_met]);
            formula.implies([met, self.ladders[step].at_least(moves)], [had_met, layer.carried[self.shelf]]);
            for (robot, ladders, &serves) in izip!(&layer.robots, &station.robots, roles.servers(pair)) {
                // A pickup leaves one move fewer, and a putdown before it two.
                let (ladder, carries) = (&ladders[step], robot.carries[self.shelf]);
                formula.implies([met, serves, ladder.at_least(moves + 1)], [had_met]);
                formula.implies([met, serves, ladder.at_least(moves)], [had_met, carries]);
                formula
                    .implies([met, serves, robot.loaded, ladder.at_least(moves.saturating_sub(1))], [had_met, carries]);
            }
        }
    }
}
