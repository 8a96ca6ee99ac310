//! Shelfway's own JSON for grid instances and plans. Each file names its format and its version.

mod header;
mod instance;
mod plan;

pub(super) use self::header::{INSTANCE, PLAN, format_of, is_object, parse};
pub(super) use self::instance::read_instance;
pub use self::instance::write_instance;
pub(super) use self::plan::read_plan;
pub use self::plan::write_plan;
