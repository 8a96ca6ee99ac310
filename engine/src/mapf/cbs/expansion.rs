//! How nodes are made: constrain, reassign, reroute, and estimate. The searches only choose which.

use itertools::Itertools;

use super::assignment::Assigner;
use super::claim::{Claim, respect, solve_respecting};
use super::cover::{Cover, Edge};
use super::limits::Limits;
use super::low_level::{LowLevel, TaskId};
use super::memory::hold;
use super::pair::Dependencies;
use super::parameters::Parameters;
use super::split::{Branch, Encounter};
use super::tree::{Child, Collision, NodeId, Score, Tree};
use crate::mapf::{AgentId, Objective, Solution};
use crate::search::Counter;
use crate::spacetime::constrained::{Constraint, Halt, IMPOSSIBLE, TimeRange, cost};

/// A constraint tree with all that it takes to grow it.
#[derive(Clone)]
pub(super) struct Expander<'a> {
    pub limits: Limits,
    pub parameters: Parameters,
    pub low_level: LowLevel<'a>,
    pub tree: Tree,
    /// `None` if each agent's destination is fixed.
    pub assigner: Option<Assigner>,
    pub dependencies: Dependencies,
}

/// What comes of splitting the focus.
pub(super) enum Expansion {
    /// The branches that have paths.
    Branches(Vec<Child>),
    /// Better paths under the constraints of the focus, so there is no need to split it yet.
    Bypass(Box<Child>),
}

impl Expander<'_> {
    /// `None` if no assignment is possible.
    pub fn root(&mut self) -> Result<Option<Child>, Halt> {
        let mut child = self.tree.child();
        let mut agents = AgentId::all(child.tasks.len()).collect_vec();
        if !self.settle(&mut child, &agents)? {
            return Ok(None);
        }
        // It is cheaper to drive round an agent that has stopped than to make it wait for a late passer-by. Only
        // for makespan is waiting free, and then the agents without time to spare go first.
        agents.sort_by_key(|&agent| self.low_level.cost(child.tasks[agent]));
        if self.limits.objective == Objective::Makespan {
            agents.reverse();
        }
        self.reroute(&mut child, &agents)?;
        Ok(Some(child))
    }

    /// Checks the limits, and moves the focus.
    pub fn visit(&mut self, node: NodeId) -> Result<(), Halt> {
        let bytes = self.tree.bytes() + self.low_level.bytes() + self.dependencies.bytes();
        hold(self.low_level.search, bytes, self.limits.memory)?;
        self.low_level.search.count(Counter::Nodes, 1);
        self.tree.focus_on(node);
        Ok(())
    }

    /// Offers the paths of the focus, which must not collide.
    pub fn offer(&mut self) {
        let (board, tree) = (self.low_level.board(), &self.tree);
        let path = |agent| {
            tree.path(agent).iter().map(|&square| board.cell(square).expect("paths stay on the floor")).collect()
        };
        let solution = || Solution::new(AgentId::all(tree.tasks.len()).map(path).collect());
        self.low_level.search.offer(tree.focus_score().cost, solution);
    }

    pub fn encounter(tree: &Tree, agents: Collision) -> Encounter<'_> {
        Encounter { tasks: agents.map(|agent| tree.tasks[agent]), paths: agents.map(|agent| tree.path(agent)) }
    }

    /// Resolves a collision of the focus.
    pub fn children(&mut self, agents: Collision) -> Result<Expansion, Halt> {
        let split = Self::encounter(&self.tree, agents).split(&mut self.low_level, self.parameters)?;
        let mut children = Vec::new();
        for branch in &split {
            let Some(child) = self.child(agents, branch)? else { continue };
            if self.is_bypass(&child) {
                let Child { new_paths, collisions, score: Score { cost, .. }, .. } = child;
                let score = Score { cost, collisions: collisions.len(), ..self.tree.focus_score() };
                return Ok(Expansion::Bypass(Box::new(Child { new_paths, collisions, score, ..self.tree.child() })));
            }
            children.push(child);
        }
        Ok(Expansion::Branches(children))
    }

    fn is_bypass(&self, child: &Child) -> bool {
        let parent = self.tree.focus_score();
        let destination = |tasks: &[TaskId], agent: AgentId| self.low_level.destination(tasks[agent]);
        self.parameters.bypass
            && child.score.collisions < parent.collisions
            && child.score.cost <= self.limits.allowance(parent)
            && child
                .new_paths
                .iter()
                .all(|&(agent, _)| destination(&child.tasks, agent) == destination(&self.tree.tasks, agent))
    }

    fn child(&mut self, agents: Collision, branch: &Branch) -> Result<Option<Child>, Halt> {
        let mut child = self.tree.child();
        let inherited = child.claims.len();
        for &(side, constraint) in branch {
            let owner = agents[side];
            child.tasks[owner] = self.low_level.constrain(child.tasks[owner], constraint);
            child.claims.extend(match constraint {
                Constraint::Visit(square, step) => Some(Claim { owner, square, steps: TimeRange::at(step) }),
                Constraint::StopBy(square, step) => Some(Claim { owner, square, steps: TimeRange::since(step) }),
                _ => None,
            });
        }
        if child.claims.len() > inherited {
            for agent in AgentId::all(child.tasks.len()).filter(|agent| !agents.contains(agent)) {
                child.tasks[agent] =
                    respect(&child.claims[inherited..], agent, child.tasks[agent], &mut self.low_level)?;
            }
        }
        let changed = self.changed(&child).collect_vec();
        if !self.settle(&mut child, &changed)? {
            return Ok(None);
        }
        let keeps = |agent| self.low_level.permits(child.tasks[agent], self.tree.tasks[agent], self.tree.path(agent));
        let displaced = self.changed(&child).filter(|&agent| !keeps(agent)).collect_vec();
        self.reroute(&mut child, &displaced)?;
        Ok(Some(child))
    }

    fn changed(&self, child: &Child) -> impl Iterator<Item = AgentId> {
        AgentId::all(child.tasks.len()).filter(|&agent| child.tasks[agent] != self.tree.tasks[agent])
    }

    /// Finds the costs of the `changed` agents, and the best assignment. Returns false if there are no paths.
    fn settle(&mut self, child: &mut Child, changed: &[AgentId]) -> Result<bool, Halt> {
        if let Some(assigner) = &mut self.assigner {
            if !assigner.reassign(self.tree.matching(), child, changed, &mut self.low_level)? {
                return Ok(false);
            }
        } else {
            for &agent in changed {
                child.tasks[agent] = solve_respecting(&child.claims, agent, child.tasks[agent], &mut self.low_level)?;
                if self.low_level.cost(child.tasks[agent]) == IMPOSSIBLE {
                    return Ok(false);
                }
            }
        }
        child.score.least = self.limits.objective.total(child.tasks.iter().map(|&task| self.low_level.cost(task)));
        child.score.bound = child.score.bound.max(child.score.least);
        Ok(true)
    }

    /// Gives `agents` new paths, one after the other, and updates the collisions.
    fn reroute(&mut self, child: &mut Child, agents: &[AgentId]) -> Result<(), Halt> {
        let mut costs = AgentId::all(child.tasks.len()).map(|agent| cost(self.tree.path(agent))).collect_vec();
        for &agent in agents {
            costs[agent] = self.low_level.cost(child.tasks[agent]);
            self.tree.avoidance.remove(agent);
        }
        for &agent in agents {
            let total = self.limits.objective.total(costs.iter().copied());
            let slack = self.limits.slack(costs[agent], child.score, total, agents.len() < costs.len());
            let path = self.low_level.route(child.tasks[agent], slack, &self.tree.avoidance)?;
            costs[agent] = cost(&path);
            hold(self.low_level.search, size_of_val(&path[..]) * costs.len(), self.limits.memory)?;
            self.tree.avoidance.set(agent, &path);
            child.new_paths.push((agent, path));
        }
        child.collisions.retain(|pair| !agents.contains(&pair[0]) && !agents.contains(&pair[1]));
        for &agent in agents {
            let others = self.tree.avoidance.colliding(agent).filter(|other| *other > agent || !agents.contains(other));
            child.collisions.extend(others.map(|other| [agent.min(other), agent.max(other)]));
            self.low_level.watch().tick(costs.len())?;
        }
        agents.iter().for_each(|&agent| self.tree.restore_avoidance(agent));
        (child.score.cost, child.score.collisions) = (self.limits.objective.total(costs), child.collisions.len());
        Ok(())
    }

    /// The `children` that survive [`Self::estimate`].
    pub fn estimated(&mut self, children: Vec<Child>) -> Result<Vec<Child>, Halt> {
        let estimate = |mut child| self.estimate(&mut child).map(|survives| survives.then_some(child)).transpose();
        children.into_iter().filter_map(estimate).collect()
    }

    /// Raises the bound of `child` by the weighted dependency graph. Returns false if two agents cannot pass.
    pub fn estimate(&mut self, child: &mut Child) -> Result<bool, Halt> {
        // With a choice of goals, an agent may do better to take another than to pay a delay.
        if !self.parameters.heuristic || self.assigner.is_some() {
            return Ok(true);
        }
        let mut edges = Vec::with_capacity(child.collisions.len());
        for &agents in &child.collisions {
            let tasks = agents.map(|agent| child.tasks[agent]);
            let alternatives = self.dependencies.find(tasks, &mut self.low_level, self.parameters)?;
            if alternatives.is_empty() {
                return Ok(false);
            }
            edges.push(Edge { agents, alternatives });
        }
        let delays = &self.dependencies.delays;
        let bound = match self.limits.objective {
            Objective::SumOfCosts => {
                child.score.least
                    + u64::from(Cover::least(&mut edges, delays, child.tasks.len(), self.parameters.cover_work))
            }
            Objective::Makespan => Objective::Makespan.total(edges.iter().filter_map(|edge| {
                let [first, second] = edge.agents.map(|agent| self.low_level.cost(child.tasks[agent]));
                edge.among(delays).iter().map(|delay| (first + delay[0]).max(second + delay[1])).min()
            })),
        };
        child.score.bound = child.score.bound.max(bound);
        Ok(true)
    }
}
