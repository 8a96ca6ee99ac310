//! The multi-valued decision diagram: all cheapest paths of one agent.

use super::constraint::{Constraint, TimeRange};
use super::frontier::Frontier;
use super::layers::{Layers, Patch, contains};
use crate::grid::Square;

/// For each step, the squares that lie on a cheapest path, or on one as long that ends by waiting on its last square.
///
/// It is closed under prefixes: any path that keeps the constraints, however costly, and is inside the diagram at one
/// step has been inside it at all earlier steps. Rectangle reasoning relies on that.
pub struct Mdd {
    pub layers: Layers,
    /// The union of all layers.
    footprint: Vec<Patch>,
}

impl Mdd {
    pub fn new(layers: Layers, frontier: &mut Frontier) -> Self {
        let mut footprint = Vec::new();
        frontier.add(&layers.patches);
        frontier.drain(frontier.board.floor(), &mut footprint);
        Self { layers, footprint }
    }

    pub fn cost(&self) -> u32 {
        self.layers.last()
    }

    /// Where the agent can be at `step`, which may be after it has stopped.
    pub fn at(&self, step: u32) -> &[Patch] {
        self.layers.at(step.min(self.cost()))
    }

    /// Whether all paths are on `square` at `step`.
    pub fn forces(&self, square: Square, step: u32) -> bool {
        matches!(self.at(step), [only] if only.block == square.block() && only.mask == square.mask())
    }

    /// Whether some path is on `square` during `steps`.
    pub fn touches(&self, square: Square, steps: TimeRange) -> bool {
        let range = |step: u32| self.layers.range(step.min(self.cost()));
        contains(&self.footprint, square)
            && contains(&self.layers.patches[range(steps.first).start..range(steps.last).end], square)
    }

    /// True only if all paths keep `constraint`.
    pub fn implies(&self, constraint: Constraint) -> bool {
        match constraint {
            Constraint::Avoid(square, steps) => !self.touches(square, steps),
            Constraint::Visit(square, step) => self.forces(square, step),
            Constraint::StopBy(square, step) => self.cost() <= step && self.forces(square, step),
            Constraint::AvoidMove(..) | Constraint::NoStopBy(..) => false,
        }
    }

    /// With an ample charge for its four allocations, whose freeing is most of the cost of a small diagram.
    pub fn bytes(&self) -> usize {
        const ALLOCATIONS: usize = 512;
        ALLOCATIONS + self.layers.bytes() + self.footprint.capacity() * size_of::<Patch>()
    }
}
