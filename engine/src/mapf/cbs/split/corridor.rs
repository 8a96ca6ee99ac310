//! Corridor reasoning (Li et al. 2021): agents cannot pass each other in a corridor, so one split settles who goes
//! first, where plain splits would try every place to wait.

use super::{Encounter, Split};
use crate::grid::{Bitboard, Square};
use crate::mapf::cbs::conflict::{Conflict, Priority};
use crate::mapf::cbs::low_level::LowLevel;
use crate::spacetime::constrained::{Constraint, Halt, TimeRange, cost, position};

pub(super) fn split(
    encounter: Encounter,
    conflict: Conflict,
    priority: Priority,
    longest_detour: u32,
    low_level: &mut LowLevel,
) -> Result<Option<Split>, Halt> {
    let [first, second] = conflict.moves.map(|step| step.to);
    let squares = match [first, second].into_iter().find_map(|square| chain(low_level.board(), square)) {
        Some(squares) => squares,
        // The argument also holds for a single edge, which pays if neither agent can step aside.
        None if first != second && priority.is_cardinal() => vec![first, second],
        None => return Ok(None),
    };
    let mut corridor = Corridor { squares, encounter, low_level };
    for [up, down] in [[0, 1], [1, 0]] {
        if corridor.heading(up, conflict.step) < corridor.heading(down, conflict.step) {
            corridor.squares.reverse();
        }
        if let Some(split) =
            corridor.stop_inside(up, down, conflict.step, longest_detour)?.and_then(|it| encounter.progress(it))
        {
            return Ok(Some(split));
        }
    }
    // The loop has left the second agent heading up.
    Ok(corridor.pass_through(1, 0, conflict.step)?.and_then(|split| encounter.progress(split)))
}

/// The longest run of squares with two neighbours through `square`, with the square at each end, unless it is a loop.
fn chain(board: &Bitboard, square: Square) -> Option<Vec<Square>> {
    let is_inner = |square| board.neighbours(square).count() == 2;
    let mut squares = is_inner(square).then(|| vec![square])?;
    for mut next in board.neighbours(square) {
        squares.reverse();
        loop {
            if next == squares[0] {
                return None;
            }
            let last = squares[squares.len() - 1];
            squares.push(next);
            match board.neighbours(next).find(|&ahead| ahead != last) {
                Some(ahead) if is_inner(next) => next = ahead,
                _ => break,
            }
        }
    }
    Some(squares)
}

/// A corridor from its *bottom* at height 0 to its *top*, in which one agent heads up and the other down.
struct Corridor<'c, 'a> {
    squares: Vec<Square>,
    encounter: Encounter<'c>,
    low_level: &'c mut LowLevel<'a>,
}

impl Corridor<'_, '_> {
    fn top(&self) -> u32 {
        self.squares.len() as u32 - 1
    }

    fn square(&self, height: u32) -> Square {
        self.squares[height as usize]
    }

    fn height(&self, square: Square) -> Option<u32> {
        self.squares.iter().position(|&other| other == square).map(|height| height as u32)
    }

    /// The height at which an agent that is in the corridor at `step` leaves it or stops.
    fn heading(&self, side: usize, step: u32) -> u32 {
        let path = self.encounter.paths[side];
        let ends = [self.square(0), self.square(self.top())];
        let exit = (step..cost(path)).find(|&step| ends.contains(&position(path, step))).unwrap_or(cost(path));
        self.height(position(path, exit)).expect("a corridor is left by an end")
    }

    /// No later than the agent's first visit to `height`, and exact if that is by `latest`.
    fn arrival(&mut self, side: usize, height: u32, latest: u32) -> Result<u32, Halt> {
        self.low_level.first_visit(self.encounter.tasks[side], self.square(height), None, latest)
    }

    /// The same for a first visit to the end at `height` from outside the corridor.
    fn arrival_from_outside(&mut self, side: usize, height: u32, latest: u32) -> Result<u32, Halt> {
        let inside = self.square(if height == 0 { 1 } else { height - 1 });
        self.low_level.first_visit(self.encounter.tasks[side], self.square(height), Some(inside), latest)
    }

    /// Where the agents are heading, unless they need not pass each other to get there.
    fn headings(&self, up: usize, down: usize, step: u32) -> Option<[u32; 2]> {
        let starts = self.encounter.paths.map(|path| self.height(path[0]));
        let have_passed = starts[up].zip(starts[down]).is_some_and(|(up, down)| up > down);
        let (high, low) = (self.heading(up, step), self.heading(down, step));
        (!have_passed && high > low).then_some([high, low])
    }

    /// If both agents come through the stretch between their headings, the second enters after the first has arrived.
    fn pass_through(mut self, up: usize, down: usize, step: u32) -> Result<Option<Split>, Halt> {
        let Some([high, low]) = self.headings(up, down, step) else { return Ok(None) };
        self.squares = self.squares[low as usize..=high as usize].to_vec();
        let length = self.top();
        let mut split = Split::default();
        for (side, exit) in [(up, length), (down, 0)] {
            let other_is_through = self.arrival(1 - side, length - exit, cost(self.encounter.paths[1 - side]))?;
            let Some(last) = self.arrival_from_outside(side, exit, other_is_through + length)?.checked_sub(1) else {
                return Ok(None);
            };
            split[side].push((side, Constraint::Avoid(self.square(exit), TimeRange::until(last))));
        }
        Ok(Some(split))
    }

    /// An agent that stops at height `high` enters for good only behind the one that comes down past it, by either
    /// end. If it stops sooner than that allows, the other gets below it from outside.
    fn stop_inside(&mut self, up: usize, down: usize, step: u32, longest_detour: u32) -> Result<Option<Split>, Halt> {
        let top = self.top();
        let Some([high, low]) = self.headings(up, down, step).filter(|&[high, _]| high < top) else { return Ok(None) };
        let latest = step + 2 * top + longest_detour;
        let by_bottom = self.arrival(up, 0, latest)?.max(self.arrival(down, 0, latest)? + 1) + high;
        let starts_inside = self.height(self.encounter.paths[down][0]).is_some();
        let top_is_free = if starts_inside { 0 } else { self.arrival(down, top, latest)? + 1 };
        let by_top = self.arrival(up, top, latest)?.max(top_is_free) + top - high;
        let too_soon = by_bottom.min(by_top) - 1;
        if cost(self.encounter.paths[up]) > too_soon {
            return Ok(None);
        }
        let Some(last) = (self.arrival_from_outside(down, 0, latest)? + low).checked_sub(1) else { return Ok(None) };
        let detour = match low {
            0 => Constraint::Avoid(self.square(0), TimeRange::until(last)),
            _ => Constraint::NoStopBy(self.square(low), last),
        };
        let [later, mut sooner] = super::target(up, self.square(high), too_soon);
        sooner.push((down, detour));
        Ok(Some([later, sooner]))
    }
}
