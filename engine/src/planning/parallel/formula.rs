//! One horizon as a formula: a variable for each fact at each time, and for each action at each step.

use batsat::SolverOpts;
use itertools::Itertools;

use super::analysis::{Analysis, Resource};
use super::interference::after;
use super::interval::Interval;
use super::reasoner::Reasoner;
use super::theory::Numbers;
use super::{ActionId, Fact, Literal, Plan};
use crate::search::sat::{Formula, Lit};

/// What became of a horizon.
pub(super) enum Verdict {
    Plan(Plan),
    Refuted,
    Interrupted,
}

/// Roughly the bytes that the formula for `horizon` takes.
pub(super) fn footprint(analysis: &Analysis, horizon: usize) -> usize {
    const VARIABLE: usize = 200;
    const CLAUSE: usize = 50;
    let task = analysis.task;
    let per_action = |&id: &ActionId| {
        let action = &task.actions[id];
        let clauses = 2 * action.needs.len() + action.sets.len();
        analysis.window(id, horizon).len() * (VARIABLE * (1 + action.operators.len()) + CLAUSE * clauses)
    };
    let excluded: usize = analysis.exclusions.iter().flatten().map(Vec::len).sum();
    let per_step = (task.facts.len() + analysis.resources.len() + excluded + 1) * (VARIABLE + 3 * CLAUSE)
        + analysis.mutexes.pairs.len() * CLAUSE
        + task.actions.len() * size_of::<Lit>();
    analysis.actions.iter().map(per_action).sum::<usize>() + horizon * per_step
}

/// Looks for a plan of at most `horizon` steps, until `is_over`. A `seed` shuffles the first order of branching.
pub(super) fn decide(analysis: &Analysis, horizon: usize, seed: Option<u32>, is_over: &dyn Fn() -> bool) -> Verdict {
    let random_seed = f64::from(seed.unwrap_or(0) % (1 << 30)) + 1.0;
    let options = SolverOpts { random_seed, rnd_init_act: seed.is_some(), ..SolverOpts::default() };
    let formula = Formula::new(options, is_over);
    let mut encoding = Encoding { analysis, horizon, formula, facts: Vec::new(), actions: Vec::new() };
    match encoding.encode().and_then(|mut numbers| encoding.formula.solve_modulo(&mut numbers, &[])) {
        Some(true) => Verdict::Plan(encoding.plan()),
        Some(false) => Verdict::Refuted,
        None => Verdict::Interrupted,
    }
}

struct Encoding<'a> {
    analysis: &'a Analysis<'a>,
    horizon: usize,
    formula: Formula<&'a dyn Fn() -> bool>,
    /// By time and fact.
    facts: Vec<Vec<Lit>>,
    /// By step and action.
    actions: Vec<Vec<Lit>>,
}

impl Encoding<'_> {
    /// `None` if interrupted.
    fn encode(&mut self) -> Option<Numbers> {
        self.add_time();
        for step in 0..self.horizon {
            self.add_time();
            self.add_step(step)?;
        }
        for &literal in &self.analysis.task.goal.needs {
            self.formula.clause([self.holds(literal, self.horizon)]);
        }
        let (mut reasoner, mut labels) = (Reasoner::default(), Vec::new());
        for (resource, time) in self.analysis.resources.iter().cartesian_product(0..=self.horizon) {
            self.add_point(resource, time, &mut reasoner, &mut labels);
            self.poll()?;
        }
        Some(Numbers::new(reasoner, labels, !self.formula.never))
    }

    fn poll(&mut self) -> Option<()> {
        (!self.formula.interrupt()()).then_some(())
    }

    /// The facts of the next time, and their mutexes.
    fn add_time(&mut self) {
        let (analysis, time) = (self.analysis, self.facts.len());
        let can_be = |literal: Literal| {
            analysis.task.holds_initially(literal)
                || (analysis.earliest.literals[literal] <= time && !analysis.setters[literal].is_empty())
        };
        let variable = |fact| match [true, false].map(|value| can_be(Literal::of(fact, value))) {
            // The actions settle the facts, and plans are found sooner if the search branches on actions alone.
            [true, true] => self.formula.dependent_variable(),
            [value, _] => self.formula.never ^ value,
        };
        let facts: Vec<_> = Fact::all(analysis.task.facts.len()).map(variable).collect();
        analysis.mutexes.pairs.iter().for_each(|&(a, b)| self.formula.clause([!facts[a], !facts[b]]));
        self.facts.push(facts);
    }

    fn add_step(&mut self, step: usize) -> Option<()> {
        let (analysis, horizon) = (self.analysis, self.horizon);
        let mut actions = vec![self.formula.never; analysis.task.actions.len()];
        for &id in analysis.actions.iter().filter(|&&id| analysis.window(id, horizon).contains(&step)) {
            let (action, applied) = (&analysis.task.actions[id], self.formula.variable(true));
            action.needs.iter().for_each(|&literal| self.formula.clause([!applied, self.holds(literal, step)]));
            after(action).for_each(|literal| self.formula.clause([!applied, self.holds(literal, step + 1)]));
            actions[id] = applied;
            self.poll()?;
        }
        // Frame axioms: a literal becomes true only through an action that sets it.
        for (literal, setters) in Literal::enumerate(&analysis.setters) {
            let unchanged = [self.holds(literal, step), !self.holds(literal, step + 1)];
            self.formula.clause(setters.iter().map(|&setter| actions[setter]).chain(unchanged));
        }
        for groups in &analysis.exclusions {
            let active =
                groups.iter().map(|group| self.formula.any(group.iter().map(|&action| actions[action]))).collect_vec();
            self.formula.at_most_one(&active);
            self.poll()?;
        }
        self.actions.push(actions);
        self.poll()
    }

    /// Tells the reasoner of `resource` at `time`, and appends the literals that label its slots.
    fn add_point(&mut self, resource: &Resource, time: usize, reasoner: &mut Reasoner, labels: &mut Vec<Lit>) {
        let (task, quantity) = (self.analysis.task, resource.quantity);
        let mut interval = match time {
            0 => Interval::point(task.quantities[quantity]),
            _ => self.analysis.earliest.ranges[quantity],
        };
        if let Some(goal) = task.goal.operator(quantity).filter(|_| time == self.horizon) {
            interval = interval.intersection(goal.condition);
        }
        if interval.is_empty() {
            self.formula.clause([]);
        }
        let (has_step, mut operators) = (time < self.horizon, Vec::new());
        for (operator, actions) in resource.operators.iter().filter(|_| has_step) {
            let applied = self.formula.any(actions.iter().map(|&action| self.actions[time][action]));
            if applied != self.formula.never {
                operators.push(*operator);
                labels.push(applied);
            }
        }
        let terms = resource.tally.iter().flat_map(|tally| &tally.weights);
        labels.extend(terms.clone().map(|&(fact, _)| self.facts[time][fact]));
        let weights = terms.map(|&(_, weight)| weight).collect_vec();
        let tally = resource.tally.as_ref().map(|tally| (tally.base, weights.as_slice()));
        reasoner.add_point(interval, has_step.then_some(&operators), tally);
    }

    fn plan(&self) -> Plan {
        let applied = |step: &Vec<Lit>| {
            self.analysis.actions.iter().copied().filter(|&it| self.formula.holds(step[it])).collect()
        };
        self.actions.iter().map(applied).collect()
    }

    fn holds(&self, literal: Literal, time: usize) -> Lit {
        self.facts[time][literal.fact()] ^ !literal.value()
    }
}
