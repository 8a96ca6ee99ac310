//! Where all robots and shelves are at each step, conflicts included, and what the conflicts cost.
//!
//! Two robots on one cell or edge are a *collision*. A load on the cell of a parked shelf is an *obstruction*. Two
//! shelves cannot get onto one cell without either, so routes with neither are a valid plan.

use std::ops::Range;

use super::path::Path;
use super::tally::Tally;
use crate::grid::Cell;
use crate::warehouse::Step;

/// Costs are counted in eighths of a robot's step.
pub(super) type Price = i32;
pub(super) const STEP: Price = 8;

/// Keeps sums of prices from overflowing.
const DEAREST: u64 = 1 << 24;

/// More than any change may cost.
pub(super) const PROHIBITIVE: i64 = 1 << 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layer {
    Robots,
    /// The moves of robots, by [`edge`].
    Edges,
    Loads,
    Parked,
}

impl Layer {
    /// The layer whose entries conflict with those of this one.
    #[inline]
    fn rival(self) -> Self {
        match self {
            Self::Robots | Self::Edges => self,
            Self::Loads => Self::Parked,
            Self::Parked => Self::Loads,
        }
    }
}

/// What one step of a conflict on a cell costs.
#[derive(Clone, Copy, Default)]
pub(super) struct Tolls {
    pub collision: Price,
    pub obstruction: Price,
}

/// A number for the edge between two neighbours. Cells are numbered row by row, so at most one follows directly.
#[inline]
pub(super) fn edge(a: Cell, b: Cell) -> usize {
    2 * a.min(b).index() + usize::from(a.index().abs_diff(b.index()) != 1)
}

struct Change {
    layer: Layer,
    place: u32,
    steps: Range<Step>,
    adds: bool,
}

pub(super) struct Traffic {
    tallies: [Tally; 4],
    /// The first step that no path may reach.
    pub horizon: Step,
    /// By cell.
    pub tolls: Vec<Tolls>,
    /// Conflicts before this step cost `strictness` times their tolls, and a `fine`.
    pub front: Step,
    pub strictness: Price,
    pub fine: Price,
    /// Two shelves that end on one cell cost so many times its toll.
    pub stacking: Price,
    pub conflicts: i64,
    /// How much the changes since the last commit have added to the tolls that are due.
    pub surcharge: i64,
    committed_conflicts: i64,
    log: Vec<Change>,
}

impl Traffic {
    pub fn new(cells: usize, horizon: Step) -> Self {
        let tallies = [cells, 2 * cells, cells, cells].map(|places| Tally::new(places, horizon));
        let tolls = vec![Tolls::default(); cells];
        Self {
            tallies,
            horizon,
            tolls,
            front: 0,
            fine: 0,
            strictness: 1,
            stacking: 0,
            conflicts: 0,
            surcharge: 0,
            committed_conflicts: 0,
            log: Vec::new(),
        }
    }

    #[inline]
    pub fn tally(&self, layer: Layer) -> &Tally {
        &self.tallies[layer as usize]
    }

    /// The entries of a `layer` on `cell`, summed over some `steps`.
    #[inline]
    pub fn total(&self, layer: Layer, cell: Cell, steps: Range<Step>) -> Price {
        self.tally(layer).total(cell.index(), steps) as Price
    }

    /// What it costs to meet the entries of a `layer` on `cell` during some `steps`.
    #[inline]
    pub fn charge(&self, layer: Layer, cell: Cell, steps: Range<Step>) -> Price {
        self.meet(layer, cell.index(), steps).1
    }

    /// The number of conflicts with the entries of a `layer`, and their price.
    #[inline(always)]
    fn meet(&self, layer: Layer, place: usize, steps: Range<Step>) -> (u32, Price) {
        let tally = self.tally(layer);
        let met = tally.total(place, steps.clone());
        if met == 0 {
            return (0, 0);
        }
        let toll = match layer {
            Layer::Robots => self.tolls[place].collision,
            Layer::Edges => self.tolls[place / 2].collision,
            Layer::Loads | Layer::Parked => self.tolls[place].obstruction,
        };
        let early = if steps.end <= self.front { met } else { tally.total(place, steps.start..self.front) };
        let price = u64::from(met - early) * toll as u64 + u64::from(early) * self.strict(toll) as u64;
        (met, price.min(DEAREST) as Price)
    }

    /// What becomes of a `toll` before the front.
    #[inline]
    pub fn strict(&self, toll: Price) -> Price {
        toll * self.strictness + self.fine
    }

    /// What it costs that one more shelf ends on `cell`.
    #[inline]
    pub fn stacking_toll(&self, cell: Cell) -> Price {
        self.stacking * self.tolls[cell].obstruction * self.total(Layer::Parked, cell, self.horizon - 1..self.horizon)
    }

    /// Adds or removes a robot that follows `path`.
    pub fn drive(&mut self, path: &Path, adds: bool) {
        for (before, cell, steps) in path.stays() {
            if before != cell {
                self.change(Layer::Edges, edge(before, cell), steps.start..steps.start + 1, adds);
            }
            self.change(Layer::Robots, cell.index(), steps, adds);
        }
    }

    /// Adds or removes a robot that follows `path` and remains at its end.
    pub fn retire(&mut self, path: &Path, adds: bool) {
        self.drive(path, adds);
        self.change(Layer::Robots, path.last().cell.index(), path.last().time + 1..self.horizon, adds);
    }

    /// Adds or removes a load that follows `path`.
    pub fn load(&mut self, path: &Path, adds: bool) {
        path.stays().for_each(|(_, cell, steps)| self.change(Layer::Loads, cell.index(), steps, adds));
    }

    /// Adds or removes a parked shelf.
    pub fn park(&mut self, cell: Cell, steps: Range<Step>, adds: bool) {
        let (is_final, before) = (steps.end == self.horizon, self.stacking_toll(cell));
        self.change(Layer::Parked, cell.index(), steps, adds);
        if is_final {
            self.surcharge += i64::from(if adds { before } else { -self.stacking_toll(cell) });
        }
    }

    #[inline(always)]
    fn change(&mut self, layer: Layer, place: usize, steps: Range<Step>, adds: bool) {
        if !adds {
            self.tallies[layer as usize].count(place, steps.clone(), false);
        }
        let (met, price) = self.meet(layer.rival(), place, steps.clone());
        if adds && self.tallies[layer as usize].count(place, steps.clone(), true) {
            self.surcharge += 2 * PROHIBITIVE;
        }
        let sign = if adds { 1 } else { -1 };
        self.conflicts += sign * i64::from(met);
        self.surcharge += sign * i64::from(price);
        self.log.push(Change { layer, place: place as u32, steps, adds });
    }

    pub fn commit(&mut self) {
        self.log.clear();
        (self.surcharge, self.committed_conflicts) = (0, self.conflicts);
    }

    pub fn roll_back(&mut self) {
        for Change { layer, place, steps, adds } in self.log.drain(..) {
            self.tallies[layer as usize].count(place as usize, steps, !adds);
        }
        (self.surcharge, self.conflicts) = (0, self.committed_conflicts);
    }
}
