//! The constraint tree. A node stores what differs from its parent, in arenas; one node, the *focus*, is spelled out.

use std::ops::Range;
use std::sync::Arc;

use super::avoidance::AvoidanceTable;
use super::claim::Claim;
use super::low_level::TaskId;
use super::matching::Matching;
use crate::grid::Square;
use crate::id::id;
use crate::mapf::AgentId;
use crate::spacetime::constrained::SquarePath;

id! {
    /// A node of the [`Tree`].
    pub(super) NodeId
}

/// Two agents whose paths have a conflict, the lower one first.
pub(super) type Collision = [AgentId; 2];

/// What the searches order nodes by.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score {
    /// No plan below the node costs less.
    pub bound: u64,
    /// What the agents' cheapest paths cost.
    pub least: u64,
    /// What their current paths cost.
    pub cost: u64,
    pub collisions: usize,
}

/// A child of the focus that is not yet in the tree.
pub(super) struct Child {
    /// One for each agent.
    pub tasks: Vec<TaskId>,
    pub new_paths: Vec<(AgentId, SquarePath)>,
    /// Those of the focus first.
    pub claims: Vec<Claim>,
    pub collisions: Vec<Collision>,
    /// `None` if the assignment of the focus stands.
    pub matching: Option<Matching>,
    pub score: Score,
}

#[derive(Clone)]
struct Node {
    parent: Option<NodeId>,
    changes: Range<u32>,
    claims: Range<u32>,
    collisions: Range<u32>,
    matching: Option<Arc<Matching>>,
    score: Score,
}

#[derive(Clone)]
struct Change {
    agent: AgentId,
    task: TaskId,
    path: Range<u32>,
}

#[derive(Clone)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    changes: Vec<Change>,
    squares: Vec<Square>,
    all_claims: Vec<Claim>,
    all_collisions: Vec<Collision>,
    matching_bytes: usize,

    /// `None` until there is a root.
    focus: Option<NodeId>,
    pub tasks: Vec<TaskId>,
    paths: Vec<Range<u32>>,
    claims: Vec<Claim>,
    pub avoidance: AvoidanceTable,
}

fn append<T>(arena: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Range<u32> {
    let first = arena.len() as u32;
    arena.extend(items);
    first..arena.len() as u32
}

fn slice<'a, T>(arena: &'a [T], range: &Range<u32>) -> &'a [T] {
    &arena[range.start as usize..range.end as usize]
}

impl Tree {
    /// A tree without nodes, whose agents are nowhere yet.
    pub fn new(tasks: Vec<TaskId>) -> Self {
        Self {
            nodes: Vec::new(),
            changes: Vec::new(),
            squares: vec![Square::NOWHERE],
            all_claims: Vec::new(),
            all_collisions: Vec::new(),
            matching_bytes: 0,
            focus: None,
            paths: vec![0..1; tasks.len()],
            claims: Vec::new(),
            avoidance: AvoidanceTable::new(tasks.len()),
            tasks,
        }
    }

    pub fn score(&self, node: NodeId) -> Score {
        self.nodes[node].score
    }

    pub fn focus_score(&self) -> Score {
        self.focus.map(|node| self.score(node)).unwrap_or_default()
    }

    pub fn path(&self, agent: AgentId) -> &[Square] {
        slice(&self.squares, &self.paths[agent])
    }

    pub fn collisions(&self) -> &[Collision] {
        self.focus.map_or(&[], |node| slice(&self.all_collisions, &self.nodes[node].collisions))
    }

    pub fn matching(&self) -> Option<&Matching> {
        self.nodes[self.focus?].matching.as_deref()
    }

    /// Undoes what was tried for `agent` in `avoidance`.
    pub fn restore_avoidance(&mut self, agent: AgentId) {
        self.avoidance.set(agent, slice(&self.squares, &self.paths[agent]));
    }

    pub fn focus_on(&mut self, node: NodeId) {
        self.focus = Some(node);
        self.claims.clear();
        let mut is_known = vec![false; self.tasks.len()];
        for node in std::iter::successors(Some(&self.nodes[node]), |node| Some(&self.nodes[node.parent?])) {
            self.claims.extend_from_slice(slice(&self.all_claims, &node.claims));
            for &Change { agent, task, ref path } in slice(&self.changes, &node.changes) {
                if !std::mem::replace(&mut is_known[agent], true) {
                    self.tasks[agent] = task;
                    if std::mem::replace(&mut self.paths[agent], path.clone()) != *path {
                        self.avoidance.set(agent, slice(&self.squares, path));
                    }
                }
            }
        }
    }

    /// A child that is still the same as the focus.
    pub fn child(&self) -> Child {
        Child {
            tasks: self.tasks.clone(),
            new_paths: Vec::new(),
            claims: self.claims.clone(),
            collisions: self.collisions().to_vec(),
            matching: None,
            score: self.focus_score(),
        }
    }

    pub fn add(&mut self, child: Child) -> NodeId {
        let mut paths = self.paths.clone();
        for (agent, path) in child.new_paths {
            paths[agent] = append(&mut self.squares, path);
        }
        let changes = AgentId::enumerate(&child.tasks)
            .filter(|&(agent, &task)| task != self.tasks[agent] || paths[agent] != self.paths[agent])
            .map(|(agent, &task)| Change { agent, task, path: paths[agent].clone() });
        self.matching_bytes += child.matching.as_ref().map_or(0, Matching::bytes);
        self.nodes.push(Node {
            parent: self.focus,
            changes: append(&mut self.changes, changes),
            claims: append(&mut self.all_claims, child.claims.into_iter().skip(self.claims.len())),
            collisions: append(&mut self.all_collisions, child.collisions),
            matching: child.matching.map(Arc::new).or_else(|| self.nodes[self.focus?].matching.clone()),
            score: child.score,
        });
        NodeId::new(self.nodes.len() - 1)
    }

    /// With an allowance for the nodes' entries in the open lists.
    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.nodes[..])
            + size_of_val(&self.changes[..])
            + size_of_val(&self.squares[..])
            + size_of_val(&self.all_claims[..])
            + size_of_val(&self.all_collisions[..])
            + self.matching_bytes
            + self.avoidance.bytes()
    }
}
