//! Makes the paths fit the agendas again after a change: what no longer connects is planned anew, front to back.

use super::Negotiation;
use super::path::{Path, Spot};
use super::roster::{JobId, Redo};
use super::traffic::Price;
use crate::grid::Cell;
use crate::warehouse::{RobotId, ShelfId, Step};

/// How many more robots a change may involve through the shelves that they share.
const MOST_RIPPLES: usize = 4;

/// Keeps sums of prices from overflowing.
pub(super) const LARGEST_ALLOWANCE: i64 = 1 << 26;

impl Negotiation<'_> {
    /// Mends the robots whose jobs no longer fit the other jobs of their shelves.
    pub(super) fn mend_ripples(&mut self) -> Option<()> {
        for _ in 0..=MOST_RIPPLES {
            let roster = &self.roster;
            let is_sound = |id| roster.is_released(id) && self.may_end(id, None, roster.jobs[id].putdown().cell);
            let unsound =
                roster.histories.edited().flat_map(|shelf| &roster.histories[shelf].jobs).find(|&&id| !is_sound(id));
            let Some(&id) = unsound else { return Some(()) };
            self.mend(roster.jobs[id].robot)?;
        }
        None
    }

    /// Plans what is requested for `robot`, and what follows from that. None if it proves too dear.
    pub(super) fn mend(&mut self, robot: RobotId) -> Option<()> {
        let count = self.roster.agendas[robot].jobs.len();
        for position in 0..count {
            self.mend_job(robot, position)?;
        }
        self.mend_retreat(robot, self.roster.free_at(robot, count))?;
        let finish = self.finish(robot);
        let before = std::mem::replace(&mut self.roster.agendas.edit(robot.index()).finish, finish);
        self.change.cost += self.prices.of_finish(finish) - self.prices.of_finish(before);
        Some(())
    }

    fn finish(&self, robot: RobotId) -> Step {
        let agenda = &self.roster.agendas[robot];
        let last = agenda.jobs.last().map(|&id| &self.roster.jobs[id]);
        if self.brief.context.problem.ends_with_last_delivery() {
            last.map_or(0, |job| job.done.last().copied().unwrap_or(job.putdown().time))
        } else {
            agenda.retreat.last().time
        }
    }

    fn mend_job(&mut self, robot: RobotId, position: usize) -> Option<()> {
        let (roster, jobs) = (&self.roster, &self.roster.agendas[robot].jobs);
        let (id, next, start) = (jobs[position], jobs.get(position + 1).copied(), roster.free_at(robot, position));
        let (job, release, is_released) = (&roster.jobs[id], roster.release(id), roster.is_released(id));
        let is_in_step = is_released && job.approach.first() == start;
        let redo =
            match job.redo.max(if self.may_end(id, next, job.putdown().cell) { Redo::Nothing } else { Redo::Berth }) {
                _ if job.pickup().cell != release.cell => Redo::All,
                Redo::Berth if !is_in_step || !job.is_trip() => Redo::All,
                Redo::Nothing | Redo::Approach if !is_released => Redo::Timing,
                Redo::Nothing if !is_in_step => Redo::Approach,
                redo => redo,
            };
        if redo != Redo::Nothing {
            let work = job.work();
            self.roster.set_driven(id, false);
            self.replan(id, next, start, redo)?;
            let job = self.roster.jobs.edit(id.index());
            job.redo = Redo::Nothing;
            self.change.cost += i64::from(self.prices.work) * (job.work() - work);
        }
        self.roster.set_driven(id, true);
        self.roster.set_loaded(id, true);
        Some(())
    }

    /// Whether a job may leave its shelf on `cell`.
    #[inline]
    fn may_end(&self, id: JobId, next: Option<JobId>, cell: Cell) -> bool {
        let problem = self.brief.context.problem;
        problem.is_storage(cell)
            || match (self.roster.neighbours(id).1, problem.rules.park) {
                (Some(_), _) => !problem.is_highway(cell),
                (None, true) => false,
                (None, false) => next.is_none() || !problem.is_highway(cell),
            }
    }

    fn replan(&mut self, id: JobId, next: Option<JobId>, start: Spot, redo: Redo) -> Option<()> {
        let (job, release) = (&self.roster.jobs[id], self.roster.release(id));
        let (robot, shelf, pickup) = (job.robot, job.shelf, job.pickup());
        let earliest = (start.time + self.brief.context.metric.drive(start.cell, release.cell)).max(release.time) + 1;
        let earliest =
            self.change.postponed.filter(|&(job, _)| job == id).map_or(earliest, |(_, time)| time.max(earliest));
        let keeps_time =
            redo == Redo::Approach && (earliest == pickup.time || earliest < pickup.time && !self.change.is_eager);
        // What a robot gains or loses here, it is likely to have gained or lost at its finish.
        let lead = if redo <= Redo::Timing && !keeps_time { i64::from(pickup.time) - i64::from(earliest) } else { 0 };
        let hope = i64::from(self.urgency(robot)) * lead.max(lead / 2);
        if self.allowance(hope) < 0 {
            return None;
        }
        if !keeps_time {
            self.make_room(robot, next);
        }
        if redo != Redo::Berth && !self.roster.is_inherited(id) {
            let due = if keeps_time { pickup.time } else { earliest };
            let approach = self.find_approach(robot, start, Spot { cell: release.cell, time: due }, hope)?;
            let is_on_time = keeps_time && approach.last() == pickup;
            self.roster.jobs.edit(id.index()).approach = approach;
            if is_on_time {
                return Some(());
            }
        }
        self.make_room(robot, next);
        self.roster.set_loaded(id, false);
        self.roster.unpark(shelf);
        self.plan_carry(id, next, redo, hope)?;
        self.roster.park(shelf);
        Some(())
    }

    /// Takes what a robot does `next` out of the traffic, so that it is not in its own way.
    fn make_room(&mut self, robot: RobotId, next: Option<JobId>) {
        match next {
            Some(next) => self.roster.set_driven(next, false),
            None => self.roster.set_retired(robot, false),
        }
    }

    /// What a step by which `robot` finishes later costs.
    #[inline]
    pub(super) fn urgency(&self, robot: RobotId) -> Price {
        self.prices.urgency(self.roster.agendas[robot].finish)
    }

    /// What the change at hand may still pay for conflicts, given the `hope` of a gain to come.
    pub(super) fn allowance(&self, hope: i64) -> Price {
        let left = self.change.limit + self.change.margin + hope - self.change.cost - self.roster.traffic.surcharge;
        left.clamp(-1, LARGEST_ALLOWANCE) as Price
    }

    fn mend_retreat(&mut self, robot: RobotId, start: Spot) -> Option<()> {
        let (problem, agenda) = (self.brief.context.problem, &self.roster.agendas[robot]);
        let holds = !agenda.jobs.is_empty() && problem.is_highway(start.cell);
        let is_sound = agenda.retreat.first() == start && problem.may_end_on(agenda.retreat.last().cell);
        if is_sound && self.roster.is_retired(robot) && !(holds && agenda.retreat.steps() > 0) {
            return Some(());
        }
        self.roster.set_retired(robot, false);
        let retreat = if holds { Path::at(start) } else { self.find_retreat(robot, start)? };
        self.roster.agendas.edit(robot.index()).retreat = retreat;
        self.roster.set_retired(robot, true);
        Some(())
    }

    /// Whether a shelf may remain where its last job leaves it.
    pub(super) fn is_stored(&self, shelf: ShelfId) -> bool {
        let (problem, parkings) = (self.brief.context.problem, &self.roster.histories[shelf].parkings);
        !problem.rules.park || parkings.last().is_some_and(|&(cell, _)| problem.is_storage(cell))
    }
}
