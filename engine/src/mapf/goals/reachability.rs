//! The obstacles that show without a search.
//!
//! An agent never leaves its component of the floor, and ends on one cell, alone. So a component needs as many agents
//! as it has cells that are the only choice of some goal.

use rustc_hash::FxHashMap;

use crate::mapf::{AgentId, Problem};

/// What the user calls agents and goals.
pub(crate) trait Names {
    fn agent(&self, agent: AgentId) -> String;
    fn goal(&self, index: usize) -> String;
}

/// Agents and goals by their position, from 0.
pub(in crate::mapf) struct Numbered;

impl Names for Numbered {
    fn agent(&self, agent: AgentId) -> String {
        format!("agent {}", agent.index())
    }

    fn goal(&self, index: usize) -> String {
        format!("goal {index}")
    }
}

/// The problem without the goal cells that are out of reach, or the reason that it has no solution.
pub(in crate::mapf) fn keep_reachable<'a>(problem: &Problem<'a>, names: &dyn Names) -> Result<Problem<'a>, String> {
    let component = problem.grid.components();
    let mut agents_in = FxHashMap::default();
    problem.starts.iter().for_each(|&start| *agents_in.entry(component[start]).or_insert(0_usize) += 1);

    let mut reachable = problem.clone();
    let mut claims = FxHashMap::default();
    let mut claims_in = FxHashMap::default();
    for (index, goal) in reachable.goals.iter_mut().enumerate() {
        if goal.cells.is_empty() {
            return Err(format!("{} does not exist", names.goal(index)));
        }
        goal.cells.retain(|cell| match goal.agent {
            Some(agent) => component[*cell] == component[problem.starts[agent]],
            None => agents_in.contains_key(&component[*cell]),
        });
        let cell = match (goal.cells.as_slice(), goal.agent) {
            ([], Some(agent)) => return Err(format!("{} cannot reach {}", names.agent(agent), names.goal(index))),
            ([], None) => return Err(format!("no robot can reach {}", names.goal(index))),
            (&[cell], _) => cell,
            _ => continue,
        };
        let claimant = claims.entry(cell).or_insert_with(|| {
            *claims_in.entry(component[cell]).or_insert(0_usize) += 1;
            goal.agent
        });
        if let Some((first, second)) = claimant.zip(goal.agent).filter(|(first, second)| first != second) {
            let (first, second, at) = (names.agent(first), names.agent(second), problem.grid.point(cell));
            return Err(format!("{first} and {second} both have their goal at {at}"));
        }
        *claimant = claimant.or(goal.agent);
        let agents = agents_in[&component[cell]];
        if claims_in[&component[cell]] > agents {
            return Err(format!(
                "no robot is left for {}: {agents} can reach it, too few for all goals",
                names.goal(index)
            ));
        }
    }
    Ok(reachable)
}
