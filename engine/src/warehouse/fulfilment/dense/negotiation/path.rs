//! A robot's cell at each of some steps.

use std::ops::Range;
use std::rc::Rc;

use crate::grid::Cell;
use crate::warehouse::Step;

/// A cell at a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Spot {
    pub cell: Cell,
    pub time: Step,
}

/// Its first spot is the last of the path before, and is counted there. Copies are cheap.
#[derive(Clone)]
pub(super) struct Path {
    start: Step,
    cells: Rc<[Cell]>,
    moves: u32,
}

impl Path {
    pub fn new(start: Step, cells: &[Cell]) -> Self {
        let moves = cells.windows(2).filter(|pair| pair[0] != pair[1]).count() as u32;
        Self { start, cells: cells.into(), moves }
    }

    /// The path of no steps.
    pub fn at(spot: Spot) -> Self {
        Self::new(spot.time, &[spot.cell])
    }

    #[inline]
    pub fn first(&self) -> Spot {
        Spot { cell: self.cells[0], time: self.start }
    }

    #[inline]
    pub fn last(&self) -> Spot {
        Spot { cell: self.cells[self.cells.len() - 1], time: self.start + self.steps() }
    }

    #[inline]
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline]
    pub fn steps(&self) -> Step {
        self.cells.len() as Step - 1
    }

    #[inline]
    pub fn moves(&self) -> u32 {
        self.moves
    }

    /// For each step: the cell before it, and the spot after it.
    pub fn transitions(&self) -> impl Iterator<Item = (Cell, Spot)> {
        (self.start + 1..).zip(self.cells.windows(2)).map(|(time, pair)| (pair[0], Spot { cell: pair[1], time }))
    }

    /// Each stay on a cell, with the cell before it. The first stay may be the end of one on the path before.
    #[inline]
    pub fn stays(&self) -> impl Iterator<Item = (Cell, Cell, Range<Step>)> {
        let (mut before, mut time) = (self.cells[0], self.start + 1);
        self.cells[1..].chunk_by(|a, b| a == b).map(move |stay| {
            let from = time;
            time += stay.len() as Step;
            (std::mem::replace(&mut before, stay[0]), stay[0], from..time)
        })
    }
}
