//! One robot's timed route through its goals, as a motion model for the safe-interval search.

use std::ops::Range;

use crate::grid::Cell;
use crate::spacetime::sipp::{Motion, Node, Verdict, Waypoint};
use crate::spacetime::{Column, FOREVER, Heap, ReservationTable, Span};
use crate::warehouse::fulfilment::Context;
use crate::warehouse::{RobotId, Step};

/// A robot stays on `cell` for `duration` steps, beginning no earlier than `earliest`.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub cell: Cell,
    pub earliest: Step,
    pub duration: Step,
}

/// What a route may do to robots that rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manners {
    Avoid,
    Shove,
}

/// Leads through the goals to a cell on which the robot can rest.
pub(super) struct Errand<'a> {
    pub context: Context<'a>,
    pub table: &'a ReservationTable<RobotId>,
    pub goals: &'a [Goal],
    /// The stages in which the robot carries a shelf.
    pub loaded: Range<u32>,
    /// Where that shelf has stood.
    pub origin: Cell,
    pub manners: Manners,
}

impl<'a> Motion for Errand<'a> {
    type Agent = RobotId;
    type Label = ();
    type Open = Heap;

    #[inline]
    fn moves(&mut self, cell: Cell) -> impl Iterator<Item = Cell> + use<'a> {
        self.context.problem.grid.neighbours(cell).iter().copied()
    }

    #[inline]
    fn after_move(&self, _: &Node<()>, _: Cell, shoves: bool) -> Option<()> {
        (!shoves || self.manners == Manners::Shove).then_some(())
    }

    #[inline]
    fn access(&self, from: &Node<()>, cell: Cell, column: &Column<RobotId>) -> Span {
        if self.loaded.contains(&from.stage) && cell != self.origin { column.clearance } else { Span::ALWAYS }
    }

    #[inline]
    fn goal(&self, stage: u32, cell: Cell) -> Option<Waypoint> {
        let goal = self.goals.get(stage as usize).filter(|goal| goal.cell == cell)?;
        Some(Waypoint { earliest: goal.earliest, latest: FOREVER, duration: goal.duration })
    }

    /// Later stages come first, so that a long wait for one goal does not flood the floor on the way to the one before.
    #[inline]
    fn priority(&mut self, node: &Node<()>) -> Option<u64> {
        let (distance, earliest) = match self.goals.get(node.stage as usize) {
            Some(goal) => (self.context.metric.drive(node.cell, goal.cell), goal.earliest),
            None => (0, 0),
        };
        let stages = (self.goals.len() as u64 - u64::from(node.stage)).min(0xFFFF);
        Some(stages << 48 | u64::from(earliest.max(node.time + distance)) << 16 | u64::from(distance.min(0xFFFF)))
    }

    #[inline]
    fn judge(&mut self, node: &Node<()>, closes: Step) -> Verdict {
        let is_done = node.stage as usize == self.goals.len() && closes == FOREVER;
        let may_rest = || {
            let is_free = self.manners == Manners::Shove || self.table[node.cell].resting.is_none();
            is_free && self.context.problem.may_end_on(node.cell)
        };
        if is_done && (self.loaded.contains(&node.stage) || may_rest()) { Verdict::Accept } else { Verdict::Expand }
    }
}
