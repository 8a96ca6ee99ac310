//! LaCAM: depth-first search over the configurations of all agents, whose successors PIBT makes one at a time.

mod pibt;
mod star;
mod tree;

use rand::RngExt;
pub(super) use star::optimise;
use tree::{ROOT, Retirement, Successor, Tree};

use super::Solution;
use super::fleet::Fleet;
use crate::search::{Random, Search};

const NO_PLAN: &str = "the robots cannot get past each other: no arrangement that they can reach meets the goal";
/// The searches on all threads together give up when they take this much memory.
const MOST_BYTES: usize = 2 << 30;
/// The chance to go back to the start on meeting a known configuration, which is the sign of a livelock.
const RESTART_CHANCE: f64 = 0.001;

/// Looks for any plan in at most `attempts` attempts at a successor, and tells the search if there is none.
pub(super) fn find(fleet: &Fleet, attempts: usize, random: &mut Random, search: Search<Solution>) -> Option<Solution> {
    let mut tree = Tree::new(fleet, Retirement::Never);
    let mut open = vec![ROOT];
    let (period, node_bytes) = (clock_period(fleet), Tree::node_bytes(fleet));
    for attempt in 0..attempts {
        let bytes = tree.size() * node_bytes + size_of_val(&open[..]);
        if attempt % period == 0 && (search.is_over() || bytes > MOST_BYTES / search.threads()) {
            break;
        }
        let Some(&node) = open.last() else {
            search.prove_exhausted(NO_PLAN);
            break;
        };
        if tree.is_fresh(node) && tree.is_goal(node) {
            return Some(tree.solution(node));
        }
        match tree.successor(node, random) {
            Successor::New(child) => open.push(child),
            Successor::Known(_) if random.random_bool(RESTART_CHANCE) => open.push(ROOT),
            Successor::Known(child) => open.push(child),
            Successor::Failed => {}
            Successor::Exhausted => _ = open.pop(),
        }
    }
    None
}

/// The number of attempts between two looks at the clock.
fn clock_period(fleet: &Fleet) -> usize {
    1 + 256 / (fleet.size() + 1)
}
