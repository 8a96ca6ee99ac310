//! The random changes that lead from one list of moves to the next. They need not keep it valid.
//!
//! The odds here and in the sibling modules are percentages. They favour changes that are likely to be valid.

use std::ops::Range;

use rand::Rng;

use super::marks::Marks;
use crate::depots::yard::{Layout, Location, Move};
use crate::depots::{PlaceId, TruckId};
use crate::search::Random;

pub(super) struct Neighbours<'a> {
    pub layout: &'a Layout<'a>,
    pub dice: Dice,
    pub marks: Marks,
    pub dragged: Vec<Move>,
    /// Whether it matters which hoist makes a move.
    pub is_timed: bool,
}

impl<'a> Neighbours<'a> {
    pub fn new(layout: &'a Layout<'a>, random: Random, is_timed: bool) -> Self {
        Self { layout, dice: Dice(random), marks: Marks::new(layout.problem), dragged: Vec::new(), is_timed }
    }

    /// Writes a neighbour of `moves`, which are valid, to `out`; or fails if the dice fall badly.
    pub fn propose(&mut self, moves: &[Move], out: &mut Vec<Move>) -> Option<()> {
        out.clear();
        let at = Some(self.dice.below(moves.len())).filter(|&at| at < moves.len())?;
        match self.dice.below(100) {
            0..22 => self.shift_move(moves, at, out),
            22..40 => self.shift_visit(moves, at, out),
            40..82 => self.reroute(moves, at, out),
            82..92 => self.change_truck(moves, at, out),
            _ => self.change_hoist(moves, at, out),
        }
    }

    pub fn place(&self, of: &Move) -> PlaceId {
        self.layout.hoist_places[of.hoist]
    }

    /// The span of `moves` in which `truck` stays where it is for the move `at`.
    pub fn visit(&self, moves: &[Move], at: usize, truck: TruckId) -> Range<usize> {
        let uses = |&index: &usize| moves[index].touches(Location::Truck(truck));
        let stays = |&index: &usize| self.place(&moves[index]) == self.place(&moves[at]);
        let first = (0..at).rev().filter(uses).take_while(stays).last().unwrap_or(at);
        let last = (at + 1..moves.len()).filter(uses).take_while(stays).last().unwrap_or(at);
        first..last + 1
    }

    fn change_hoist(&mut self, moves: &[Move], at: usize, out: &mut Vec<Move>) -> Option<()> {
        let (old, new) = (moves[at].hoist, self.dice.pick(&self.layout.hoists_at[self.place(&moves[at])])?);
        if !self.is_timed || old == new {
            return None;
        }
        out.extend_from_slice(moves);
        // The two hoists trade their next few moves, or just this one changes hands.
        let traded = if self.dice.chance(60) { 1 } else { 2 + self.dice.below(6) };
        for next in out[at..].iter_mut().filter(|next| next.hoist == old || next.hoist == new).take(traded) {
            next.hoist = if next.hoist == old { new } else { old };
        }
        Some(())
    }

    /// Gives the loads of a visit, or of a longer span, to another truck, which may give its own in return.
    fn change_truck(&mut self, moves: &[Move], at: usize, out: &mut Vec<Move>) -> Option<()> {
        let Location::Truck(old) = moves[at].to else { return None };
        let new = Some(self.any_truck()?).filter(|&new| new != old)?;
        let visit = self.visit(moves, at, old);
        let span = match self.dice.below(5) {
            0 => 0..moves.len(),
            1 => visit.start..moves.len(),
            2 => visit.start..self.dice.within(visit.end..moves.len() + 1),
            3 => 0..visit.end,
            _ => visit,
        };
        let (old, new, is_trade) = (Location::Truck(old), Location::Truck(new), self.dice.chance(60));
        out.extend_from_slice(moves);
        for next in &mut out[span] {
            if next.to == old {
                next.to = new;
            } else if next.to == new && is_trade {
                next.to = old;
            }
        }
        Some(())
    }

    pub fn any_truck(&mut self) -> Option<TruckId> {
        let count = self.layout.capacities.len();
        (count > 0).then(|| TruckId::new(self.dice.below(count)))
    }
}

/// Quick random numbers, for choices in which a slight bias does no harm.
pub(super) struct Dice(pub Random);

impl Dice {
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    /// The start, if the range is empty.
    #[inline]
    pub fn within(&mut self, range: Range<usize>) -> usize {
        range.start + self.below(range.len())
    }

    #[inline]
    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    /// An index of `range` that passes `test`: the first from a random one on, round the end.
    #[inline]
    pub fn find(&mut self, range: Range<usize>, test: impl FnMut(&usize) -> bool) -> Option<usize> {
        let start = self.within(range.clone());
        (start..range.end).chain(range.start..start).find(test)
    }
}
