//! What the finder is asked for a robot's approaches, carries and retreats.

use rand::RngExt;

use super::Negotiation;
use super::finder::{Ending, Query};
use super::mend::LARGEST_ALLOWANCE;
use super::path::{Path, Spot};
use super::roster::{JobId, Redo};
use super::traffic::{Layer, Price, STEP, Traffic};
use crate::grid::Cell;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{RobotId, Step};

/// The nodes after which a search gives up: for a shift, for a trip, and for a path that may be needed at any price.
const SHIFT_NODES: usize = 300;
const TRIP_NODES: usize = 4000;
const FIRST_NODES: usize = 16_000;

/// The steps by which a carry may be longer than the old one without drawing on the allowance.
const LEEWAY: Step = 6;

/// A set of cells that is quick to replace.
pub(super) struct Marks {
    stamps: Vec<u64>,
    stamp: u64,
}

impl Marks {
    pub fn new(cells: usize) -> Self {
        Self { stamps: vec![0; cells], stamp: 0 }
    }

    fn replace(&mut self, cells: &[Cell]) {
        self.stamp += 1;
        cells.iter().for_each(|&cell| self.stamps[cell] = self.stamp);
    }

    #[inline]
    fn contains(&self, cell: Cell) -> bool {
        self.stamps[cell] == self.stamp
    }
}

impl<'a> Negotiation<'a> {
    fn query(&mut self, robot: RobotId, start: Spot, hope: i64) -> Query<'a> {
        let per_delay = (self.urgency(robot) as f32 * self.change.haste) as Price;
        Query {
            start,
            is_loaded: false,
            visits: &[],
            target: None,
            due: start.time,
            per_delay: per_delay.clamp(STEP / 2, 6 * STEP),
            per_move: self.prices.work,
            noise: 0,
            salt: self.random.random(),
            allowance: self.allowance(hope),
            length: None,
            most_nodes: FIRST_NODES + 2 * self.brief.context.problem.grid.size(),
            occupied: None,
        }
    }

    /// A path that ends with a `pickup`, at its time or later.
    pub(super) fn find_approach(&mut self, robot: RobotId, start: Spot, pickup: Spot, hope: i64) -> Option<Path> {
        let query = Query { target: Some(pickup.cell), due: pickup.time - 1, ..self.query(robot, start, hope) };
        let traffic = &self.roster.traffic;
        let ending = |Spot { cell, time }| {
            let last = pickup.time.max(time + 1);
            (cell == pickup.cell && last < traffic.horizon)
                .then(|| Ending { tolls: traffic.charge(Layer::Robots, cell, time + 1..last + 1), extra: 0 })
        };
        self.finder.search(traffic, &query, |_| true, ending)?;
        let arrival = start.time + self.finder.cells.len() as Step - 1;
        self.finder.linger(pickup.time.saturating_sub(arrival).max(1));
        Some(Path::new(start.time, &self.finder.cells))
    }

    /// Replaces the carry of a job, whose approach is in place.
    pub(super) fn plan_carry(&mut self, id: JobId, next: Option<JobId>, redo: Redo, hope: i64) -> Option<()> {
        let job = self.roster.jobs[id].clone();
        let pickup = job.approach.last();
        if redo == Redo::Berth {
            let time = *job.done.last().expect("a trip has a visit");
            let kept = &job.carry.cells()[..=(time - pickup.time) as usize];
            self.find_carry(id, next, Spot { cell: kept[kept.len() - 1], time }, redo, hope)?;
            self.finder.cells.splice(..1, kept.iter().copied());
            self.roster.jobs.edit(id.index()).carry = Path::new(pickup.time, &self.finder.cells);
            return Some(());
        }
        let is_retimed = redo <= Redo::Timing && self.find_carry(id, next, pickup, Redo::Timing, hope).is_some();
        if !is_retimed || self.change.is_thorough && self.finder.tolls > 0 {
            (redo == Redo::All || self.change.is_thorough).then_some(())?;
            self.find_carry(id, next, pickup, Redo::All, hope)?;
        }

        // A robot that would wait with the shelf lifts it later instead, which leaves it time for other things.
        let (cells, is_inherited) = (&self.finder.cells, self.roster.is_inherited(id));
        let waits = cells[1..cells.len() - 1].iter().take_while(|&&cell| cell == pickup.cell).count();
        let delivers = self.finder.done.first().is_some_and(|&done| done <= pickup.time + waits as Step);
        let waits = if is_inherited || delivers { 0 } else { waits };
        let job = self.roster.jobs.edit(id.index());
        if waits > 0 {
            job.approach = Path::new(job.approach.first().time, &[job.approach.cells(), &cells[..waits]].concat());
        }
        job.carry = Path::new(pickup.time + waits as Step, &cells[waits..]);
        job.done.clone_from(&self.finder.done);
        Some(())
    }

    /// Has the finder find a loaded path from `start` that ends with a putdown.
    fn find_carry(&mut self, id: JobId, next: Option<JobId>, start: Spot, redo: Redo, hope: i64) -> Option<()> {
        let mut query = self.query(self.roster.jobs[id].robot, start, hope);
        let (roster, problem) = (&self.roster, self.brief.context.problem);
        let (job, traffic) = (&roster.jobs[id], &roster.traffic);
        let successor =
            roster.neighbours(id).1.map(|later| &roster.jobs[later]).filter(|later| later.redo != Redo::All);
        let until = successor.map_or(traffic.horizon, |later| later.pickup().time);
        let is_last = roster.neighbours(id).1.is_none();
        let may_hold = is_last && next.is_none() && !problem.rules.park;
        let must_store = is_last && problem.rules.park;
        let may_stay = job.is_trip() || roster.is_inherited(id);
        let next = next.filter(|&next| roster.jobs[next].shelf != job.shelf);
        query.is_loaded = true;
        query.visits = if redo == Redo::Berth { &[] } else { &self.brief.tour(job.shelf)[job.visits.clone()] };
        if job.carry.steps() > 0 || !job.is_trip() {
            query.most_nodes = if job.is_trip() { TRIP_NODES.max(8 * job.carry.steps() as usize) } else { SHIFT_NODES };
            query.most_nodes *= self.change.stamina;
            query.length = Some(self.old_length(id, next.filter(|_| redo != Redo::Timing), start, redo) + LEEWAY);
        }
        query.occupied = next
            .map(|next| roster.release(next))
            .filter(|release| release.time <= start.time)
            .map(|release| release.cell);

        let putdown = |spot| putdown_tolls(problem, traffic, spot, until, is_last);
        if redo == Redo::Timing {
            let (berth, marks) = (job.putdown().cell, &mut self.marks);
            marks.replace(job.carry.cells());
            query.target = Some(berth);
            let ending = |spot: Spot| (spot.cell == berth).then(|| Ending { tolls: putdown(spot), extra: 0 });
            return self
                .finder
                .search(traffic, &query, |cell| marks.contains(cell), ending)
                .map(|()| self.finder.linger(1));
        }

        // The robot's next load may be in the traffic too early to be seen.
        self.marks.replace(next.map_or(&[], |next| roster.jobs[next].carry.cells()));
        query.target = next.map(|next| roster.release(next).cell);
        query.noise = self.change.noise;
        let (marks, loyalty) = (&self.marks, self.change.loyalty);
        let ending = |spot @ Spot { cell, .. }| {
            let suits = if must_store { problem.is_storage(cell) } else { may_hold || !problem.is_highway(cell) };
            (suits && (may_stay || spot != start)).then(|| {
                let (tolls, own) =
                    (putdown(spot), if marks.contains(cell) { traffic.tolls[cell].obstruction } else { 0 });
                let moved = if successor.is_some_and(|later| later.pickup().cell != cell) { loyalty } else { 0 };
                Ending { tolls, extra: (own - tolls).max(0) + moved }
            })
        };
        self.finder.search(traffic, &query, |_| true, ending).map(|()| self.finder.linger(1))
    }

    /// The steps that the old carry of a job takes from `start` on, with the drive to the `next`.
    fn old_length(&self, id: JobId, next: Option<JobId>, start: Spot, redo: Redo) -> Step {
        let (job, metric) = (&self.roster.jobs[id], self.brief.context.metric);
        let from = if redo == Redo::Berth { start.time } else { start.time.min(job.pickup().time) };
        job.putdown().time - from
            + next.map_or(0, |next| metric.drive(job.putdown().cell, self.roster.release(next).cell))
    }

    /// A path to a cell on which `robot` can remain.
    pub(super) fn find_retreat(&mut self, robot: RobotId, start: Spot) -> Option<Path> {
        let query = self.query(robot, start, LARGEST_ALLOWANCE);
        let (problem, traffic) = (self.brief.context.problem, &self.roster.traffic);
        let ending = |Spot { cell, time }| {
            let tolls = traffic.charge(Layer::Robots, cell, time + 1..traffic.horizon);
            problem.may_end_on(cell).then_some(Ending { tolls, extra: 0 })
        };
        self.finder.search(traffic, &query, |_| true, ending)?;
        Some(Path::new(start.time, &self.finder.cells))
    }
}

/// What it costs to leave a shelf after arriving on a spot, `until` some step or for good.
#[inline]
fn putdown_tolls(problem: &Problem, traffic: &Traffic, Spot { cell, time }: Spot, until: Step, is_last: bool) -> Price {
    let step = time + 1..time + 2;
    let stay = step.start..if problem.is_highway(cell) { traffic.horizon } else { step.end };
    traffic.charge(Layer::Robots, cell, stay)
        + traffic.charge(Layer::Loads, cell, step.end..until)
        + traffic.charge(Layer::Parked, cell, step)
        + if is_last { traffic.stacking_toll(cell) } else { 0 }
}
