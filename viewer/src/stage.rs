//! A problem of either kind, with or without a plan. A stage never changes: solving and editing make new ones.

use std::sync::Arc;

use anyhow::Result;
use shelfway_engine::warehouse::Rules;
use shelfway_engine::{Budget, Outcome, Progress};

use crate::depots::Depots;
use crate::scene::Scene;
use crate::solver::Form;
use crate::warehouse::Warehouse;

#[allow(clippy::large_enum_variant, reason = "a stage lives in an `Arc`")]
pub enum Stage {
    Warehouse(Warehouse),
    Depots(Depots),
}

impl Stage {
    pub fn scene(&self) -> &dyn Scene {
        match self {
            Self::Warehouse(warehouse) => warehouse,
            Self::Depots(depots) => depots,
        }
    }

    pub fn warehouse(&self) -> Option<&Warehouse> {
        match self {
            Self::Warehouse(warehouse) => Some(warehouse),
            Self::Depots(_) => None,
        }
    }

    pub fn rules(&self) -> Option<Rules> {
        self.warehouse().map(|warehouse| warehouse.rules)
    }

    pub fn depots(&self) -> Option<&Depots> {
        match self {
            Self::Warehouse(_) => None,
            Self::Depots(depots) => Some(depots),
        }
    }

    /// Whether no edit lies between the two, whatever their plans and rules.
    pub fn has_problem_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Warehouse(one), Self::Warehouse(other)) => Arc::ptr_eq(&one.instance, &other.instance),
            (Self::Depots(one), Self::Depots(other)) => Arc::ptr_eq(&one.problem, &other.problem),
            _ => false,
        }
    }

    /// Runs the engine. The outcome's plan is this stage with the new plan.
    pub fn solve(&self, form: &Form, budget: &Budget, listener: impl Fn(Progress) + Sync) -> Result<Outcome<Self>> {
        Ok(match self {
            Self::Warehouse(warehouse) => warehouse.solve(&form.warehouse, budget, listener)?.map(Self::Warehouse),
            Self::Depots(depots) => depots.solve(&form.depots, budget, listener)?.map(Self::Depots),
        })
    }
}
