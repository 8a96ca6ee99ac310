//! Late arrivals: the shelves that cannot be at a station before some step still have to take turns there.
//!
//! Some shelf of each cut must deliver, which none can before the nearest of them has arrived. Cuts without a shelf in
//! common need a shelf each. So from the earliest arrival among such cuts, there is a delivery for each and a
//! changeover between any two. For one cut, this is the time to fill the farthest line.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::needs::{Needs, Station};

pub(super) fn bound(needs: &Needs) -> u64 {
    last_delivery(needs) + needs.leaving()
}

/// No plan fills its last line before this step.
pub(super) fn last_delivery(needs: &Needs) -> u64 {
    needs.stations.iter().map(|station| finish(needs, station)).max().unwrap_or(0)
}

fn finish(needs: &Needs, station: &Station) -> u64 {
    let mut cuts: Vec<_> = station.cuts.iter().map(|cut| (needs.first_arrival(cut), cut)).collect();
    cuts.sort_by_key(|&(arrival, cut)| (Reverse(arrival), cut.len()));
    let (mut taken, mut queue, mut finish) = (FxHashSet::default(), 0, 0);
    for (arrival, cut) in cuts {
        if cut.iter().all(|haul| !taken.contains(&haul.shelf)) {
            taken.extend(cut.iter().map(|haul| haul.shelf));
            finish = finish.max(arrival + needs.delivery_time() + queue);
            queue += needs.changeover(station) + needs.delivery_time();
        }
    }
    finish
}
