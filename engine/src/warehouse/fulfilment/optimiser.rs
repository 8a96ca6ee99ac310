//! The anytime optimiser: chooses shelves, schedules them, routes the schedule, and then improves it front to back.
//!
//! Routes drift from their schedule as robots get in each other's way. So the optimiser keeps an ever longer prefix
//! of the best routes, schedules the rest anew from where the robots really are, and routes that.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rand::RngExt;

use super::routing::{Finder, PartialPlan, Style, polish, reroute_by_conflicts};
use super::tasks::{Effort, MANY_VISITS, Schedule, Sourcing, anneal, first_agenda};
use super::{Context, lock};
use crate::search::{Cooling, Random};
use crate::warehouse::Objective;

// The shares of a round by which its stages end. Polishing gets the rest.
const SOURCED: f64 = 0.05;
const SCHEDULED: f64 = 0.25;
const STEERED: f64 = 0.6;
const ROLLED: f64 = 0.82;

/// With no more visits than this, the plain schedules are soon exhausted, and this share of rounds opens with a random relocation.
const FEW_VISITS: usize = 10;
const RELOCATION_SHARE: f64 = 0.7;

const QUICK: Effort = Effort { cooling: Cooling::Geometric(1.0, 0.3), first_unplanned_detour: 12 };
const THOROUGH: Effort = Effort { cooling: Cooling::Geometric(4.0, 0.15), first_unplanned_detour: 6 };
const GENTLE: Effort = Effort { cooling: Cooling::Geometric(0.5, 0.12), first_unplanned_detour: 20 };

/// What resolves collisions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Collisions {
    Prioritized,
    /// Conflict-based search, on the itineraries that prioritized planning settles.
    Cbs,
}

/// The best complete partial plans with their scores, which all threads work on.
#[derive(Default)]
pub(super) struct Elite {
    of_round: Mutex<Option<(Arc<PartialPlan>, f64)>>,
    of_run: Mutex<Option<(Arc<PartialPlan>, f64)>>,
}

impl Elite {
    fn admit(&self, partial: PartialPlan, score: f64) {
        let partial = Arc::new(partial);
        for best in [&self.of_round, &self.of_run] {
            let mut best = lock(best);
            if best.as_ref().is_none_or(|best| score <= best.1) {
                *best = Some((Arc::clone(&partial), score));
            }
        }
    }

    fn best(&self) -> Option<Arc<PartialPlan>> {
        [&self.of_round, &self.of_run].into_iter().find_map(|best| Some(Arc::clone(&lock(best).as_ref()?.0)))
    }

    pub fn open_round(&self) {
        *lock(&self.of_round) = None;
    }

    /// Beyond this, a fresh start gains more than a longer round.
    pub fn longest_round(&self) -> Duration {
        let visits = self.best().map_or(0, |best| best.visits.len());
        Duration::from_secs_f64(0.005 + 2e-4 * (visits as f64).powi(2))
    }
}

/// One thread's optimiser.
pub(super) struct Optimiser<'a> {
    context: Context<'a>,
    collisions: Collisions,
    random: Random,
    finder: Finder<'a>,
    /// The routings that failed in a row.
    failures: u32,
}

impl<'a> Optimiser<'a> {
    pub fn new(context: Context<'a>, collisions: Collisions, thread: usize) -> Self {
        Self { context, collisions, random: context.search.random(thread), finder: Finder::new(context), failures: 0 }
    }

    /// One quick attempt at a plan, whose course does not depend on the clock.
    pub fn construct(&mut self, elite: &Elite) {
        const CHANGES_PER_TRIP: f64 = 20.0;
        let context = self.context;
        let noise = (f64::from(self.failures) / 4.0).min(1.0);
        if let Some(mut partial) = self.choose_tasks(noise, 2, || context.is_over()) {
            self.reschedule(
                &mut partial,
                QUICK,
                |tried| if context.is_over() { 1.0 } else { tried / CHANGES_PER_TRIP },
            );
            self.route(partial, elite);
        }
    }

    /// Works for `length`: on a fresh partial plan first, and then on the best that any thread has made in this round.
    pub fn improve(&mut self, elite: &Elite, length: Duration) {
        let (context, started) = (self.context, Instant::now());
        let until = |share| progress(context, length.mul_f64(share).saturating_sub(started.elapsed()));
        // With many rounds to come, some may as well try shelves that look worse.
        let is_one_of_many = length * 8 < context.search.time_left();
        let noise = if is_one_of_many { self.random.random::<f64>().powi(3) } else { 0.0 };
        let sourcing = until(SOURCED);
        if let Some(mut partial) = self.choose_tasks(noise, 300, || sourcing() >= 1.0) {
            if is_one_of_many && partial.visits.len() <= FEW_VISITS && self.random.random_bool(RELOCATION_SHARE) {
                let style = Style::draw(context.problem, self.failures, &mut self.random);
                partial.open_with_relocation(context, &mut self.finder, style, &mut self.random);
            }
            let scheduling = until(SCHEDULED);
            self.reschedule(&mut partial, THOROUGH, |_| scheduling());
            if partial.visits.len() <= MANY_VISITS || self.steer(&mut partial, until(STEERED)) {
                self.route(partial, elite);
            }
        }
        self.roll(elite, until(ROLLED), length / 200);
        self.polish(elite, until(1.0));
    }

    /// Routes nearly all of a partial plan, and after each part schedules the rest anew. Returns whether that worked.
    fn steer(&mut self, partial: &mut PartialPlan, progress: impl Fn() -> f64) -> bool {
        let style = Style::draw(self.context.problem, self.failures, &mut self.random);
        let corrections = self.context.search.parameters::<super::Parameters>().corrections;
        (1..corrections).all(|part| {
            let left = partial.visits.len() * (corrections - part) / corrections;
            let is_routed = partial.advance(Some(left), self.context, &mut self.finder, style, &mut self.random);
            let (now, end) = (progress(), part as f64 / (corrections - 1) as f64);
            if is_routed && now < end {
                self.reschedule(partial, GENTLE, |_| (progress() - now) / (end - now));
            }
            is_routed
        })
    }

    /// Redoes the best partial plan from cuts that advance with `share`, with `routing_time` as a first guess.
    fn roll(&mut self, elite: &Elite, share: impl Fn() -> f64, mut routing_time: Duration) {
        while let share @ ..1.0 = share() {
            // A partial plan that was corrected as it was routed gains more from polishing.
            let Some(best) = elite.best().filter(|best| best.visits.len() <= MANY_VISITS) else { return };
            let mut partial = PartialPlan::clone(&best);
            partial.cut(share);
            if self.random.random_bool(0.8) {
                let length = routing_time.mul_f64(self.random.random_range(0.0..3.0_f64).exp2());
                let scheduling = progress(self.context, length.min(self.context.search.time_left() / 3));
                self.reschedule(&mut partial, GENTLE, |_| scheduling());
            }
            let started = Instant::now();
            self.route(partial, elite);
            routing_time = started.elapsed();
        }
    }

    /// Shortens the routes of the best partial plan until `progress` reaches 1.
    pub fn polish(&mut self, elite: &Elite, progress: impl Fn() -> f64) {
        if let Some(best) = elite.best().filter(|_| self.collisions == Collisions::Prioritized && progress() < 1.0) {
            polish(self.context, &best, &mut self.finder, &mut self.random, progress);
        }
    }

    fn choose_tasks(&mut self, noise: f64, changes_per_line: usize, is_over: impl Fn() -> bool) -> Option<PartialPlan> {
        let mut sourcing = Sourcing::new(self.context, noise, &mut self.random)?;
        sourcing.improve(changes_per_line, is_over, &mut self.random);
        let visits = sourcing.visits();
        let agenda = first_agenda(self.context, &visits, noise, &mut self.random);
        Some(PartialPlan::new(self.context, visits, agenda))
    }

    fn reschedule(&mut self, partial: &mut PartialPlan, effort: Effort, progress: impl Fn(f64) -> f64) {
        let mut schedule = Schedule::new(self.context, &partial.visits, &partial.agenda, &partial.legs);
        anneal(&mut schedule, effort, progress, &mut self.random);
        partial.agenda = schedule.agenda();
    }

    fn route(&mut self, mut partial: PartialPlan, elite: &Elite) {
        let (context, problem) = (self.context, self.context.problem);
        let style = Style::draw(problem, self.failures, &mut self.random);
        if !partial.complete(context, &mut self.finder, style, &mut self.random) {
            self.failures = self.failures.saturating_add(1);
            return;
        }
        self.failures = 0;
        let finishes = partial.finishes(problem);
        let cost = problem.objective.total(finishes.iter().copied());
        if context.best_cost().is_none_or(|best| cost < best) {
            match self.collisions {
                Collisions::Prioritized => context.offer(partial.plan(problem)),
                Collisions::Cbs => reroute_by_conflicts(context, &partial, &mut self.finder, &mut self.random),
            }
        }
        // The fewer robots finish near the end, the easier the makespan is to lower.
        let crowd: f64 = finishes.iter().map(|&finish| ((f64::from(finish) - cost as f64) / 4.0).exp()).sum();
        let tie_break = if problem.objective == Objective::Makespan { 2.0 * crowd.max(1.0).ln() } else { 0.0 };
        elite.admit(partial, cost as f64 + tie_break);
    }
}

/// A function that goes from 0 now to 1 after `length`, or as soon as the run is over.
fn progress(context: Context, length: Duration) -> impl Fn() -> f64 {
    let started = Instant::now();
    move || if length.is_zero() || context.is_over() { 1.0 } else { started.elapsed().div_duration_f64(length) }
}

#[cfg(test)]
pub(super) use Collisions as Router;
