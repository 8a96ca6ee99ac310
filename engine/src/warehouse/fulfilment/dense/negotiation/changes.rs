//! The changes that the annealing tries. Each edits the agendas and mends the robots, or gives up.

use rand::RngExt;
use rand::seq::IndexedRandom;
use smallvec::SmallVec;

use super::Negotiation;
use super::path::Spot;
use super::prices::steps;
use super::roster::{JobId, Redo};
use super::slots::{Slot, Tender};
use super::traffic::Layer;
use crate::warehouse::{RobotId, ShelfId, Step};

/// A shift is dropped only if so few loads pass its cell that they can all be planned anew.
const MOST_PASSERS: usize = 2;

/// The shares of changes in which those loads are planned anew, in which a job that changes its slot may also change
/// its cells, and in which the trip before it may get another berth.
const DIVERT: f32 = 0.6;
const AFRESH: f32 = 0.4;
const FOLLOW: f32 = 0.25;

/// The smaller, the less a relocated job strays from its time.
const ANCHOR: f32 = 0.3;

impl Negotiation<'_> {
    /// Makes a random change.
    pub(super) fn propose(&mut self) -> Option<()> {
        if !self.conflicts.is_empty() && self.chance(self.parameters.focus) {
            return self.repair();
        }
        let id = self.any_job()?;
        match self.random.random_range(0..16) {
            0..2 => self.redo(id, Redo::Timing),
            2 => self.redo(id, Redo::All),
            3..5 => self.redo(id, Redo::Berth),
            5..9 => self.relocate(id, None),
            9..11 => self.swap(id),
            11..13 => self.trade(id),
            _ => self.drop_shift(id),
        }
    }

    /// More often one of a robot that finishes late.
    fn any_job(&mut self) -> Option<JobId> {
        let agendas = &self.roster.agendas;
        let (one, other) = (agendas.choose(&mut self.random)?, agendas.choose(&mut self.random)?);
        let agenda = if other.finish > one.finish && self.random.random() { other } else { one };
        agenda.jobs.choose(&mut self.random).copied()
    }

    pub(super) fn redo(&mut self, id: JobId, redo: Redo) -> Option<()> {
        self.roster.request(id, redo);
        self.mend(self.roster.jobs[id].robot)
    }

    /// Gives a job another slot, perhaps in time for a job that is to pass its cell.
    pub(super) fn relocate(&mut self, id: JobId, client: Option<(JobId, Step)>) -> Option<()> {
        (!self.roster.is_inherited(id) && client.is_none_or(|client| client.0 != id)).then_some(())?;
        let (job, release, traffic) = (&self.roster.jobs[id], self.roster.release(id), &self.roster.traffic);
        let (old, Spot { cell, time }) = ((job.robot, self.roster.position(id)), job.pickup());
        let next_pass = traffic.tally(Layer::Loads).window(cell.index(), time + 2);
        let latest = client
            .map_or(if next_pass == 0 { traffic.horizon } else { time + next_pass.trailing_zeros() + 1 }, |client| {
                client.1 - 1
            });
        let earliest = (time.min(latest) as f32 * self.random.random::<f32>().powf(ANCHOR)) as Step;
        let (berth, duration) = (job.putdown().cell, job.carry.moves() + 1 + job.done.len() as Step);
        let tender = Tender {
            release,
            berth,
            duration,
            window: (earliest, latest),
            client: client.map(|client| client.0),
            barred: Some(old),
        };
        self.roster.unassign(id);
        let slot = self.choose_slot(&tender)?;
        self.roster.assign(id, slot.0, slot.1);
        let redo = if self.chance(AFRESH) { Redo::All } else { Redo::Timing };
        self.roster.request(id, redo);
        self.mend_both(old, slot)
    }

    /// Mends two robots, whose trips before these slots may now have better berths.
    fn mend_both(&mut self, one: Slot, other: Slot) -> Option<()> {
        for (robot, position) in [one, other] {
            let before =
                position.checked_sub(1).and_then(|before| self.roster.agendas[robot].jobs.get(before)).copied();
            if let Some(before) = before.filter(|&before| {
                self.roster.jobs[before].is_trip()
                    && self.roster.jobs[before].redo == Redo::Nothing
                    && self.chance(FOLLOW)
            }) {
                self.roster.request(before, Redo::Berth);
            }
        }
        if one.0 != other.0 {
            let hope = i64::from(steps(self.parameters.hope));
            self.change.margin += hope;
            self.mend(one.0)?;
            self.change.margin -= hope;
        }
        self.mend(other.0)
    }

    /// Has two jobs of one kind change places.
    fn swap(&mut self, one: JobId) -> Option<()> {
        let (roster, metric, problem) = (&self.roster, self.brief.context.metric, self.brief.context.problem);
        let job = &roster.jobs[one];
        let (noise, time) =
            (self.random.random::<f32>() * 60.0, if job.is_trip() { self.random.random::<f32>() * 0.3 } else { 0.5 });
        let alike = roster.all_jobs().filter(|&(id, other)| id != one && other.is_trip() == job.is_trip());
        let distances =
            alike.filter(|(_, other)| problem.connects(other.pickup().cell, job.pickup().cell)).map(|(id, other)| {
                let (a, b) = (job.pickup(), other.pickup());
                (
                    metric.drive(a.cell, b.cell) as f32
                        + time * a.time.abs_diff(b.time) as f32
                        + noise * self.random.random::<f32>(),
                    id,
                )
            });
        let other = distances.min_by(|a, b| a.0.total_cmp(&b.0))?.1;
        (!roster.is_inherited(one) && !roster.is_inherited(other)).then_some(())?;
        let mut places =
            [(one, other), (other, one)].map(|(id, old)| ((roster.jobs[old].robot, roster.position(old)), id));
        places.sort_unstable();
        [one, other].into_iter().for_each(|id| self.roster.unassign(id));
        for ((robot, position), id) in places {
            self.roster.assign(id, robot, position);
            let redo = if self.chance(AFRESH) { Redo::All } else { Redo::Timing };
            self.roster.request(id, redo);
        }
        self.mend_both(places[0].0, places[1].0)
    }

    /// Has two robots trade all their jobs from about the time of this one on.
    fn trade(&mut self, id: JobId) -> Option<()> {
        let one = (self.roster.jobs[id].robot, self.roster.position(id));
        (!self.roster.is_inherited(id)).then_some(())?;
        let other = self.choose_partner(one)?;
        self.roster.trade(one, other);
        self.mend_both(one, other)
    }

    /// Does without a shift, and has the loads that needed it find other ways.
    pub(super) fn drop_shift(&mut self, id: JobId) -> Option<()> {
        let job = &self.roster.jobs[id];
        (!job.is_trip() && !self.roster.is_inherited(id)).then_some(())?;
        let (robot, shelf, pickup, later) = (job.robot, job.shelf, job.pickup(), self.roster.neighbours(id).1);
        self.change.cost -= i64::from(self.prices.work) * job.work();
        self.roster.delete(id);
        self.is_stored(shelf).then_some(())?;
        let mut robots: SmallVec<[RobotId; 4]> = SmallVec::from_elem(robot, 1);
        if later.is_none() && self.roster.traffic.surcharge > 0 && self.chance(DIVERT) {
            let passers: SmallVec<[_; 4]> =
                self.roster.passers(pickup.cell, pickup.time).take(MOST_PASSERS + 1).collect();
            (passers.len() <= MOST_PASSERS).then_some(())?;
            for passer in passers {
                let job = &self.roster.jobs[passer];
                let done = job.done.last().map_or(job.carry.steps(), |done| done - job.pickup().time);
                let redo =
                    if job.carry.cells()[..=done as usize].contains(&pickup.cell) { Redo::All } else { Redo::Berth };
                robots.push(job.robot);
                self.roster.request(passer, redo);
                self.roster.set_loaded(passer, false);
            }
        }
        self.change.margin += i64::from(steps(self.parameters.hope)) / 2;
        robots.into_iter().try_for_each(|robot| self.mend(robot))
    }

    /// Gives `shelf` a job at the end of an agenda.
    pub(super) fn append(&mut self, shelf: ShelfId) -> Option<()> {
        let (roster, problem, metric) = (&self.roster, self.brief.context.problem, self.brief.context.metric);
        let cell = problem.shelves[shelf];
        let slots = RobotId::enumerate(&roster.agendas).map(|(robot, agenda)| (robot, agenda.jobs.len()));
        let slots = slots.filter(|&(robot, _)| match self.is_carried[shelf] {
            true => problem.robots[robot].load == Some(shelf),
            false => problem.connects(problem.robots[robot].cell, cell),
        });
        let slot = slots.min_by_key(|&(robot, position)| {
            let start = roster.free_at(robot, position);
            start.time + metric.drive(start.cell, cell)
        })?;
        let id = self.roster.create(slot, (shelf, 0), 0..self.brief.tour(shelf).len());
        self.change.cost += i64::from(self.prices.work) * self.roster.jobs[id].work();
        self.mend(slot.0)
    }
}
