//! What one try at a retrieval takes waiting, holding and standing in the way to cost.

use rand::RngExt;

use super::timetable::Timetable;
use crate::grid::{Cell, Grid, Offset};
use crate::search::Random;
use crate::warehouse::Step;
use crate::warehouse::fulfilment::dense::Parameters;
use crate::warehouse::fulfilment::dense::brief::Brief;
use crate::warehouse::fulfilment::dense::flood::noise;

/// The price of what is forbidden.
pub(super) const NEVER: f32 = f32::INFINITY;

/// No way leads through a station, but a shelf on one is as bad as if so many did.
const STATION_TRAFFIC: u32 = 4;

/// What this try takes things to cost, in steps of a robot.
#[derive(Clone, Copy)]
pub(super) struct Prices<'a> {
    pub brief: &'a Brief<'a>,
    pub parameters: Parameters,
    pub salt: u32,
    /// About when the next robots are free.
    pub now: Step,
    /// How likely a robot is to be needed again, from 0 to 1.
    pub demand: f32,
    /// Whether a robot can be spared to hold a shelf.
    pub may_hold: bool,
}

impl<'a> Prices<'a> {
    /// The usual prices, each varied at random, while so many other tours are `left`.
    pub fn draw(brief: &'a Brief<'a>, left: usize, random: &mut Random) -> Self {
        let mut parameters = brief.parameters;
        let Parameters {
            travel,
            noise,
            delay,
            blocking,
            hold,
            hindrance,
            lag,
            window,
            patience,
            shared,
            promptness,
            idling,
            spread,
            ..
        } = &mut parameters;
        for price in
            [travel, noise, delay, blocking, hold, hindrance, lag, window, patience, shared, promptness, idling]
        {
            *price *= (*spread * (random.random::<f32>() - random.random::<f32>())).exp2();
        }
        Self { brief, parameters, salt: random.random(), now: 0, demand: brief.demand(left), may_hold: false }
    }

    /// A small random price that a cell keeps throughout the try.
    #[inline]
    pub fn noise(&self, cell: Cell) -> f32 {
        self.parameters.noise * noise(cell, self.salt) as f32 / 255.0
    }

    /// Of having to wait for `time`.
    #[inline]
    pub fn delay(&self, time: Step) -> f32 {
        const LONGEST: Step = 200;
        self.parameters.delay * time.saturating_sub(self.now).min(LONGEST) as f32
    }

    /// Of using `cell` before others are done with it.
    #[inline]
    pub fn wait(&self, timetable: &Timetable, cell: Cell) -> f32 {
        let clearance = timetable.table[cell].clearance;
        self.parameters.passing * self.delay(if timetable.is_free(cell) { clearance.from } else { clearance.until })
    }

    /// Of leaving a shelf on a free cell, through which so much `traffic` is to pass.
    pub fn sink(&self, timetable: &Timetable, cell: Cell, traffic: u32) -> f32 {
        let (problem, parameters, column) = (self.brief.context.problem, &self.parameters, &timetable.table[cell]);
        let is_station = |cell| problem.station_at(cell).is_some();
        let traffic = if is_station(cell) && self.demand > 0.0 { traffic + STATION_TRAFFIC } else { traffic };
        let obstruction = parameters.blocking * (traffic as f32).sqrt() + 2.0 * self.noise(cell);
        if !problem.is_highway(cell) {
            return obstruction + self.delay(column.free_of_loads());
        }
        if !self.may_hold {
            return NEVER;
        }
        let is_lane = |cell| !problem.is_storage(cell) && timetable.is_free(cell);
        let cuts = is_bottleneck(&problem.grid, cell, is_lane);
        let crowds = problem.grid.neighbours(cell).iter().any(|&next| is_station(next));
        let hindrance = parameters.hindrance * (f32::from(cuts) * 4.0 + f32::from(crowds));
        obstruction + hindrance + parameters.hold * self.demand + self.delay(column.opens(column.stays.len()))
    }
}

/// Whether the open neighbours of `cell` cannot reach each other through the eight cells around it.
pub(super) fn is_bottleneck(grid: &Grid, cell: Cell, is_open: impl Fn(Cell) -> bool) -> bool {
    const RING: [(i32, i32); 8] = [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];
    let open = RING.map(|(dx, dy)| grid.cell(grid.point(cell) + Offset::new(dx, dy)).is_some_and(&is_open));
    let ends_an_arc = |&side: &usize| open[side] && !(open[side + 1] && open[(side + 2) % 8]);
    (0..8).step_by(2).filter(ends_an_arc).count() > 1
}
