//! End-to-end tests of the `engine` binary.

mod bench;
mod check;
mod convert;
mod fulfilment;
mod generate;
mod info;
mod inputs;
mod install;
mod output;
mod schedule;
mod solve;
mod steps;
mod support;
