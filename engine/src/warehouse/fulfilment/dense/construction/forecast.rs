//! The work that is left: a Steiner tree of ways from the wanted shelves to the stations.
//!
//! The nearest shelf joins first, each by its cheapest way to the tree so far (Takahashi and Matsuyama 1980). A way is
//! dug once, however many shelves use it.

use std::ops::Range;

use super::apron::Aprons;
use super::timetable::Timetable;
use crate::grid::Cell;
use crate::warehouse::fulfilment::dense::brief::{Brief, TourId};
use crate::warehouse::fulfilment::dense::flood::Flood;

/// How many ways are found between two looks at the clock.
const TOURS_PER_LOOK: usize = 32;

/// What it will take to get one shelf to its first station.
#[derive(Clone)]
pub(super) struct Prospect {
    pub tour: TourId,
    /// The moves of the loaded robot.
    pub length: f32,
    /// The digging that no nearer shelf needs too.
    pub own_digging: f32,
    /// All the digging on its way.
    pub digging: f32,
    /// A range of [`Forecast::ways`].
    way: Range<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Forecast {
    /// Nearest first.
    pub prospects: Vec<Prospect>,
    /// By cell, about the steps that it takes to clear it.
    pub digging: Vec<f32>,
    /// By cell, how many ways lead through it.
    pub traffic: Vec<u32>,
    ways: Vec<Cell>,
}

impl Forecast {
    /// The cells from the shelf to the apron.
    pub fn way(&self, prospect: &Prospect) -> &[Cell] {
        &self.ways[prospect.way.clone()]
    }

    /// Takes a tour off the forecast, and leaves the rest as it is.
    pub fn strike(&mut self, tour: TourId) {
        for prospect in self.prospects.extract_if(.., |prospect| prospect.tour == tour) {
            self.ways[prospect.way].iter().for_each(|&cell| self.traffic[cell] -= 1);
        }
    }
}

/// A cell of the tree.
#[derive(Clone, Copy)]
struct Twig {
    parent: Cell,
    /// The moves to the apron. Infinite off the tree.
    depth: f32,
}

/// Makes forecasts.
pub(super) struct Forecaster<'a> {
    brief: &'a Brief<'a>,
    aprons: &'a Aprons,
    flood: Flood<'a>,
    tree: Vec<Twig>,
}

impl<'a> Forecaster<'a> {
    pub fn new(brief: &'a Brief<'a>, aprons: &'a Aprons) -> Self {
        Self { brief, aprons, flood: Flood::new(&brief.context.problem.grid), tree: Vec::new() }
    }

    /// Overwrites `forecast` with that of some `tours`. None if time runs out.
    pub fn forecast(
        &mut self,
        timetable: &Timetable,
        tours: impl Iterator<Item = TourId>,
        forecast: &mut Forecast,
    ) -> Option<()> {
        let (brief, aprons) = (self.brief, self.aprons);
        let size = brief.context.problem.grid.size();
        price_digging(brief, timetable, None, &mut self.flood, &mut forecast.digging);
        forecast.traffic.clear();
        forecast.traffic.resize(size, 0);
        forecast.ways.clear();
        forecast.prospects.clear();
        let place = |tour: TourId| {
            let first = &brief.tours[tour][0];
            let apron = aprons.of(first.station);
            (apron, aprons.all[apron].distances.get(timetable.cells[first.shelf]), tour)
        };
        let mut queue: Vec<_> = tours.map(place).collect();
        queue.sort_unstable();
        for group in queue.chunk_by(|a, b| a.0 == b.0) {
            self.tree.clear();
            self.tree.resize(size, Twig { parent: Cell::default(), depth: f32::INFINITY });
            for &cell in &aprons.all[group[0].0].cells {
                self.tree[cell] = Twig { parent: cell, depth: 0.0 };
            }
            for some in group.chunks(TOURS_PER_LOOK) {
                (!brief.context.is_over()).then_some(())?;
                some.iter().for_each(|&(_, _, tour)| self.join(timetable, tour, forecast));
            }
        }
        Some(())
    }

    /// Adds the way of one shelf to the tree and to the forecast.
    fn join(&mut self, timetable: &Timetable, tour: TourId, forecast: &mut Forecast) {
        let (Brief { context, tours, parameters }, tree) = (self.brief, &mut self.tree);
        let (start, station) = (timetable.cells[tours[tour][0].shelf], tours[tour][0].station);
        let (distances, travel) = (&self.aprons.all[self.aprons.of(station)].distances, parameters.trunk);
        let undug = |cell: Cell| if forecast.traffic[cell] == 0 { forecast.digging[cell] } else { 0.0 };
        let joint = self.flood.cheapest(
            [start],
            f32::INFINITY,
            |cell| travel + undug(cell),
            |cell| travel * tree[cell].depth,
            |cell| travel * distances.get(cell) as f32,
        );
        let joint = joint.expect("a wanted shelf is connected to its station");
        let mut own_digging = 0.0;
        let mut parent = joint;
        for cell in self.flood.trail(joint).skip(1) {
            own_digging += undug(parent);
            tree[cell] = Twig { parent, depth: tree[parent].depth + 1.0 };
            parent = cell;
        }

        let (first, mut cell, mut digging) = (forecast.ways.len(), start, 0.0);
        loop {
            forecast.ways.push(cell);
            forecast.traffic[cell] += 1;
            if tree[cell].parent == cell {
                break;
            }
            cell = tree[cell].parent;
            digging += forecast.digging[cell];
        }
        let length = tree[start].depth + context.metric.drive(cell, context.problem.stations[station]) as f32;
        forecast.prospects.push(Prospect { tour, length, own_digging, digging, way: first..forecast.ways.len() });
    }
}

/// Prices each shelf by the shifts that bring the nearest free cell to it, around the shelf that is `pinned`.
pub(super) fn price_digging(
    brief: &Brief,
    timetable: &Timetable,
    pinned: Option<Cell>,
    flood: &mut Flood,
    prices: &mut Vec<f32>,
) {
    let (problem, parameters) = (brief.context.problem, &brief.parameters);
    let holes = problem.storage.iter().copied().filter(|&cell| timetable.is_free(cell));
    let enter = |cell| match timetable.is_free(cell) {
        _ if Some(cell) == pinned => f32::INFINITY,
        true => parameters.travel,
        false => parameters.travel + parameters.shift,
    };
    flood.cheapest(holes, parameters.dearest, enter, |_| f32::INFINITY, |_| 0.0);
    let price = |cell| if timetable.is_free(cell) { 0.0 } else { flood.cost(cell).min(parameters.dearest) };
    prices.clear();
    prices.extend(problem.grid.cells().map(price));
}
