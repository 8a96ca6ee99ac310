//! Guidance for a warehouse: its aisles get alternating directions, so that robots seldom meet head-on.

use crate::grid::{Cell, Distances, Guidance, Point};
use crate::warehouse::fulfilment::problem::Problem;

/// So many robots jam the stations unless passing traffic keeps well clear of them.
pub(super) const LARGE_FLEET: usize = 150;

/// A move has `weight` if it goes against its aisle, and as much again if it starts near a station in use.
pub(super) fn one_way_aisles(problem: &Problem, weight: u8) -> Guidance {
    let (grid, floor) = (&problem.grid, problem.grid.floor());
    let rows = directions(problem, floor.height(), |point| point.y - floor.origin().y);
    let columns = directions(problem, floor.width(), |point| point.x - floor.origin().x);
    let used = problem.used_stations().into_iter().map(|station| problem.stations[station]);
    let to_station = Distances::from_all(grid, used);
    let apron = if problem.robots.len() >= LARGE_FLEET { 2 } else { 1 };
    Guidance::new(grid, |from: Cell, to: Cell| {
        let (place, step) = (grid.point(from) - floor.origin(), grid.point(to) - grid.point(from));
        let is_opposed = step.dx * rows[place.dy as usize] + step.dy * columns[place.dx as usize] < 0;
        weight * (u8::from(is_opposed) + u8::from(to_station.get(from) <= apron))
    })
}

/// For each row or column, as `line` numbers them: 1 and -1 in turn if it is mostly free of storage, and else 0.
fn directions(problem: &Problem, lines: u32, line: impl Fn(Point) -> i32) -> Vec<i32> {
    let mut balance = vec![0; lines as usize];
    for cell in problem.grid.cells() {
        balance[line(problem.grid.point(cell)) as usize] += if problem.is_storage(cell) { -4 } else { 1 };
    }
    let mut turns = [1, -1].into_iter().cycle();
    balance.into_iter().map(|balance| if balance > 0 { turns.next().unwrap_or(0) } else { 0 }).collect()
}
