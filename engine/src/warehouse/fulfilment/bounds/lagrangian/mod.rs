//! Total work as a Lagrangian relaxation, with a tour for each shelf and an empty drive between any two.
//!
//! Call the pickups and moves of a shelf up to its last delivery its *tour*, and with the deliveries *productive*.
//! Count each robot's actions up to its last productive one.
//!
//! - A tour starts with a pickup, unless the shelf is carried from the start. A putdown comes before each pickup, but
//!   the first of a robot that starts empty. A tour passes all stations at which its shelf delivers.
//! - Take any [`potential`], which no move changes by more than one. All moves together lead from the robots' starts to
//!   their ends, and the tours from the shelves' homes to their last stations. The other moves, to berths and on to the
//!   next shelves, make up the difference. So they are at least the heights of the homes and the [`ends`], less those
//!   of the last stations and the starts.
//! - The shelves that deliver meet each [`Cover`]. Give each a prize of at least zero, which every tour collects for
//!   each of its stops in the cover, and pay that prize as often as the cover asks. That makes no plan dearer.
//!
//! Now each shelf can choose its cheapest tour, or none, by itself. Any heights and prizes give a bound, and
//! subgradient [`ascent`] seeks the best. They are multiples of a power of two, so that the sums are exact.

mod ascent;
mod covers;
mod ends;
mod potential;
mod tours;

use self::ascent::Ascent;
use self::covers::Cover;
use self::potential::Potential;
use self::tours::Tours;
use super::needs::Needs;
use super::{Parameters, arrivals};
use crate::warehouse::{Domain, Objective};

/// At least `obstacles` shelves that serve no line are moved too. It stops early once `progress` reaches 1.
pub(super) fn bound(needs: &Needs, obstacles: u64, parameters: Parameters, progress: impl Fn() -> f64) -> u64 {
    if needs.stations.is_empty() || progress() >= 1.0 {
        return 0;
    }
    let Some(tours) = Tours::new(needs, parameters, || progress() >= 1.0) else { return 0 };
    let mut relaxation = Relaxation::new(needs, obstacles, tours);
    let mut ascent = Ascent::new(relaxation.first_multipliers(), relaxation.tours.mean_haul());
    let mut work = 0.0_f64;
    for iteration in 0..parameters.iterations {
        let progress = progress().max(iteration as f64 / parameters.iterations as f64);
        if progress >= 1.0 {
            break;
        }
        work = work.max(ascent.step(progress, |multipliers, slopes| relaxation.evaluate(multipliers, slopes)));
    }
    let leaving = if needs.problem.objective == Objective::Makespan { needs.leaving() } else { 0 };
    needs.cost_of(work.ceil() as u64) + leaving
}

/// The multipliers are the heights of the stations and of the robots' starts, and then the prizes of the covers.
struct Relaxation<'a> {
    needs: &'a Needs<'a>,
    tours: Tours,
    covers: Vec<Cover>,
    potential: Potential<'a>,
    /// The actions that no multiplier changes.
    fixed: f64,
    /// The steps of delivery that each stop adds to those.
    per_stop: f64,
    /// The pickups and putdowns of the obstacles.
    digging: f64,
    /// No plan fills its last line before this step.
    last_delivery: u64,
}

impl<'a> Relaxation<'a> {
    fn new(needs: &'a Needs, obstacles: u64, tours: Tours) -> Self {
        let problem = needs.problem;
        let (deliveries, per_stop) = match problem.rules.domain {
            Domain::C => (0, needs.delivery_time()),
            _ => (needs.stations.iter().map(|station| station.deliveries).sum(), 0),
        };
        // The sum of costs counts the putdowns that park the last shelves. The makespan adds them at the end.
        let counts_all = problem.rules.park && problem.objective == Objective::SumOfCosts;
        let empty = problem.robots.iter().filter(|robot| robot.load.is_none()).count();
        let putdowns = if counts_all { problem.robots.len() } else { 0 } as f64 - empty as f64;
        let stations = needs.stations.iter().map(|station| station.cell);
        Self {
            needs,
            covers: covers::all(needs, &tours),
            tours,
            potential: Potential::new(&problem.grid, stations.chain(problem.robots.iter().map(|robot| robot.cell))),
            fixed: deliveries as f64 + putdowns,
            per_stop: per_stop as f64,
            digging: 2.0 * obstacles as f64,
            last_delivery: arrivals::last_delivery(needs),
        }
    }

    /// The distance from the nearest station as the potential, and no prizes.
    fn first_multipliers(&mut self) -> Vec<f64> {
        let (stations, robots) = (self.needs.stations.len(), &self.needs.problem.robots);
        let farthest = self.needs.problem.grid.size() as f64;
        self.potential.spread(&[vec![0.0; stations], vec![farthest; robots.len()]].concat());
        let starts = robots.iter().map(|robot| self.potential.at(robot.cell).height).collect();
        [vec![0.0; stations], starts, vec![0.0; self.covers.len()]].concat()
    }

    /// A bound on the robots' steps. Adds a subgradient to `slopes`.
    ///
    /// Where a height is subtracted, the multiplier stands in for it, which is no less.
    fn evaluate(&mut self, multipliers: &[f64], slopes: &mut [f64]) -> f64 {
        let (needs, problem) = (self.needs, self.needs.problem);
        let anchors = needs.stations.len() + problem.robots.len();
        let (heights, prizes) = multipliers.split_at(anchors);
        self.potential.spread(heights);
        let mut total = self.fixed;
        for start in needs.stations.len()..anchors {
            total -= heights[start];
            slopes[start] -= 1.0;
        }

        let mut gains = vec![-self.per_stop; self.tours.stops()];
        for (cover, &prize) in self.covers.iter().zip(prizes) {
            total += prize * cover.times as f64;
            cover.stops.iter().for_each(|&stop| gains[stop] += prize);
        }
        let mut is_made = vec![false; gains.len()];
        self.tours.for_each_cheapest(&gains, heights, |shelf, tour| {
            let home = self.potential.at(problem.shelves[shelf]);
            let cost = tour.cost + home.height + if needs.carried[shelf] { 0.0 } else { 2.0 };
            if cost < 0.0 {
                total += cost;
                slopes[home.anchor] += 1.0;
                slopes[tour.last_station()] -= 1.0;
                tour.stops().for_each(|stop| is_made[stop] = gains[stop] > 0.0);
            }
        });
        for (cover, slope) in self.covers.iter().zip(&mut slopes[anchors..]) {
            *slope += cover.times as f64 - cover.stops.iter().filter(|&&stop| is_made[stop]).count() as f64;
        }

        // A robot may dig after its last productive action, so only one of the two can be counted.
        let ends = ends::cheapest(needs, &self.potential, self.last_delivery);
        let ending: f64 = ends.iter().map(|end| end.cost).sum();
        if ending >= self.digging {
            ends.iter().filter_map(|end| end.anchor).for_each(|anchor| slopes[anchor] += 1.0);
        }
        total + ending.max(self.digging)
    }
}
