//! Replaces a part of one crate's journey by a random other: a different truck, a stop on the way, or one stop less.

use std::ops::Range;

use smallvec::SmallVec;

use super::neighbour::Neighbours;
use crate::depots::yard::{Location, Move};
use crate::depots::{CrateId, PlaceId};

const LONGEST_ROUTE: usize = 4;

/// Moves, each with the index of the old move that it goes before.
type Route = SmallVec<[(usize, Move); LONGEST_ROUTE]>;

impl Neighbours<'_> {
    pub fn reroute(&mut self, moves: &[Move], at: usize, out: &mut Vec<Move>) -> Option<()> {
        let cargo = moves[at].cargo;
        let before = |index: usize| (0..index).rev().find(|&other| moves[other].cargo == cargo);
        let after = |index: usize| (index + 1..moves.len()).find(|&other| moves[other].cargo == cargo);
        let (mut first, mut last) = (at, at);
        while let Some(earlier) = before(first).filter(|_| self.dice.chance(60)) {
            first = earlier;
        }
        let mut next = after(last);
        while let Some(later) = next.filter(|_| self.dice.chance(60)) {
            (last, next) = (later, after(later));
        }
        let is_free_to_end = next.is_none() && self.layout.goals[cargo].is_none() && self.dice.chance(70);
        let mut route = self.route(moves, first, (!is_free_to_end).then_some(last))?;
        let life = before(first).map_or(0, |index| index + 1)..next.unwrap_or(moves.len());
        self.time_route(moves, first..last + 1, life, &mut route);

        let mut route = route.into_iter().peekable();
        for (index, old) in moves.iter().enumerate() {
            while let Some((_, new)) = route.next_if(|&(position, _)| position <= index) {
                out.push(new);
            }
            if old.cargo != cargo || !(first..=last).contains(&index) {
                out.push(*old);
            }
        }
        out.extend(route.map(|(_, new)| new));
        Some(())
    }

    /// A random walk from where the move `first` begins to where `last` ends, or to anywhere.
    fn route(&mut self, moves: &[Move], first: usize, last: Option<usize>) -> Option<Route> {
        let Move { cargo, from: mut location, .. } = moves[first];
        let mut route = Route::new();
        let Some(last) = last.map(|last| moves[last]) else {
            for _ in 0..[0, 1, 1, 1, 1, 2, 2][self.dice.below(7)] {
                let step = self.step(moves, cargo, location, None)?;
                location = step.to;
                route.push((0, step));
            }
            route.last_mut().into_iter().for_each(|(_, step)| step.settles = true);
            return Some(route);
        };
        let end = last.to.place(self.layout);
        while route.len() < LONGEST_ROUTE {
            let here = location.place(self.layout);
            if (here.is_none() || end.is_none() || here == end)
                && self.dice.chance(if route.is_empty() { 55 } else { 80 })
            {
                let place = here.or(end).unwrap_or(self.place(&last));
                let is_there =
                    location == last.to || matches!((location, last.to), (Location::Hoist(_), Location::Hoist(_)));
                if !is_there {
                    let hoist = self.dice.pick(&self.layout.hoists_at[place])?;
                    route.push((0, Move { hoist, from: location, ..last }));
                }
                return Some(route);
            }
            let step = self.step(moves, cargo, location, end)?;
            location = step.to;
            route.push((0, step));
        }
        None
    }

    /// A random move from `location`, for a crate that is bound for the place `end`.
    fn step(&mut self, moves: &[Move], cargo: CrateId, from: Location, end: Option<PlaceId>) -> Option<Move> {
        let layout = self.layout;
        let place = match (from.place(layout), end) {
            (Some(here), _) => here,
            (None, Some(end)) if self.dice.chance(50) => end,
            (None, _) => {
                let stop = self.dice.find(0..moves.len(), |&index| moves[index].touches(from));
                let stop = stop.filter(|_| self.dice.chance(80)).unwrap_or_else(|| self.dice.below(moves.len()));
                self.place(&moves[stop])
            }
        };
        let hoist = self.dice.pick(&layout.hoists_at[place])?;
        let truck_share = match from {
            Location::Truck(_) => 25,
            _ if end.is_some_and(|end| end != place) => 75,
            _ => 45,
        };
        let to = if self.dice.chance(truck_share) {
            self.truck_near(moves, place)?
        } else if self.dice.chance(70) {
            Location::Stack(self.dice.pick(&layout.stacks_at[place])?)
        } else {
            Location::Hoist(hoist)
        };
        let is_idle = from == to || matches!((from, to), (Location::Hoist(_), Location::Hoist(_)));
        (!is_idle).then_some(Move { cargo, hoist, from, to, settles: false })
    }

    /// Any truck, but more often one that comes to `place` anyway.
    fn truck_near(&mut self, moves: &[Move], place: PlaceId) -> Option<Location> {
        let layout = self.layout;
        let is_visit =
            |&index: &usize| layout.hoist_places[moves[index].hoist] == place && moves[index].truck().is_some();
        let visitor = if self.dice.chance(50) { self.dice.find(0..moves.len(), is_visit) } else { None };
        visitor.and_then(|index| moves[index].truck()).or_else(|| self.any_truck()).map(Location::Truck)
    }

    /// Finds the moves of `route` their positions. The old ones spanned `old`, and the crate is free during `life`.
    fn time_route(&mut self, moves: &[Move], old: Range<usize>, life: Range<usize>, route: &mut Route) {
        let (Some(&(_, first)), Some(&(_, last))) = (route.first(), route.last()) else { return };
        let leaving = window(moves, old.start, first.from, life.clone());
        let arriving =
            if last.to == moves[old.end - 1].to { window(moves, old.end - 1, last.to, life.clone()) } else { life };
        let (count, mut earliest) = (route.len(), 0);
        for (index, (position, step)) in route.iter_mut().enumerate() {
            let (mut range, mut usual) = (earliest..arriving.end, None);
            if index == 0 {
                (range, usual) = (leaving.start..leaving.end.min(range.end), Some(old.start));
            }
            if index == count - 1 {
                (range.start, usual) = (range.start.max(arriving.start), Some(old.end - 1));
            }
            range.end = range.end.max(range.start);
            *position = self.position(moves, step, range, usual);
            earliest = *position;
        }
    }

    /// Where `step` goes, from the start to the end of `range`: mostly beside a move that has its truck at its place.
    fn position(&mut self, moves: &[Move], step: &Move, range: Range<usize>, usual: Option<usize>) -> usize {
        let (layout, place) = (self.layout, self.place(step));
        if let Some(truck) = step.truck().filter(|_| self.dice.chance(80)) {
            let is_visit = |&index: &usize| {
                moves[index].touches(Location::Truck(truck)) && layout.hoist_places[moves[index].hoist] == place
            };
            if let Some(index) = self.dice.find(range.start.saturating_sub(1)..moves.len().min(range.end + 1), is_visit)
            {
                return (index + self.dice.below(2)).clamp(range.start, range.end);
            }
        }
        match usual.filter(|_| self.dice.chance(50)) {
            Some(index) => index.clamp(range.start, range.end),
            None => self.dice.within(range.start..range.end + 1),
        }
    }
}

/// The positions around `at`, within `life`, between which no other crate comes to or leaves `location`, if it is a stack.
fn window(moves: &[Move], at: usize, location: Location, life: Range<usize>) -> Range<usize> {
    let Location::Stack(_) = location else { return life };
    let is_other = |&index: &usize| moves[index].touches(location) && moves[index].cargo != moves[at].cargo;
    let start = (life.start..at).rev().find(is_other).map_or(life.start, |index| index + 1);
    start..(at + 1..life.end).find(is_other).unwrap_or(life.end)
}
