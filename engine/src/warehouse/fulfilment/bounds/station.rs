//! The busiest station: it holds one shelf at a time, so its first arrival, its service and its changeovers take turns.
//!
//! The first to arrive can be any shelf that holds something wanted there, also one that is in no cut.

use super::needs::{Needs, Station};

pub(super) fn bound(needs: &Needs) -> u64 {
    let finish = |station: &Station| {
        let changeovers = (station.visits - 1) * needs.changeover(station);
        needs.first_arrival(&station.sources) + needs.service(station) + changeovers + needs.leaving()
    };
    needs.stations.iter().map(finish).max().unwrap_or(0)
}
