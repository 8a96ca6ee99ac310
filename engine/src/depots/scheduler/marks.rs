//! What a shifted move drags along.

use crate::depots::yard::{Location, Move};
use crate::depots::{Problem, TruckId};

/// The crates, stacks and trucks of the moves that are being dragged. One is marked if it bears the current stamp.
pub(super) struct Marks {
    stamp: u64,
    crates: Vec<u64>,
    stacks: Vec<u64>,
    trucks: Vec<u64>,
}

/// The trucks whose moves keep their order.
#[derive(Clone, Copy)]
pub(super) enum Bound {
    None,
    AllBut(Option<TruckId>),
}

impl Marks {
    pub fn new(Problem { crates, pallets, trucks, .. }: &Problem) -> Self {
        Self { stamp: 0, crates: vec![0; crates.len()], stacks: vec![0; pallets.len()], trucks: vec![0; trucks.len()] }
    }

    pub fn clear(&mut self) {
        self.stamp += 1;
    }

    pub fn binds(&self, next: &Move) -> bool {
        let is_marked = |location| match location {
            Location::Stack(pallet) => self.stacks[pallet] == self.stamp,
            Location::Truck(truck) => self.trucks[truck] == self.stamp,
            Location::Hoist(_) => false,
        };
        self.crates[next.cargo] == self.stamp || is_marked(next.from) || is_marked(next.to)
    }

    pub fn mark(&mut self, dragged: &Move, bound: Bound) {
        self.crates[dragged.cargo] = self.stamp;
        for location in [dragged.from, dragged.to] {
            match (location, bound) {
                (Location::Stack(pallet), _) => self.stacks[pallet] = self.stamp,
                (Location::Truck(truck), Bound::AllBut(free)) if Some(truck) != free => self.trucks[truck] = self.stamp,
                _ => {}
            }
        }
    }
}
