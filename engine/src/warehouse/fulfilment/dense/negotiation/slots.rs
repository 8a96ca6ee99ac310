//! Chooses who does a job, and between which others, by driving distances alone.

use rand::RngExt;

use super::Negotiation;
use super::path::Spot;
use super::roster::JobId;
use super::traffic::STEP;
use crate::grid::Cell;
use crate::warehouse::{RobotId, Step};

/// In steps: the usual noise in the choice, and the price of each step by which a job is too late for others.
const NOISE: f32 = 7.0;
const LATENESS: f32 = 0.7;

/// What a step of delay costs through the conflicts that it causes.
const RIPPLE: f32 = 0.3;

/// About the steps that it takes to put a held shelf away.
const STOWING: Step = 4;

/// A robot, and a position on its agenda.
pub(super) type Slot = (RobotId, usize);

/// A job as far as the choice of a slot needs to know it.
pub(super) struct Tender {
    /// Where the shelf is, and the step after which it can be lifted.
    pub release: Spot,
    pub berth: Cell,
    /// From the pickup to the putdown.
    pub duration: Step,
    /// The steps for the pickup before which it is likely to wait, and after which it is likely to hinder.
    pub window: (Step, Step),
    /// A job that waits for this one, and that follows suit if it is delayed on the same agenda.
    pub client: Option<JobId>,
    pub barred: Option<Slot>,
}

impl Negotiation<'_> {
    /// One of the cheapest slots.
    pub(super) fn choose_slot(&mut self, tender: &Tender) -> Option<Slot> {
        let (roster, problem, metric) = (&self.roster, self.brief.context.problem, self.brief.context.metric);
        let work = self.prices.work as f32 / STEP as f32;
        let noise = NOISE * self.random.random::<f32>() * 2.0;
        let client = tender.client.map(|id| (roster.jobs[id].robot, roster.position(id)));
        let (mut best, mut least) = (None, f32::INFINITY);
        for (robot, agenda) in RobotId::enumerate(&roster.agendas) {
            if !problem.connects(problem.robots[robot].cell, tender.release.cell) {
                continue;
            }
            let urgency = self.prices.urgency(agenda.finish) as f32 / STEP as f32 + RIPPLE;
            for position in usize::from(problem.robots[robot].load.is_some())..=agenda.jobs.len() {
                let start = roster.free_at(robot, position);
                let approach = metric.drive(start.cell, tender.release.cell);
                let arrival = (start.time + approach).max(tender.release.time) + 1;
                let is_ahead = client.is_some_and(|client| client.0 == robot && position <= client.1);
                let late = if is_ahead { 0 } else { arrival.saturating_sub(tender.window.1) };
                let mut cost = LATENESS * late as f32;
                if cost >= least || !is_ahead && client.is_some_and(|client| client.0 == robot) {
                    break;
                }
                let end = arrival.max(tender.window.0) + tender.duration;
                cost += match agenda.jobs.get(position) {
                    Some(&next) => {
                        let pickup = roster.jobs[next].pickup();
                        let onward = metric.drive(tender.berth, pickup.cell);
                        let detour = (approach + onward) as f32 - metric.drive(start.cell, pickup.cell) as f32;
                        work * detour + urgency * (end + onward + 1).saturating_sub(pickup.time) as f32
                    }
                    None => {
                        let holds = position > 0 && problem.is_highway(start.cell);
                        let finish = (end + if holds { STOWING } else { 0 }).min(roster.traffic.horizon);
                        let delay = self.prices.of_finish(finish) - self.prices.of_finish(agenda.finish);
                        work * approach as f32 + delay as f32 / STEP as f32
                    }
                };
                if cost < least && tender.barred != Some((robot, position)) {
                    cost += noise * self.random.random::<f32>();
                    if cost < least {
                        (best, least) = (Some((robot, position)), cost);
                    }
                }
            }
        }
        best
    }

    /// One of the slots whose jobs, with all that follow, are cheapest to trade for those from `slot` on.
    pub(super) fn choose_partner(&mut self, slot: Slot) -> Option<Slot> {
        let (roster, problem, metric) = (&self.roster, self.brief.context.problem, self.brief.context.metric);
        let link = |from: Slot, to: Slot| {
            let (start, next) = (roster.free_at(from.0, from.1), roster.agendas[to.0].jobs.get(to.1));
            next.map_or(0.0, |&next| {
                let pickup = roster.jobs[next].pickup();
                let approach = metric.drive(start.cell, pickup.cell);
                (approach + 2 * (start.time + approach + 1).saturating_sub(pickup.time)) as f32
            })
        };
        let (time, noise) = (roster.free_at(slot.0, slot.1).time, 4.0 * NOISE * self.random.random::<f32>());
        let others = problem.robot_ids().filter(|&other| {
            other != slot.0 && problem.connects(problem.robots[other].cell, problem.robots[slot.0].cell)
        });
        let candidates = others.flat_map(|other| {
            let jobs = &roster.agendas[other].jobs;
            let position = jobs.partition_point(|&id| roster.jobs[id].pickup().time <= time);
            (position..=jobs.len().min(position + 1)).map(move |position| (other, position))
        });
        let costs = candidates.map(|other| {
            (link(slot, other) + link(other, slot) - link(other, other) + noise * self.random.random::<f32>(), other)
        });
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, other)| other)
    }
}
