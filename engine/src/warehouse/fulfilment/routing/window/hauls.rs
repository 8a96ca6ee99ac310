//! Distance tables for loaded robots, around the shelves as the jobs leave them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::jobs::Ground;
use crate::grid::{Cell, Grid, Guidance};
use crate::warehouse::fulfilment::ways::{Way, ways};

/// Costs are counted in these parts of a step.
pub(super) const TICKS: u32 = 16;

#[derive(Clone)]
struct Table {
    /// By cell.
    ways: Arc<[Way]>,
    /// Whether it was asked for since the last sweep.
    is_wanted: bool,
}

#[derive(Clone)]
pub(super) struct Hauls<'a> {
    grid: &'a Grid,
    /// In ticks.
    pub guidance: Guidance,
    /// The ticks for crossing a cell that has a shelf at some times. With none, no distance is too long.
    crossing: u32,
    /// By target and obedience.
    tables: FxHashMap<(Cell, u32), Table>,
}

impl<'a> Hauls<'a> {
    pub fn new(grid: &'a Grid, guidance: Guidance, crossing: u32) -> Self {
        Self { grid, guidance, crossing, tables: FxHashMap::default() }
    }

    /// Drops the tables, for the ground has changed.
    pub fn clear(&mut self) {
        self.tables.clear();
    }

    /// Drops the tables that were not prepared since the last sweep.
    pub fn sweep(&mut self) {
        self.tables.retain(|_, table| std::mem::take(&mut table.is_wanted));
    }

    /// A table that was prepared.
    pub fn to(&self, target: Cell, obedience: u32) -> &[Way] {
        &self.tables[&(target, obedience)].ways
    }

    /// Builds the table for robots to whom the guidance counts `obedience` times.
    pub fn prepare(&mut self, target: Cell, obedience: u32, ground: &[Ground]) {
        let Self { grid, guidance, crossing, tables } = self;
        let cost = |to: Cell, from: Cell| {
            let crossing = if to == target || ground[to] == Ground::Clear { 0 } else { *crossing };
            (ground[from] != Ground::Blocked).then(|| TICKS + crossing + obedience * guidance.weight(grid, from, to))
        };
        let build = || Table { ways: ways(grid, target, cost).into(), is_wanted: true };
        tables.entry((target, obedience)).or_insert_with(build).is_wanted = true;
    }
}
