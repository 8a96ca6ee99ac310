//! The tours that each shelf could make, and the cheapest of them at given prices.
//!
//! For each way of a shelf through some stations, a listed tour has the same last station, at least the same stops, and
//! no more moves.

use std::iter::successors;
use std::ops::Range;

use itertools::Itertools;

use crate::id::id;
use crate::warehouse::ShelfId;
use crate::warehouse::fulfilment::bounds::Parameters;
use crate::warehouse::fulfilment::bounds::needs::Needs;

id! {
    /// A position in [`Tours::stops`].
    pub(super) StopId
}

/// A shelf, and a station that it could serve.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    shelf: ShelfId,
    /// A position in [`Needs::stations`].
    station: usize,
    /// The moves from the shelf's home.
    haul: u32,
}

/// The stops of an earlier tour of the same shelf, and one more.
#[derive(Clone, Copy)]
struct Tour {
    /// A position among the shelf's tours.
    earlier: Option<u32>,
    added: StopId,
    last_station: u32,
    moves: u32,
}

pub(super) struct Tours {
    /// Sorted.
    stops: Vec<Stop>,
    tours: Vec<Tour>,
    shelves: Vec<(ShelfId, Range<usize>)>,
}

/// The cheapest tour of a shelf.
pub(super) struct Cheapest<'a> {
    /// Its moves, less the gains of its stops and the height of its last station.
    pub cost: f64,
    tour: &'a Tour,
    among: &'a [Tour],
}

impl Cheapest<'_> {
    pub fn last_station(&self) -> usize {
        self.tour.last_station as usize
    }

    pub fn stops(&self) -> impl Iterator<Item = StopId> {
        successors(Some(self.tour), |tour| Some(&self.among[tour.earlier? as usize])).map(|tour| tour.added)
    }
}

impl Tours {
    /// None if they and the nodes are too many, or if `is_over` first.
    pub fn new(needs: &Needs, parameters: Parameters, is_over: impl Fn() -> bool) -> Option<Self> {
        let stops = needs.stations.iter().enumerate().flat_map(|(station, details)| {
            details.sources.iter().map(move |haul| Stop { shelf: haul.shelf, station, haul: haul.moves })
        });
        let stops = stops.sorted_unstable().collect_vec();
        let by_shelf = || stops.chunk_by(|a, b| a.shelf == b.shelf);
        let count = |stops: usize| if stops <= parameters.exact_stops { stops << (stops - 1) } else { stops * stops };
        if by_shelf().map(|own| count(own.len())).sum::<usize>() + needs.problem.grid.size() > parameters.largest {
            return None;
        }
        let (mut tours, mut shelves, mut first) = (Vec::new(), Vec::new(), 0);
        for own in by_shelf() {
            let list = if own.len() <= parameters.exact_stops { shortest } else { relaxed };
            let start = tours.len();
            tours.extend(list(needs, own, first));
            shelves.push((own[0].shelf, start..tours.len()));
            first += own.len();
            if is_over() {
                return None;
            }
        }
        Some(Self { stops, tours, shelves })
    }

    /// How many stops there are.
    pub fn stops(&self) -> usize {
        self.stops.len()
    }

    /// The stop of a shelf that holds something that the station wants.
    pub fn stop(&self, shelf: ShelfId, station: usize) -> StopId {
        StopId::new(self.stops.partition_point(|stop| (stop.shelf, stop.station) < (shelf, station)))
    }

    pub fn mean_haul(&self) -> f64 {
        self.stops.iter().map(|stop| f64::from(stop.haul)).sum::<f64>() / self.stops.len() as f64
    }

    /// `gains` are by stop, and `heights` by station. A tour passes by a stop at which it would lose.
    pub fn for_each_cheapest(&self, gains: &[f64], heights: &[f64], mut visit: impl FnMut(ShelfId, Cheapest)) {
        let mut gained = Vec::new();
        for (shelf, range) in &self.shelves {
            let among = &self.tours[range.clone()];
            let mut cheapest = Cheapest { cost: f64::INFINITY, tour: &among[0], among };
            gained.clear();
            for tour in among {
                let gain = tour.earlier.map_or(0.0, |earlier| gained[earlier as usize]) + gains[tour.added].max(0.0);
                gained.push(gain);
                let cost = f64::from(tour.moves) - gain - heights[tour.last_station as usize];
                if cost < cheapest.cost {
                    cheapest = Cheapest { cost, tour, among };
                }
            }
            visit(*shelf, cheapest);
        }
    }
}

/// For each set of one shelf's `stops` and each last one, the shortest way (Held and Karp). Their ids start at `first`.
fn shortest(needs: &Needs, stops: &[Stop], first: usize) -> Vec<Tour> {
    let mut tours = Vec::<Tour>::new();
    let mut by_set = vec![0..0; 1 << stops.len()];
    for set in 1..by_set.len() {
        let start = tours.len();
        for (last, stop) in stops.iter().enumerate().filter(|(last, _)| set >> last & 1 == 1) {
            let rest = by_set[set ^ 1 << last].clone();
            let onward = |tour: &Tour| tour.moves + needs.between(tour.last_station as usize, stop.station);
            let moves = tours[rest.clone()].iter().map(onward).min().unwrap_or(stop.haul);
            let earlier = rest.min().map(|earlier| earlier as u32);
            tours.push(Tour { earlier, added: StopId::new(first + last), last_station: stop.station as u32, moves });
        }
        by_set[set] = start..tours.len();
    }
    tours
}

/// As [`shortest`], but a tour pays only for the stop that is farthest out of the way to its last.
fn relaxed(needs: &Needs, stops: &[Stop], first: usize) -> Vec<Tour> {
    let mut tours = Vec::new();
    for last in stops {
        let detours = stops.iter().map(|stop| stop.haul + needs.between(stop.station, last.station)).zip(first..);
        let mut earlier = None;
        for (moves, stop) in detours.sorted_unstable() {
            tours.push(Tour { earlier, added: StopId::new(stop), last_station: last.station as u32, moves });
            earlier = Some(tours.len() as u32 - 1);
        }
    }
    tours
}
