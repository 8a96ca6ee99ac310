//! The berths, shelves and stations that the open errands count on.

use crate::grid::Cell;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::fulfilment::tasks::{Agenda, Errand, Visit};
use crate::warehouse::{ShelfId, StationId};

pub(super) struct Claims {
    berths: Vec<bool>,
    by_shelf: Vec<u32>,
    by_station: Vec<u32>,
    total: usize,
}

impl Claims {
    pub fn new(problem: &Problem, visits: &[Visit], agenda: &Agenda) -> Self {
        let mut claims = Self {
            berths: vec![false; problem.grid.size()],
            by_shelf: vec![0; problem.shelves.len()],
            by_station: vec![0; problem.stations.len()],
            total: 0,
        };
        for errand in agenda.iter().flatten() {
            errand.berth.inspect(|&berth| claims.berths[berth] = true);
            claims.by_shelf[visits[errand.visit].shelf] += 1;
            claims.by_station[visits[errand.visit].station] += 1;
            claims.total += 1;
        }
        claims
    }

    /// Frees the berth of an errand whose turn has come.
    pub fn give_up(&mut self, errand: Errand) {
        errand.berth.inspect(|&berth| self.berths[berth] = false);
    }

    pub fn wants_berth(&self, cell: Cell) -> bool {
        self.berths[cell]
    }

    pub fn wants_station(&self, station: StationId) -> bool {
        self.by_station[station] > 0
    }

    /// Notes that a visit is made.
    pub fn settle(&mut self, shelf: ShelfId, station: StationId) {
        self.by_shelf[shelf] -= 1;
        self.by_station[station] -= 1;
        self.total -= 1;
    }

    pub fn wants(&self, shelf: ShelfId) -> bool {
        self.by_shelf[shelf] > 0
    }

    /// The number of open errands.
    pub fn open(&self) -> usize {
        self.total
    }
}
