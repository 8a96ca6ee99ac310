//! Depth-unbounded search: the table holds the cheapest known way to every state, and is completed best first (A*).
//!
//! A dead end is tabled like any state and never explored again. A state is expanded twice only if the estimate is
//! inconsistent.
//!
//! Until a best plan is found, one of its states waits with its true cost, or was too dear to table. No estimate is too
//! high, so the least total that waits, or was cut, is a bound.

use std::collections::BTreeMap;
use std::iter;

use super::run::{INFINITE, Run};
use super::table::{StateId, Table};
use super::{Ending, Model, Successors};

/// Stands for the estimate of a state that has no plan, in less room than an `Option`.
const DEAD_END: u32 = u32::MAX;

/// The cheapest known way to a state.
struct Way {
    spent: u32,
    /// The start has the first id, and its parent means nothing.
    parent: StateId,
    estimate: u32,
}

/// The states that wait to be expanded: the least total first, then the least estimate, then the latest.
#[derive(Default)]
struct Frontier {
    buckets: BTreeMap<(u64, u32), Vec<StateId>>,
    len: usize,
}

impl Frontier {
    fn push(&mut self, id: StateId, way: &Way) {
        if way.estimate != DEAD_END {
            let total = u64::from(way.spent) + u64::from(way.estimate);
            self.buckets.entry((total, way.estimate)).or_default().push(id);
            self.len += 1;
        }
    }

    /// The next state, and the total with which it was pushed.
    fn pop(&mut self) -> Option<(StateId, u64)> {
        let mut bucket = self.buckets.first_entry()?;
        let (id, total) = (bucket.get_mut().pop()?, bucket.key().0);
        if bucket.get().is_empty() {
            bucket.remove();
        }
        self.len -= 1;
        Some((id, total))
    }

    /// About: vectors may be half empty, and so may the nodes of the tree.
    fn bytes(&self) -> usize {
        2 * (self.len * size_of::<StateId>() + self.buckets.len() * size_of::<((u64, u32), Vec<StateId>)>())
    }
}

pub(super) fn search<M: Model, P: Send>(run: &mut Run<M, P>, start: M::State) -> Result<(), Ending> {
    let (mut table, mut frontier, mut successors) = (Table::new(), Frontier::default(), Successors::new());
    let estimate = |run: &Run<M, P>, state: &_| run.estimate(state).map_or(DEAD_END, |cost| cost.min(DEAD_END - 1));
    let id = table.intern(&start, || Way { spent: 0, parent: StateId::default(), estimate: estimate(run, &start) });
    frontier.push(id, &table[id].value);
    // The least cost of a path that was too dear to table.
    let mut least_cut = INFINITE;

    while let Some((parent, total)) = frontier.pop() {
        let (state, spent) = (table[parent].state, table[parent].value.spent);
        if u64::from(spent) + u64::from(table[parent].value.estimate) < total {
            continue;
        }
        if total >= run.ceiling() {
            return run.conclude(total.min(least_cut));
        }
        run.prove(total);
        if run.model.is_final(&state) {
            run.offer(spent, || actions_to(parent, &table, run.model));
            return run.conclude(spent.into());
        }
        run.check(table.len(), table.bytes() + frontier.bytes())?;
        run.expand(&state, &mut successors);
        table.prefetch(successors.steps.iter().map(|step| &step.state));
        for step in &successors.steps {
            let Some(spent) = spent.checked_add(step.cost) else {
                least_cut = least_cut.min(u64::from(spent) + u64::from(step.cost));
                continue;
            };
            let known = table.len();
            let id = table.intern(&step.state, || Way { spent, parent, estimate: estimate(run, &step.state) });
            let way = &mut table[id].value;
            if id.index() == known || spent < way.spent {
                (way.spent, way.parent) = (spent, parent);
                frontier.push(id, way);
            }
        }
    }
    run.conclude(least_cut)
}

/// The table holds no actions, so they are found again: the cheapest from each state's parent to it.
fn actions_to<M: Model>(end: StateId, table: &Table<M::State, Way>, model: &M) -> Vec<M::Action> {
    let ids: Vec<_> = iter::successors(Some(end), |&id| (id.index() > 0).then(|| table[id].value.parent)).collect();
    let mut successors = Successors::new();
    let action = |pair: &[StateId]| {
        successors.generate(model, &table[pair[1]].state);
        let steps = successors.steps.iter().filter(|step| step.state == table[pair[0]].state);
        steps.min_by_key(|step| step.cost).expect("a model's actions depend on the state alone").action.clone()
    };
    ids.windows(2).rev().map(action).collect()
}
