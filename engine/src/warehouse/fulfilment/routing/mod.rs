//! How to do it without collisions: timed routes for an agenda, by prioritized planning or conflict-based search.

mod aisles;
mod berths;
mod cbs;
mod clearing;
mod dispatch;
mod finder;
mod legs;
mod loaded;
mod partial_plan;
mod polish;
mod route;
mod style;
mod timetable;

pub(super) use cbs::reroute_by_conflicts;
pub(super) use finder::Finder;
pub(super) use legs::{Legs, Place};
pub(super) use partial_plan::PartialPlan;
pub(super) use polish::polish;
pub(super) use style::Style;

use crate::spacetime;
use crate::warehouse::RobotId;

type Reservations = spacetime::UndoableTable<RobotId>;
type Stay = spacetime::Stay<RobotId>;

#[cfg(test)]
pub(super) use {Finder as Sipp, PartialPlan as Draft};
