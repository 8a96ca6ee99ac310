//! LaCAM*: the search goes on after the first plan, as branch and bound, until it has met every configuration through
//! which a cheaper plan could lead.
//!
//! A node leaves the stack only when all its joint moves have been tried, or when its cost and its agents' distances
//! show that it cannot beat the best plan, and it returns whenever it is reached more cheaply. So while a cheaper plan
//! exists, the stack holds one of its configurations at its true cost, and an empty stack is a proof.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tree::{NodeId, ROOT, Retirement, Successor, Tree};
use super::{NO_PLAN, Parameters, clock_period};
use crate::mapf::fleet::Fleet;
use crate::mapf::{Objective, Solution};
use crate::search::{Counter, Search};

/// Looks for cheaper plans, and for the proof that there is none.
pub(in crate::mapf) fn optimise(fleet: &Fleet, search: Search<Solution>) {
    let Parameters { swap, star_memory_mb, .. } = search.parameters();
    let mut star = Star::new(fleet, swap, search);
    let (mut random, period) = (search.random(0), clock_period(fleet));
    for attempt in 0.. {
        if attempt % period == 0 && (fleet.is_done(search) || star.bytes() > star_memory_mb << 20) {
            break;
        }
        let Some(&node) = star.open.last() else {
            search.prove_exhausted(NO_PLAN);
            break;
        };
        if !star.is_promising(node) {
            star.open.pop();
        } else if star.tree.is_goal(node) {
            fleet.offer(&star.tree.solution(node), search);
        } else {
            match star.tree.successor(node, &mut random) {
                Successor::New(child) => star.add(node, child),
                Successor::Known(child) => star.connect(node, child),
                Successor::Failed => {}
                Successor::Exhausted => _ = star.open.pop(),
            }
        }
    }
    search.count(Counter::Nodes, star.tree.size() as u64);
}

struct Label {
    /// The cost of the best known way from the root.
    cost: u64,
    estimate: u64,
    /// The latest edge that leaves the node.
    edge: Option<u32>,
}

struct Edge {
    to: NodeId,
    earlier: Option<u32>,
}

struct Star<'a> {
    fleet: &'a Fleet<'a>,
    search: Search<'a, Solution>,
    tree: Tree<'a>,
    labels: Vec<Label>,
    edges: Vec<Edge>,
    /// By node and agent.
    distances: Vec<u32>,
    open: Vec<NodeId>,
    cheaper: BinaryHeap<Reverse<(u64, NodeId)>>,
}

impl<'a> Star<'a> {
    fn new(fleet: &'a Fleet<'a>, swaps: bool, search: Search<'a, Solution>) -> Self {
        let retirement = match fleet.objective {
            Objective::Makespan => Retirement::Never,
            Objective::SumOfCosts => Retirement::Allowed,
        };
        Self {
            fleet,
            search,
            tree: Tree::new(fleet, retirement, swaps),
            labels: vec![Label { cost: 0, estimate: fleet.lower_bound, edge: None }],
            edges: Vec::new(),
            distances: fleet.shortest.clone(),
            open: vec![ROOT],
            cheaper: BinaryHeap::new(),
        }
    }

    fn bytes(&self) -> usize {
        self.tree.size() * Tree::node_bytes(self.fleet)
            + size_of_val(&self.labels[..])
            + size_of_val(&self.edges[..])
            + size_of_val(&self.distances[..])
            + size_of_val(&self.open[..])
    }

    fn is_promising(&self, node: NodeId) -> bool {
        self.search.cost().is_none_or(|best| self.labels[node].cost + self.labels[node].estimate < best.whole())
    }

    /// The cost of a step that ends in `node`.
    fn price(&self, node: NodeId) -> u64 {
        match self.fleet.objective {
            Objective::Makespan => 1,
            Objective::SumOfCosts => self.tree.working(node) as u64,
        }
    }

    fn add(&mut self, parent: NodeId, child: NodeId) {
        let (agents, first) = (self.fleet.size(), self.distances.len());
        for (agent, (table, &cell)) in self.fleet.distances.iter().zip(self.tree.cells(child)).enumerate() {
            self.distances.push(table.after(self.distances[parent.index() * agents + agent], cell));
        }
        let estimate = self.fleet.objective.total(self.distances[first..].iter().copied());
        self.labels.push(Label { cost: u64::MAX, estimate, edge: None });
        self.connect(parent, child);
    }

    /// Records an edge, and hands any saving on to all that lies behind it, by Dijkstra's algorithm.
    fn connect(&mut self, from: NodeId, to: NodeId) {
        let earlier = self.labels[from].edge.replace(self.edges.len() as u32);
        self.edges.push(Edge { to, earlier });
        self.relax(from, to);
        while let Some(Reverse((cost, node))) = self.cheaper.pop() {
            if cost > self.labels[node].cost || !self.is_promising(node) {
                continue;
            }
            self.open.push(node);
            let mut edge = self.labels[node].edge;
            while let Some(&Edge { to, earlier }) = edge.map(|edge| &self.edges[edge as usize]) {
                self.relax(node, to);
                edge = earlier;
            }
        }
    }

    fn relax(&mut self, from: NodeId, to: NodeId) {
        let cost = self.labels[from].cost + self.price(to);
        if cost < self.labels[to].cost {
            self.labels[to].cost = cost;
            self.tree.set_parent(to, from);
            self.cheaper.push(Reverse((cost, to)));
        }
    }
}
