//! The constraints of the set cover: which stops a plan must make to fill the lines.

use itertools::Itertools;

use super::tours::{StopId, Tours};
use crate::warehouse::fulfilment::bounds::needs::Needs;

/// Every plan delivers at so many of these stops.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cover {
    pub stops: Vec<StopId>,
    pub times: usize,
}

/// For each good, the cuts and the fewest sources: of each station's demand, and of all stations' demand together.
pub(super) fn all(needs: &Needs, tours: &Tours) -> Vec<Cover> {
    let mut demands = vec![Vec::new(); needs.problem.goods.len()];
    for (station, details) in needs.stations.iter().enumerate() {
        details.demands.iter().for_each(|&(good, units)| demands[good].push((station, units)));
    }
    let mut covers = Vec::new();
    for (good, demands) in needs.problem.goods.iter().zip(&demands) {
        // The stations compete only if some shelf cannot serve them all.
        let is_scarce = good.sources.iter().any(|source| source.units < good.demand);
        for group in demands.chunks(1).chain((is_scarce && demands.len() > 1).then_some(&demands[..])) {
            let stops = |sources: Vec<usize>| {
                let pairs = sources.into_iter().cartesian_product(group);
                pairs.map(|(source, &(station, _))| tours.stop(good.sources[source].shelf, station)).collect()
            };
            let units = group.iter().map(|&(_, units)| units).sum();
            covers.extend(good.cuts(units).into_iter().map(|cut| Cover { stops: stops(cut), times: 1 }));
            let times = good.fewest_sources(units);
            if times > 1 && times < good.sources.len() {
                covers.push(Cover { stops: stops((0..good.sources.len()).collect()), times });
            }
        }
    }
    covers.sort_unstable();
    covers.dedup();
    covers
}
