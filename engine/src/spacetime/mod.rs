//! Searches for one agent in space and time.

pub(crate) mod constrained;
pub(crate) mod tolled;
