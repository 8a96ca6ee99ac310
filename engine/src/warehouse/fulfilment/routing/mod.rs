//! How to do it without collisions: timed routes for an agenda.
//!
//! A [`PartialPlan`] grows by prioritized planning, and can move any shelf out of the way. A [`window`] routes all robots
//! together, and so loses less time in traffic.

mod aisles;
mod berths;
mod claims;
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
pub(super) mod window;

pub(super) use finder::Finder;
pub(super) use partial_plan::PartialPlan;
pub(super) use polish::polish;
pub(super) use style::Style;

use crate::spacetime;
use crate::warehouse::RobotId;

type Reservations = spacetime::UndoableTable<RobotId>;
type Stay = spacetime::Stay<RobotId>;
