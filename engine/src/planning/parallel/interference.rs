//! Which actions cannot share a step, whatever the numbers are.
//!
//! Most such pairs need no clause, because they need, or leave behind, literals that exclude each other.

use itertools::{Itertools, iproduct};

use super::analysis::{Analysis, Exclusion};
use super::task::{Action, Update};
use super::{ActionId, Literal, Quantity};

/// Once this many pairs have been examined, exclusions are kept without asking whether they are implied.
const MOST_PAIRS: usize = 4_000_000;

/// `None` if time ran out.
pub(super) fn exclusions(analysis: &Analysis, is_over: &impl Fn() -> bool) -> Option<Vec<Exclusion>> {
    let task = analysis.task;
    let mut needers = vec![Vec::new(); analysis.setters.len()];
    for &action in &analysis.actions {
        task.actions[action].needs.iter().for_each(|&literal| needers[literal].push(action));
    }
    let over_facts =
        Literal::enumerate(&needers).map(|(literal, them)| (analysis.setters[!literal].clone(), them.clone()));
    let over_numbers = Quantity::all(task.quantities.len()).flat_map(|quantity| assignments(analysis, quantity));
    let (mut exclusions, mut examined) = (Vec::new(), 0);
    for (culprits, victims) in over_facts.chain(over_numbers).filter(|(_, victims)| !victims.is_empty()) {
        let is_implied = |&a: &ActionId| {
            examined += victims.len();
            examined <= MOST_PAIRS && !is_over() && victims.iter().all(|&b| a == b || are_mutex(analysis, a, b))
        };
        if !culprits.iter().all(is_implied) {
            exclusions.push(groups(&culprits, &victims));
        }
        if is_over() {
            return None;
        }
    }
    Some(exclusions)
}

/// For each value assigned to `quantity`: the actions that assign it, and those that it would disable or overwrite.
fn assignments(analysis: &Analysis, quantity: Quantity) -> impl Iterator<Item = (Vec<ActionId>, Vec<ActionId>)> {
    let users = &analysis.users[quantity];
    let values = users.iter().filter_map(move |&user| analysis.update(user, quantity).assigned()).unique();
    values.map(move |value| {
        let assigns = |&user: &ActionId| analysis.update(user, quantity) == Update::Assign(value);
        let suffers = |user: &ActionId| {
            let operator = analysis.task.actions[*user].operator(quantity);
            operator.is_some_and(|it| !it.condition.contains(value) || (it.update != Update::NONE && !assigns(user)))
        };
        (users.iter().copied().filter(assigns).collect(), users.iter().copied().filter(suffers).collect())
    })
}

/// Keeps each culprit from each victim but itself. Both lists are sorted.
fn groups(culprits: &[ActionId], victims: &[ActionId]) -> Exclusion {
    let (both, only_culprits): (Vec<_>, _) = culprits.iter().partition(|it| victims.binary_search(it).is_ok());
    let only_victims = victims.iter().copied().filter(|it| culprits.binary_search(it).is_err()).collect();
    both.into_iter().map(|action| vec![action]).chain([only_culprits, only_victims]).collect()
}

/// Whether the formula keeps two actions apart through the facts before or after their step.
fn are_mutex(analysis: &Analysis, a: ActionId, b: ActionId) -> bool {
    let (a, b) = (&analysis.task.actions[a], &analysis.task.actions[b]);
    let exclude = |(a, b)| analysis.mutexes.exclude(a, b);
    iproduct!(a.needs.iter().copied(), b.needs.iter().copied()).any(exclude)
        || iproduct!(after(a), after(b)).any(exclude)
}

/// What holds after any step with `action` in it: its effects, and the conditions that it does not undo.
pub(super) fn after(action: &Action) -> impl Iterator<Item = Literal> + Clone {
    action.sets.iter().chain(action.needs.iter().filter(|&&literal| !action.sets.contains(&!literal))).copied()
}
