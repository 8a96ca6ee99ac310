//! Pairs of facts that are never true together, by the h² fixpoint: a planning graph's mutexes once it levels off.

use fixedbitset::FixedBitSet;

use super::task::Action;
use super::{Fact, Literal, Task};

/// More pairs than this, repeated at each time, cost more than they save.
const MOST_PAIRS: usize = 300_000;

/// The default knows of none.
#[derive(Default)]
pub(super) struct Mutexes {
    /// For each fact, those that are never true together with it.
    rows: Vec<FixedBitSet>,
    /// Each mutex between facts that can be true, once.
    pub pairs: Vec<(Fact, Fact)>,
}

impl Mutexes {
    /// Ignores numbers and negative conditions, which can only hide mutexes. `None` if time ran out.
    pub fn find(task: &Task, most_facts: usize, is_over: &impl Fn() -> bool) -> Option<Self> {
        let count = task.facts.len();
        if count > most_facts {
            return Some(Self::default());
        }
        let mut reached = FixedBitSet::with_capacity(count);
        reached.extend((0..count).filter(|&fact| task.facts[fact]));
        let row = |&initially: &bool| if initially { reached.clone() } else { FixedBitSet::with_capacity(count) };
        let mut pairs = Pairs { together: task.facts.iter().map(row).collect(), reached };
        let mut growing = true;
        while std::mem::take(&mut growing) {
            for actions in task.actions.chunks(256) {
                actions.iter().for_each(|action| growing |= pairs.apply(action));
                if is_over() {
                    return None;
                }
            }
        }
        let Pairs { together: mut rows, reached } = pairs;
        rows.iter_mut().for_each(|row| row.toggle_range(..));
        let earlier = |a: usize| rows[a].intersection(&reached).take_while(move |&b| b < a).map(move |b| (a, b));
        let pairs = reached.ones().flat_map(earlier).map(|(a, b)| (Fact::new(a), Fact::new(b)));
        let pairs: Vec<_> = pairs.take(MOST_PAIRS).collect();
        Some(if pairs.len() < MOST_PAIRS { Self { rows, pairs } } else { Self::default() })
    }

    /// Whether no reachable state has both literals. A fact that is never true excludes itself.
    pub fn exclude(&self, a: Literal, b: Literal) -> bool {
        let in_table = || self.rows.get(a.fact().index()).is_some_and(|row| row[b.fact().index()]);
        a == !b || (a.value() && b.value() && in_table())
    }

    /// Two of `literals`, or one twice, that no reachable state has.
    pub fn among(&self, literals: &[Literal]) -> Option<(Literal, Literal)> {
        let alone = literals.iter().map(|&a| (a, a));
        // Without a table, a long goal is not worth the quadratic time.
        let firsts = literals.iter().take(if self.rows.is_empty() { 64 } else { usize::MAX });
        let pairs = firsts.flat_map(|&a| literals.iter().map(move |&b| (a, b)));
        alone.chain(pairs).find(|&(a, b)| self.exclude(a, b))
    }
}

/// The facts, and pairs of facts, found reachable so far.
struct Pairs {
    reached: FixedBitSet,
    together: Vec<FixedBitSet>,
}

impl Pairs {
    /// Returns whether the action reaches a new pair.
    fn apply(&mut self, action: &Action) -> bool {
        if !positive(&action.needs).all(|a| positive(&action.needs).all(|b| self.together[a][b])) {
            return false;
        }
        let mut after = self.reached.clone();
        positive(&action.needs).for_each(|fact| after.intersect_with(&self.together[fact]));
        action.sets.iter().for_each(|literal| after.set(literal.fact().index(), literal.value()));
        let mut grew = false;
        for added in positive(&action.sets) {
            self.reached.insert(added);
            for other in after.difference(&self.together[added]).collect::<Vec<_>>() {
                self.together[added].insert(other);
                self.together[other].insert(added);
                grew = true;
            }
        }
        grew
    }
}

fn positive(literals: &[Literal]) -> impl Iterator<Item = usize> {
    literals.iter().filter(|literal| literal.value()).map(|literal| literal.fact().index())
}
