//! Changes to a reservation table that can be taken back.

use std::ops::Deref;

use super::{ReservationTable, Span, Stay};
use crate::grid::Cell;

#[derive(Clone, Copy)]
enum Undo<A> {
    Release(Cell, u32),
    Book(Stay<A>),
    Clearance(Cell, Span),
    Resting(Cell, Option<A>),
}

/// A reservation table with an undo log.
#[derive(Clone)]
pub(crate) struct UndoableTable<A> {
    table: ReservationTable<A>,
    log: Vec<Undo<A>>,
}

impl<A> Deref for UndoableTable<A> {
    type Target = ReservationTable<A>;

    #[inline]
    fn deref(&self) -> &ReservationTable<A> {
        &self.table
    }
}

impl<A: Copy> UndoableTable<A> {
    pub fn new(cells: usize) -> Self {
        Self { table: ReservationTable::new(cells), log: Vec::new() }
    }

    pub fn book(&mut self, stay: Stay<A>) {
        let index = self.table.insert(stay);
        self.log.push(Undo::Release(stay.cell, index as u32));
    }

    /// Frees the steps of `stay`, however the agent's booked stays divide them.
    pub fn release(&mut self, stay: Stay<A>) {
        loop {
            let column = &mut self.table[stay.cell];
            let overlaps = |&index: &usize| column.stays[index].to >= stay.from;
            let Some(index) = column.interval_at(stay.to).checked_sub(1).filter(overlaps) else { return };
            let booked = column.stays.remove(index);
            self.log.push(Undo::Book(booked));
            if booked.from < stay.from {
                self.book(Stay { to: stay.from - 1, ..booked });
            }
            if booked.to > stay.to {
                self.book(Stay { from: stay.to + 1, ..booked });
            }
        }
    }

    pub fn set_clearance(&mut self, cell: Cell, clearance: Span) {
        self.log.push(Undo::Clearance(cell, std::mem::replace(&mut self.table[cell].clearance, clearance)));
    }

    pub fn set_resting(&mut self, cell: Cell, agent: Option<A>) {
        self.log.push(Undo::Resting(cell, std::mem::replace(&mut self.table[cell].resting, agent)));
    }

    /// The present state, for [`UndoableTable::roll_back`].
    pub fn mark(&self) -> usize {
        self.log.len()
    }

    /// Makes the present state the one that mark 0 stands for.
    pub fn commit(&mut self) {
        self.log.clear();
    }

    pub fn roll_back(&mut self, mark: usize) {
        for undo in self.log.drain(mark..).rev() {
            match undo {
                Undo::Release(cell, index) => _ = self.table[cell].stays.remove(index as usize),
                Undo::Book(stay) => _ = self.table.insert(stay),
                Undo::Clearance(cell, clearance) => self.table[cell].clearance = clearance,
                Undo::Resting(cell, agent) => self.table[cell].resting = agent,
            }
        }
    }
}
