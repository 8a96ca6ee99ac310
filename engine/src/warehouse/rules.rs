//! Which rules apply to an instance.

use serde::{Deserialize, Serialize};

/// An asprilo problem domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Domain {
    /// Fill orders, counting units; one delivery per step
    A,
    /// Fill orders, ignoring quantities; one delivery per step
    B,
    /// As B, with any number of deliveries per step
    C,
    /// Moves only: end under a shelf of each ordered product
    M,
    /// Moves only: end on each destination
    Md,
}

impl Domain {
    /// Whether robots carry shelves to stations, as in A, B and C.
    pub fn delivers(self) -> bool {
        matches!(self, Self::A | Self::B | Self::C)
    }
}

/// Which robot must reach which goal in M and Md.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Assignment {
    /// Any robot may take any goal
    #[default]
    Free,
    /// Robot i takes order, destination or shelf i
    ById,
    /// Robots take the shelves that `assign` facts give them
    Given,
    /// Robot i takes shelf i, whatever the orders say
    ByShelf,
}

/// A domain and its variations: all that decides whether a plan is valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rules {
    /// The domain.
    pub domain: Domain,
    /// In M and Md, which robot takes which goal.
    pub assignment: Assignment,
    /// In A, B and C: end with every shelf put down on a storage node, and no robot or shelf on a station.
    pub park: bool,
    /// In C: lines are filled in the step in which the carried shelf reaches the station, with no action.
    pub implicit_deliveries: bool,
}

impl Rules {
    /// The plain rules of `domain`.
    pub fn new(domain: Domain) -> Self {
        Self { domain, assignment: Assignment::Free, park: false, implicit_deliveries: false }
    }

    /// The rules of `domain`, with robot i tied to goal i.
    pub(crate) fn by_id(domain: Domain) -> Self {
        Self { assignment: Assignment::ById, ..Self::new(domain) }
    }
}
