//! Text in, text out, and nothing else.
//!
//! [`load`] reads every format, telling them apart by content. Each format's module has its writers.

pub mod asprilo;
mod atomic;
pub mod depots;
mod document;

mod error;
pub mod json;
mod kind;
mod load;
pub mod movingai;
mod named_plan;
pub mod pddl;
mod source;
#[cfg(test)]
mod tests;

pub use atomic::{file_to_replace, write_atomically};
pub use document::{Dialect, Document, LoadOptions, Loaded, WarehouseDocument};
pub use error::{Error, ErrorKind, Location};
pub use load::load;
pub use source::Source;
