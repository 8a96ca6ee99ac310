//! Safe-interval path planning (SIPP; Phillips and Likhachev 2011) through a sequence of goals, for any motion model.
//!
//! A state is a cell, one of its safe intervals and a stage: the number of goals that are done. Memory grows with the
//! reserved paths and not with floor times steps, so it serves on floors of any size.

use super::{Column, OpenList, ReservationTable, Span};
use crate::grid::Cell;

const NONE: u32 = u32::MAX;

/// How an agent may move, what that costs, and where it is going.
pub(crate) trait Motion {
    /// Names the agents in the table.
    type Agent: Copy + PartialEq;
    /// What the model carries along a path, such as its tolls.
    type Label: Copy;
    type Open: OpenList;

    /// The cells to which the agent can move from `cell`, in the order in which to try them.
    fn moves(&mut self, cell: Cell) -> impl Iterator<Item = Cell> + use<Self>;

    /// The label after a move to `cell`, which `shoves` an agent that rests there. None forbids the move.
    fn after_move(&self, from: &Node<Self::Label>, cell: Cell, shoves: bool) -> Option<Self::Label>;

    /// When the agent may enter `cell` from a node, other agents aside.
    #[inline]
    fn access(&self, _from: &Node<Self::Label>, _cell: Cell, _column: &Column<Self::Agent>) -> Span {
        Span::ALWAYS
    }

    /// The first step at which the agent may no longer be on a cell in `stage`, other agents aside.
    #[inline]
    fn eviction(&self, _stage: u32, _column: &Column<Self::Agent>) -> u32 {
        Span::ALWAYS.until
    }

    /// The goal of `stage`, if it lies on `cell`.
    #[inline]
    fn goal(&self, _stage: u32, _cell: Cell) -> Option<Waypoint> {
        None
    }

    /// Hears that `node` has just done a goal, and could wait there for `spare` steps. It may change the label.
    #[inline]
    fn after_goal(&mut self, _node: &mut Node<Self::Label>, _spare: u32) {}

    /// Of two nodes in one state, the one with the lower cost is kept.
    #[inline]
    fn cost(node: &Node<Self::Label>) -> u64 {
        node.time.into()
    }

    /// The node's key in the open list. None drops it.
    fn priority(&mut self, node: &Node<Self::Label>) -> Option<u64>;

    /// What to do with the best open node, on whose cell the agent can stay until just before `closes`.
    fn judge(&mut self, node: &Node<Self::Label>, closes: u32) -> Verdict;
}

pub(crate) enum Verdict {
    Expand,
    Skip,
    /// The path ends here.
    Accept,
    GiveUp,
}

/// A goal: the agent stays on its cell for `duration` steps, beginning within the window.
#[derive(Clone, Copy)]
pub(crate) struct Waypoint {
    pub earliest: u32,
    pub latest: u32,
    pub duration: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<L> {
    pub cell: Cell,
    pub stage: u32,
    /// The arrival on the cell, or the end of the goal that was done there.
    pub time: u32,
    pub label: L,
    /// [`NONE`] once a better node has the same state.
    interval: u32,
    parent: u32,
    /// The previous node on the same cell.
    sibling: u32,
}

/// The memory of a search, kept from one to the next.
pub(crate) struct Sipp<L, O> {
    nodes: Vec<Node<L>>,
    /// By cell, its latest node. Old searches leave their numbers behind, so one counts only if its node points back.
    latest: Vec<u32>,
    open: O,
}

impl<L: Copy, O: OpenList> Sipp<L, O> {
    pub fn new(cells: usize) -> Self {
        Self { nodes: Vec::new(), latest: vec![0; cells], open: O::default() }
    }

    /// The nodes of the first path that `motion` accepts, last to first. It begins on `cell` at `time`.
    pub fn search<M: Motion<Label = L, Open = O>>(
        &mut self,
        table: &ReservationTable<M::Agent>,
        motion: &mut M,
        (cell, time, label): (Cell, u32, L),
    ) -> Option<impl Iterator<Item = &Node<L>> + use<'_, L, O, M>> {
        self.nodes.clear();
        self.open.clear();
        let interval = table[cell].interval_at(time) as u32;
        self.push(motion, Node { cell, stage: 0, time, label, interval, parent: NONE, sibling: NONE });
        loop {
            let index = self.open.pop()?;
            let node = self.nodes[index as usize];
            if node.interval == NONE {
                continue;
            }
            let column = &table[node.cell];
            let closes = column.closes(node.interval as usize).min(motion.eviction(node.stage, column));
            match motion.judge(&node, closes) {
                Verdict::Expand => (),
                Verdict::Skip => continue,
                Verdict::Accept => return Some(self.ancestors(index)),
                Verdict::GiveUp => return None,
            }
            // From here on the node is a pattern for its successors.
            let node = Node { parent: index, ..node };
            if let Some(goal) = motion.goal(node.stage, node.cell) {
                self.work(motion, node, goal, column, closes);
            }
            self.drive(table, motion, node, closes);
        }
    }

    fn ancestors(&self, last: u32) -> impl Iterator<Item = &Node<L>> {
        std::iter::successors(self.nodes.get(last as usize), |node| self.nodes.get(node.parent as usize))
    }

    /// Does the goal on the node's cell, if its window and the safe interval allow.
    fn work<M: Motion<Label = L>>(
        &mut self,
        motion: &mut M,
        node: Node<L>,
        goal: Waypoint,
        column: &Column<M::Agent>,
        closes: u32,
    ) {
        let start = node.time.max(goal.earliest);
        let mut next = Node { stage: node.stage + 1, time: start.saturating_add(goal.duration), ..node };
        let next_closes = column.closes(node.interval as usize).min(motion.eviction(next.stage, column));
        if start <= goal.latest && next.time < closes.min(next_closes) {
            let spare = next_closes - next.time;
            motion.after_goal(&mut next, spare);
            self.push(motion, next);
        }
    }

    /// Opens each safe interval of each neighbour that can be entered by `last_arrival`.
    #[inline]
    fn drive<M: Motion<Label = L>>(
        &mut self,
        table: &ReservationTable<M::Agent>,
        motion: &mut M,
        node: Node<L>,
        last_arrival: u32,
    ) {
        let evictor = table[node.cell].stays.get(node.interval as usize);
        for cell in motion.moves(node.cell) {
            let column = &table[cell];
            let access = motion.access(&node, cell, column);
            let earliest = access.from.max(node.time + 1);
            if earliest >= access.until {
                continue;
            }
            for interval in column.interval_at(earliest)..=column.stays.len() {
                let time = earliest.max(column.opens(interval));
                if time > last_arrival || time >= access.until {
                    break;
                }
                let swaps = evictor.zip(column.stays[..interval].last()).is_some_and(|(evictor, leaver)| {
                    evictor.agent == leaver.agent && evictor.from == time && leaver.to + 1 == time
                });
                if swaps || time >= column.closes(interval) {
                    continue;
                }
                let shoves = interval == column.stays.len() && column.resting.is_some();
                if let Some(label) = motion.after_move(&node, cell, shoves) {
                    self.push(motion, Node { cell, time, label, interval: interval as u32, ..node });
                }
            }
        }
    }

    /// Opens `node`, unless its state has been reached as cheaply.
    #[inline]
    fn push<M: Motion<Label = L>>(&mut self, motion: &mut M, mut node: Node<L>) {
        let latest = self.latest[node.cell];
        let is_current = self.nodes.get(latest as usize).is_some_and(|other| other.cell == node.cell);
        node.sibling = if is_current { latest } else { NONE };
        let mut other = node.sibling;
        while let Some(rival) = self.nodes.get(other as usize) {
            if (rival.stage, rival.interval) == (node.stage, node.interval) {
                if M::cost(rival) <= M::cost(&node) {
                    return;
                }
                break;
            }
            other = rival.sibling;
        }
        let Some(key) = motion.priority(&node) else { return };
        if let Some(rival) = self.nodes.get_mut(other as usize) {
            rival.interval = NONE;
        }
        let index = self.nodes.len() as u32;
        self.latest[node.cell] = index;
        self.nodes.push(node);
        self.open.push(key, index);
    }
}
