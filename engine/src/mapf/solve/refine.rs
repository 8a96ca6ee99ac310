//! Rounds of negotiation and neighbourhood search, each longer than the one before, so that a good plan comes early and
//! the last round still has most of the time.

use std::time::Duration;

use super::parameters::Parameters;
use crate::mapf::fleet::Fleet;
use crate::mapf::lns::{self, Schedule};
use crate::mapf::{Objective, Solution, negotiation, rip_up};
use crate::search::{Cooling, Search};

/// The best plan for a fleet's targets, and what the rounds so far have shown.
pub(super) struct Refiner<'a> {
    fleet: &'a Fleet<'a>,
    parameters: Parameters,
    best: Solution,
    /// Whether `best` still descends from the first plan.
    is_rough: bool,
    length: Duration,
    /// The number of negotiations that ended without a plan.
    failures: u32,
}

impl<'a> Refiner<'a> {
    pub fn new(fleet: &'a Fleet<'a>, best: Solution, search: Search<Solution>) -> Self {
        let parameters: Parameters = search.parameters();
        let length = Duration::from_millis(parameters.round_ms) + negotiation::least_time(fleet, search);
        Self { fleet, parameters, best, is_rough: true, length, failures: 0 }
    }

    /// Runs rounds to the end of the search.
    pub fn finish(mut self, search: Search<Solution>) {
        // Only neighbourhood search is sure to use its time.
        while !self.fleet.is_done(search) && (self.parameters.lns || self.length < Duration::MAX) {
            self.round(search);
        }
    }

    /// Runs the next round.
    pub fn round(&mut self, search: Search<Solution>) {
        let growth = match self.fleet.objective {
            Objective::SumOfCosts => self.parameters.growth,
            Objective::Makespan => self.parameters.makespan_growth,
        };
        let is_last = search.time_left() < self.length.saturating_mul(growth.min(8));
        let search = if is_last { search } else { search.within(self.length) };
        self.length = self.length.saturating_mul(growth);
        self.adopt(search);
        let horizon = self.horizon(search);
        let negotiates = self.parameters.negotiation && negotiation::is_possible(self.fleet, horizon, search);
        log::debug!("a round of {:.3?} improves within {horizon} steps", search.time_left());
        if self.parameters.rip_up && self.is_rough && !self.fleet.is_done(search) {
            let random = search.random(self.failures as usize);
            let share = search.share(if negotiates { self.parameters.rip_up_share } else { 0.9 });
            share.stage("rip_up", |search| rip_up::plan(self.fleet, horizon, random, search));
            self.adopt(search);
        }
        if negotiates {
            self.negotiate(search);
        }
        self.anneal(search);
    }

    /// Takes over the search's plan, if it is better and has the same targets.
    fn adopt(&mut self, search: Search<Solution>) {
        let fleet = self.fleet;
        let ends_well = |plan: &Solution, agent| plan.path(agent).last().is_some_and(|&end| fleet.may_end(agent, end));
        if search.cost().is_some_and(|cost| cost.whole() < self.best.cost(fleet.objective))
            && let Some(plan) = search.best().filter(|plan| fleet.agents().all(|agent| ends_well(plan, agent)))
        {
            (self.best, self.is_rough) = (plan, false);
        }
    }

    /// For the makespan, the horizon is the aim: the bound at first, and after each failure nearer to the best plan.
    fn horizon(&self, search: Search<Solution>) -> u32 {
        let makespan = self.best.cost(Objective::Makespan);
        let horizon = match self.fleet.objective {
            Objective::SumOfCosts => makespan + makespan / 4 + 8,
            Objective::Makespan => {
                let least = self.fleet.lower_bound.max(search.lower_bound().whole());
                let most = search.cost().map_or(makespan, |cost| cost.whole()).saturating_sub(1).max(least);
                most - ((most - least) >> self.failures.min(32))
            }
        };
        horizon as u32
    }

    fn negotiate(&mut self, search: Search<Solution>) {
        // A negotiation that fails leaves nothing, so a first plan is improved a little before it.
        let (before, share) = match self.fleet.objective {
            Objective::SumOfCosts => (0.06, self.parameters.negotiation_share),
            Objective::Makespan => (0.25, self.parameters.makespan_negotiation_share),
        };
        if self.is_rough {
            self.anneal(search.share(before));
        }
        if self.fleet.is_done(search) {
            return;
        }
        let (fleet, horizon, parameters) = (self.fleet, self.horizon(search), search.parameters());
        let negotiate = |search| negotiation::negotiate(fleet, horizon, parameters, search);
        match search.share(share).stage("negotiation", negotiate) {
            Some(_) => self.adopt(search),
            None => self.failures += 1,
        }
    }

    fn anneal(&mut self, search: Search<Solution>) {
        let lns::Parameters { hot, warm, heat_per_delay, .. } = search.parameters();
        let delay = (self.best.cost(Objective::SumOfCosts) - self.fleet.total_shortest()) as f64;
        let temperature = heat_per_delay * delay / self.fleet.size() as f64;
        let schedule = Schedule::Annealing(Cooling::Linear(temperature.min(if self.is_rough { hot } else { warm })));
        if self.parameters.lns && !self.fleet.is_done(search) {
            search.stage("lns", |search| lns::improve(self.fleet, &mut self.best, schedule, search));
        }
    }
}
