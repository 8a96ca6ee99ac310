//! Goes with the winners: each stretch of a plan is rolled out several times, and the most promising one goes on.
//!
//! Beyond a modest effort, more work on one window gains little, while chance still decides a good deal.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};

use super::Rollout;
use crate::search::{Counter, Random, lock};
use crate::warehouse::Step;
use crate::warehouse::fulfilment::lateness::Lateness;

/// How many stretches a tournament goes back if the robots get stuck, or if there is time to spare at the end.
const CHECKPOINTS: usize = 3;

/// After so many jams it gives up.
const MOST_JAMS: usize = 3;

impl Rollout<'_> {
    /// Offers plans by the `deadline`, on all threads. Returns the least cost among them.
    pub(in crate::warehouse::fulfilment) fn compete(self, deadline: Instant, random: &mut Random) -> Option<u64> {
        let context = self.window.context;
        let stretch = (self.steps_left() / self.parameters.stretches).max(self.parameters.shortest_stretch);
        let (mut checkpoints, mut least, mut jams) = (VecDeque::from([self]), None, 0);
        while let Some(leader) = checkpoints.back() {
            // The forecast leaves out the delays to come, and the last steps are the most crowded.
            let steps = leader.steps_left() * 9 / 8 + stretch * 3 / 2;
            let time_left = deadline.saturating_duration_since(Instant::now());
            if context.is_over()
                || jams > MOST_JAMS
                || least.is_some() && time_left < leader.least_time(leader.steps_left())
            {
                break;
            }
            match leader.heat(stretch, time_left / steps, random) {
                Some(winner) if winner.window.is_complete() => {
                    let cost = context.problem.objective.total(winner.window.finishes());
                    least = Some(least.map_or(cost, |least: u64| least.min(cost)));
                    context.offer(winner.plan());
                    checkpoints.truncate(1);
                }
                Some(winner) => {
                    log::debug!("at step {}, the end is {} steps away", winner.window.now, winner.steps_left());
                    checkpoints.push_back(winner);
                    checkpoints.drain(..checkpoints.len().saturating_sub(CHECKPOINTS));
                }
                None => {
                    jams += 1;
                    checkpoints.truncate(1);
                }
            }
        }
        least
    }

    /// About the time that so many steps take at the least.
    fn least_time(&self, steps: Step) -> Duration {
        self.parameters.least_time(self.window.paths.len(), steps.into())
    }

    /// The best of as many rollouts of so many `steps` as there is time for.
    fn heat(&self, steps: Step, time_per_step: Duration, random: &mut Random) -> Option<Self> {
        let (context, parameters) = (self.window.context, self.parameters);
        let (end, seed) = (Instant::now() + time_per_step * steps, random.random::<u64>());
        let enough = self.least_time(1).mul_f64(parameters.effort);
        let pace = time_per_step / (time_per_step.div_duration_f64(enough) as u32).max(1);
        let (best, softness) = (Mutex::new(None::<(f64, Self)>), self.softness());
        context.search.on_all_threads(|thread| {
            let random = &mut Random::seed_from_u64(seed.wrapping_add(thread as u64));
            loop {
                let (started, mut rollout) = (Instant::now(), self.clone());
                rollout.reschedule((pace * steps).mul_f64(parameters.scheduling), random);
                if rollout.roll(self.window.now + steps, pace.mul_f64(1.0 - parameters.scheduling), random).is_some() {
                    // The tables are most of its memory, and the next schedule needs others.
                    rollout.window.hauls.clear();
                    let (promise, mut best) = (rollout.promise(softness), lock(&best));
                    if best.as_ref().is_none_or(|best| promise < best.0) {
                        *best = Some((promise, rollout));
                    }
                }
                context.search.count(Counter::Restarts, 1);
                if Instant::now() + started.elapsed() / 2 >= end || context.is_over() {
                    break;
                }
            }
        });
        lock(&best).take().map(|(_, winner)| winner)
    }

    /// The lower, the better the plan will probably be. A complete one is ahead of all others.
    fn promise(&self, softness: f64) -> f64 {
        let (objective, finishes) = (self.window.context.problem.objective, self.window.finishes());
        if self.window.is_complete() {
            return -1.0 / (1.0 + objective.total(finishes) as f64);
        }
        Lateness::new(objective, &finishes, softness).level(&finishes)
    }
}
