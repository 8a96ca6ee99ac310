//! Optimal routes for given jobs: one conflict tree over a window that holds the whole plan.

use super::cbs::{self, Target, Terms};
use super::course::Prices;
use super::hauls::{Hauls, TICKS};
use super::jobs::Jobs;
use super::{Rates, Scratch, Window};
use crate::grid::Guidance;
use crate::spacetime::a_star::Limits;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::routing::PartialPlan;
use crate::warehouse::{Plan, Step};

/// The best plan for the jobs of `partial` that ends by the `horizon`, or one within the run's suboptimality of it.
///
/// None if there is none, or if the path searches need more than so many `states` together.
pub(in crate::warehouse::fulfilment) fn route_optimally(
    context: Context,
    partial: &PartialPlan,
    horizon: Step,
    states: usize,
) -> Option<Plan> {
    let (window, depth) = solve(context, Jobs::new(context, partial.legs.jobs(), |_| false), horizon, states)?;
    Some(window.plan(&partial.visits, depth))
}

/// A window with such a plan for `jobs`, and the depth at which it ends.
pub(super) fn solve(context: Context, jobs: Jobs, horizon: Step, states: usize) -> Option<(Window, usize)> {
    let (grid, length) = (&context.problem.grid, horizon as usize + 1);
    // Tolls only break ties: one step has at most two for each robot, so those of a whole path stay below one step.
    let tick = (length * (2 * context.problem.robots.len() + 2)).div_ceil(TICKS as usize) as u64;
    let rates = Rates { tick, idle_tick: 0, impatience: 0.0, idle_obedience: 1 };
    let mut window = Window::new(context, jobs, length, rates, Hauls::new(grid, Guidance::new(grid, |_, _| 0), 0));
    window.extend(length);
    let terms = Terms {
        target: Target::Plan,
        factor: context.suboptimality,
        nodes: usize::MAX,
        prices: Prices { robot: 1, crowd: Some(1), shelf: Some(1), salt: 0 },
        limits: Limits { excess: rates.step() as u64 * (length as u64 + 1), states, greed: 0 },
    };
    let depth = cbs::search(&mut window, terms, &mut Scratch::default())?;
    Some((window, depth))
}
