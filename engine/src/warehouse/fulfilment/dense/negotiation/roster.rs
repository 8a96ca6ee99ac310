//! A plan that may have conflicts: each robot's jobs with their paths, and each shelf's jobs in order.

use std::ops::Range;

use smallvec::SmallVec;

use super::journal::Journaled;
use super::path::{Path, Spot};
use super::traffic::Traffic;
use crate::grid::Cell;
use crate::id::id;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{RobotId, ShelfId, Step};

id! {
    /// A position in [`Roster::jobs`].
    pub(super) JobId
}

/// How much of a job is to be planned anew.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Redo {
    Nothing,
    Approach,
    /// The approach, and when the shelf follows its old cells.
    Timing,
    /// What follows the last visit.
    Berth,
    All,
}

/// A robot drives to a shelf and takes it to another cell.
#[derive(Clone)]
pub(super) struct Job {
    pub robot: RobotId,
    pub shelf: ShelfId,
    /// The part of the shelf's tour that lies on the way.
    pub visits: Range<usize>,
    /// Its last step is the pickup. It has none if the robot starts with the shelf.
    pub approach: Path,
    /// Its last step is the putdown, unless it ends on a highway: there the robot holds the shelf for good.
    pub carry: Path,
    /// The last step of each visit.
    pub done: SmallVec<[Step; 2]>,
    pub redo: Redo,
    /// Whether the robot is in the traffic, and whether its load is.
    is_driven: bool,
    is_loaded: bool,
}

impl Job {
    /// Whether it has a visit. Other jobs are shifts.
    #[inline]
    pub fn is_trip(&self) -> bool {
        !self.visits.is_empty()
    }

    #[inline]
    pub fn pickup(&self) -> Spot {
        self.carry.first()
    }

    #[inline]
    pub fn putdown(&self) -> Spot {
        self.carry.last()
    }

    /// The steps in which the robot cannot do anything else.
    pub fn work(&self) -> i64 {
        i64::from(self.approach.moves() + 1 + self.carry.steps())
    }
}

#[derive(Clone)]
pub(super) struct Agenda {
    pub jobs: SmallVec<[JobId; 16]>,
    /// How the robot keeps out of the way after its last job.
    pub retreat: Path,
    /// The step that the objective counts.
    pub finish: Step,
    is_retired: bool,
}

#[derive(Clone, Default)]
pub(super) struct History {
    pub jobs: SmallVec<[JobId; 4]>,
    /// Where and when the traffic has the shelf parked. None while one of its jobs is being planned.
    pub parkings: SmallVec<[(Cell, Range<Step>); 3]>,
}

pub(super) struct Roster<'a> {
    problem: &'a Problem,
    pub traffic: Traffic,
    /// Those that are on no agenda mean nothing.
    pub jobs: Journaled<Job>,
    /// By robot.
    pub agendas: Journaled<Agenda>,
    /// By shelf.
    pub histories: Journaled<History>,
    vacant: Vec<JobId>,
    /// Since the last commit.
    created: Vec<JobId>,
    deleted: Vec<JobId>,
}

impl<'a> Roster<'a> {
    /// Nothing moves.
    pub fn new(problem: &'a Problem, horizon: Step) -> Self {
        let idle = |cell| Agenda {
            jobs: SmallVec::new(),
            retreat: Path::at(Spot { cell, time: 0 }),
            finish: 0,
            is_retired: false,
        };
        let mut roster = Self {
            problem,
            traffic: Traffic::new(problem.grid.size(), horizon),
            jobs: Journaled::from_iter([]),
            agendas: problem.robots.iter().map(|robot| idle(robot.cell)).collect(),
            histories: problem.shelves.iter().map(|_| History::default()).collect(),
            vacant: Vec::new(),
            created: Vec::new(),
            deleted: Vec::new(),
        };
        for shelf in ShelfId::all(problem.shelves.len()) {
            roster.park(shelf);
            roster.commit();
        }
        for robot in problem.robot_ids() {
            roster.set_retired(robot, true);
            roster.commit();
        }
        roster
    }

    /// The jobs of all robots.
    pub fn all_jobs(&self) -> impl Iterator<Item = (JobId, &Job)> {
        self.agendas.iter().flat_map(|agenda| &agenda.jobs).map(|&id| (id, &self.jobs[id]))
    }

    /// The position of a job on its robot's agenda.
    pub fn position(&self, id: JobId) -> usize {
        self.agendas[self.jobs[id].robot].jobs.iter().position(|&other| other == id).expect("a job is on its agenda")
    }

    /// Where and when `robot` is free for the job at `position`.
    #[inline]
    pub fn free_at(&self, robot: RobotId, position: usize) -> Spot {
        match position.checked_sub(1) {
            Some(before) => self.jobs[self.agendas[robot].jobs[before]].putdown(),
            None => Spot { cell: self.problem.robots[robot].cell, time: 0 },
        }
    }

    /// The jobs that move the same shelf just before and just after this one.
    #[inline]
    pub fn neighbours(&self, id: JobId) -> (Option<JobId>, Option<JobId>) {
        let jobs = &self.histories[self.jobs[id].shelf].jobs;
        let rank = jobs.iter().position(|&other| other == id).expect("a job is in its shelf's history");
        (rank.checked_sub(1).map(|before| jobs[before]), jobs.get(rank + 1).copied())
    }

    /// Where a job finds its shelf, and the step after which it can lift it.
    #[inline]
    pub fn release(&self, id: JobId) -> Spot {
        let start = Spot { cell: self.problem.shelves[self.jobs[id].shelf], time: 0 };
        self.neighbours(id).0.map_or(start, |before| self.jobs[before].putdown())
    }

    /// Whether the robot starts with the shelf, so that the job is the first of both for good.
    #[inline]
    pub fn is_inherited(&self, id: JobId) -> bool {
        let Job { robot, shelf, .. } = self.jobs[id];
        self.problem.robots[robot].load == Some(shelf) && self.histories[shelf].jobs[0] == id
    }

    /// Whether a job takes its shelf from where the one before leaves it, and not earlier.
    pub fn is_released(&self, id: JobId) -> bool {
        let (release, pickup) = (self.release(id), self.jobs[id].pickup());
        release.cell == pickup.cell && (release.time < pickup.time || self.is_inherited(id))
    }

    /// Adds a job, still to be planned, at `position` on the robot's agenda and at `rank` in the shelf's history.
    pub fn create(
        &mut self,
        (robot, position): (RobotId, usize),
        (shelf, rank): (ShelfId, usize),
        visits: Range<usize>,
    ) -> JobId {
        let path = Path::at(Spot { cell: self.problem.shelves[shelf], time: 0 });
        let (approach, carry, done) = (path.clone(), path, SmallVec::new());
        let job =
            Job { robot, shelf, visits, approach, carry, done, redo: Redo::All, is_driven: false, is_loaded: false };
        let id = self.vacant.pop().unwrap_or_else(|| {
            self.jobs.push(job.clone());
            JobId::new(self.jobs.len() - 1)
        });
        *self.jobs.edit(id.index()) = job;
        self.created.push(id);
        self.agendas.edit(robot.index()).jobs.insert(position, id);
        self.histories.edit(shelf.index()).jobs.insert(rank, id);
        id
    }

    pub fn delete(&mut self, id: JobId) {
        self.unassign(id);
        self.histories.edit(self.jobs[id].shelf.index()).jobs.retain(|other| *other != id);
        self.park(self.jobs[id].shelf);
        self.deleted.push(id);
    }

    /// Takes a job off its agenda, and out of the traffic.
    pub fn unassign(&mut self, id: JobId) {
        self.set_driven(id, false);
        self.set_loaded(id, false);
        self.agendas.edit(self.jobs[id].robot.index()).jobs.retain(|other| *other != id);
    }

    pub fn assign(&mut self, id: JobId, robot: RobotId, position: usize) {
        self.jobs.edit(id.index()).robot = robot;
        self.agendas.edit(robot.index()).jobs.insert(position, id);
    }

    /// Has two robots trade their jobs from these positions on.
    pub fn trade(&mut self, one: (RobotId, usize), other: (RobotId, usize)) {
        let tails = [one, other]
            .map(|(robot, position)| self.agendas.edit(robot.index()).jobs.drain(position..).collect::<Vec<_>>());
        for (tail, (robot, _)) in tails.into_iter().zip([other, one]) {
            tail.first().inspect(|&&first| self.set_driven(first, false));
            self.set_retired(robot, false);
            tail.into_iter().for_each(|id| self.assign(id, robot, self.agendas[robot].jobs.len()));
        }
    }

    /// Asks for at least this much of a job to be planned anew.
    pub fn request(&mut self, id: JobId, redo: Redo) {
        let job = self.jobs.edit(id.index());
        job.redo = job.redo.max(redo);
    }

    /// Puts the robot of a job into the traffic, or takes it out.
    #[inline]
    pub fn set_driven(&mut self, id: JobId, is_driven: bool) {
        if self.jobs[id].is_driven != is_driven {
            let job = self.jobs.edit(id.index());
            job.is_driven = is_driven;
            [&job.approach, &job.carry].into_iter().for_each(|path| self.traffic.drive(path, is_driven));
        }
    }

    /// Likewise its load.
    #[inline]
    pub fn set_loaded(&mut self, id: JobId, is_loaded: bool) {
        if self.jobs[id].is_loaded != is_loaded {
            let job = self.jobs.edit(id.index());
            job.is_loaded = is_loaded;
            self.traffic.load(&job.carry, is_loaded);
        }
    }

    /// Likewise a robot's retreat.
    pub fn set_retired(&mut self, robot: RobotId, is_retired: bool) {
        if self.agendas[robot].is_retired != is_retired {
            let agenda = self.agendas.edit(robot.index());
            agenda.is_retired = is_retired;
            self.traffic.retire(&agenda.retreat, is_retired);
        }
    }

    pub fn is_retired(&self, robot: RobotId) -> bool {
        self.agendas[robot].is_retired
    }

    /// Takes a shelf out of the traffic wherever it is parked.
    pub fn unpark(&mut self, shelf: ShelfId) {
        for (cell, steps) in self.histories.edit(shelf.index()).parkings.drain(..) {
            self.traffic.park(cell, steps, false);
        }
    }

    /// Has the traffic show a shelf where its jobs leave it.
    pub fn park(&mut self, shelf: ShelfId) {
        self.unpark(shelf);
        let History { jobs, parkings } = self.histories.edit(shelf.index());
        let (mut cell, mut since) = (self.problem.shelves[shelf], 0);
        for job in jobs.iter().map(|&id| &self.jobs[id]) {
            parkings.push((cell, since..job.pickup().time + 1));
            (cell, since) = (job.putdown().cell, job.putdown().time + 1);
        }
        parkings.push((cell, since..self.traffic.horizon));
        parkings.iter().for_each(|(cell, steps)| self.traffic.park(*cell, steps.clone(), true));
    }

    pub fn commit(&mut self) {
        self.traffic.commit();
        self.jobs.commit();
        self.agendas.commit();
        self.histories.commit();
        self.created.clear();
        self.vacant.append(&mut self.deleted);
    }

    pub fn roll_back(&mut self) {
        self.traffic.roll_back();
        self.jobs.roll_back();
        self.agendas.roll_back();
        self.histories.roll_back();
        self.deleted.clear();
        self.vacant.append(&mut self.created);
    }
}
