//! The value of an objective.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The cost of a plan, or a bound on it, exact to a thousandth.
///
/// Only times have fractions. A whole cost prints, and serialises, as an integer.
///
/// ```
/// use shelfway_engine::Cost;
///
/// assert_eq!(Cost::from(29_u32).to_string(), "29");
/// assert_eq!(Cost::from_thousandths(27_050).to_string(), "27.05");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(u64);

impl Cost {
    const UNIT: u64 = 1000;

    /// A cost of `thousandths` / 1000.
    pub const fn from_thousandths(thousandths: u64) -> Self {
        Self(thousandths)
    }

    /// The cost times 1000.
    pub const fn thousandths(self) -> u64 {
        self.0
    }

    /// The cost, rounded up to an integer.
    pub const fn whole(self) -> u64 {
        self.0.div_ceil(Self::UNIT)
    }

    /// The cost as a float, for ratios and plots.
    pub fn as_f64(self) -> f64 {
        self.0 as f64 / Self::UNIT as f64
    }
}

impl From<u64> for Cost {
    fn from(whole: u64) -> Self {
        Self(whole.saturating_mul(Self::UNIT))
    }
}

impl From<u32> for Cost {
    fn from(whole: u32) -> Self {
        u64::from(whole).into()
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_f64().fmt(f)
    }
}

impl Serialize for Cost {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % Self::UNIT {
            0 => serializer.serialize_u64(self.whole()),
            _ => serializer.serialize_f64(self.as_f64()),
        }
    }
}

impl<'de> Deserialize<'de> for Cost {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match f64::deserialize(deserializer)? {
            value if value >= 0.0 => Ok(Self((value * Self::UNIT as f64).round() as u64)),
            value => Err(serde::de::Error::custom(format!("the cost {value} is negative"))),
        }
    }
}
