//! The YAML instances and schedules of libMultiRobotPlanning and its relatives.

mod instance;
mod schedule;
mod syntax;

pub(super) use instance::read_instance;
pub use instance::write_instance;
pub use schedule::write_plan;
pub(super) use schedule::{agents_in_plan, read_plan};
pub(super) use syntax::has_key;
