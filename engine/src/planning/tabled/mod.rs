//! Tabled search: optimal planning over states that a [`Model`] designs, after Zhou, Barták and Dovier's "Planning as
//! Tabled Logic Programming".
//!
//! A model says which states are final and which actions lead on. [`solve`] keeps every state it works on in a table,
//! so that it expands a state again only with more resource than before. States of varying size are made of [`Parts`],
//! which they share.
//!
//! ```
//! use shelfway_engine::planning::tabled::{Model, Options, Successors, solve};
//! use shelfway_engine::{Budget, Status};
//!
//! /// Reach a number by doubling and by adding one.
//! struct Reach(u32);
//!
//! impl Model for Reach {
//!     type State = u32;
//!     type Action = &'static str;
//!
//!     fn is_final(&self, &number: &u32) -> bool {
//!         number == self.0
//!     }
//!
//!     fn actions(&self, &number: &u32, next: &mut Successors<Self>) {
//!         if 2 * number <= self.0 {
//!             next.add("double", 1, 2 * number);
//!         }
//!         next.add("add one", 1, number + 1);
//!     }
//!
//!     fn estimate(&self, &number: &u32) -> Option<u32> {
//!         (number <= self.0).then_some(u32::from(number < self.0))
//!     }
//! }
//!
//! let report = solve(&Reach(14), 3, &Options::default(), &Budget::default(), |_| ());
//! assert_eq!(report.outcome.status, Status::Optimal);
//! assert_eq!(report.outcome.plan.unwrap(), ["double", "add one", "double"]);
//! ```

mod best_first;
mod depth_first;
mod index;
mod model;
mod options;
mod parts;
mod run;
mod table;
#[cfg(test)]
mod tests;

pub use model::{Model, Successors};
pub use options::{Ending, Options, Report, Statistics, Strategy};
pub use parts::{Part, Parts};

use crate::search::{self, Search};
use crate::{Budget, Progress};
use depth_first::DepthFirst;
use run::Run;

/// Searches for a plan from `start`, on one thread. `listener` hears of each better plan and each proven bound.
pub fn solve<M: Model>(
    model: &M,
    start: M::State,
    options: &Options,
    budget: &Budget,
    listener: impl Fn(Progress) + Sync,
) -> Report<M::Action> {
    let mut summary = (Ending::Finished, Statistics::default());
    let outcome = search::run(budget, &listener, |search| {
        summary = solve_within(model, start, options, search, &|actions| actions);
    });
    Report { outcome, ending: summary.0, statistics: summary.1 }
}

/// Searches as one solver of a larger run: only for plans that beat its incumbent, which it thereby may prove optimal.
///
/// `convert` turns a sequence of actions into the run's kind of plan, of the same cost.
pub(crate) fn solve_within<M: Model, P: Send>(
    model: &M,
    start: M::State,
    options: &Options,
    search: Search<P>,
    convert: &dyn Fn(Vec<M::Action>) -> P,
) -> (Ending, Statistics) {
    search.stage("tabled", |search| {
        let mut run = Run::new(model, options, search, convert);
        let result = match options.strategy {
            Strategy::ResourceBounded => DepthFirst::new(&mut run, start).first_plan(),
            Strategy::BranchAndBound => DepthFirst::new(&mut run, start).branch_and_bound(),
            Strategy::DepthUnbounded if options.tabling => best_first::search(&mut run, start),
            Strategy::DepthUnbounded | Strategy::IterativeDeepening => DepthFirst::new(&mut run, start).deepen(),
        };
        run.finish(result)
    })
}
