//! Turns a constructed plan into a roster.

use super::Negotiation;
use super::path::Path;
use super::roster::Redo;
use crate::grid::Cell;
use crate::warehouse::fulfilment::dense::construction::Construction;
use crate::warehouse::{Action, RobotId, ShelfId, Step};

/// A robot has a shelf from the step of its pickup to that of its putdown.
struct Tenure {
    robot: RobotId,
    shelf: ShelfId,
    pickup: Step,
    putdown: Step,
}

impl Negotiation<'_> {
    /// Fills the empty roster with the jobs of a `construction`, which ends before the horizon.
    pub(super) fn adopt(&mut self, construction: &Construction) -> Option<()> {
        let (tracks, tenures) = self.replay(construction);
        let (problem, roster) = (self.brief.context.problem, &mut self.roster);
        let part = |robot: RobotId, from: Step, to: Step| Path::new(from, &tracks[robot][from as usize..=to as usize]);
        for Tenure { robot, shelf, pickup, putdown } in tenures {
            let (position, earlier) = (roster.agendas[robot].jobs.len(), &roster.histories[shelf].jobs);
            let (rank, first) = (earlier.len(), earlier.last().map_or(0, |&before| roster.jobs[before].visits.end));
            let served = construction.served.iter().filter(|&&(served, _)| served == shelf).skip(first);
            let done: Vec<_> = served.map(|&(_, step)| step).take_while(|&step| step <= putdown).collect();
            let start = roster.free_at(robot, position).time;
            let id = roster.create((robot, position), (shelf, rank), first..first + done.len());
            let job = roster.jobs.edit(id.index());
            (job.approach, job.carry) = (part(robot, start, pickup), part(robot, pickup, putdown));
            (job.done, job.redo) = (done.into(), Redo::Nothing);
            roster.park(shelf);
            roster.commit();
        }
        for robot in problem.robot_ids() {
            let (start, track) = (roster.free_at(robot, roster.agendas[robot].jobs.len()).time, &tracks[robot]);
            let last_move =
                track.windows(2).rposition(|pair| pair[0] != pair[1]).map_or(0, |before| before as Step + 1);
            roster.set_retired(robot, false);
            roster.agendas.edit(robot.index()).retreat = part(robot, start, last_move.max(start));
            roster.set_retired(robot, true);
            roster.commit();
        }
        self.mend_all()
    }

    /// Each robot's cell at each step, and all tenures by their beginning. One more step ends those that are open.
    fn replay(&self, construction: &Construction) -> (Vec<Vec<Cell>>, Vec<Tenure>) {
        let (problem, end) = (self.brief.context.problem, construction.plan.makespan() + 1);
        let mut tracks: Vec<_> = problem.robots.iter().map(|robot| vec![robot.cell]).collect();
        let inherited = RobotId::enumerate(&problem.robots).filter_map(|(robot, pose)| Some((robot, pose.load?)));
        let mut tenures: Vec<_> =
            inherited.map(|(robot, shelf)| Tenure { robot, shelf, pickup: 0, putdown: end }).collect();
        let mut shelves = self.first_shelves.clone();
        for occurrence in construction.plan.occurrences() {
            let (robot, step, track) = (occurrence.robot, occurrence.step, &mut tracks[occurrence.robot]);
            let cell = track[track.len() - 1];
            track.resize(step as usize + 1, cell);
            match occurrence.action {
                Action::Move(offset) => {
                    track[step as usize] =
                        problem.grid.cell(problem.grid.point(cell) + offset).expect("moves stay on the floor");
                }
                Action::Pickup => {
                    let shelf = shelves[cell].expect("a pickup is under a shelf");
                    tenures.push(Tenure { robot, shelf, pickup: step, putdown: end });
                }
                Action::Putdown => {
                    let tenure =
                        tenures.iter_mut().rfind(|tenure| tenure.robot == robot).expect("a putdown needs a load");
                    (tenure.putdown, shelves[cell]) = (step, Some(tenure.shelf));
                }
                Action::Deliver { .. } => (),
            }
        }
        tracks.iter_mut().for_each(|track| track.resize(end as usize + 1, track[track.len() - 1]));
        (tracks, tenures)
    }
}
