//! Total work: the robots share all moves, pickups, putdowns and deliveries.
//!
//! Each shelf that is lifted takes a pickup and a putdown, except that a robot may keep its last. The moves are counted
//! in two ways. Both count the haul of a wanted shelf, and they differ in the moves that lead to it.

use super::covering::dual_ascent;
use super::needs::{Haul, Needs};
use crate::grid::{Cell, Distances, UNREACHABLE};

/// At least `obstacles` shelves that serve no line are moved too.
pub(super) fn bound(needs: &Needs, obstacles: u64) -> u64 {
    let problem = needs.problem;
    let busiest = needs.stations.iter().max_by_key(|station| station.visits).map(|station| station.cell);
    let all = Distances::from_all(&problem.grid, needs.stations.iter().map(|station| station.cell));
    let climbs = [Distances::from_all(&problem.grid, busiest), all].map(|potential| with_climbs(needs, &potential));
    let trips = climbs.into_iter().fold(with_approaches(needs, obstacles), i64::max) + 2 * obstacles as i64;
    let kept = if problem.rules.park { 0 } else { problem.robots.len() as i64 };
    let service: u64 = needs.stations.iter().map(|station| needs.service(station)).sum();
    needs.cost_of((trips - kept).max(0) as u64 + service)
}

/// No move changes the potential by more than one, and robots must climb back whatever they descend with a load,
/// except for the height at which they start.
fn with_climbs(needs: &Needs, potential: &Distances) -> i64 {
    let height = |cell| Some(potential.get(cell)).filter(|&height| height != UNREACHABLE).map_or(0, u64::from);
    let moves = |station, haul: Haul| {
        (u64::from(haul.moves) + height(needs.problem.shelves[haul.shelf])).saturating_sub(height(station))
    };
    cheapest_trips(needs, moves) - needs.problem.robots.iter().map(|robot| height(robot.cell) as i64).sum::<i64>()
}

/// An empty robot drives under each shelf that is lifted, unless one starts there. An obstacle is moved at least once.
fn with_approaches(needs: &Needs, obstacles: u64) -> i64 {
    let shelves = &needs.problem.shelves;
    let is_manned = |cell: Cell| needs.to_robot.get(cell) == 0;
    let manned = shelves.iter().filter(|&&cell| is_manned(cell)).count() as u64;
    let moves = |_, haul: Haul| u64::from(haul.moves) + u64::from(!is_manned(shelves[haul.shelf]));
    cheapest_trips(needs, moves) + (obstacles + obstacles.saturating_sub(manned)) as i64
}

/// At least the pickups, putdowns and `moves` of shelves that meet all cuts.
fn cheapest_trips(needs: &Needs, moves: impl Fn(Cell, Haul) -> u64) -> i64 {
    let cost = |station, haul: Haul| (haul.shelf, moves(station, haul) + if needs.carried[haul.shelf] { 1 } else { 2 });
    let cuts = needs.stations.iter().flat_map(|station| station.cuts.iter().map(|cut| (station.cell, cut)));
    dual_ascent(cuts.map(|(station, cut)| cut.iter().map(|&haul| cost(station, haul)).collect()).collect()) as i64
}
