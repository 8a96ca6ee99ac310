//! Finds the conflicts of a roster, and who is involved.

use super::path::{Path, Spot};
use super::roster::{JobId, Roster};
use super::traffic::{Layer, edge};
use crate::grid::Cell;
use crate::warehouse::{RobotId, ShelfId, Step};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Collision,
    Obstruction,
}

/// A robot meets another, or its load meets a parked shelf.
#[derive(Clone, Copy)]
pub(super) struct Conflict {
    pub kind: Kind,
    pub robot: RobotId,
    pub spot: Spot,
}

impl Roster<'_> {
    /// Lists each conflict for each robot that is in it, in order of time.
    pub fn list_conflicts(&self, conflicts: &mut Vec<Conflict>) {
        conflicts.clear();
        if self.traffic.conflicts == 0 {
            return;
        }
        for (robot, agenda) in RobotId::enumerate(&self.agendas) {
            for job in agenda.jobs.iter().map(|&id| &self.jobs[id]) {
                self.scan(robot, &job.approach, false, conflicts);
                self.scan(robot, &job.carry, true, conflicts);
            }
            self.scan(robot, &agenda.retreat, false, conflicts);
            let (Spot { cell, time }, horizon) = (agenda.retreat.last(), self.traffic.horizon);
            if self.traffic.total(Layer::Robots, cell, time + 1..horizon) as Step > horizon - time - 1 {
                let shared = (time + 1..horizon).find(|&time| self.is_shared(Layer::Robots, cell.index(), time));
                conflicts.extend(shared.map(|time| Conflict {
                    kind: Kind::Collision,
                    robot,
                    spot: Spot { cell, time },
                }));
            }
        }
        conflicts.sort_unstable_by_key(|conflict| conflict.spot.time);
    }

    fn scan(&self, robot: RobotId, path: &Path, is_loaded: bool, conflicts: &mut Vec<Conflict>) {
        for (before, spot @ Spot { cell, time }) in path.transitions() {
            if self.is_shared(Layer::Robots, cell.index(), time) {
                conflicts.push(Conflict { kind: Kind::Collision, robot, spot });
            } else if before != cell && self.is_shared(Layer::Edges, edge(before, cell), time) {
                conflicts.push(Conflict { kind: Kind::Collision, robot, spot: Spot { cell: before.min(cell), time } });
            }
            if is_loaded && self.is_parked(spot) {
                conflicts.push(Conflict { kind: Kind::Obstruction, robot, spot });
            }
        }
    }

    #[inline]
    fn is_shared(&self, layer: Layer, place: usize, time: Step) -> bool {
        self.traffic.tally(layer).is_shared(place, time)
    }

    #[inline]
    pub fn is_parked(&self, spot: Spot) -> bool {
        self.traffic.tally(Layer::Parked).window(spot.cell.index(), spot.time) & 1 == 1
    }

    /// The job that `robot` is on at `time`.
    pub fn job_at(&self, robot: RobotId, time: Step) -> Option<JobId> {
        self.agendas[robot].jobs.iter().copied().find(|&id| time <= self.jobs[id].putdown().time)
    }

    /// A shelf that is parked on `spot`, and how many of its jobs are done by then. The `first` starts there.
    pub fn shelf_at(&self, spot: Spot, first: Option<ShelfId>) -> Option<(ShelfId, usize)> {
        let rank = |shelf: ShelfId| {
            let mut parkings = self.histories[shelf].parkings.iter();
            Some((shelf, parkings.position(|(cell, steps)| *cell == spot.cell && steps.contains(&spot.time))?))
        };
        let brought = self.all_jobs().filter(|(_, job)| job.putdown().cell == spot.cell).map(|(_, job)| job.shelf);
        brought.chain(first).find_map(rank)
    }

    /// The jobs whose loads are on `cell` after `time`.
    pub fn passers(&self, cell: Cell, time: Step) -> impl Iterator<Item = JobId> {
        let later = self.all_jobs().filter(move |(_, job)| job.putdown().time > time);
        let passes =
            move |path: &Path| path.cells()[(time + 1).saturating_sub(path.first().time) as usize..].contains(&cell);
        later.filter(move |(_, job)| passes(&job.carry)).map(|(id, _)| id)
    }
}
