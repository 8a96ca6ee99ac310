//! Which agents to route again together.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use super::parameters::Parameters;
use crate::grid::Cell;
use crate::mapf::fleet::Fleet;
use crate::mapf::{AgentId, Path};
use crate::search::Random;
use crate::spacetime::PathPlanner;

/// A way to find company for a delayed agent.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// Those who stand in the way of a quicker path.
    Blockers,
    /// Those who are near it at some step.
    Bystanders,
    Random,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbourhood {
    pub kind: Kind,
    pub size: usize,
}

/// Chooses among neighbourhoods by what each has lately gained for its work.
pub(super) struct Roulette {
    arms: Vec<Arm>,
    decay: f32,
}

struct Arm {
    neighbourhood: Neighbourhood,
    gain: f32,
    work: f32,
}

impl Roulette {
    pub fn new(&Parameters { size, blockers, bystanders, decay, .. }: &Parameters) -> Self {
        let sizes = if size == 0 { vec![2, 4, 8, 16] } else { vec![size] };
        let kinds: &[Kind] = match (blockers, bystanders) {
            (true, true) => &[Kind::Blockers, Kind::Bystanders],
            (true, false) => &[Kind::Blockers],
            (false, true) => &[Kind::Bystanders],
            (false, false) => &[Kind::Random],
        };
        let arm = |(size, &kind)| Arm { neighbourhood: Neighbourhood { kind, size }, gain: 10.0, work: 10.0 };
        Self { arms: itertools::iproduct!(sizes, kinds).map(arm).collect(), decay }
    }

    pub fn spin(&self, random: &mut Random) -> (usize, Neighbourhood) {
        let weight = |arm: &Arm| ((arm.gain + 1.0) / arm.work).powi(2);
        let mut ball = random.random::<f32>() * self.arms.iter().map(weight).sum::<f32>();
        let stops = |arm: &Arm| {
            ball -= weight(arm);
            ball < 0.0
        };
        let index = self.arms.iter().position(stops).unwrap_or(0);
        (index, self.arms[index].neighbourhood)
    }

    pub fn reward(&mut self, index: usize, gain: u32, work: usize) {
        let arm = &mut self.arms[index];
        arm.gain = arm.gain * self.decay + gain as f32;
        arm.work = arm.work * self.decay + work as f32;
    }
}

/// Gathers a neighbourhood from the current plan.
pub(super) struct Gathering<'a, R> {
    pub fleet: &'a Fleet<'a>,
    pub planner: &'a R,
    pub paths: &'a [Path],
    pub random: &'a mut Random,
    pub members: &'a mut Vec<AgentId>,
    pub size: usize,
}

impl<R: PathPlanner> Gathering<'_, R> {
    /// Fills `members` in the order in which to route them.
    pub fn gather(&mut self, kind: Kind, seed: AgentId) {
        self.members.clear();
        self.members.push(seed);
        match kind {
            Kind::Blockers => {
                for round in 0..self.size {
                    let walker = self.members[self.random.random_range(0..self.members.len())];
                    self.blockers(if round == 0 { seed } else { walker });
                }
                self.members[1..].shuffle(self.random);
            }
            Kind::Bystanders => {
                self.bystanders(seed);
                self.members.shuffle(self.random);
            }
            Kind::Random => {
                for _ in 1..self.size {
                    let agent = AgentId::new(self.random.random_range(0..self.fleet.size()));
                    self.add(Some(agent));
                }
            }
        }
    }

    fn is_full(&self) -> bool {
        self.members.len() >= self.size
    }

    fn add(&mut self, agent: Option<AgentId>) {
        if let Some(agent) = agent.filter(|agent| !self.is_full() && !self.members.contains(agent)) {
            self.members.push(agent);
        }
    }

    /// Walks towards the target from a step of the agent's path, early enough to gain, and takes whoever it meets.
    fn blockers(&mut self, agent: AgentId) {
        let (path, table) = (&self.paths[agent], &self.fleet.distances[agent]);
        let (finish, mut distance) = (path.len() as u32 - 1, self.fleet.shortest[agent]);
        if self.is_full() || finish == distance {
            return;
        }
        let aim = finish - 1 - self.random.random_range(0..finish - distance).min(self.random.random_range(0..8));
        for step in (aim..finish).rev() {
            self.add(self.planner.occupant(path[finish as usize], step));
        }
        let (mut step, fork) = (0, self.random.random_range(0..finish));
        while step < fork && step + 1 + table.after(distance, path[step as usize + 1]) <= aim {
            step += 1;
            distance = table.after(distance, path[step as usize]);
        }
        let mut cell = path[step as usize];
        while step < aim && !self.is_full() {
            step += 1;
            let [a, b, c, d] = self.fleet.grid.padded_neighbours(cell);
            let noise = self.random.next_u64().to_le_bytes();
            let rank = |&(next, noise): &(Cell, u8)| {
                let (left, occupant) = (table.after(distance, next), self.planner.occupant(next, step));
                (step + left > aim, occupant.is_some_and(|other| !self.members.contains(&other)), left, noise)
            };
            let next = [cell, a, b, c, d].into_iter().zip(noise).min_by_key(rank).map_or(cell, |(next, _)| next);
            let oncoming = self.planner.occupant(cell, step);
            self.add(self.planner.occupant(next, step));
            self.add(oncoming.filter(|_| oncoming == self.planner.occupant(next, step - 1)));
            (cell, distance) = (next, table.after(distance, next));
        }
    }

    /// Strolls through space and time from a step of the agent's path.
    fn bystanders(&mut self, agent: AgentId) {
        let path = &self.paths[agent];
        let mut step = self.random.random_range(0..path.len() as u32);
        let mut cell = path[step as usize];
        for _ in 0..16 * self.size {
            if self.is_full() {
                return;
            }
            let noise = self.random.next_u32();
            cell = self.fleet.grid.padded_neighbours(cell)[noise as usize % 4];
            step = (step + (noise >> 2) % 3).saturating_sub(1);
            self.add(self.planner.occupant(cell, step));
        }
    }
}
