//! Finds what is wrong with the paths in a window.

use super::Window;
use super::congestion::Resource;
use super::jobs::{Event, Parking};
use crate::grid::Cell;
use crate::spacetime::a_star::State;
use crate::warehouse::RobotId;

/// What is wrong with one step of a robot.
#[derive(Clone, Copy)]
pub(super) enum Collision {
    /// Another robot is on its cell.
    Vertex(Resource),
    /// Another robot comes the other way.
    Edge(Resource),
    /// It has a load, and a shelf is parked on its cell.
    Shelf(Resource, Parking),
    /// It lifts a shelf that another robot has yet to put down.
    Precedence { lift: Event, putdown: Event },
}

impl Window<'_> {
    /// What is wrong with the robot's step at `depth`.
    #[inline]
    pub(super) fn collision(&self, robot: RobotId, depth: usize) -> Option<Collision> {
        let (before, State { cell, stage }) = (self.paths[robot][depth - 1], self.paths[robot][depth]);
        let place = Resource::presence(cell, self.time(depth));
        if self.congestion.get(place).count > 1 {
            return Some(Collision::Vertex(place));
        }
        if let Some(edge) = self.edge(robot, depth).filter(|&edge| self.congestion.get(edge).count > 0) {
            return Some(Collision::Edge(edge));
        }
        let (itinerary, lift) = (&self.jobs.itineraries[robot], (robot, before.stage));
        if !itinerary.is_loaded(stage) {
            return None;
        }
        if !itinerary.is_loaded(before.stage)
            && let Some(putdown) = self.jobs.predecessor(cell, lift)
            && !self.has_happened(putdown, depth - 1)
        {
            return Some(Collision::Precedence { lift, putdown });
        }
        let parking = self.jobs.parked(cell, |event| self.has_happened(event, depth))?;
        Some(Collision::Shelf(Resource::presence_with_load(cell, place.time), parking))
    }

    /// The robot's move at `depth`, if it moves.
    #[inline]
    fn edge(&self, robot: RobotId, depth: usize) -> Option<Resource> {
        let (from, to) = (self.paths[robot][depth - 1].cell, self.paths[robot][depth].cell);
        (from != to).then(|| Resource::edge(&self.context.problem.grid, from, to, self.time(depth)))
    }

    /// Whether anything is wrong with the robot's steps after the depth `kept`.
    pub(super) fn collides(&self, robot: RobotId, kept: usize) -> bool {
        (kept + 1..=self.length()).any(|depth| self.collision(robot, depth).is_some())
    }

    /// Adds the robots that `robot` may have harmed by leaving its `former` path after the depth `kept`.
    pub(super) fn suspects(&self, robot: RobotId, kept: usize, former: &[State], suspects: &mut Vec<RobotId>) {
        let (path, stages) = (&self.paths[robot], &self.jobs.itineraries[robot].stages);
        for depth in (kept + 1..=self.length()).rev() {
            self.others_on(path[depth].cell, depth, robot, suspects);
            suspects.extend(self.edge(robot, depth).and_then(|edge| self.congestion.get(edge).only()));
            // A shelf that is lifted or put down at another time concerns all who come to its cell.
            let (new, old) = (path[depth].stage as usize, former[depth].stage as usize);
            let shifted = stages.iter().take(new.max(old)).skip(new.min(old));
            for stage in shifted.filter(|stage| !stage.goal.is_visit()) {
                self.others_on(stage.goal.cell, depth, robot, suspects);
            }
        }
    }

    /// Adds the robots other than `robot` that are on `cell` at `depth`.
    pub(super) fn others_on(&self, cell: Cell, depth: usize, robot: RobotId, others: &mut Vec<RobotId>) {
        let mut rivals = self.congestion.get(Resource::presence(cell, self.time(depth)));
        if self.paths[robot][depth].cell == cell {
            rivals = rivals.without(robot);
        }
        if rivals.count <= 1 {
            others.extend(rivals.only());
        } else {
            let robots = self.context.problem.robot_ids();
            others.extend(robots.filter(|&other| other != robot && self.paths[other][depth].cell == cell));
        }
    }
}
