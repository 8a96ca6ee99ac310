//! A random walk over lists of moves: simulated annealing, and a descent that removes needless moves.

use std::time::Instant;

use super::decode::Decoder;
use super::evaluator::{Evaluator, Score};
use super::neighbour::Neighbours;
use crate::depots::Plan;
use crate::depots::task::Task;
use crate::depots::yard::Move;
use crate::search::{Cooling, Counter, Random, Search, tolerance};

/// About so many moves are played between two looks at the clock.
const WORK_PER_BATCH: usize = 10_000;

/// A valid list of moves.
#[derive(Clone)]
pub(super) struct Candidate {
    pub moves: Vec<Move>,
    /// As the search sees it: the plan's own cost differs by rounding.
    pub score: Score,
}

pub(super) struct Annealer<'a, M> {
    decoder: Decoder<'a, M>,
    neighbours: Neighbours<'a>,
    wishes: Vec<Move>,
    trial: Vec<Move>,
}

impl<'a, M: Evaluator> Annealer<'a, M> {
    pub fn new(task: &'a Task, decoder: Decoder<'a, M>, random: Random) -> Self {
        let neighbours = Neighbours::new(&task.layout, random, task.is_timed());
        Self { decoder, neighbours, wishes: Vec::new(), trial: Vec::new() }
    }

    pub fn random(&mut self) -> &mut Random {
        &mut self.neighbours.dice.0
    }

    pub fn evaluate(&mut self, wishes: &[Move]) -> Option<Candidate> {
        let mut moves = Vec::with_capacity(wishes.len());
        self.decoder.decode(wishes, &mut moves).map(|score| Candidate { moves, score })
    }

    /// Cools over so many proposals, or over the time that is left if that is less. `publish` gets the best so far.
    pub fn anneal(
        &mut self,
        mut current: Candidate,
        proposals: usize,
        cooling: Cooling,
        search: Search<Plan>,
        publish: impl Fn(&Candidate),
    ) {
        let (started, time) = (Instant::now(), search.time_left().as_secs_f64());
        let (mut best, batch) = (current.clone(), batch_size(&current).min(proposals.div_ceil(20)).max(1));
        for done in (0..proposals).step_by(batch).take_while(|_| !search.is_over()) {
            let progress = (done as f64 / proposals as f64).max(started.elapsed().as_secs_f64() / time);
            let temperature = cooling.temperature(progress);
            if self.neighbours.is_timed {
                self.decoder.sort_by_time(&mut current.moves);
            }
            for _ in 0..batch {
                let Some(score) = self.propose(&current) else { continue };
                let rise = score.energy - current.score.energy;
                if rise <= 0.0 || rise <= tolerance(temperature, self.random()) {
                    self.accept(&mut current, score);
                    if score.cost < best.score.cost {
                        best.moves.clone_from(&current.moves);
                        best.score = score;
                    }
                }
            }
            search.count(Counter::Repairs, batch as u64);
            publish(&best);
        }
    }

    /// Makes the list shorter where that costs nothing, with at most so many proposals.
    pub fn tidy(&mut self, current: &mut Candidate, proposals: usize, should_stop: impl Fn() -> bool) {
        let batch = batch_size(current);
        for _ in (0..proposals).take_while(|done| done % batch != 0 || !should_stop()) {
            let Some(score) = self.propose(current) else { continue };
            let Score { cost, energy } = current.score;
            if (score.cost, self.trial.len(), score.energy) <= (cost, current.moves.len(), energy) {
                self.accept(current, score);
            }
        }
    }

    /// Puts a neighbour in `trial`, unless it is invalid or no change.
    fn propose(&mut self, current: &Candidate) -> Option<Score> {
        self.neighbours.propose(&current.moves, &mut self.wishes).filter(|()| self.wishes != current.moves)?;
        self.decoder.decode(&self.wishes, &mut self.trial)
    }

    fn accept(&mut self, current: &mut Candidate, score: Score) {
        std::mem::swap(&mut current.moves, &mut self.trial);
        current.score = score;
    }
}

fn batch_size(candidate: &Candidate) -> usize {
    WORK_PER_BATCH.div_ceil(candidate.moves.len().max(1))
}
