//! From a task to its [`Analysis`]: the actions that cannot matter are dropped.

use super::analysis::{Analysis, Earliest, NEVER, Resource, Tally, out_of_range};
use super::interval::Interval;
use super::mutex::Mutexes;
use super::{ActionId, Quantity, Subject, Task, interference};

/// Why there is nothing to search.
pub(super) enum Halt {
    OutOfTime,
    /// These parts of the goal never hold together.
    Unreachable(Vec<Subject>),
}

/// Finds the mutexes, unless there are more than `mutex_facts` facts, and prunes until nothing changes.
pub(super) fn analyse<'t>(
    task: &'t Task,
    mutex_facts: usize,
    is_over: &impl Fn() -> bool,
) -> Result<Analysis<'t>, Halt> {
    let mutexes = Mutexes::find(task, mutex_facts, is_over).ok_or(Halt::OutOfTime)?;
    let mut actions: Vec<_> = ActionId::all(task.actions.len()).collect();
    actions.retain(|&action| mutexes.among(&task.actions[action].needs).is_none());
    let (setters, users, earliest, lead, exclusions, resources) = Default::default();
    let mut analysis = Analysis { task, mutexes, actions, setters, users, earliest, lead, exclusions, resources };
    analysis.prune(is_over)?;
    while analysis.prune_by_tallies()? {
        analysis.prune(is_over)?;
    }
    analysis.exclusions = interference::exclusions(&analysis, is_over).ok_or(Halt::OutOfTime)?;
    Ok(analysis)
}

impl Analysis<'_> {
    /// Keeps the actions that are reachable from the start and relevant to the goal, and describes what they use.
    fn prune(&mut self, is_over: &impl Fn() -> bool) -> Result<(), Halt> {
        let task = self.task;
        self.earliest = Earliest::new(task, self.actions.clone(), is_over).ok_or(Halt::OutOfTime)?;
        if let Some(subject) = self.earliest.unreached(&task.goal) {
            return Err(Halt::Unreachable(vec![subject]));
        } else if let Some((a, b)) = self.mutexes.among(&task.goal.needs) {
            return Err(Halt::Unreachable(vec![Subject::Literal(a), Subject::Literal(b)]));
        }
        self.actions.retain(|&action| self.earliest.actions[action] < NEVER);
        self.index();
        self.lead = self.regress();
        self.actions.retain(|&action| self.lead[action] < NEVER);
        self.index();
        let quantities = Quantity::all(task.quantities.len()).take_while(|_| !is_over());
        self.resources = quantities.filter_map(|quantity| Resource::new(self, quantity)).collect();
        if is_over() { Err(Halt::OutOfTime) } else { Ok(()) }
    }

    /// Drops the actions whose conditions no tally can meet, like loading what is too heavy for an empty truck.
    /// Returns whether there were any.
    fn prune_by_tallies(&mut self) -> Result<bool, Halt> {
        let mut ranges = vec![Interval::ALL; self.task.quantities.len()];
        for resource in &self.resources {
            ranges[resource.quantity] = resource.tally.as_ref().map_or(Interval::ALL, Tally::range);
        }
        if let Some(subject) = out_of_range(&self.task.goal, &ranges) {
            return Err(Halt::Unreachable(vec![subject]));
        }
        let before = self.actions.len();
        self.actions.retain(|&action| out_of_range(&self.task.actions[action], &ranges).is_none());
        Ok(self.actions.len() < before)
    }
}
