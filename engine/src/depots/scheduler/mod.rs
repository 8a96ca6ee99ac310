//! The anytime scheduler: a construction that gives a list of moves, and annealing that improves it.
//!
//! The list leaves out the drives and the times. A truck drives when a move needs it elsewhere, and each action starts
//! as early as the order of the list allows.

mod anneal;
mod decode;
mod dig;
mod dispatch;
mod meter;
mod neighbour;
mod reroute;
mod rounds;
mod shift;

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::task::{Measure, Task};
use super::timeline::Timeline;
use super::yard::Move;
use super::{Plan, tabled};
use crate::Cost;
use crate::search::Search;
use anneal::{Annealer, Candidate};
use dispatch::{Policy, construct};
use meter::{Meter, Tally};

/// So many random policies are tried before a search through the states takes over.
const CONSTRUCTIONS: usize = 8;

/// Tidying makes so many proposals for each move, and plays at most so many moves in all.
const TIDYING_PER_MOVE: usize = 200;
const MOST_TIDYING: usize = 500_000;

pub(super) struct Scheduler<'a> {
    task: &'a Task<'a>,
    champion: Mutex<Champion>,
}

/// The best moves of all threads.
struct Champion {
    moves: Vec<Move>,
    /// In thousandths.
    cost: u64,
}

impl<'a> Scheduler<'a> {
    /// Offers a first plan, unless the time runs out or it proves that there is none.
    pub fn start(task: &'a Task, search: Search<Plan>) -> Option<Self> {
        let moves = first_moves(task, search)?;
        let (plan, cost) = task.plan(&moves);
        search.offer(cost, || plan);
        Some(Self { task, champion: Mutex::new(Champion { moves, cost: cost.thousandths() }) })
    }

    /// Offers better plans, on this thread, for so many proposals or until `search` is over.
    ///
    /// Each call needs a `stream` of random numbers of its own.
    pub fn improve(&self, search: Search<Plan>, stream: usize, proposals: usize) {
        let (task, random) = (self.task, search.random(stream));
        match task.measure {
            Measure::Makespan => self.run_rounds(Annealer::new(task, self.timeline(), random), search, proposals),
            Measure::Sum(rates) => {
                self.run_rounds(Annealer::new(task, Tally::new(task, rates), random), search, proposals)
            }
        }
    }

    /// The number of moves in the best plan.
    pub fn size(&self) -> usize {
        self.champion().moves.len()
    }

    /// Takes over the moves that another solver found, if they are better, and returns their plan.
    pub fn adopt(&self, moves: Vec<Move>) -> Plan {
        let (plan, cost) = self.task.plan(&moves);
        let mut champion = self.champion();
        if cost.thousandths() < champion.cost {
            *champion = Champion { moves, cost: cost.thousandths() };
        }
        plan
    }

    /// The best plan without the moves that neither help nor cost, as far as they are found before the deadline.
    pub fn tidied(&self, search: Search<Plan>) -> Option<(Plan, Cost)> {
        if search.time_left().is_zero() {
            return None;
        }
        let (task, random) = (self.task, search.random(0));
        let moves = match task.measure {
            Measure::Makespan => self.tidy(Annealer::new(task, self.timeline(), random), search),
            Measure::Sum(rates) => self.tidy(Annealer::new(task, Tally::new(task, rates), random), search),
        };
        moves.map(|moves| task.plan(&moves))
    }

    fn tidy(&self, mut annealer: Annealer<impl Meter>, search: Search<Plan>) -> Option<Vec<Move>> {
        let mut best = annealer.evaluate(&self.champion().moves)?;
        let size = best.moves.len();
        let proposals = (TIDYING_PER_MOVE * size).min(MOST_TIDYING.checked_div(size)?);
        annealer.tidy(&mut best, proposals, || search.time_left().is_zero());
        Some(best.moves)
    }

    fn timeline(&self) -> Timeline<'a> {
        Timeline::new(self.task.layout.problem, &self.task.roads.clock)
    }

    fn champion(&self) -> MutexGuard<'_, Champion> {
        self.champion.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn publish(&self, Candidate { moves, score }: &Candidate, search: Search<Plan>) {
        let mut champion = self.champion();
        if score.cost < champion.cost {
            *champion = Champion { moves: moves.clone(), cost: score.cost };
            drop(champion);
            let (plan, cost) = self.task.plan(moves);
            search.offer(cost, || plan);
        }
    }
}

fn first_moves(task: &Task, search: Search<Plan>) -> Option<Vec<Move>> {
    let random = &mut search.random(usize::MAX);
    let constructed = (0..=CONSTRUCTIONS).find_map(|attempt| {
        let policy = if attempt == 0 { Policy::usual(task) } else { Policy::random(task, random) };
        construct(task, policy, &[], random, || search.is_over())
    });
    constructed.or_else(|| tabled::any_moves(task, search))
}
