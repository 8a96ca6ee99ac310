//! The quickest path for one freely moving agent among the reserved paths of others.

use crate::grid::{Cell, DistanceTable};
use crate::id::id;
use crate::search::Random;

id! {
    /// An agent, by its position among the starts.
    pub AgentId
}

/// From a start at step 0 to a cell where the agent may stay.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub start: Cell,
    /// Without one, the agent may end anywhere.
    pub target: Option<Cell>,
    pub distances: &'a DistanceTable<'a>,
    /// That of the start, by the table.
    pub distance: u32,
    /// The most steps that the path may take.
    pub limit: u32,
}

/// A table of reservations, and a search around them. All implementations find equally quick paths.
pub(crate) trait PathPlanner {
    /// Reserves `path`, and its last cell for ever. It must collide with no reserved path.
    fn reserve(&mut self, agent: AgentId, path: &[Cell]);

    /// Takes back the reservation of `path`.
    fn release(&mut self, path: &[Cell]);

    /// Reserves `cell` from `step` on, from which it must be free, for an agent that has no path yet.
    fn close(&mut self, agent: AgentId, cell: Cell, step: u32);

    /// Undoes [`PathPlanner::close`].
    fn open(&mut self, cell: Cell, step: u32);

    /// The agent that has reserved `cell` at `step`.
    fn occupant(&self, cell: Cell, step: u32) -> Option<AgentId>;

    /// The first step from which nobody has reserved `cell`, or `u32::MAX` if somebody ends there.
    fn free_from(&self, cell: Cell) -> u32;

    /// Writes a quickest path to `path`, if there is one.
    fn route(&mut self, query: Query, random: &mut Random, path: &mut Vec<Cell>) -> bool;

    /// No path for `query` ends before this step.
    fn earliest_end(&self, query: Query) -> u32 {
        query.target.map_or(0, |target| self.free_from(target)).max(query.distance)
    }
}
