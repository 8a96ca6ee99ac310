//! Shares the time and the threads among the heuristic and the exact solvers, in rounds of growing length.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::bounds::Bounds;
use super::exact::{Exact, Method, Quota};
use super::optimiser::{Collisions, Elite, Optimiser};
use super::{Context, lock};
use crate::warehouse::Solver;

/// Before there is a plan, the exact solvers get this much work for each attempt of the optimiser.
const WORK_PER_ATTEMPT: u64 = 500;
const MOST_ATTEMPTS_PER_ROUND: u64 = 256;

/// The SAT solver loses ground at each interruption, so it gets longer slices than a small instance's rounds.
const LONGEST_PROVING: Duration = Duration::from_secs(1);

pub(super) fn run(context: Context, solver: Solver, bounds: &Bounds) {
    let collisions = if solver == Solver::Cbs { Collisions::Cbs } else { Collisions::Prioritized };
    let portfolio = Portfolio {
        context,
        collisions,
        optimisers: (0..context.search.threads()).map(|_| Mutex::new(None)).collect(),
        exact: Mutex::new((solver == Solver::Auto).then(|| Exact::new(context, &Method::ALL)).flatten()),
        elite: Elite::default(),
    };
    let started = Instant::now();
    portfolio.find_a_plan();
    let first_slice = (started.elapsed() * 8).max(Duration::from_millis(2));
    bounds.tighten(context);
    portfolio.improve(first_slice);
}

struct Portfolio<'a> {
    context: Context<'a>,
    collisions: Collisions,
    /// By thread, made on first use.
    optimisers: Vec<Mutex<Option<Optimiser<'a>>>>,
    /// None once they have nothing more to offer.
    exact: Mutex<Option<Exact<'a>>>,
    elite: Elite,
}

impl Portfolio<'_> {
    /// Work is counted here rather than timed, so that a seed always gives the same first plan.
    fn find_a_plan(&self) {
        let is_open = || self.context.best_cost().is_none() && !self.context.is_over();
        let mut attempts = 1;
        while is_open() {
            self.on_all_threads(|optimiser, proves| {
                (0..attempts).take_while(|_| is_open()).for_each(|_| optimiser.construct(&self.elite));
                if proves && attempts > 1 && is_open() {
                    self.prove(Quota::Work(attempts * WORK_PER_ATTEMPT));
                }
            });
            attempts = (attempts * 2).min(MOST_ATTEMPTS_PER_ROUND);
        }
    }

    /// Works in slices from this `length` up. The last one takes all the time that is left.
    fn improve(&self, mut length: Duration) {
        while !self.context.is_over() {
            let (round, left) = (self.elite.longest_round(), self.context.search.time_left());
            let longest = if lock(&self.exact).is_some() { round.max(LONGEST_PROVING) } else { round };
            length = length.min(longest);
            let slice = if left < (length * 4).min(longest * 2) { left } else { length };
            let end = Instant::now() + slice;
            self.elite.open_round();
            self.on_all_threads(|optimiser, proves| {
                if proves {
                    let kept = if self.optimisers.len() == 1 { slice / 3 } else { Duration::ZERO };
                    self.prove(Quota::Until(end - kept));
                }
                self.optimise(optimiser, end, round);
            });
            length *= 4;
        }
    }

    /// Fills the time until `end` with equal rounds, of up to twice this length.
    fn optimise(&self, optimiser: &mut Optimiser, end: Instant, round: Duration) {
        let left = || end.saturating_duration_since(Instant::now());
        let rounds = (left().div_duration_f64(round) as u32).max(1);
        for to_come in (1..=rounds).rev().take_while(|_| !left().is_zero() && !self.context.is_over()) {
            if to_come < rounds {
                self.elite.open_round();
            }
            optimiser.improve(&self.elite, left() / to_come);
        }
    }

    /// Calls `work` on each thread with its optimiser, and with whether that thread sees to the exact solvers.
    fn on_all_threads(&self, work: impl Fn(&mut Optimiser, bool) + Sync) {
        self.context.search.on_all_threads(|thread| {
            let proves = thread + 1 == self.optimisers.len() && lock(&self.exact).is_some();
            let mut optimiser = lock(&self.optimisers[thread]);
            work(optimiser.get_or_insert_with(|| Optimiser::new(self.context, self.collisions, thread)), proves);
        });
    }

    fn prove(&self, quota: Quota) {
        lock(&self.exact).take_if(|exact| !exact.advance(quota));
    }
}
