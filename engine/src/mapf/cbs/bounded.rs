//! Explicit estimation CBS (Li et al. 2021): a plan within a factor of the optimum.
//!
//! With a factor of 1 it is also the optimal search for makespan, where most nodes tie and the conflicts must decide.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::expansion::{Expander, Expansion};
use super::tree::{Child, Collision, NodeId, Score};
use crate::mapf::Objective;
use crate::search::Cost;
use crate::spacetime::constrained::Halt;

/// Returns whether the tree was searched to its end.
pub(super) fn search(mut cbs: Expander, mut root: Child) -> Result<bool, Halt> {
    let (search, most_estimated) = (cbs.low_level.search, cbs.parameters.estimated_collisions);
    let mut lists = Lists::default();
    let mut errors = Errors::default();
    if root.score.collisions <= most_estimated && !cbs.estimate(&mut root)? {
        return Ok(true);
    }
    lists.add(&mut cbs, root, &errors);
    while let Some(bound) = lists.bound() {
        search.prove_bound(bound);
        cbs.limits.proven = search.lower_bound().whole().max(bound);
        let acceptable = cbs.limits.stretch(cbs.limits.proven);
        if search.cost().is_some_and(|cost| cost <= Cost::from(acceptable)) {
            return Ok(false);
        }
        let (node, is_cleanup) = lists.take(&cbs, acceptable);
        cbs.visit(node)?;
        let Some(agents) = most_urgent(&mut cbs)? else {
            cbs.offer();
            return Ok(false);
        };
        let children = match cbs.children(agents)? {
            Expansion::Bypass(child) => vec![*child],
            Expansion::Branches(children) => {
                errors.learn(cbs.limits.objective, cbs.tree.score(node), &children);
                children
            }
        };
        for mut child in children {
            if !is_cleanup || child.score.collisions > most_estimated || cbs.estimate(&mut child)? {
                lists.add(&mut cbs, child, &errors);
            }
        }
    }
    Ok(true)
}

fn most_urgent(cbs: &mut Expander) -> Result<Option<Collision>, Halt> {
    let mut best = None;
    for &agents in cbs.tree.collisions().iter().rev().take(cbs.parameters.candidates) {
        let (conflict, priority) =
            Expander::encounter(&cbs.tree, agents).conflict(&mut cbs.low_level, cbs.parameters)?;
        best = best.max(Some((priority, Reverse(conflict.step), agents)));
    }
    Ok(best.map(|(.., agents)| agents))
}

/// By how much the best child has differed from a parent with one collision less and the same cost.
#[derive(Default)]
struct Errors {
    cost: f64,
    distance: f64,
    samples: f64,
}

impl Errors {
    fn learn(&mut self, objective: Objective, parent: Score, children: &[Child]) {
        let best = children.iter().map(|child| child.score).min_by_key(|&score| (self.guess(score), score.collisions));
        // A makespan does not grow with each conflict.
        if let Some(best) = best.filter(|_| objective == Objective::SumOfCosts) {
            self.cost += best.cost as f64 - parent.cost as f64;
            self.distance += best.collisions as f64 + 1.0 - parent.collisions as f64;
            self.samples += 1.0;
        }
    }

    /// What a plan below the node is likely to cost.
    fn guess(&self, score: Score) -> u64 {
        let resolved = (self.samples - self.distance).max(0.1 * self.samples).max(1.0);
        (score.cost + (score.collisions as f64 * self.cost / resolved) as u64).max(score.bound)
    }
}

/// The open nodes in three orders. Among equals the newest comes first.
#[derive(Default)]
struct Lists {
    /// By bound.
    cleanup: BTreeSet<(u64, usize, Reverse<NodeId>)>,
    /// By guessed cost.
    open: BTreeSet<(u64, usize, Reverse<NodeId>)>,
    /// By collisions, the nodes with a guess below `threshold`.
    focal: BTreeSet<(usize, u64, Reverse<NodeId>)>,
    threshold: u64,
    /// For each node of the tree.
    guesses: Vec<u64>,
}

impl Lists {
    fn add(&mut self, cbs: &mut Expander, child: Child, errors: &Errors) {
        let (Score { bound, collisions, .. }, guess) = (child.score, errors.guess(child.score));
        let node = Reverse(cbs.tree.add(child));
        self.guesses.push(guess);
        self.cleanup.insert((bound, collisions, node));
        self.open.insert((guess, collisions, node));
        if guess < self.threshold {
            self.focal.insert((collisions, guess, node));
        }
    }

    fn bound(&self) -> Option<u64> {
        self.cleanup.first().map(|&(bound, ..)| bound)
    }

    fn refocus(&mut self, threshold: u64) {
        let key = |guess| (guess, 0, Reverse(NodeId::new(u32::MAX as usize)));
        let between = key(threshold.min(self.threshold))..key(threshold.max(self.threshold));
        for &(guess, collisions, node) in self.open.range(between) {
            if guess < threshold {
                self.focal.insert((collisions, guess, node));
            } else {
                self.focal.remove(&(collisions, guess, node));
            }
        }
        self.threshold = threshold;
    }

    /// The node that seems nearest to a plan, or else cheapest, if it costs no more than is `acceptable`. Otherwise the
    /// node that holds the bound down. Also returns whether it is that one.
    fn take(&mut self, cbs: &Expander, acceptable: u64) -> (NodeId, bool) {
        let (Some(&(guess, _, cheapest)), Some(&(.., lowest))) = (self.open.first(), self.cleanup.first()) else {
            unreachable!("there is a bound, so there is a node")
        };
        self.refocus(cbs.limits.stretch(guess) + 1);
        let nearest = self.focal.first().map(|&(.., node)| node);
        let is_acceptable =
            |node: &Reverse<NodeId>| cbs.tree.score(node.0).cost.max(cbs.tree.score(node.0).bound) <= acceptable;
        let node = nearest.into_iter().chain([cheapest]).find(is_acceptable).unwrap_or(lowest);
        let (Score { bound, collisions, .. }, guess) = (cbs.tree.score(node.0), self.guesses[node.0]);
        self.cleanup.remove(&(bound, collisions, node));
        self.open.remove(&(guess, collisions, node));
        self.focal.remove(&(collisions, guess, node));
        (node.0, node == lowest)
    }
}
