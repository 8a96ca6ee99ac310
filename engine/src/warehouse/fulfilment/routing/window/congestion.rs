//! Which robots use each cell and edge at each step of the window. Unlike reservations, these may overlap.

use crate::grid::{Cell, Grid};
use crate::warehouse::{RobotId, Step};

/// What robots compete for at one cell and step: the move away to each neighbour, and these two.
const PRESENCE: usize = 4;
const PRESENCE_WITH_LOAD: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Resource {
    pub cell: Cell,
    pub time: Step,
    pub kind: usize,
}

impl Resource {
    #[inline]
    pub fn presence(cell: Cell, time: Step) -> Self {
        Self { cell, time, kind: PRESENCE }
    }

    #[inline]
    pub fn presence_with_load(cell: Cell, time: Step) -> Self {
        Self { cell, time, kind: PRESENCE_WITH_LOAD }
    }

    /// The move between two neighbours that ends at `time`.
    #[inline]
    pub fn edge(grid: &Grid, from: Cell, to: Cell, time: Step) -> Self {
        let kind = grid.padded_neighbours(from).iter().position(|&cell| cell == to).expect("neighbours");
        Self { cell: from, time, kind }
    }
}

/// The robots that whoever takes a resource collides with.
#[derive(Clone, Copy, Default)]
pub(super) struct Rivals {
    /// A constraint adds [`Rivals::FORBIDDEN`].
    pub count: u16,
    /// The exclusive or of their numbers, which names a single one.
    names: u16,
}

impl Rivals {
    pub const FORBIDDEN: u16 = 1 << 15;

    #[inline]
    pub fn only(self) -> Option<RobotId> {
        (self.count == 1).then(|| RobotId::new(self.names.into()))
    }

    /// The others, if `robot` is among them.
    #[inline]
    pub fn without(self, robot: RobotId) -> Self {
        Self { count: self.count - 1, names: self.names ^ robot.index() as u16 }
    }
}

/// A ring of steps for each kind and cell. A search stays among few cells, so the steps of one lie together.
#[derive(Clone)]
pub(super) struct Congestion {
    rivals: Box<[Rivals]>,
    cells: usize,
    /// A power of two.
    ring: usize,
}

impl Congestion {
    pub const MOST_ROBOTS: usize = Rivals::FORBIDDEN as usize;
    const KINDS: usize = PRESENCE_WITH_LOAD + 1;

    pub fn bytes(cells: usize, steps: usize) -> usize {
        Self::KINDS * cells * steps.next_power_of_two() * size_of::<Rivals>()
    }

    pub fn new(cells: usize, steps: usize) -> Self {
        let ring = steps.next_power_of_two();
        Self { rivals: vec![Rivals::default(); Self::KINDS * cells * ring].into(), cells, ring }
    }

    #[inline]
    fn index(&self, Resource { cell, time, kind }: Resource) -> usize {
        (kind * self.cells + cell.index()) * self.ring + (time as usize & (self.ring - 1))
    }

    #[inline]
    pub fn get(&self, resource: Resource) -> Rivals {
        self.rivals[self.index(resource)]
    }

    #[inline]
    pub fn get_mut(&mut self, resource: Resource) -> &mut Rivals {
        &mut self.rivals[self.index(resource)]
    }

    /// Adds a robot that is on `to` at `time`, having come `from` there or a neighbour, or with -1 removes it.
    #[inline]
    pub fn count(&mut self, grid: &Grid, robot: RobotId, (from, to): (Cell, Cell), time: Step, change: i16) {
        let mut count = |resource| {
            let rivals = self.get_mut(resource);
            rivals.count = rivals.count.wrapping_add_signed(change);
            rivals.names ^= robot.index() as u16;
        };
        count(Resource::presence(to, time));
        if from != to {
            count(Resource::edge(grid, to, from, time));
        }
    }
}
