//! Tunable numbers: each solver declares its own in one struct, and a run may override them by name.

use std::collections::BTreeMap;
use std::str::FromStr;

/// The description of a tunable number or switch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// The solver and the field, as in `lns.size`.
    pub name: &'static str,
    /// What it does.
    pub about: &'static str,
    /// Its value unless it is set.
    pub default: String,
    /// The values that it takes, in words.
    pub values: String,
    pub(crate) accepts: fn(&str) -> bool,
}

/// Values by full name, each accepted by its [`Parameter`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Overrides(pub BTreeMap<&'static str, String>);

impl Overrides {
    pub fn get<T: FromStr>(&self, name: &str) -> Option<T> {
        self.0.get(name)?.parse().ok()
    }
}

/// A solver's parameters, as declared by [`parameters!`].
pub(crate) trait Tunable {
    fn list() -> Vec<Parameter>;

    fn with(overrides: &Overrides) -> Self;
}

/// Declares a solver's parameters. Each has its documentation, its default and, unless it is a switch, its range.
///
/// A solver gets the struct from [`Search::parameters`](super::Search::parameters). Name it in `catalogue` too, so
/// that users can set it.
macro_rules! parameters {
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident in $prefix:literal {
            $($(#[doc = $about:literal])+ $field:ident: $type:ty = $default:expr $(=> $range:expr)?,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        $vis struct $name {
            $($(#[doc = $about])+ pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::search::Tunable for $name {
            fn list() -> Vec<$crate::search::Parameter> {
                vec![$($crate::search::Parameter {
                    name: concat!($prefix, ".", stringify!($field)),
                    about: concat!($($about),+).trim_ascii(),
                    default: Self::default().$field.to_string(),
                    values: $crate::search::parameters!(@values $type $(, $range)?),
                    accepts: |text| text.parse::<$type>().is_ok_and(|_value| true $(&& ($range).contains(&_value))?),
                },)*]
            }

            fn with(overrides: &$crate::search::Overrides) -> Self {
                Self { $($field: overrides.get(concat!($prefix, ".", stringify!($field))).unwrap_or($default),)* }
            }
        }
    };
    (@values $type:ty) => {
        "true or false".to_owned()
    };
    (@values $type:ty, $range:expr) => {{
        let range: std::ops::RangeInclusive<$type> = $range;
        let kind = if "0.5".parse::<$type>().is_ok() { "a number" } else { "a whole number" };
        format!("{kind} from {} to {}", range.start(), range.end())
    }};
}

pub(crate) use parameters;
