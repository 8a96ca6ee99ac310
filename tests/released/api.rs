//! The public API of each release, as code that uses all of it. If this compiles, programs written for them still do.

#![allow(
    dead_code,
    deprecated,
    unused_variables,
    irrefutable_let_patterns,
    clippy::all,
    reason = "generated, and only compiled"
)]

use shelfway_engine as e;

include!("0.1.0/api.rs");
