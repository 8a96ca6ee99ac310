//! The quickest path for one agent among the reserved paths of others, in two ways that find equally quick paths.

mod intervals;
#[cfg(test)]
mod tests;
mod wavefront;

pub(super) use intervals::SafeIntervals;
pub(super) use wavefront::Wavefront;

use super::{AgentId, Path};
use crate::grid::Cell;
use crate::search::Random;

/// A table of reservations, and a search around them.
pub(super) trait Router {
    /// Reserves `path`, and its last cell for ever. It must collide with no reserved path.
    fn reserve(&mut self, agent: AgentId, path: &[Cell]);

    /// Takes back the reservation of `path`.
    fn release(&mut self, path: &[Cell]);

    /// Reserves `cell` from `step` on, from which it must be free, for an agent that has no path yet.
    fn close(&mut self, agent: AgentId, cell: Cell, step: u32);

    /// Undoes [`Router::close`].
    fn open(&mut self, cell: Cell, step: u32);

    /// The agent that has reserved `cell` at `step`.
    fn occupant(&self, cell: Cell, step: u32) -> Option<AgentId>;

    /// The first step from which nobody has reserved `cell`, or `u32::MAX` if somebody ends there.
    fn free_from(&self, cell: Cell) -> u32;

    /// Writes to `path` a quickest way for `agent` to a cell where it may stay, if one takes at most `limit` steps.
    fn route(&mut self, agent: AgentId, limit: u32, random: &mut Random, path: &mut Path) -> bool;
}
