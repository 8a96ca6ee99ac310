//! A plan in the making: carries that are decided one after another, but happen as early as they can.
//!
//! The shelves stand where the carries so far leave them. So a carry through free cells is always possible in the end,
//! and the reservations say how much earlier it is.

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use crate::grid::Cell;
use crate::spacetime::{FOREVER, Span, Stay, UndoableTable};
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{Action, Occurrence, Plan, RobotId, ShelfId, Step};

pub(super) type Stays = SmallVec<[Stay<RobotId>; 2]>;

/// How a robot's last carry ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hands {
    /// There was none.
    Empty,
    /// With a putdown, which is dropped if the robot's next carry takes the same shelf on.
    Lowered,
    Holding,
}

/// A robot after its last carry.
#[derive(Clone)]
pub(super) struct Standing {
    pub cell: Cell,
    pub time: Step,
    pub hands: Hands,
    /// The end of its last delivery or shift. What it did since only got a shelf out of the way.
    pub useful_until: Step,
    /// How it keeps out of the way from `time` on. This is planned anew whenever need be.
    pub retreat: Stays,
}

#[derive(Clone)]
enum Undo {
    Standing(RobotId, Standing),
    Shift { from: Cell, to: Cell },
}

/// A state to which a timetable can go back.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    table: usize,
    journal: usize,
    actions: usize,
    served: usize,
    last_delivery: Step,
}

#[derive(Clone)]
pub(super) struct Timetable {
    pub table: UndoableTable<RobotId>,
    pub robots: Vec<Standing>,
    /// By shelf.
    pub cells: Vec<Cell>,
    pub last_delivery: Step,
    /// By cell, the shelf that is parked or held there.
    shelves: Vec<Option<ShelfId>>,
    pub actions: Vec<Occurrence>,
    /// The last step of each visit.
    pub served: Vec<(ShelfId, Step)>,
    journal: Vec<Undo>,
}

impl Timetable {
    pub fn new(problem: &Problem) -> Self {
        let (mut table, mut shelves) = (UndoableTable::new(problem.grid.size()), vec![None; problem.grid.size()]);
        for (shelf, &cell) in ShelfId::enumerate(&problem.shelves) {
            shelves[cell] = Some(shelf);
            table.set_clearance(cell, Span::NEVER);
        }
        let mut robots = Vec::new();
        for (agent, pose) in RobotId::enumerate(&problem.robots) {
            let (cell, loaded) = (pose.cell, pose.load.is_some());
            let stay = Stay { cell, from: 0, to: if loaded { FOREVER - 1 } else { 0 }, agent, loaded };
            table.book(stay);
            table.set_resting(cell, (!loaded).then_some(agent));
            let hands = if loaded { Hands::Holding } else { Hands::Empty };
            robots.push(Standing { cell, time: 0, hands, useful_until: 0, retreat: smallvec![stay] });
        }
        let cells = problem.shelves.clone();
        Self {
            table,
            robots,
            cells,
            last_delivery: 0,
            shelves,
            actions: Vec::new(),
            served: Vec::new(),
            journal: Vec::new(),
        }
    }

    #[inline]
    pub fn shelf_on(&self, cell: Cell) -> Option<ShelfId> {
        self.shelves[cell]
    }

    #[inline]
    pub fn is_free(&self, cell: Cell) -> bool {
        self.shelves[cell].is_none()
    }

    /// The robot that holds a shelf on `cell`.
    pub fn holder(&self, cell: Cell) -> Option<RobotId> {
        self.table[cell].stays.last().filter(|stay| stay.to == FOREVER - 1).map(|stay| stay.agent)
    }

    /// The step from which `robot` has the shelf on `cell` in hand without a pickup, if it was the last to carry it.
    #[inline]
    pub fn keeps(&self, robot: RobotId, cell: Cell) -> Option<Step> {
        let standing = Some(&self.robots[robot]).filter(|standing| standing.cell == cell)?;
        match standing.hands {
            Hands::Empty => None,
            Hands::Lowered => (self.table[cell].clearance.until < standing.time).then(|| standing.time - 1),
            Hands::Holding => Some(standing.time),
        }
    }

    pub fn mark(&self) -> Mark {
        let (journal, actions) = (self.journal.len(), self.actions.len());
        Mark {
            table: self.table.mark(),
            journal,
            actions,
            served: self.served.len(),
            last_delivery: self.last_delivery,
        }
    }

    pub fn roll_back(&mut self, mark: Mark) {
        self.table.roll_back(mark.table);
        self.actions.truncate(mark.actions);
        self.served.truncate(mark.served);
        self.last_delivery = mark.last_delivery;
        while self.journal.len() > mark.journal {
            match self.journal.pop() {
                Some(Undo::Standing(robot, standing)) => self.robots[robot] = standing,
                Some(Undo::Shift { from, to }) => self.place(to, from),
                None => (),
            }
        }
    }

    /// Gives up the means to go back.
    pub fn commit(&mut self) {
        self.table.commit();
        self.journal.clear();
    }

    /// Notes how `robot` stands, before that is changed.
    pub fn remember(&mut self, robot: RobotId) {
        self.journal.push(Undo::Standing(robot, self.robots[robot].clone()));
    }

    /// Moves a shelf to a free cell.
    pub fn shift(&mut self, from: Cell, to: Cell) {
        self.place(from, to);
        self.journal.push(Undo::Shift { from, to });
    }

    fn place(&mut self, from: Cell, to: Cell) {
        let shelf = self.shelves[from].take().expect("a carry begins under a shelf");
        (self.shelves[to], self.cells[shelf]) = (Some(shelf), to);
    }

    /// All that was booked, up to the last step that the goal needs.
    pub fn plan(&self, problem: &Problem) -> Plan {
        let mut actions = self.actions.clone();
        for (robot, standing) in RobotId::enumerate(&self.robots) {
            if standing.hands == Hands::Lowered {
                actions.push(Occurrence::new(standing.time, robot, Action::Putdown));
            }
            actions.extend(moves(problem, &standing.retreat));
        }
        actions.into_iter().filter(|action| problem.rules.park || action.step <= self.last_delivery).collect()
    }

    /// By robot, the step of its last action, were all that was booked to happen.
    pub fn finishes(&self) -> impl Iterator<Item = Step> {
        self.robots.iter().map(|standing| standing.retreat.last().map_or(standing.time, |rest| rest.from))
    }
}

/// The moves between consecutive stays.
pub(super) fn moves(problem: &Problem, stays: &[Stay<RobotId>]) -> impl Iterator<Item = Occurrence> {
    let pairs = stays.iter().tuple_windows();
    pairs.map(|(from, to)| Occurrence::new(to.from, to.agent, problem.movement(from.cell, to.cell)))
}
