//! Makes a move or a visit earlier or later, and drags along what depends on it.

use std::ops::Range;

use super::marks::Bound;
use super::neighbour::Neighbours;
use crate::depots::TruckId;
use crate::depots::yard::{Location, Move};

impl Neighbours<'_> {
    pub fn shift_move(&mut self, moves: &[Move], at: usize, out: &mut Vec<Move>) -> Option<()> {
        let past = self.destination(moves, at..at + 1, moves[at].truck())?;
        self.drag(moves, at..at + 1, moves[at].truck(), past, out)
    }

    /// Shifts a whole visit, or its head or tail, to the near or far end of another.
    pub fn shift_visit(&mut self, moves: &[Move], at: usize, out: &mut Vec<Move>) -> Option<()> {
        let truck = moves[at].truck()?;
        let visit = self.visit(moves, at, truck);
        let block = match self.dice.below(5) {
            0 => visit.start..at + 1,
            1 => at..visit.end,
            _ => visit,
        };
        let mut past = self.destination(moves, block.clone(), Some(truck))?;
        if let Some(other) = moves[past].truck().filter(|_| self.dice.chance(80)) {
            let visit = self.visit(moves, past, other);
            past = if past < block.start { visit.start } else { visit.end - 1 };
        }
        self.drag(moves, block, Some(truck), past, out)
    }

    /// A move outside `block` that has its truck or its place: one of the nearest, or any that has both.
    fn destination(&mut self, moves: &[Move], block: Range<usize>, truck: Option<TruckId>) -> Option<usize> {
        let (layout, place) = (self.layout, self.place(&moves[block.start]));
        let has_place = |index: usize| layout.hoist_places[moves[index].hoist] == place;
        let has_truck = |index: usize| truck.is_some_and(|truck| moves[index].touches(Location::Truck(truck)));
        if self.dice.chance(35) {
            let has_both = |&index: &usize| has_place(index) && (truck.is_none() || has_truck(index));
            return self.dice.find(0..moves.len(), |index| has_both(index) && !block.contains(index));
        }
        let is_related = |&index: &usize| has_place(index) || has_truck(index);
        let reach = if self.dice.chance(50) { 2 * block.len() } else { moves.len() / 4 };
        let skipped = self.dice.below(reach);
        if self.dice.chance(50) {
            (block.end..moves.len()).filter(is_related).take(skipped + 1).last()
        } else {
            (0..block.start).rev().filter(is_related).take(skipped + 1).last()
        }
    }

    /// Takes the moves of `truck` in `block` to the other side of the move `past`.
    fn drag(
        &mut self,
        moves: &[Move],
        block: Range<usize>,
        truck: Option<TruckId>,
        past: usize,
        out: &mut Vec<Move>,
    ) -> Option<()> {
        let bound = match self.dice.below(if self.is_timed { 5 } else { 4 }) {
            0 | 1 => Bound::None,
            2 | 3 => Bound::AllBut(truck),
            _ => Bound::AllBut(None),
        };
        let is_later = past >= block.start;
        let span = if is_later { block.start..(past + 1).max(block.end) } else { past..block.end };
        let is_seed =
            |index: usize| block.contains(&index) && truck.is_none_or(|it| moves[index].touches(Location::Truck(it)));
        self.marks.clear();
        self.dragged.clear();
        out.extend_from_slice(&moves[..span.start]);
        for step in 0..span.len() {
            let index = if is_later { span.start + step } else { span.end - 1 - step };
            if is_seed(index) || self.marks.binds(&moves[index]) {
                self.marks.mark(&moves[index], bound);
                self.dragged.push(moves[index]);
            } else {
                out.push(moves[index]);
            }
        }
        if out.len() == span.start {
            return None;
        }
        out.append(&mut self.dragged);
        if !is_later {
            out[span.start..].reverse();
        }
        out.extend_from_slice(&moves[span.end..]);
        Some(())
    }
}
