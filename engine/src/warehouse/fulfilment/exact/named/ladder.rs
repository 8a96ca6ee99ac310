//! A distance in the order encoding.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::search::sat::Lit;
use crate::warehouse::fulfilment::exact::formula::Formula;

/// A distance, with a variable for each value that it may or may not reach.
pub(super) struct Ladder {
    least: u32,
    rungs: Vec<Lit>,
    never: Lit,
}

impl Ladder {
    pub fn new(formula: &mut Formula, least: u32, most: u32) -> Self {
        let rungs = (least..most).map(|_| formula.variable(true)).collect_vec();
        rungs.windows(2).for_each(|rungs| formula.implies([rungs[1]], [rungs[0]]));
        Self { least, rungs, never: formula.never }
    }

    fn range(&self) -> RangeInclusive<u32> {
        self.least..=self.least + self.rungs.len() as u32
    }

    pub fn at_least(&self, distance: u32) -> Lit {
        let rung = distance.checked_sub(self.least + 1);
        rung.map_or(!self.never, |rung| self.rungs.get(rung as usize).copied().unwrap_or(self.never))
    }

    /// The distance a step later: the same if its object `stays`, else within one, and at most `farthest`.
    pub fn next(&self, formula: &mut Formula, stays: Lit, farthest: u32) -> Self {
        let change = u32::from(stays != !self.never);
        let next = Self::new(formula, self.least.saturating_sub(change), farthest.min(self.range().end() + change));
        for distance in next.range() {
            formula.implies([self.at_least(distance + 1)], [next.at_least(distance)]);
            formula.implies([next.at_least(distance + 1)], [self.at_least(distance)]);
        }
        next.equals(formula, self, stays);
        next
    }

    pub fn equals(&self, formula: &mut Formula, other: &Self, condition: Lit) {
        for distance in self.least.min(other.least)..=*self.range().end().max(other.range().end()) {
            formula.implies([condition, self.at_least(distance)], [other.at_least(distance)]);
            formula.implies([condition, other.at_least(distance)], [self.at_least(distance)]);
        }
    }

    /// An object that is on a cell, by `places`, has that cell's distance.
    pub fn measures(&self, formula: &mut Formula, places: &[Lit], distances: &[u32]) {
        for (&place, &distance) in places.iter().zip(distances) {
            formula.implies([place], [self.at_least(distance)]);
            formula.implies([place], [!self.at_least(distance + 1)]);
        }
    }

    /// As [`Ladder::measures`], for an object that is always on some cell.
    pub fn locates(&self, formula: &mut Formula, places: &[Lit], distances: &[u32]) {
        self.measures(formula, places, distances);
        for distance in self.range() {
            let cells = distances.iter().positions(|&other| other == distance);
            formula.implies([self.at_least(distance), !self.at_least(distance + 1)], cells.map(|cell| places[cell]));
        }
    }
}
