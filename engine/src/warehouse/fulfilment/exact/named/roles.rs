//! Robots are numbered by the first pair that they serve, not by where they start.
//!
//! Every plan has such a numbering. With it, what the solver learns about the end of a plan holds whichever robot has
//! taken which role.

use itertools::Itertools;

use super::rules::Layer;
use crate::search::sat::Lit;
use crate::warehouse::fulfilment::exact::formula::Formula;

/// By pair, and then by role, whether that robot serves the pair.
pub(super) struct Roles(Vec<Vec<Lit>>);

impl Roles {
    /// Each pair that is `used` has one robot, and a role serves only after the one before it has (value precedence).
    pub fn new(formula: &mut Formula, robots: usize, used: &[Lit]) -> Self {
        let mut pairs = Vec::<Vec<Lit>>::new();
        for &used in used {
            let servers = (0..robots).map(|_| formula.variable(true)).collect_vec();
            formula.partition(used, &servers);
            for (before, &server) in servers.iter().skip(1).enumerate() {
                formula.implies([server], pairs.iter().map(|earlier| earlier[before]));
            }
            pairs.push(servers);
        }
        Self(pairs)
    }

    /// By role, whether it serves `pair`.
    pub fn servers(&self, pair: usize) -> &[Lit] {
        &self.0[pair]
    }

    pub fn extend(&self, formula: &mut Formula, layer: &Layer) {
        for (role, robot) in layer.robots.iter().enumerate() {
            robot.serves.iter().zip(&self.0).for_each(|(&serves, servers)| formula.implies([serves], [servers[role]]));
        }
    }
}
