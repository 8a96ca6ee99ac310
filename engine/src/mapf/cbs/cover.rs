//! The heuristic's value: the least total delay that satisfies every edge of the dependency graph.
//!
//! This generalises edge-weighted vertex cover. Branch and bound fixes the delay of one agent at a time, and splits
//! what is left into components, which are small in practice.

use std::ops::Range;

use smallvec::SmallVec;

use super::pair::Delays;
use crate::mapf::AgentId;

/// Two agents, at least one of whose alternatives must be met.
#[derive(Clone)]
pub(super) struct Edge {
    pub agents: [AgentId; 2],
    /// Not empty, and sorted by the first agent's delay.
    pub alternatives: Range<u32>,
}

impl Edge {
    pub fn among<'a>(&self, all: &'a [Delays]) -> &'a [Delays] {
        &all[self.alternatives.start as usize..self.alternatives.end as usize]
    }
}

/// The search, with one entry per agent in each table.
pub(super) struct Cover<'a> {
    alternatives: &'a [Delays],
    /// The delays that the current branch has fixed or forced.
    delays: Vec<u32>,
    /// Zero between uses.
    marks: Vec<u32>,
    /// When this runs out, a weaker bound stands in for the remaining components.
    work_left: usize,
}

impl<'a> Cover<'a> {
    /// A lower bound on the sum of delays, which is exact unless the graph is large and dense.
    pub fn least(edges: &mut [Edge], alternatives: &'a [Delays], agents: usize, work_left: usize) -> u32 {
        Self { alternatives, delays: vec![0; agents], marks: vec![0; agents], work_left }.graph(edges, u32::MAX)
    }

    /// What `edge` alone adds to the current delays.
    fn shortfall(&self, edge: &Edge) -> u32 {
        let [first, second] = edge.agents.map(|agent| self.delays[agent]);
        let missing = |needed: &Delays| needed[0].saturating_sub(first) + needed[1].saturating_sub(second);
        edge.among(self.alternatives).iter().map(missing).min().unwrap_or(0)
    }

    /// What `edges` add to the current delays, or some value from `enough` up to that.
    fn graph(&mut self, edges: &mut [Edge], enough: u32) -> u32 {
        let unmet = itertools::partition(&mut *edges, |edge| self.shortfall(edge) > 0);
        let (mut rest, mut total) = (&mut edges[..unmet], 0);
        while !rest.is_empty() && total < enough {
            let size = self.gather_component(rest);
            let component;
            (component, rest) = rest.split_at_mut(size);
            total += self.component(component, enough - total);
        }
        total
    }

    /// Moves the component of the first edge to the front, and returns its size.
    fn gather_component(&mut self, edges: &mut [Edge]) -> usize {
        let mut size = 0;
        self.marks[edges[0].agents[0]] = 1;
        loop {
            let before = size;
            for index in before..edges.len() {
                let [first, second] = edges[index].agents;
                if self.marks[first] | self.marks[second] != 0 {
                    (self.marks[first], self.marks[second]) = (1, 1);
                    edges.swap(size, index);
                    size += 1;
                }
            }
            if size == before {
                self.unmark(&edges[..size]);
                return size;
            }
        }
    }

    fn unmark(&mut self, edges: &[Edge]) {
        edges.iter().flat_map(|edge| edge.agents).for_each(|agent| self.marks[agent] = 0);
    }

    /// The shortfalls of some edges that share no agent.
    fn matching_bound(&mut self, edges: &[Edge]) -> u32 {
        let mut total = 0;
        for edge in edges {
            if edge.agents.iter().all(|&agent| self.marks[agent] == 0) {
                edge.agents.iter().for_each(|&agent| self.marks[agent] = 1);
                total += self.shortfall(edge);
            }
        }
        self.unmark(edges);
        total
    }

    fn busiest(&mut self, edges: &[Edge]) -> AgentId {
        let agents = edges.iter().flat_map(|edge| edge.agents);
        agents.clone().for_each(|agent| self.marks[agent] += 1);
        let busiest = agents.max_by_key(|&agent| self.marks[agent]).expect("a component has an edge");
        self.unmark(edges);
        busiest
    }

    fn component(&mut self, edges: &mut [Edge], enough: u32) -> u32 {
        let bound = self.matching_bound(edges);
        self.work_left = self.work_left.saturating_sub(edges.len());
        if edges.len() == 1 || bound >= enough || self.work_left == 0 {
            return bound;
        }
        let agent = self.busiest(edges);
        let degree = itertools::partition(&mut *edges, |edge| edge.agents.contains(&agent));
        let (own, rest) = edges.split_at_mut(degree);
        let side = |edge: &Edge| usize::from(edge.agents[1] == agent);
        let mut choices: SmallVec<[u32; 16]> = SmallVec::new();
        for edge in &*own {
            choices
                .extend(edge.among(self.alternatives).iter().map(|needed| needed[side(edge)].max(self.delays[agent])));
        }
        choices.sort_unstable();
        choices.dedup();

        let mut best = enough;
        for delay in choices {
            if best > bound {
                best = best.min(self.fixing(agent, delay, own, rest, best));
            }
        }
        best.max(bound)
    }

    /// Like [`Self::graph`] if `agent`, whose edges are `own`, has exactly `delay`.
    fn fixing(&mut self, agent: AgentId, delay: u32, own: &[Edge], rest: &mut [Edge], enough: u32) -> u32 {
        let mut total = delay - self.delays[agent];
        let mut undo: SmallVec<[(AgentId, u32); 8]> = SmallVec::new();
        for edge in own {
            let side = usize::from(edge.agents[1] == agent);
            let (other, open) = (edge.agents[1 - side], edge.among(self.alternatives).iter());
            let needed = open.filter(|needed| needed[side] <= delay).map(|needed| needed[1 - side]).min();
            let (before, needed) = (self.delays[other], needed.unwrap_or(u32::MAX));
            total = total.saturating_add(if needed == u32::MAX { needed } else { needed.saturating_sub(before) });
            undo.push((other, before));
            self.delays[other] = before.max(needed);
        }
        if total < enough {
            total += self.graph(rest, enough - total);
        }
        undo.into_iter().rev().for_each(|(other, before)| self.delays[other] = before);
        total
    }
}
