//! asprilo's `init` and `occurs` facts, in clingo's syntax.

mod facts;
mod ground;
mod instance;
mod lexer;
mod log;
mod plan;
mod rules;
mod statement;
mod term;
mod write;

pub(super) use facts::Program;
pub(super) use instance::Declarations;
pub(super) use plan::add_occurrence;
pub(super) use write::as_written;
pub use write::{write_instance, write_instance_with_rules, write_plan};
