//! Between a plan's moves and the positions that other tools list. Positions count from the floor's corner.

use crate::grid::{Floor, Offset, Point};
use crate::warehouse::{Action, Instance, Occurrence, Plan, RobotId, Step};

/// Turns positions into moves. Each robot's must come in the order of their steps.
pub(super) struct Moves<'a> {
    floor: &'a Floor,
    positions: Vec<Point>,
    occurrences: Vec<Occurrence>,
}

impl<'a> Moves<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let positions = instance.robots.iter().map(|robot| robot.at).collect();
        Self { floor: &instance.floor, positions, occurrences: Vec::new() }
    }

    /// Notes that `robot` is at `position` after `step`.
    #[inline]
    pub fn visit(&mut self, robot: RobotId, step: Step, position: Offset) {
        let (from, to) = (self.positions[robot], self.floor.origin() + position);
        if from != to {
            self.occurrences.push(Occurrence::new(step, robot, Action::Move(to - from)));
            // As in the replay, an agent never leaves the floor.
            self.positions[robot] = if self.floor.is_node(to) { to } else { from };
        }
    }

    pub fn into_plan(self) -> Plan {
        self.occurrences.into()
    }
}

/// For each robot, its positions from step 0 until its last move.
pub(super) fn paths(instance: &Instance, plan: &Plan) -> impl Iterator<Item = Vec<Offset>> {
    let mut moves = vec![Vec::new(); instance.robots.len()];
    for &Occurrence { step, robot, action } in plan.occurrences() {
        if let Action::Move(offset) = action {
            moves[robot].push((step, offset));
        }
    }
    let corner = instance.floor.origin();
    instance.robots.iter().zip(moves).map(move |(robot, moves)| {
        let (mut at, mut path) = (robot.at, Vec::new());
        for (step, offset) in moves {
            path.resize(step as usize, at - corner);
            at = at + offset;
        }
        path.push(at - corner);
        path
    })
}
