//! Agents with a start and a goal, as all the path finding formats list them.

use rustc_hash::FxHashMap;

use super::source::Place;
use super::{Error, ErrorKind};
use crate::grid::{Floor, Point};
use crate::limits;
use crate::warehouse::{Destination, Instance, Name, Robot};

/// An instance of Md in the making, in which each destination is named as its robot.
pub(super) struct AgentList {
    pub instance: Instance,
    starts: FxHashMap<Point, Name>,
    goals: FxHashMap<Point, Name>,
}

impl AgentList {
    pub fn new(floor: Floor) -> Self {
        Self { instance: Instance::new(floor), starts: FxHashMap::default(), goals: FxHashMap::default() }
    }

    pub fn add(&mut self, name: Name, start: Point, goal: Option<Point>, place: Place) -> Result<(), Error> {
        if self.instance.robots.len() == limits::OBJECTS {
            return Err(place.error(ErrorKind::Limit, format!("too many agents: the limit is {}", limits::OBJECTS)));
        }
        for (what, at, taken) in [("start", Some(start), &mut self.starts), ("goal", goal, &mut self.goals)] {
            let Some(at) = at else { continue };
            ensure_free(&self.instance.floor, what, &name, at, place)?;
            if let Some(other) = taken.insert(at, name.clone()) {
                return Err(place.invalid(format!("agents {other} and {name} have the same {what}, {at}")));
            }
        }
        self.instance.destinations.extend(goal.map(|goal| Destination::new(name.clone(), goal)));
        self.instance.robots.push(Robot::new(name, start));
        Ok(())
    }
}

/// Refuses a start or goal, as `what` says, that is on no free cell.
pub(super) fn ensure_free(floor: &Floor, what: &str, agent: &Name, at: Point, place: Place) -> Result<(), Error> {
    if floor.is_node(at) {
        return Ok(());
    }
    let cause = match floor.slot(at) {
        Some(_) => "is blocked".to_owned(),
        None => format!("is outside the {}x{} map", floor.width(), floor.height()),
    };
    let hint = if floor.is_node(Point::new(at.y, at.x)) { "; are x (the column) and y swapped?" } else { "" };
    Err(place.invalid(format!("the {what} {at} of agent {agent} {cause}{hint}")))
}
