//! Rectangle reasoning (Li et al. 2019): two agents that cross an area at full speed, one from the left and one from
//! above, meet whichever way they take. So one of them must not reach its far side, its *barrier*, on time.
//!
//! Agents that only move right and down are on one diagonal at each step, and cannot change their order on it without
//! meeting. Instead of looking for a free rectangle, this follows all paths of both diagrams back from the barriers to
//! a step at which they lie on the diagonal in the opposite order. That also works among obstacles.

use super::{Encounter, Split};
use crate::grid::{Bitboard, Offset, Point, Square};
use crate::mapf::cbs::conflict::Conflict;
use crate::mapf::cbs::low_level::LowLevel;
use crate::spacetime::constrained::layers::{Patch, contains};
use crate::spacetime::constrained::{Constraint, Frontier, Halt, Mdd, TimeRange, cost, position};

pub(super) fn split(encounter: Encounter, conflict: Conflict, low_level: &mut LowLevel) -> Result<Option<Split>, Halt> {
    let Some(frame) = Frame::new(encounter.paths, conflict, low_level.board()) else { return Ok(None) };
    let mdds = [low_level.mdd(encounter.tasks[0])?, low_level.mdd(encounter.tasks[1])?];
    let [Some(first), Some(second)] = [0, 1].map(|side| frame.end_of_run(encounter.paths[side], &mdds[side])) else {
        return Ok(None);
    };
    let corner = [first[0].min(second[0]), first[1].min(second[1])];
    let last = frame.step_at(corner) as u32;

    let mut cones = [Cone::default(), Cone::default()];
    let mut barriers = Split::default();
    let mut proven = None;
    for step in (0..=last).rev() {
        for side in 0..2 {
            cones[side].step_back(mdds[side].at(step), low_level.frontier());
            let mut point = corner;
            point[1 - side] -= (last - step) as i32;
            if let Some(square) = frame.square(point).filter(|&square| contains(mdds[side].at(step), square)) {
                cones[side].0.push(square.into());
                barriers[side].push((side, Constraint::Avoid(square, TimeRange::at(step))));
            }
        }
        let [Some(first), Some(second)] = [0, 1].map(|side| cones[side].lead(side, step, &frame)) else { break };
        // On the diagonal, the two leads add up to its number when they touch.
        if step < frame.step && first + second <= step as i32 - frame.step as i32 {
            proven = Some([barriers[0].len(), barriers[1].len()]);
        }
    }
    let Some(lengths) = proven.filter(|&lengths| lengths != [1, 1]) else { return Ok(None) };
    barriers.iter_mut().zip(lengths).for_each(|(barrier, length)| barrier.truncate(length));
    Ok(encounter.progress(barriers))
}

/// Coordinates from where the agents meet, with an axis for each side: the way it was going then.
struct Frame<'a> {
    board: &'a Bitboard<'a>,
    origin: Point,
    axes: [Offset; 2],
    /// When the agents meet.
    step: u32,
}

impl<'a> Frame<'a> {
    fn new(paths: [&[Square]; 2], conflict: Conflict, board: &'a Bitboard) -> Option<Self> {
        conflict.vertex()?;
        let before = (0..conflict.step).rev().find(|&step| position(paths[0], step) != position(paths[1], step))?;
        let origin = board.point(position(paths[0], before + 1));
        let axes = paths.map(|path| origin - board.point(position(path, before)));
        let are_perpendicular = axes[0].dx * axes[1].dy != axes[0].dy * axes[1].dx;
        are_perpendicular.then_some(Self { board, origin, axes, step: before + 1 })
    }

    fn point(&self, square: Square) -> [i32; 2] {
        let Offset { dx, dy } = self.board.point(square) - self.origin;
        self.axes.map(|axis| dx * axis.dx + dy * axis.dy)
    }

    fn square(&self, [u, v]: [i32; 2]) -> Option<Square> {
        let Self { origin, axes: [first, second], .. } = self;
        let point = *origin + Offset::new(u * first.dx + v * second.dx, u * first.dy + v * second.dy);
        Some(self.board.square(self.board.grid.cell(point)?))
    }

    /// The step at which an agent at `point` is on time.
    fn step_at(&self, [u, v]: [i32; 2]) -> i32 {
        self.step as i32 + u + v
    }

    /// The last point up to which `path` stays on time and inside `mdd`.
    fn end_of_run(&self, path: &[Square], mdd: &Mdd) -> Option<[i32; 2]> {
        let visits = (self.step..=cost(path).min(mdd.cost())).map(|step| (step, position(path, step)));
        let run = visits.take_while(|&(step, square)| {
            self.step_at(self.point(square)) == step as i32 && contains(mdd.at(step), square)
        });
        run.last().map(|(_, square)| self.point(square))
    }
}

/// The squares at one step from which an agent can reach its barrier on time. A block may have two patches.
#[derive(Default)]
struct Cone(Vec<Patch>);

impl Cone {
    fn step_back(&mut self, layer: &[Patch], frontier: &mut Frontier) {
        let later = std::mem::replace(&mut self.0, layer.to_vec());
        frontier.lookup.narrow(&later, &mut self.0, std::iter::empty());
    }

    /// How far the cone reaches along the axis of `side`, unless some of it is off the diagonal of `step`.
    fn lead(&self, side: usize, step: u32, frame: &Frame) -> Option<i32> {
        let mut points = self.0.iter().flat_map(|patch| patch.squares()).map(|square| frame.point(square));
        points
            .try_fold(i32::MIN / 2, |lead, point| (frame.step_at(point) == step as i32).then(|| lead.max(point[side])))
    }
}
