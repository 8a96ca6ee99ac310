//! What is worked out once for all horizons: which actions can matter when, and what excludes what.

use std::collections::VecDeque;
use std::ops::Range;

use super::interval::{INFINITY, Interval, Number, Side};
use super::mutex::Mutexes;
use super::task::{Action, Operator, Update};
use super::{ActionId, Fact, Literal, Quantity, Subject, Task};

/// A time that never comes.
pub(super) const NEVER: usize = usize::MAX / 4;

pub(super) struct Analysis<'t> {
    pub task: &'t Task,
    pub mutexes: Mutexes,
    /// The actions that can be done and can serve the goal.
    pub actions: Vec<ActionId>,
    /// For each literal, those of `actions` that set it.
    pub setters: Vec<Vec<ActionId>>,
    /// For each quantity, those of `actions` that test or change it.
    pub users: Vec<Vec<ActionId>>,
    pub earliest: Earliest,
    /// For each action, the fewest steps between it and the end if it is to serve the goal.
    pub lead: Vec<usize>,
    pub exclusions: Vec<Exclusion>,
    pub resources: Vec<Resource>,
}

/// Groups of actions, of which at most one may have actions in a step.
pub(super) type Exclusion = Vec<Vec<ActionId>>;

pub(super) struct Resource {
    pub quantity: Quantity,
    /// Each operator stands for actions that use up the same fact, so that a step has at most one of them. What is
    /// learnt about the operator then holds for them all.
    pub operators: Vec<(Operator, Vec<ActionId>)>,
    pub tally: Option<Tally>,
}

/// An invariant: the quantity is `base` plus the weights of the facts that are true, as a truck's load is the weight
/// of the crates in it. It explains a bound by the state alone, without the history that led there.
pub(super) struct Tally {
    pub base: Number,
    pub weights: Vec<(Fact, Number)>,
}

impl Analysis<'_> {
    /// No shorter horizon reaches all the goal's facts, even if no action hindered another.
    pub fn first_horizon(&self) -> usize {
        self.task.goal.needs.iter().map(|&literal| self.earliest.literals[literal]).max().unwrap_or(0)
    }

    /// The steps at which `action` can be done and still serve the goal.
    pub fn window(&self, action: ActionId, horizon: usize) -> Range<usize> {
        self.earliest.actions[action]..horizon.saturating_sub(self.lead[action])
    }

    pub fn index(&mut self) {
        self.setters = vec![Vec::new(); 2 * self.task.facts.len()];
        self.users = vec![Vec::new(); self.task.quantities.len()];
        for &id in &self.actions {
            let action = &self.task.actions[id];
            action.sets.iter().for_each(|&literal| self.setters[literal].push(id));
            action.operators.iter().for_each(|&(quantity, _)| self.users[quantity].push(id));
        }
    }

    /// Searches back from the goal, breadth first. An action serves a condition by setting or changing its subject.
    pub fn regress(&self) -> Vec<usize> {
        let mut lead = vec![NEVER; self.task.actions.len()];
        let (mut setters, mut users) = (self.setters.clone(), self.users.clone());
        let mut queue = VecDeque::from([(&self.task.goal, 0)]);
        while let Some((served, steps)) = queue.pop_front() {
            let mut servers: Vec<_> = served.needs.iter().flat_map(|&it| std::mem::take(&mut setters[it])).collect();
            for &(quantity, _) in served.operators.iter().filter(|(_, it)| it.condition != Interval::ALL) {
                let changes = |&user: &ActionId| self.update(user, quantity) != Update::NONE;
                servers.extend(std::mem::take(&mut users[quantity]).into_iter().filter(changes));
            }
            for server in servers {
                if lead[server] == NEVER {
                    lead[server] = steps;
                    queue.push_back((&self.task.actions[server], steps + 1));
                }
            }
        }
        lead
    }

    pub fn update(&self, action: ActionId, quantity: Quantity) -> Update {
        self.task.actions[action].operator(quantity).map_or(Update::NONE, |operator| operator.update)
    }
}

/// The relaxed planning graph: when things first become possible if nothing is ever undone.
#[derive(Default)]
pub(super) struct Earliest {
    pub literals: Vec<usize>,
    pub actions: Vec<usize>,
    /// For each quantity, an interval that it never leaves.
    pub ranges: Vec<Interval>,
}

impl Earliest {
    pub fn new(task: &Task, mut waiting: Vec<ActionId>, is_over: &impl Fn() -> bool) -> Option<Self> {
        let literals = Literal::all(2 * task.facts.len());
        let mut earliest = Self {
            literals: literals.map(|literal| if task.holds_initially(literal) { 0 } else { NEVER }).collect(),
            actions: vec![NEVER; task.actions.len()],
            ranges: task.quantities.iter().map(|&value| Interval::point(value)).collect(),
        };
        for step in (0..).take_while(|_| !is_over()) {
            let layer: Vec<_> =
                waiting.extract_if(.., |&mut it| earliest.unreached(&task.actions[it]).is_none()).collect();
            if layer.is_empty() {
                return Some(earliest);
            }
            for action in layer {
                earliest.actions[action] = step;
                earliest.apply(&task.actions[action], step);
            }
        }
        None
    }

    pub fn unreached(&self, action: &Action) -> Option<Subject> {
        if let Some(&literal) = action.needs.iter().find(|&&literal| self.literals[literal] == NEVER) {
            return Some(Subject::Literal(literal));
        }
        out_of_range(action, &self.ranges)
    }

    fn apply(&mut self, action: &Action, step: usize) {
        for &literal in &action.sets {
            self.literals[literal] = self.literals[literal].min(step + 1);
        }
        for (&(quantity, operator), side) in itertools::iproduct!(&action.operators, Side::BOTH) {
            // However often an increase is repeated, the last one starts within its condition.
            let furthest = match operator.update {
                Update::Assign(value) => side.of(value),
                Update::Add(amount) if side.of(amount) > 0 => INFINITY.min(operator.condition[side] + side.of(amount)),
                Update::Add(_) => continue,
            };
            self.ranges[quantity][side] = self.ranges[quantity][side].max(furthest);
        }
    }
}

/// A quantity on which `action` has a condition that lies outside its range.
pub(super) fn out_of_range(action: &Action, ranges: &[Interval]) -> Option<Subject> {
    let unmet = action.operators.iter().find(|&&(quantity, it)| !it.condition.overlaps(ranges[quantity]));
    unmet.map(|&(quantity, _)| Subject::Quantity(quantity, None))
}
