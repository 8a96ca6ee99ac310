//! Target assignment inside the constraint tree, after ITA-CBS (Tang et al. 2023).
//!
//! Each node holds one best assignment under its constraints, and repairs it when they make an agent's goal dearer.
//! So tied assignments, of which open floors have millions, are never listed. The cost of a goal is taken to be its
//! distance until an assignment picks it and a search shows better.

use super::claim::solve_respecting;
use super::low_level::LowLevel;
use super::matching::Matching;
use super::tree::Child;
use crate::grid::Square;
use crate::mapf::{AgentId, Objective};
use crate::spacetime::constrained::{Destination, DestinationId, Halt, IMPOSSIBLE, Watch};

/// The cost matrix. It has a row for each agent and as many columns: the goals, then one for each spare agent.
#[derive(Clone)]
pub(super) struct Assigner {
    objective: Objective,
    columns: Vec<DestinationId>,
    /// By agent, then by destination.
    costs: Vec<Vec<u32>>,
}

impl Assigner {
    /// `owners` has the agent, if any, that each goal is tied to. The destinations are the goals, then anywhere.
    pub fn new(
        objective: Objective,
        starts: &[Square],
        owners: &[Option<AgentId>],
        destinations: &[Destination],
    ) -> Self {
        let anywhere = owners.len();
        let row = |agent: AgentId| {
            let is_open = |goal: usize| owners.get(goal).copied().flatten().is_none_or(|owner| owner == agent);
            let cost = |(goal, to): (usize, &Destination)| if is_open(goal) { to.distances[agent] } else { IMPOSSIBLE };
            destinations.iter().enumerate().map(cost).collect()
        };
        let columns = (0..starts.len()).map(|column| DestinationId::new(column.min(anywhere))).collect();
        Self { objective, columns, costs: AgentId::all(starts.len()).map(row).collect() }
    }

    /// Gives `child` a best assignment and solved tasks, given that the constraints of the `changed` agents are new
    /// since `parent`. Returns false if there is none.
    pub fn reassign(
        &mut self,
        parent: Option<&Matching>,
        child: &mut Child,
        changed: &[AgentId],
        low_level: &mut LowLevel,
    ) -> Result<bool, Halt> {
        let mut matching =
            parent.cloned().unwrap_or_else(|| Matching::empty(self.columns.len(), self.first_limit(low_level)));
        self.exchange(matching.raised.iter_mut());
        let is_possible = self.repair(&mut matching, child, changed, low_level);
        self.exchange(matching.raised.iter_mut().rev());
        if parent.is_none_or(|parent| parent.raised.len() < matching.raised.len()) {
            child.matching = Some(matching);
        }
        is_possible
    }

    fn first_limit(&self, low_level: &LowLevel) -> u32 {
        match self.objective {
            Objective::Makespan => low_level.search.lower_bound().whole() as u32,
            Objective::SumOfCosts => IMPOSSIBLE - 1,
        }
    }

    /// Swaps `entries` with the matrix. Doing it again in reverse undoes it.
    fn exchange<'a>(&mut self, entries: impl Iterator<Item = &'a mut (AgentId, DestinationId, u32)>) {
        entries.for_each(|(agent, destination, cost)| std::mem::swap(&mut self.costs[*agent][*destination], cost));
    }

    /// Assigns, and checks the picked costs by search, until they all hold.
    fn repair(
        &mut self,
        matching: &mut Matching,
        child: &mut Child,
        changed: &[AgentId],
        low_level: &mut LowLevel,
    ) -> Result<bool, Halt> {
        let mut is_checked = vec![true; self.columns.len()];
        changed.iter().for_each(|&agent| is_checked[agent] = false);
        while self.complete(matching, low_level.watch())? {
            for (slot, &destination) in matching.agents.iter_mut().zip(&self.columns) {
                let agent = slot.expect("the matching is complete");
                let (task, known) = (&mut child.tasks[agent], &mut self.costs[agent][destination]);
                if low_level.destination(*task) != destination {
                    *task = low_level.redirect(*task, destination, agent);
                } else if is_checked[agent] {
                    continue;
                }
                *task = solve_respecting(&child.claims, agent, *task, low_level)?;
                is_checked[agent] = true;
                if low_level.cost(*task) > *known {
                    matching.raised.push((agent, destination, std::mem::replace(known, low_level.cost(*task))));
                    *slot = None;
                }
            }
            if !matching.agents.contains(&None) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Assigns the agents that have no column, raising the limit if it must. Returns false if that does not help.
    fn complete(&self, matching: &mut Matching, watch: &mut Watch) -> Result<bool, Halt> {
        loop {
            let mut is_free = vec![true; self.columns.len()];
            matching.agents.iter().flatten().for_each(|&agent| is_free[agent] = false);
            let Some(agent) = AgentId::all(is_free.len()).find(|&agent| is_free[agent]) else { return Ok(true) };
            match self.augment(matching, agent, watch)? {
                None => {}
                Some(IMPOSSIBLE) => return Ok(false),
                Some(limit) => self.raise_limit(matching, limit),
            }
        }
    }

    /// Frees the agents to whom the new limit opens a better column.
    fn raise_limit(&self, matching: &mut Matching, limit: u32) {
        matching.limit = limit;
        for slot in &mut matching.agents {
            slot.take_if(|&mut agent| {
                let costs = self.columns.iter().map(|&column| self.costs[agent][column]);
                let mut open = costs.zip(&matching.column_potentials).filter(|&(cost, _)| cost <= limit);
                open.any(|(cost, potential)| self.weight(cost) < matching.agent_potentials[agent] + potential)
            });
        }
    }

    /// Squares prefer even paths: a row of agents moves up rather than one agent driving through the others.
    fn weight(&self, cost: u32) -> i64 {
        let cost = i64::from(cost);
        match self.objective {
            Objective::Makespan => cost * cost,
            Objective::SumOfCosts => ((cost * self.columns.len() as i64) << 16) + cost.min(255).pow(2),
        }
    }

    /// Assigns `newcomer` along a shortest augmenting path. If there is none, returns the least limit that can help.
    fn augment(&self, matching: &mut Matching, newcomer: AgentId, watch: &mut Watch) -> Result<Option<u32>, Halt> {
        let size = self.columns.len();
        let (mut distances, mut previous) = (vec![i64::MAX; size], vec![None; size]);
        let mut over_limit = vec![IMPOSSIBLE; size];
        let (mut open, mut closed): (Vec<usize>, Vec<usize>) = ((0..size).collect(), Vec::new());
        let (mut agent, mut reach) = (newcomer, 0);
        let end = loop {
            watch.tick(open.len() / 4)?;
            for &column in &open {
                let cost = self.costs[agent][self.columns[column]];
                if cost > matching.limit {
                    over_limit[column] = over_limit[column].min(cost);
                    continue;
                }
                let reduced = self.weight(cost) - matching.agent_potentials[agent] - matching.column_potentials[column];
                if reach + reduced < distances[column] {
                    (distances[column], previous[column]) = (reach + reduced, closed.last().copied());
                }
            }
            let urgency = |&index: &usize| (distances[open[index]], matching.agents[open[index]].is_some());
            let Some(index) = (0..open.len()).min_by_key(urgency).filter(|index| urgency(index).0 < i64::MAX) else {
                return Ok(Some(open.iter().map(|&column| over_limit[column]).min().unwrap_or(IMPOSSIBLE)));
            };
            let column = open.swap_remove(index);
            reach = distances[column];
            let Some(holder) = matching.agents[column] else { break column };
            closed.push(column);
            agent = holder;
        };
        matching.agent_potentials[newcomer] += reach;
        for column in closed {
            matching.column_potentials[column] -= reach - distances[column];
            matching.agent_potentials[matching.agents[column].expect("closed columns are taken")] +=
                reach - distances[column];
        }
        for column in std::iter::successors(Some(end), |&column| previous[column]) {
            matching.agents[column] = previous[column].map_or(Some(newcomer), |before| matching.agents[before]);
        }
        Ok(None)
    }
}
