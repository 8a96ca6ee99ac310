//! Turns a roster without conflicts into a plan.

use super::Negotiation;
use super::path::Path;
use crate::warehouse::fulfilment::dense::brief::deliveries;
use crate::warehouse::fulfilment::dense::construction::Construction;
use crate::warehouse::{Action, Occurrence, Plan, RobotId, Step};

impl Negotiation<'_> {
    /// The last step that the goal needs.
    pub(super) fn end(&self) -> Step {
        let deliveries = self.roster.all_jobs().filter_map(|(_, job)| job.done.last().copied());
        if self.brief.context.problem.rules.park { Step::MAX } else { deliveries.max().unwrap_or(0) }
    }

    /// Offers the roster, which has no conflict up to its end, and returns its cost.
    pub(super) fn offer(&mut self) -> u64 {
        let (context, roster, end) = (self.brief.context, &self.roster, self.end());
        let cost = match context.problem.ends_with_last_delivery() {
            true => end.into(),
            false => context.problem.objective.total(roster.agendas.iter().map(|agenda| agenda.finish.min(end))),
        };
        if self.best.as_ref().is_none_or(|best| cost < best.cost) {
            let jobs = roster.histories.iter().flat_map(|history| &history.jobs).map(|&id| &roster.jobs[id]);
            let served = jobs.flat_map(|job| job.done.iter().map(|&step| (job.shelf, step))).collect();
            let plan = self.plan(end);
            context.offer(plan.clone());
            self.best = Some(Construction { plan, cost, served });
        }
        cost
    }

    fn plan(&self, end: Step) -> Plan {
        let actions =
            |robot| self.actions(robot).into_iter().map(move |(step, action)| Occurrence::new(step, robot, action));
        self.brief.context.problem.robot_ids().flat_map(actions).filter(|occurrence| occurrence.step <= end).collect()
    }

    fn actions(&self, robot: RobotId) -> Vec<(Step, Action)> {
        let (problem, agenda) = (self.brief.context.problem, &self.roster.agendas[robot]);
        let mut actions = Vec::from_iter(self.moves(&agenda.retreat));
        for &id in &agenda.jobs {
            let job = &self.roster.jobs[id];
            actions.extend(self.moves(&job.approach).chain(self.moves(&job.carry)));
            if !self.roster.is_inherited(id) {
                actions.push((job.pickup().time, Action::Pickup));
            }
            for (visit, &last) in self.brief.tour(job.shelf)[job.visits.clone()].iter().zip(&job.done) {
                actions.extend(deliveries(problem, visit, last));
            }
            // Every job that ends on a highway is one of these.
            let may_hold = agenda.jobs.last() == Some(&id)
                && agenda.retreat.steps() == 0
                && self.roster.neighbours(id).1.is_none();
            if problem.rules.park || !may_hold {
                actions.push((job.putdown().time, Action::Putdown));
            }
        }
        actions
    }

    fn moves(&self, path: &Path) -> impl Iterator<Item = (Step, Action)> {
        let moves = path.transitions().filter(|(before, spot)| *before != spot.cell);
        moves.map(|(before, spot)| (spot.time, self.brief.context.problem.movement(before, spot.cell)))
    }
}
