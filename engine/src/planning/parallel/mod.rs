//! A planner for the fewest parallel steps, with numbers that several actions may change at once.
//!
//! A step is a set of actions that can be done in every order, and ends in the same state whichever is taken. The
//! planner tries one horizon after another. Each is a propositional formula for a clause-learning solver, which an
//! interval reasoner joins for the numbers.
//!
//! ```
//! use shelfway_engine::planning::parallel::{Condition, Effect, Task, solve};
//! use shelfway_engine::{Budget, Status};
//!
//! // Two bills, of 2 and 4, and 5 in the bank. Wages of 5 can be drawn.
//! let mut task = Task::default();
//! let balance = task.add_quantity(5);
//! task.add_action([], [Effect::Increase(balance, 5)]);
//! for amount in [2, 4] {
//!     let paid = task.add_fact(false);
//!     let covered = Condition::Within(balance, amount..=i64::MAX);
//!     task.add_action([covered], [Effect::Increase(balance, -amount), Effect::Add(paid)]);
//!     task.add_goal(Condition::Holds(paid));
//! }
//!
//! // All three in one step would overdraw the account if the wages came last.
//! let outcome = solve(&task, &Budget::default(), |_| ());
//! assert_eq!((outcome.status, outcome.plan.unwrap().len()), (Status::Optimal, 2));
//! ```

mod analysis;
mod check;
mod formula;
mod horizons;
mod interference;
mod interval;
mod mutex;
mod pruning;
mod reasoner;
mod resource;
mod task;
#[cfg(test)]
mod tests;
mod theory;

pub(crate) use check::Fault;
pub use check::Violation;
pub(crate) use horizons::{Parameters, search};
pub use task::{ActionId, Condition, Effect, Fact, Plan, Quantity, Task};
pub(crate) use task::{Literal, Subject};

use crate::{Budget, Outcome, Progress, search};

/// Finds a plan with the fewest steps, which are its cost.
///
/// The lower bound is one more than the longest horizon refuted. The run ends before its time if the next horizon's
/// formula would not fit in about a gigabyte. A task without a plan is called unsolvable only if reachability shows it.
pub fn solve(task: &Task, budget: &Budget, listener: impl Fn(Progress) + Sync) -> Outcome<Plan> {
    search::run(budget, &listener, |run| {
        if search(task, run, |plan| plan).is_some() {
            run.prove_exhausted("no sequence of actions reaches the goal");
        }
    })
}
