//! Instances as `init` and `assign` facts.

mod declarations;
mod resolve;

pub(super) use declarations::Declarations;
