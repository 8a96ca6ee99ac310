//! The MovingAI benchmark's maps and scenarios, and plans as `t:(x,y),(x,y),` lines.

mod map;
mod paths;
mod scenario;

pub(super) use map::read_map;
pub use map::write_map;
pub use paths::write_plan;
pub(super) use paths::{agents_in_plan, read_plan};
pub use scenario::write_scenario;
pub(super) use scenario::{map_name, read_scenario};
