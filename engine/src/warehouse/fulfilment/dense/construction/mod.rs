//! Builds plans retrieval by retrieval. Each is valid as soon as it is booked, and many are under way at once.

mod apron;
mod beam;
mod chain;
mod errand;
mod forecast;
mod prices;
mod retrieval;
mod router;
mod timetable;

use self::apron::Aprons;
use self::beam::Beam;
use super::brief::Brief;
use super::flood::Flood;
use crate::search::Random;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{Plan, ShelfId, Step};

/// A plan, with what cannot be read from it where deliveries are implicit.
pub(super) struct Construction {
    pub plan: Plan,
    pub cost: u64,
    /// The last step of each visit, in the order of each shelf's tour.
    pub served: Vec<(ShelfId, Step)>,
}

/// Offers and returns the plan of the first retrievals that work.
pub(super) fn dash(brief: &Brief, random: &mut Random) -> Option<Construction> {
    Beam::new(brief, &Aprons::new(brief.context.problem)).dash(random)
}

/// Offers the plans of a beam search, and returns the best. It ends about when `progress`, told the tries, reaches 1.
pub(super) fn search(brief: &Brief, progress: impl Fn(u64) -> f64, random: &mut Random) -> Option<Construction> {
    Beam::new(brief, &Aprons::new(brief.context.problem)).search(progress, random)
}

/// The mean, over all lines, of the fewest parked shelves between a shelf that can serve it and any station.
pub(super) fn depth(problem: &Problem) -> f32 {
    let mut shelves = vec![0.0; problem.grid.size()];
    let parked = problem.shelves.iter().zip(problem.carried_at_start()).filter(|&(_, is_carried)| !is_carried);
    parked.for_each(|(&cell, _)| shelves[cell] = 1.0);
    let mut flood = Flood::new(&problem.grid);
    let stations = problem.used_stations().into_iter().map(|station| problem.stations[station]);
    flood.cheapest(stations, f32::INFINITY, |cell| shelves[cell], |_| f32::INFINITY, |_| 0.0);
    let depths = problem.goods.iter().map(|good| {
        let cells = good.sources.iter().map(|source| problem.shelves[source.shelf]);
        let depth = cells.map(|cell| flood.cost(cell) - shelves[cell]).fold(f32::INFINITY, f32::min);
        depth.max(0.0) * good.lines.len() as f32
    });
    depths.sum::<f32>() / problem.lines.len().max(1) as f32
}
