//! Which collision to split a node on.
//!
//! The tree stays small if both children have a higher bound than their parent. Cardinality does not tell that, because
//! the heuristic has foreseen most rises in cost. So, as in integer programming, each pair of agents is tried when it
//! first collides (strong branching), and from then on judged by how its splits have done (pseudo-costs).

use rustc_hash::FxHashMap;

use super::expansion::{Expander, Expansion};
use super::parameters::Parameters;
use super::tree::{Child, Collision, Score};
use crate::spacetime::constrained::Halt;

#[derive(Clone, Default)]
pub(super) struct Branching {
    records: FxHashMap<Collision, Record>,
}

/// A moving average of the merits of a pair's splits.
#[derive(Clone, Copy, Default)]
struct Record {
    merit: f32,
    trials: u32,
}

impl Branching {
    /// The children of the focus for the best of its untried collisions and the one with the best record.
    pub fn children(&mut self, cbs: &mut Expander) -> Result<Vec<Child>, Halt> {
        let parent = cbs.tree.focus_score();
        let mut best = (f32::MIN, Vec::new());
        for agents in self.candidates(cbs) {
            let children = match cbs.children(agents)? {
                Expansion::Bypass(child) => return cbs.estimated(vec![*child]),
                Expansion::Branches(children) => cbs.estimated(children)?,
            };
            let merit = merit(parent, &children, &cbs.parameters);
            let record = self.records.entry(agents).or_default();
            record.trials = cbs.parameters.pseudo_cost_memory.min(record.trials + 1);
            record.merit += (merit - record.merit) / record.trials as f32;
            if children.iter().all(|child| child.score.bound > parent.bound) {
                return Ok(children);
            }
            if merit > best.0 {
                best = (merit, children);
            }
        }
        Ok(best.1)
    }

    fn candidates(&self, cbs: &Expander) -> Vec<Collision> {
        let collisions = cbs.tree.collisions().iter().copied();
        if !cbs.parameters.prioritize {
            return collisions.take(1).collect();
        }
        let tried = collisions.clone().filter_map(|agents| Some((self.records.get(&agents)?.merit, agents)));
        let favourite = tried.max_by(|first, second| first.0.total_cmp(&second.0)).map(|(_, agents)| agents);
        let untried = collisions.filter(|agents| !self.records.contains_key(agents));
        untried.chain(favourite).collect()
    }
}

/// The product of the children's gains in bound. A child that does not exist has gained as much as any can.
fn merit(parent: Score, children: &[Child], &Parameters { most_gain, gain_offset, .. }: &Parameters) -> f32 {
    let gain = |side| children.get(side).map_or(u64::MAX, |child: &Child| child.score.bound - parent.bound);
    (0..2).map(|side| gain(side).min(most_gain.into()) as f32 + gain_offset).product()
}
