//! What can be proven without search: that no plan is cheaper than some cost.

mod makespan;
mod work;

pub(super) use work::WorkBound;

use super::task::{Measure, Task};
use crate::Cost;

pub(super) fn lower_bound(task: &Task) -> Cost {
    match task.measure {
        Measure::Makespan => {
            let bound = Cost::from_thousandths(makespan::bound(task) as u64);
            // Without durations, the makespan is a number of steps.
            if task.layout.problem.durations.is_some() { bound } else { bound.whole().into() }
        }
        Measure::Sum(rates) => WorkBound::new(&task.layout, rates).estimate(&task.start).into(),
    }
}
