//! The choice of one path among many: the one with the fewest conflicts, and of those the shortest.
//!
//! Pass *k* finds where the agent can be after at most *k* steps with a conflict. The first pass that arrives wins.

use super::breadth_first::Trip;
use super::constraint::{SquarePath, cost};
use super::destination::IMPOSSIBLE;
use super::frontier::{Frontier, Move};
use super::layers::{Layers, Patch, contains, unite};
use super::watch::{Halt, MOST_BYTES, Watch};
use crate::grid::Square;

/// Paths that a new one should keep clear of.
pub trait Obstacles {
    /// The square of each agent at `step`, always in the same order.
    fn at(&self, step: u32) -> &[Square];

    /// No agent moves after this step.
    fn last_step(&self) -> u32;

    /// The first step from `first` on such that no agent is on `square` from then on.
    fn clear_from(&self, square: Square, first: u32) -> u32 {
        // Without an early exit, so that it is vectorised.
        let is_taken = |&step: &u32| self.at(step).iter().fold(false, |is_taken, &other| is_taken | (other == square));
        match (first.min(self.last_step())..=self.last_step()).rev().find(is_taken) {
            Some(step) if step == self.last_step() => IMPOSSIBLE,
            Some(step) => step + 1,
            None => first,
        }
    }
}

/// A single path.
impl Obstacles for [Square] {
    #[inline]
    fn at(&self, step: u32) -> &[Square] {
        std::slice::from_ref(&self[step.min(cost(self)) as usize])
    }

    fn last_step(&self) -> u32 {
        cost(self)
    }
}

/// The working memory of the choice. Its sets have the same blocks, in the same order, as the layers chosen from.
#[derive(Clone, Default)]
pub struct Passes {
    /// The squares that nobody else is on.
    vacant: Vec<Patch>,
    /// The moves that would swap places with somebody, and for each step where they end in this list.
    swaps: Vec<Move>,
    swap_ends: Vec<usize>,
    /// All passes, one after the other.
    reached: Vec<Patch>,
    /// One layer, as reached with a conflict.
    forced: Vec<Patch>,
}

/// One choice of a path.
pub struct FewestConflicts<'r, 'a, O: ?Sized> {
    pub passes: &'r mut Passes,
    pub frontier: &'r mut Frontier<'a>,
    pub watch: &'r mut Watch<'a>,
    pub trip: Trip<'r>,
    /// Where the agent may be at each step. There is a path through them.
    pub layers: &'r Layers,
    pub obstacles: &'r O,
    /// If there is one square to stop on, the first step from which nobody else comes there.
    pub clear_from: Option<u32>,
}

/// A square at a step, as one pass reached it.
#[derive(Clone, Copy)]
struct Visit {
    square: Square,
    step: u32,
    pass: usize,
}

impl<O: Obstacles + ?Sized> FewestConflicts<'_, '_, O> {
    /// A path without conflicts.
    pub fn clear_path(mut self) -> Result<Option<SquarePath>, Halt> {
        if self.survey()? {
            return Ok(None);
        }
        self.run_pass(0)?;
        Ok(self.clear_end(0).map(|end| self.trace(end)))
    }

    pub fn best_path(mut self) -> Result<SquarePath, Halt> {
        self.survey()?;
        for pass in 0..=self.layers.last() as usize {
            self.run_pass(pass)?;
            if let Some(end) = self.clear_end(pass).or_else(|| self.ends(pass, self.trip.earliest).next()) {
                return Ok(self.trace(end));
            }
        }
        unreachable!("a path has at most one conflict in each step")
    }

    /// Marks the obstacles. Returns whether they fill some layer that every path crosses.
    fn survey(&mut self) -> Result<bool, Halt> {
        let (Passes { vacant, swaps, swap_ends, reached, .. }, lookup) = (&mut *self.passes, &mut self.frontier.lookup);
        vacant.clone_from(&self.layers.patches);
        swaps.clear();
        swap_ends.clear();
        swap_ends.push(0);
        reached.clear();
        let mut is_blocked = false;
        for step in 1..=self.layers.last() {
            let range = self.layers.range(step);
            let (before, now) = (self.obstacles.at(step - 1), self.obstacles.at(step));
            self.watch.tick(range.len() + now.len() / 4)?;
            // Whoever is in the way ends the step where the agent might begin or end it.
            let near = &self.layers.patches[self.layers.range(step - 1).start..range.end];
            let first = swaps.len();
            lookup.load(near);
            for (&from, &to) in now.iter().zip(before) {
                if lookup.has(from) {
                    swaps.push(Move { from, to });
                }
            }
            lookup.unload(near);
            swap_ends.push(swaps.len());
            if first < swaps.len() {
                let vacant = &mut vacant[range];
                lookup.subtract(vacant, swaps[first..].iter().map(|swap| swap.from));
                // A conflict that no path avoids is not worth a pass.
                if step <= self.trip.earliest && vacant.iter().all(|patch| patch.mask == 0) {
                    vacant.copy_from_slice(self.layers.at(step));
                    is_blocked = true;
                }
            }
        }
        Ok(is_blocked)
    }

    fn run_pass(&mut self, pass: usize) -> Result<(), Halt> {
        let Passes { vacant, swaps, swap_ends, reached, forced } = self.passes;
        if size_of_val(&reached[..]) > MOST_BYTES {
            return Err(Halt);
        }
        reached.extend_from_slice(vacant);
        let (earlier, current) = reached.split_at_mut(pass * vacant.len());
        let previous = pass.checked_sub(1).map(|pass| &earlier[pass * vacant.len()..]);
        for step in 1..=self.layers.last() {
            let (before, now) = (self.layers.range(step - 1), self.layers.range(step));
            self.watch.tick(now.len())?;
            let banned = self.trip.constraints.banned(step);
            let swaps = swaps[swap_ends[step as usize - 1]..swap_ends[step as usize]].iter().copied();
            let (from, to) = current[before.start..now.end].split_at_mut(before.len());
            self.frontier.lookup.narrow(from, to, banned.clone().chain(swaps));
            if let Some(previous) = previous {
                self.layers.at(step).clone_into(forced);
                self.frontier.lookup.narrow(&previous[before], forced, banned);
                unite(to, forced);
            }
        }
        Ok(())
    }

    fn reached(&self, pass: usize, step: u32) -> &[Patch] {
        &self.passes.reached[pass * self.layers.patches.len()..][self.layers.range(step)]
    }

    /// Where a path can stop, from step `first` on.
    fn ends(&self, pass: usize, first: u32) -> impl Iterator<Item = Visit> {
        let stops =
            move |step| self.trip.stops(self.reached(pass, step), step).map(move |square| Visit { square, step, pass });
        (first..=self.layers.last()).flat_map(stops).filter(|&end| end.step == 0 || self.moved_from(end).is_some())
    }

    /// The first stop that nobody drives over later.
    fn clear_end(&self, pass: usize) -> Option<Visit> {
        /// Each try scans the obstacles.
        const MOST_TRIES: usize = 256;
        match self.clear_from {
            Some(step) => self.ends(pass, step).next(),
            None => (self.ends(pass, self.trip.earliest).take(MOST_TRIES))
                .find(|end| self.obstacles.clear_from(end.square, end.step) == end.step),
        }
    }

    fn is_vacant(&self, visit: Visit) -> bool {
        contains(&self.passes.vacant[self.layers.range(visit.step)], visit.square)
    }

    /// A visit from which a move leads to `visit`: without a conflict, or else from the pass before.
    fn moved_from(&self, visit: Visit) -> Option<Visit> {
        let Visit { square: to, step, pass } = visit;
        let Passes { swaps, swap_ends, .. } = &*self.passes;
        let swaps = &swaps[swap_ends[step as usize - 1]..swap_ends[step as usize]];
        let origins = |pass| {
            let squares = self.trip.origins(self.frontier.board, self.reached(pass, step - 1), to, step);
            squares.map(move |square| Visit { square, step: step - 1, pass })
        };
        let clear = || origins(pass).find(|from| !swaps.contains(&Move { from: from.square, to }));
        self.is_vacant(visit).then(clear).flatten().or_else(|| origins(pass.checked_sub(1)?).next())
    }

    fn waited_from(&self, visit: Visit) -> Option<Visit> {
        let pass = if self.is_vacant(visit) { visit.pass } else { visit.pass.checked_sub(1)? };
        let before = Visit { step: visit.step - 1, pass, ..visit };
        contains(self.reached(pass, before.step), visit.square).then_some(before)
    }

    /// Walks back from `end`. It waits where it can, so that the agent does not wander.
    fn trace(&self, end: Visit) -> SquarePath {
        let mut path = vec![end.square; end.step as usize + 1];
        let mut visit = end;
        while visit.step > 0 {
            let waited = if visit.step < end.step { self.waited_from(visit) } else { None };
            visit = waited.or_else(|| self.moved_from(visit)).expect("whatever was reached has an origin");
            path[visit.step as usize] = visit.square;
        }
        path
    }
}
