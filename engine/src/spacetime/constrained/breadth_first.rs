//! Breadth-first search in space and time: where one agent can be at each step.

use super::constraint::Constraints;
use super::destination::{Ball, Destination, IMPOSSIBLE};
use super::frontier::{Frontier, Move};
use super::layers::{Layers, Patch, contains, count};
use super::mdd::Mdd;
use super::watch::{Halt, MOST_BYTES, Watch};
use crate::grid::{Bitboard, Square};

/// What one agent is to do.
#[derive(Clone, Copy)]
pub struct Trip<'a> {
    pub start: Square,
    pub destination: &'a Destination,
    pub constraints: &'a Constraints,
    /// It cannot be done sooner.
    pub earliest: u32,
}

impl Trip<'_> {
    /// The squares of `set` on which the agent may stop at `step`, if it gets there by a move.
    pub fn stops(self, set: &[Patch], step: u32) -> impl Iterator<Item = Square> {
        self.destination.among(set).filter(move |&square| self.constraints.may_stop(square, step))
    }

    /// The squares of `set` from which the agent may move to `to` at `step`.
    pub fn origins(self, board: &Bitboard, set: &[Patch], to: Square, step: u32) -> impl Iterator<Item = Square> {
        let is_allowed = move |from| !self.constraints.banned(step).any(|ban| ban == Move { from, to });
        board.adjacent(to).into_iter().filter(move |&from| contains(set, from) && is_allowed(from))
    }

    /// The squares of the last layer on which a path through `reached` can stop.
    fn ends(self, board: &Bitboard, reached: &Layers) -> impl Iterator<Item = Square> {
        let step = reached.last();
        self.stops(reached.at(step), step).filter(move |&square| {
            step == 0 || self.origins(board, reached.at(step - 1), square, step).next().is_some()
        })
    }
}

enum Ending {
    Arrived,
    OutOfSteps,
    /// No horizon would do.
    Stuck,
}

/// The working memory of the search.
#[derive(Clone)]
pub struct BreadthFirst<'a> {
    pub frontier: Frontier<'a>,
    pub watch: Watch<'a>,
    /// The result of the last search.
    pub reached: Layers,
    ball: Ball,
}

impl<'a> BreadthFirst<'a> {
    pub fn new(board: &'a Bitboard, watch: Watch<'a>) -> Self {
        Self { frontier: Frontier::new(board), watch, reached: Layers::default(), ball: Ball::default() }
    }

    /// The diagram of all cheapest paths, unless there is no path.
    pub fn cheapest(&mut self, trip: Trip) -> Result<Option<Mdd>, Halt> {
        let board = self.frontier.board;
        let latest = trip.constraints.deadline.unwrap_or(IMPOSSIBLE - 1);
        let cost = self.deepen(trip, latest, |reached| trip.ends(board, reached).next().is_some())?;
        if cost > latest {
            return Ok(None);
        }
        let Self { frontier, reached, .. } = self;
        trip.ends(board, reached).for_each(|square| frontier.add(&[square.into()]));
        reached.pop();
        frontier.drain(board.floor(), &mut reached.patches);
        reached.close();
        for step in (1..=cost).rev() {
            let (before, now) = reached.pair_mut(step);
            frontier.lookup.narrow(now, before, trip.constraints.banned(step).map(Move::reversed));
        }
        Ok(Some(Mdd::new(reached.compacted(), frontier)))
    }

    /// The first step at which the agent can touch its destination, or `latest + 1` if that is sooner.
    pub fn first_visit(&mut self, trip: Trip, latest: u32) -> Result<u32, Halt> {
        self.deepen(trip, latest, |reached| trip.destination.among(reached.at(reached.last())).next().is_some())
    }

    /// Fills `reached` with where the agent can be if it is to stop by `horizon`.
    pub fn explore(&mut self, trip: Trip, horizon: u32) -> Result<(), Halt> {
        self.run(trip, horizon, |_| false).map(drop)
    }

    /// Widens the horizon until the agent arrives, because a near horizon keeps the layers thin.
    fn deepen(&mut self, trip: Trip, latest: u32, has_arrived: impl Fn(&Layers) -> bool) -> Result<u32, Halt> {
        let (mut earliest, mut slack) = (trip.earliest, 2_u32);
        while earliest <= latest {
            let horizon = earliest.saturating_add(slack).min(latest);
            match self.run(trip, horizon, |reached| reached.last() >= earliest && has_arrived(reached))? {
                Ending::Arrived => return Ok(self.reached.last()),
                Ending::OutOfSteps => (earliest, slack) = (horizon + 1, slack.saturating_mul(3)),
                Ending::Stuck => break,
            }
        }
        Ok(latest + 1)
    }

    fn run(&mut self, trip: Trip, horizon: u32, has_arrived: impl Fn(&Layers) -> bool) -> Result<Ending, Halt> {
        let Self { frontier, watch, reached, ball } = self;
        reached.clear();
        ball.reset();
        for step in 0..=horizon {
            match step.checked_sub(1) {
                Some(before) => frontier.advance(reached.at(before), trip.constraints.banned(step)),
                None => frontier.add(&[trip.start.into()]),
            }
            trip.constraints.restrict(step, frontier);
            frontier.drain(ball.shrink(horizon - step, trip.destination, frontier.board.floor()), &mut reached.patches);
            reached.close();
            let layer = reached.at(step);
            watch.tick(layer.len() + 1)?;
            if reached.bytes() > MOST_BYTES {
                return Err(Halt);
            }
            if has_arrived(reached) {
                return Ok(Ending::Arrived);
            }
            let is_steady = || step > trip.constraints.last_change + 1 && count(layer) == count(reached.at(step - 1));
            if !ball.prunes() && (layer.is_empty() || is_steady()) {
                return Ok(Ending::Stuck);
            }
            if layer.is_empty() {
                break;
            }
        }
        Ok(Ending::OutOfSteps)
    }
}
