//! asprilo's `init` and `occurs` facts, in clingo's syntax.

mod contents;
mod facts;
mod graph;
mod ground;
mod instance;
mod lexer;
mod log;
mod operator;
mod plan;
mod rules;
mod statement;
mod term;
#[cfg(test)]
mod tests;
mod witness;
mod write;

pub(super) use contents::Contents;
pub(super) use facts::Program;
pub(super) use graph::read_graph;
pub(super) use log::is_program_or_log;
pub(super) use plan::read_plan;
pub(super) use witness::is_clingo_json;
pub(super) use write::as_written;
pub use write::{write_instance, write_instance_with_rules, write_plan};
