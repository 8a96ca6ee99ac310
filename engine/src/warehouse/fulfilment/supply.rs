//! The supply of one product, and what it implies about the shelves that must be used.

use crate::id::id;
use crate::warehouse::ShelfId;

id! {
    /// A position in a problem's order lines.
    pub(super) LineId
}

/// A shelf's stock of a good, capped at the whole demand.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub shelf: ShelfId,
    pub units: u64,
}

/// One product within one connected part of the floor.
#[derive(Clone, Debug, Default)]
pub(super) struct Good {
    pub sources: Vec<Source>,
    pub lines: Vec<LineId>,
    pub demand: u64,
}

impl Good {
    /// With more sources than this, their subsets are not enumerated.
    const FEW_SOURCES: usize = 7;

    pub fn stock(&self) -> u64 {
        self.sources.iter().fold(0, |sum, source| sum.saturating_add(source.units))
    }

    /// The least number of sources that hold `units` together.
    pub fn fewest_sources(&self, units: u64) -> usize {
        if self.sources.iter().any(|source| source.units >= units) {
            return 1;
        }
        let mut stocks: Vec<_> = self.sources.iter().map(|source| source.units).collect();
        stocks.sort_unstable();
        let mut missing = units;
        let needed = |&&stock: &&u64| {
            let needed = missing > 0;
            missing = missing.saturating_sub(stock);
            needed
        };
        stocks.iter().rev().take_while(needed).count()
    }

    /// Sets of sources, by position, without which the others hold less than `units`: each must be drawn from.
    ///
    /// A source that is in none of them can be done without, but a plan may well use it.
    pub fn cuts(&self, units: u64) -> Vec<Vec<usize>> {
        let spare = self.stock().saturating_sub(units);
        let all = 0..self.sources.len();
        if all.len() > Self::FEW_SOURCES {
            let forced = all.clone().filter(|&source| self.sources[source].units > spare).map(|source| vec![source]);
            return forced.chain([all.collect()]).collect();
        }
        let members = |set: u32| all.clone().filter(move |source| set >> source & 1 == 1);
        let is_minimal_cut = |&set: &u32| {
            let stocks = members(set).map(|source| self.sources[source].units);
            let held: u64 = stocks.clone().sum();
            held > spare && stocks.min().is_some_and(|least| held - least <= spare)
        };
        (1..1 << all.len()).filter(is_minimal_cut).map(|set| members(set).collect()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn good(stocks: &[u64]) -> Good {
        let sources = ShelfId::enumerate(stocks).map(|(shelf, &units)| Source { shelf, units }).collect();
        Good { sources, ..Good::default() }
    }

    #[test]
    fn counts_the_fullest_shelves_first() {
        assert_eq!([4, 5, 6, 7].map(|units| good(&[1, 4, 2]).fewest_sources(units)), [1, 2, 2, 3]);
    }

    #[test]
    fn cuts_are_the_minimal_sets_that_cannot_be_spared() {
        assert_eq!(good(&[1, 4, 2]).cuts(5), [vec![1], vec![0, 2]]);
        assert_eq!(good(&[1, 4, 2]).cuts(1), [vec![0, 1, 2]]);
    }
}
