//! Guidance from the traffic that the jobs will cause (traffic flow optimisation; Chen et al. 2024).
//!
//! The hauls of one station after another take their cheapest ways, on which oncoming and crossing traffic cost extra.
//! After a few rounds busy aisles have one direction each, and through traffic keeps clear of the stations.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Parameters;
use super::hauls::TICKS;
use super::jobs::{Ground, Jobs};
use crate::grid::{Cell, Grid, Guidance};
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::ways::{FAR, Way, ways};

/// The hauls that end at one station, or those that leave it for a berth.
#[derive(Default)]
struct Stream {
    /// Where each begins, or else ends.
    ends: Vec<Cell>,
    moves: Vec<(Cell, Cell)>,
}

struct Flows<'a> {
    grid: &'a Grid,
    /// By cell, the hauls that leave it for each of its neighbours.
    flows: Vec<[u32; 4]>,
    /// The ticks that one haul adds to a move, if it comes the other way, and if it shares its cell at all.
    oncoming: f32,
    sharing: f32,
}

/// The guidance in ticks for loaded robots with these `jobs`.
pub(super) fn guidance(context: Context, jobs: &Jobs, parameters: &Parameters) -> Guidance {
    let grid = &context.problem.grid;
    let durations = jobs.itineraries.iter().filter_map(|itinerary| Some(itinerary.stages.first()?.left));
    let per_haul = TICKS as f32 / (durations.max().unwrap_or(0) as f32 + parameters.length as f32);
    let (oncoming, sharing) = (parameters.oncoming * per_haul, parameters.sharing * per_haul);
    let mut flows = Flows { grid, flows: vec![[0; 4]; grid.size()], oncoming, sharing };
    let mut streams = streams(context, jobs);
    for _ in 0..parameters.traffic_rounds {
        for (&(station, is_inbound), stream) in streams.iter_mut().take_while(|_| !context.is_over()) {
            flows.count(&stream.moves, -1);
            stream.moves = flows.assign(station, is_inbound, &stream.ends, &jobs.ground);
            flows.count(&stream.moves, 1);
        }
    }
    Guidance::new(grid, |from, to| flows.toll(from, to))
}

/// By the station's cell, and whether they lead to it.
fn streams(context: Context, jobs: &Jobs) -> BTreeMap<(Cell, bool), Stream> {
    let mut streams = BTreeMap::<_, Stream>::new();
    let legs = jobs.itineraries.iter().flat_map(|itinerary| itinerary.stages.iter().tuple_windows());
    for (from, to) in legs.filter(|(_, to)| to.loaded).map(|(from, to)| (from.goal.cell, to.goal.cell)) {
        match [from, to].map(|cell| context.problem.station_at(cell).is_some()) {
            [_, true] => streams.entry((to, true)).or_default().ends.push(from),
            [true, false] => streams.entry((from, false)).or_default().ends.push(to),
            [false, false] => (),
        }
    }
    streams
}

impl Flows<'_> {
    fn flow(&mut self, from: Cell, to: Cell) -> Option<&mut u32> {
        let nth = self.grid.neighbours(from).iter().position(|&cell| cell == to)?;
        Some(&mut self.flows[from][nth])
    }

    fn count(&mut self, moves: &[(Cell, Cell)], change: i32) {
        for &(from, to) in moves {
            self.flow(from, to).into_iter().for_each(|flow| *flow = flow.wrapping_add_signed(change));
        }
    }

    #[inline]
    fn toll(&self, from: Cell, to: Cell) -> u8 {
        let back = self.grid.padded_neighbours(to).iter().position(|&cell| cell == from);
        let (oncoming, all) = (back.map_or(0, |nth| self.flows[to][nth]), self.flows[to].iter().sum::<u32>());
        (self.oncoming * oncoming as f32 + self.sharing * all as f32).round() as u8
    }

    /// The moves on the cheapest ways between `station` and the `ends`.
    fn assign(&self, station: Cell, is_inbound: bool, ends: &[Cell], ground: &[Ground]) -> Vec<(Cell, Cell)> {
        let directed = |near: Cell, far: Cell| if is_inbound { (far, near) } else { (near, far) };
        let cost = |near: Cell, far: Cell| {
            let (from, to) = directed(near, far);
            (near == station || ground[near] == Ground::Clear).then(|| TICKS + u32::from(self.toll(from, to)))
        };
        let ways = ways(self.grid, station, cost);
        let nearer = |&far: &Cell| {
            let leads_here = |&near: &Cell| {
                let Way { cost: so_far, .. } = ways[near];
                so_far < FAR && cost(near, far).is_some_and(|cost| so_far + cost == ways[far].cost)
            };
            self.grid.neighbours(far).iter().copied().find(leads_here)
        };
        let moves = |&end: &Cell| std::iter::successors(Some(end), nearer).tuple_windows();
        ends.iter().flat_map(moves).map(|(far, near)| directed(near, far)).collect()
    }
}
