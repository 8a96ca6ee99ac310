//! The tunable numbers of the fulfilment solvers.

use crate::search::parameters;

parameters! {
    /// The tunable numbers of the fulfilment solvers.
    pub(crate) struct Parameters in "fulfilment" {
        /// How often a schedule of many visits is corrected while it is routed.
        corrections: usize = 20 => 2..=1000,
    }
}
