//! Which shelves are wanted, and where.

use super::Parameters;
use crate::id::id;
use crate::search::Random;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::fulfilment::tasks::{Sourcing, Visit};
use crate::warehouse::{Action, ShelfId, Step};

id! {
    /// A position in [`Brief::tours`].
    pub(super) TourId
}

/// What stays the same throughout one search.
pub(super) struct Brief<'a> {
    pub context: Context<'a>,
    pub parameters: Parameters,
    /// The visits of each wanted shelf, by ascending shelf.
    pub tours: Vec<Vec<Visit>>,
}

impl<'a> Brief<'a> {
    /// Chooses the shelves, under weights that `noise`, from 0 to 1, perturbs. None if there is none, or no time.
    pub fn new(context: Context<'a>, noise: f64, changes_per_line: usize, random: &mut Random) -> Option<Self> {
        let mut sourcing = Sourcing::new(context, noise, random)?;
        sourcing.improve(changes_per_line, || context.is_over(), random);
        let tours: Vec<_> = sourcing.visits().chunk_by(|a, b| a.shelf == b.shelf).map(<[_]>::to_vec).collect();
        (!tours.is_empty()).then(|| Self { context, parameters: context.search.parameters(), tours })
    }

    /// The visits of `shelf`, if it has any.
    pub fn tour(&self, shelf: ShelfId) -> &[Visit] {
        self.tours.binary_search_by_key(&shelf, |tour| tour[0].shelf).map_or(&[], |index| &self.tours[index])
    }

    /// How likely a robot is to be needed again while so many tours are `left`, from 0 to 1.
    pub fn demand(&self, left: usize) -> f32 {
        let problem = self.context.problem;
        if problem.rules.park { 1.0 } else { (left as f32 / problem.robots.len() as f32).min(1.0) }
    }
}

/// The actions of a visit whose `last` step is given.
pub(super) fn deliveries(problem: &Problem, visit: &Visit, last: Step) -> impl Iterator<Item = (Step, Action)> {
    let actions = visit.deliveries.iter().filter_map(|&(line, units)| problem.delivery(line, units));
    // Where one step serves all lines, the steps run out before the deliveries do.
    (last + 1 - visit.duration..).map(move |step| step.min(last)).zip(actions)
}
