//! How a conflict is resolved: two branches, neither of which permits both current paths, and one of which holds any
//! pair of paths without conflicts.

mod corridor;
mod mutex;
mod rectangle;

use std::cmp::Reverse;

use smallvec::{SmallVec, smallvec};

use super::conflict::{Conflict, Priority};
use super::low_level::{LowLevel, TaskId};
use super::parameters::Parameters;
use crate::grid::Square;
use crate::spacetime::constrained::{Constraint, Halt, TimeRange};

/// Two agents whose paths collide. A *side* is an index into these arrays.
#[derive(Clone, Copy)]
pub(super) struct Encounter<'a> {
    pub tasks: [TaskId; 2],
    pub paths: [&'a [Square]; 2],
}

/// New constraints, each with the side that it binds.
pub(super) type Branch = SmallVec<[(usize, Constraint); 4]>;

pub(super) type Split = [Branch; 2];

impl Encounter<'_> {
    /// The most urgent conflict, the earliest among equals.
    pub fn conflict(self, low_level: &mut LowLevel, parameters: Parameters) -> Result<(Conflict, Priority), Halt> {
        let mdds = [low_level.mdd(self.tasks[0])?, low_level.mdd(self.tasks[1])?];
        let priority = |conflict: Conflict| match parameters.prioritize {
            true => conflict.priority(self.paths, [&mdds[0], &mdds[1]]),
            false => Priority::default(),
        };
        let conflicts = Conflict::all(self.paths).map(|conflict| (conflict, priority(conflict)));
        Ok(conflicts.min_by_key(|&(_, priority)| Reverse(priority)).expect("the paths collide"))
    }

    /// The strongest split that applies to the most urgent conflict.
    pub fn split(self, low_level: &mut LowLevel, parameters: Parameters) -> Result<Split, Halt> {
        let (conflict, priority) = self.conflict(low_level, parameters)?;
        if parameters.target
            && let Some(side) = conflict.resting(self.paths)
        {
            return Ok(target(side, conflict.moves[side].to, conflict.step));
        }
        if parameters.corridor
            && let Some(split) = corridor::split(self, conflict, priority, parameters.corridor_detour, low_level)?
        {
            return Ok(split);
        }
        if parameters.rectangle
            && !priority.is_cardinal()
            && let Some(split) = rectangle::split(self, conflict, low_level)?
        {
            return Ok(split);
        }
        if parameters.mutex
            && !priority.is_cardinal()
            && let Some(split) = mutex::split(self, parameters.mutex_work, low_level)?
        {
            return Ok(split);
        }
        // An agent that has no other way loses none of its paths by insisting.
        let side = usize::from(!conflict.is_forced(0, &*low_level.mdd(self.tasks[0])?));
        Ok(plain(conflict, side, parameters))
    }

    /// `split`, if each of its branches rules out a current path.
    fn progress(self, split: Split) -> Option<Split> {
        let cuts = |branch: &Branch| branch.iter().any(|&(side, constraint)| !constraint.permits(self.paths[side]));
        split.iter().all(cuts).then_some(split)
    }

    /// The two tasks in `branch`.
    pub fn tasks_in(self, branch: &Branch, low_level: &mut LowLevel) -> [TaskId; 2] {
        let mut tasks = self.tasks;
        for &(side, constraint) in branch {
            tasks[side] = low_level.constrain(tasks[side], constraint);
        }
        tasks
    }
}

/// Target reasoning: the agent has not stopped on `square` by `step`, or it has, and the other keeps off from then on.
fn target(side: usize, square: Square, step: u32) -> Split {
    [
        smallvec![(side, Constraint::NoStopBy(square, step))],
        smallvec![
            (side, Constraint::StopBy(square, step)),
            (1 - side, Constraint::Avoid(square, TimeRange::since(step)))
        ],
    ]
}

/// One agent gives way, or the other. In a disjoint split, the other does so only if the first does not.
fn plain(conflict: Conflict, side: usize, parameters: Parameters) -> Split {
    let Conflict { step, moves } = conflict;
    let give_way = |side: usize| match conflict.vertex() {
        Some(square) => (side, Constraint::Avoid(square, TimeRange::at(step))),
        None => (side, Constraint::AvoidMove(moves[side], TimeRange::at(step))),
    };
    let mut insist: Branch = smallvec![give_way(1 - side)];
    if parameters.disjoint {
        insist.push((side, Constraint::Visit(moves[side].to, step)));
        if conflict.vertex().is_none() {
            insist.push((side, Constraint::Visit(moves[side].from, step - 1)));
        }
    }
    [smallvec![give_way(side)], insist]
}
