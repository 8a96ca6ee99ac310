//! The anytime optimiser: chooses shelves, schedules them, and routes the schedule.
//!
//! Routes drift from their schedule as robots get in each other's way. So both kinds of round keep an ever longer
//! prefix of the routes, and schedule the rest anew from where the robots really are.

use std::time::{Duration, Instant};

use rand::RngExt;

use super::Context;
use super::elite::Elite;
use super::routing::window::{self, Resolver, Rollout};
use super::routing::{Finder, PartialPlan, Style, polish};
use super::tasks::{Effort, Schedule, Sourcing, anneal, first_agenda};
use crate::search::{Counter, Random};
use crate::warehouse::{Objective, Plan, Step};

/// What resolves the collisions of a plan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Collisions {
    Prioritized,
    /// Conflict-based search. Prioritized planning may settle the jobs, but none of its routes is offered.
    Cbs,
}

/// One thread's optimiser.
pub(super) struct Optimiser<'a> {
    context: Context<'a>,
    collisions: Collisions,
    pub random: Random,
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
        let (context, parameters) = (self.context, self.context.parameters);
        let noise = (f64::from(self.failures) / 4.0).min(1.0);
        let Some(mut partial) = self.choose_tasks(noise, 2, || context.is_over()) else { return };
        let progress = |tried| if context.is_over() { 1.0 } else { tried / parameters.quick_changes };
        self.reschedule(&mut partial, Effort::quick(parameters), progress);
        self.route(partial, elite);
    }

    /// A round of this `length` in a rolling window, on so many `threads`.
    pub fn roll(&mut self, elite: &Elite, length: Duration, threads: usize) {
        let (context, started) = (self.context, Instant::now());
        let share = context.search.parameters::<window::Parameters>().first_scheduling;
        let (sourcing, scheduling) = (context.timer(length.mul_f64(share / 3.0)), context.timer(length.mul_f64(share)));
        let noise = self.noise(length);
        let Some(mut partial) = self.choose_tasks(noise, context.parameters.sourcing_changes, || sourcing() >= 1.0)
        else {
            return;
        };
        let begun = scheduling().min(0.99);
        let effort = Effort::thorough(context.parameters).with_certain_berths();
        self.reschedule(&mut partial, effort, |_| (scheduling() - begun) / (1.0 - begun));

        let (name, resolver) = match self.collisions {
            Collisions::Prioritized => ("window", Resolver::Lns),
            Collisions::Cbs => ("cbs", Resolver::Cbs),
        };
        let cost = context.search.with_threads(threads).stage(name, |search| {
            let rollout = Rollout::new(Context { search, ..context }, &partial.visits, &partial.agenda, resolver)?;
            rollout.compete(started + length.mul_f64(0.98), &mut self.random)
        });
        cost.inspect(|&cost| elite.note_window(cost));
    }

    /// A round of this `length` by prioritized planning: on a fresh partial plan, and then on the round's best.
    pub fn improve(&mut self, elite: &Elite, length: Duration) {
        let (context, parameters, started) = (self.context, self.context.parameters, Instant::now());
        let until = |share| context.timer(length.mul_f64(share).saturating_sub(started.elapsed()));
        let (noise, sourcing) = (self.noise(length), until(parameters.sourced));
        if let Some(mut partial) = self.choose_tasks(noise, parameters.sourcing_changes, || sourcing() >= 1.0) {
            let visits = partial.visits.len();
            if noise > 0.0 && visits <= parameters.few_visits && self.random.random_bool(parameters.relocation_share) {
                let style = Style::draw(context.problem, self.failures, &mut self.random);
                partial.open_with_relocation(context, &mut self.finder, style, &mut self.random);
            }
            let scheduling = until(parameters.scheduled);
            self.reschedule(&mut partial, Effort::thorough(parameters), |_| scheduling());
            if visits <= parameters.many_visits || self.steer(&mut partial, until(parameters.steered)) {
                self.route(partial, elite);
            }
        }
        self.revise(elite, until(parameters.revised), length / 200);
        self.polish(elite, until(1.0));
    }

    /// With many more rounds of this `length` to come, some may as well try shelves that look worse.
    fn noise(&mut self, length: Duration) -> f64 {
        if length * 8 < self.context.search.time_left() { self.random.random::<f64>().powi(3) } else { 0.0 }
    }

    /// Routes nearly all of a partial plan, and after each part schedules the rest anew. Returns whether that worked.
    fn steer(&mut self, partial: &mut PartialPlan, progress: impl Fn() -> f64) -> bool {
        let style = Style::draw(self.context.problem, self.failures, &mut self.random);
        let (corrections, effort) = (self.context.parameters.corrections, Effort::correction(self.context.parameters));
        for part in 1..corrections {
            let left = partial.visits.len() * (corrections - part) / corrections;
            if !partial.advance(Some(left), self.context, &mut self.finder, style, &mut self.random) {
                return false;
            }
            let (now, end) = (progress(), part as f64 / (corrections - 1) as f64);
            if now < end {
                self.reschedule(partial, effort, |_| (progress() - now) / (end - now));
            }
        }
        true
    }

    /// Redoes the best partial plan from cuts that advance with `share`, with `routing_time` as a first guess.
    fn revise(&mut self, elite: &Elite, share: impl Fn() -> f64, mut routing_time: Duration) {
        let parameters = self.context.parameters;
        while let share @ ..1.0 = share() {
            // A partial plan that was corrected as it was routed gains more from polishing.
            let Some(best) = elite.best().filter(|best| best.visits.len() <= parameters.many_visits) else { return };
            let mut partial = PartialPlan::clone(&best);
            partial.cut(share);
            if self.random.random_bool(0.8) {
                let length = routing_time.mul_f64(self.random.random_range(0.0..3.0_f64).exp2());
                let scheduling = self.context.timer(length.min(self.context.search.time_left() / 3));
                self.reschedule(&mut partial, Effort::correction(parameters), |_| scheduling());
            }
            let started = Instant::now();
            self.route(partial, elite);
            routing_time = started.elapsed();
        }
    }

    /// Shortens the routes of the best partial plan until `progress` reaches 1.
    pub fn polish(&mut self, elite: &Elite, progress: impl Fn() -> f64) {
        if let Some(best) = elite.best()
            && self.collisions == Collisions::Prioritized
            && progress() < 1.0
        {
            polish(self.context, &best, &mut self.finder, &mut self.random, progress);
        }
    }

    fn choose_tasks(&mut self, noise: f64, changes_per_line: usize, is_over: impl Fn() -> bool) -> Option<PartialPlan> {
        self.context.search.count(Counter::Restarts, 1);
        let mut sourcing = Sourcing::new(self.context, noise, &mut self.random)?;
        sourcing.improve(changes_per_line, is_over, &mut self.random);
        let visits = sourcing.visits();
        let agenda = first_agenda(self.context, &visits, noise, &mut self.random);
        Some(PartialPlan::new(self.context, visits, agenda))
    }

    fn reschedule(&mut self, partial: &mut PartialPlan, effort: Effort, progress: impl Fn(f64) -> f64) {
        let situation = partial.legs.situation(self.context.problem);
        let mut schedule = Schedule::new(self.context, &partial.visits, &partial.agenda, &situation);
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
            let plan = match self.collisions {
                Collisions::Prioritized => Some(partial.plan(problem)),
                Collisions::Cbs => self.route_by_conflicts(&partial, finishes.iter().copied().max().unwrap_or(0)),
            };
            if let Some(plan) = plan {
                context.offer(plan);
            }
        }
        // The fewer robots finish near the end, the easier the makespan is to lower.
        let crowd: f64 = finishes.iter().map(|&finish| ((f64::from(finish) - cost as f64) / 4.0).exp()).sum();
        let tie_break = if problem.objective == Objective::Makespan { 2.0 * crowd.max(1.0).ln() } else { 0.0 };
        elite.admit(partial, cost as f64 + tie_break);
    }

    /// Routes for the jobs of `partial`, which can be done by the step `end`: the best if the tree stays small.
    fn route_by_conflicts(&mut self, partial: &PartialPlan, end: Step) -> Option<Plan> {
        let context = self.context;
        // The least sum of costs may need a later end.
        let horizon = if context.problem.objective == Objective::Makespan { end } else { 2 * end };
        let window::Parameters { optimal_states, tree_states, focal_factor, .. } = context.search.parameters();
        let whole_tree = |context: Context, horizon: Step, states: usize| {
            // Even paths that nothing hinders take a few states for each step.
            let is_in_reach = 4 * context.problem.robots.len() * horizon as usize <= states;
            let is_in_reach = is_in_reach && Rollout::fits(context, horizon as usize + 1);
            is_in_reach.then(|| window::route_optimally(context, partial, horizon, states)).flatten()
        };
        // A window can get stuck on a crowded floor, where a tree over the whole plan sees the way out.
        let focal = Context { suboptimality: context.suboptimality.max(2.0 * focal_factor), ..context };
        whole_tree(context, horizon, optimal_states)
            .or_else(|| Rollout::reroute(context, partial, &mut self.random))
            .or_else(|| whole_tree(focal, 2 * end, tree_states / 2))
    }
}
