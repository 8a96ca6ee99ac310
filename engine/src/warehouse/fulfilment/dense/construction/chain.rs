//! Clears a cell by a *chain*: all shelves on a path from it to a free cell move up by one.

use itertools::Itertools;

use super::prices::NEVER;
use super::retrieval::{Retrieval, Workshop};
use crate::grid::Cell;

impl Retrieval<'_, '_> {
    /// The cheapest chain that clears one of the `blocked` positions of `way`, and fills none before `horizon`.
    pub(super) fn find_clearing(
        &mut self,
        way: &[Cell],
        blocked: &[usize],
        horizon: usize,
        limit: f32,
    ) -> Option<Vec<Cell>> {
        let mut positions = std::mem::take(&mut self.shop.positions);
        way.iter().enumerate().for_each(|(position, &cell)| positions[cell] = position);
        let again = self.prices.parameters.dearest;
        let toll = |sink: Cell| match positions[sink] {
            0 => 0.0,
            position if position <= horizon => NEVER,
            _ => again,
        };
        let chain =
            self.find_chain(&blocked.iter().map(|&position| way[position]).collect_vec(), Some(way[0]), limit, toll);
        way.iter().for_each(|&cell| positions[cell] = 0);
        self.shop.positions = positions;
        chain
    }

    /// The cheapest path from one of the `sources` to a free cell, which costs a `toll`, around the `pinned` shelf.
    pub(super) fn find_chain(
        &mut self,
        sources: &[Cell],
        pinned: Option<Cell>,
        limit: f32,
        toll: impl Fn(Cell) -> f32,
    ) -> Option<Vec<Cell>> {
        let (Workshop { flood, traffic, .. }, prices, timetable) = (&mut *self.shop, &self.prices, &*self.timetable);
        let (problem, parameters) = (self.brief.context.problem, &prices.parameters);
        let enter = |cell| match timetable.is_free(cell) {
            true => parameters.travel + prices.wait(timetable, cell),
            false if Some(cell) == pinned => NEVER,
            false => {
                let hold = if problem.is_highway(cell) { parameters.hold } else { 0.0 };
                parameters.travel + parameters.shift + hold + prices.noise(cell) + prices.wait(timetable, cell)
            }
        };
        let finish = |cell| match timetable.is_free(cell) {
            true => toll(cell) + prices.sink(timetable, cell, traffic[cell]),
            false if pinned.is_none() && cell == sources[0] && timetable.holder(cell).is_some() => toll(cell),
            false => NEVER,
        };
        let end = flood.cheapest(sources.iter().copied(), limit, enter, finish, |_| 0.0)?;
        Some(flood.path(end))
    }

    /// Moves each shelf on `chain` to where the next one was, and the last to the end.
    pub(super) fn shift(&mut self, chain: &[Cell]) -> Option<()> {
        let mut end = chain.len() - 1;
        for start in (0..end.max(1)).rev() {
            if !self.timetable.is_free(chain[start]) {
                self.carry(&chain[start..=end], &[], chain[end])?;
                end = start;
            }
        }
        Some(())
    }
}
