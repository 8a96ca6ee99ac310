//! Prioritized planning: the agents take their quickest paths one after another, each around those before it.

use rand::{RngExt, SeedableRng};

use super::fleet::Fleet;
use super::{AgentId, Objective, Path, Solution, rip_up};
use crate::search::{Counter, Random, Search};
use crate::spacetime::{PathPlanner, SafeIntervals};

crate::search::parameters! {
    pub(crate) struct Parameters in "pp" {
        /// Without any plan, each so many failures are followed by an attempt with rip-up and reroute.
        rip_up_period: usize = 4 => 1..=1_000_000,
        /// A blocked agent goes first in the next attempt, but one time in so many all priorities are drawn anew.
        promotions: u32 = 64 => 1..=1_000_000,
        /// The most by which new priorities stray from the order by distance, in lengths of the longest path.
        noise: f64 = 4.0 => 0.0..=1000.0,
    }
}

/// Restarts with new priorities on all threads, to the end of the search.
pub(super) fn solve(fleet: &Fleet, search: Search<Solution>) {
    let bytes = SafeIntervals::bytes(fleet.grid, fleet.total_shortest() as usize);
    Fleet::threads_for(bytes, search).on_all_threads(|thread| {
        let mut planner = Prioritized::new(fleet, search.random(thread), search);
        let mut failures = 0;
        while !fleet.is_done(search) {
            if planner.find(1).is_none() && search.cost().is_none() {
                failures += 1;
                if thread == 0 && failures % planner.parameters.rip_up_period == 0 {
                    let (horizon, random) = (4 * fleet.longest() + 64, planner.random.fork());
                    search.stage("rip_up", |search| rip_up::plan(fleet, horizon, random, search));
                }
            }
        }
    });
}

/// One thread's attempts, each of which learns from the one before.
pub(super) struct Prioritized<'a> {
    fleet: &'a Fleet<'a>,
    search: Search<'a, Solution>,
    planner: SafeIntervals<'a>,
    parameters: Parameters,
    random: Random,
    order: Vec<AgentId>,
    paths: Vec<Path>,
}

/// Why an attempt ended without a plan.
enum Failure {
    /// The agent of this rank has no path, or none within the makespan to beat.
    Blocked(usize),
    TooDear,
}

impl<'a> Prioritized<'a> {
    pub fn new(fleet: &'a Fleet<'a>, random: Random, search: Search<'a, Solution>) -> Self {
        let (planner, parameters) = (fleet.safe_intervals(search), search.parameters());
        let (order, paths) = (fleet.agents().collect(), vec![Path::new(); fleet.size()]);
        let mut planner = Self { fleet, search, parameters, planner, random, order, paths };
        planner.reorder(0.0);
        planner
    }

    /// Limits the nodes that all its searches together may expand.
    pub fn with_fuel(mut self, fuel: usize) -> Self {
        self.planner.fuel = fuel;
        self
    }

    /// The first plan of at most so many attempts that beats the search's, which is also offered.
    pub fn find(&mut self, attempts: usize) -> Option<Solution> {
        let search = self.search;
        (0..attempts).take_while(|_| !search.is_over()).find_map(|_| self.attempt())
    }

    /// Plans all agents once, offers the plan, and chooses the next priorities.
    fn attempt(&mut self) -> Option<Solution> {
        let result = self.plan();
        let solution = result.is_ok().then(|| Solution::new(self.paths.clone()));
        solution.iter().for_each(|solution| self.fleet.offer(solution, self.search));
        if !self.search.is_over() {
            self.start_over(result);
        }
        solution
    }

    fn start_over(&mut self, result: Result<(), Failure>) {
        for path in self.paths.iter_mut().filter(|path| !path.is_empty()) {
            self.planner.release(path);
            path.clear();
        }
        self.search.count(Counter::Restarts, 1);
        let Parameters { promotions, noise, .. } = self.parameters;
        match result {
            // Promotions alone can go round in a circle.
            Err(Failure::Blocked(rank)) if self.random.random_ratio(promotions - 1, promotions) => {
                self.order[..=rank].rotate_right(1)
            }
            _ => {
                let noise = self.random.random::<f64>().powi(2) * noise;
                self.reorder(noise);
            }
        }
    }

    /// Short paths first for the sum of costs and long ones for the makespan, give or take `noise` times the longest.
    fn reorder(&mut self, noise: f64) {
        let (fleet, longest) = (self.fleet, self.fleet.longest());
        self.order.sort_by_cached_key(|&agent| {
            let rank = match fleet.objective {
                _ if fleet.targets[agent].is_none() => longest + 1,
                Objective::Makespan => longest - fleet.shortest[agent],
                Objective::SumOfCosts => fleet.shortest[agent],
            };
            ((f64::from(rank) + noise * f64::from(longest) * self.random.random::<f64>()) * 16.0) as u64
        });
    }

    fn plan(&mut self) -> Result<(), Failure> {
        let fleet = self.fleet;
        let to_beat = self.search.cost().map(|cost| cost.whole());
        let mut least = fleet.lower_bound;
        for (rank, &agent) in self.order.iter().enumerate() {
            let limit = match fleet.objective {
                Objective::Makespan => to_beat.map_or(u32::MAX, |makespan| makespan.saturating_sub(1) as u32),
                Objective::SumOfCosts => u32::MAX,
            };
            let path = &mut self.paths[agent];
            if self.search.is_over() || !self.planner.route(self.fleet.query(agent, limit), &mut self.random, path) {
                return Err(Failure::Blocked(rank));
            }
            self.planner.reserve(agent, path);
            if fleet.objective == Objective::SumOfCosts {
                least += u64::from(path.len() as u32 - 1 - fleet.shortest[agent]);
            }
            if to_beat.is_some_and(|cost| least >= cost) {
                return Err(Failure::TooDear);
            }
        }
        Ok(())
    }
}
