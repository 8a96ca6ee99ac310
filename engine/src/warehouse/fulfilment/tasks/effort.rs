//! How far one run of the annealing may stray from its first schedule.

use super::Schedule;
use crate::search::Cooling;
use crate::warehouse::fulfilment::{Context, Parameters};

/// Each of these is a course over the run. Costs are in steps of one robot.
#[derive(Clone, Copy)]
pub(in crate::warehouse::fulfilment) struct Effort {
    pub(super) cooling: Cooling,
    /// What a step of [`Schedule::prematurity`] costs.
    pub(super) penalties: Cooling,
    /// The detour that a trip without a berth is charged at first. None if the router cannot look for a berth.
    first_unplanned_detour: Option<f64>,
}

impl Effort {
    /// For a first plan.
    pub fn quick(parameters: &Parameters) -> Self {
        Self::new(parameters, Cooling::Geometric(1.0, 0.3), parameters.last_penalty / 2.0, 12.0)
    }

    pub fn thorough(parameters: &Parameters) -> Self {
        Self::new(parameters, Cooling::Geometric(parameters.heat, parameters.chill), parameters.first_penalty, 6.0)
    }

    /// For the rest of a schedule from which the routes have drifted.
    pub fn correction(parameters: &Parameters) -> Self {
        let cooling = Cooling::Geometric(parameters.correction_heat, parameters.chill);
        Self::new(parameters, cooling, parameters.last_penalty / 2.0, 20.0)
    }

    fn new(parameters: &Parameters, cooling: Cooling, first_penalty: f64, first_unplanned_detour: f64) -> Self {
        let penalties = Cooling::Geometric(first_penalty, parameters.last_penalty);
        Self { cooling, penalties, first_unplanned_detour: Some(first_unplanned_detour) }
    }

    /// The same for a router that needs a berth for every trip.
    pub fn with_certain_berths(self) -> Self {
        Self { first_unplanned_detour: None, ..self }
    }

    /// The detour that a trip without a berth is charged. It rises until few are without.
    pub(super) fn unplanned_detours(self, context: Context) -> Cooling {
        let longest = f64::from(Schedule::longest_detour(context));
        match self.first_unplanned_detour {
            Some(first) => Cooling::Geometric(first, context.parameters.unplanned_detour),
            None => Cooling::Geometric(longest / 2.0, longest),
        }
    }
}
