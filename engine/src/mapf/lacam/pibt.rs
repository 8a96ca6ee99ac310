//! Priority inheritance with backtracking (PIBT): one collision-free step for all agents.
//!
//! In order of priority, each agent claims the best cell next to it. An agent that stands there must leave, and chooses
//! next; if it cannot, the first tries its second best. Where two agents meet in a corridor, one backs out to a
//! junction and pulls the other along, so that they can swap.

use rand::Rng;

use crate::grid::Cell;
use crate::mapf::AgentId;
use crate::mapf::fleet::Fleet;
use crate::search::Random;

const NOBODY: AgentId = AgentId::new(u32::MAX as usize);
const UNDECIDED: Cell = Cell::new(u32::MAX as usize);
/// An agent's distance table is fetched this many turns before its own.
const LOOKAHEAD: usize = 8;

/// A step under construction.
pub(super) struct Pibt<'a> {
    fleet: &'a Fleet<'a>,
    swaps: bool,
    from: Vec<Cell>,
    to: Vec<Cell>,
    /// By cell: who stands on it before the step.
    standing: Vec<AgentId>,
    /// By cell: whether someone stands on it after the step.
    claimed: Vec<bool>,
    /// The agents that push one another. It can be as long as the fleet is large, so it is no recursion.
    chain: Vec<Choice>,
}

/// The cells that an agent has yet to try.
struct Choice {
    agent: AgentId,
    cells: [Cell; 5],
    count: usize,
    tried: usize,
    /// The agent to pull along if the first cell is taken.
    partner: Option<AgentId>,
}

/// What lies ahead in a corridor.
enum Ahead {
    DeadEnd,
    Corridor(Cell),
    Junction,
}

impl<'a> Pibt<'a> {
    pub fn new(fleet: &'a Fleet<'a>, swaps: bool) -> Self {
        let cells = fleet.grid.size();
        let (standing, claimed) = (vec![NOBODY; cells], vec![false; cells]);
        Self { fleet, swaps, from: Vec::new(), to: Vec::new(), standing, claimed, chain: Vec::new() }
    }

    /// Starts a new step from these cells.
    pub fn begin(&mut self, from: &[Cell]) {
        self.from.iter().for_each(|&cell| self.standing[cell] = NOBODY);
        self.to.iter().filter(|&&cell| cell != UNDECIDED).for_each(|&cell| self.claimed[cell] = false);
        from.clone_into(&mut self.from);
        self.to.clear();
        self.to.resize(from.len(), UNDECIDED);
        AgentId::enumerate(from).for_each(|(agent, &cell)| self.standing[cell] = agent);
    }

    /// Sends `agent` to `cell`, unless that collides with a move that is already decided.
    #[inline]
    pub fn claim(&mut self, agent: AgentId, cell: Cell) -> bool {
        if self.claimed[cell] || self.to.get(self.standing[cell].index()) == Some(&self.from[agent]) {
            return false;
        }
        self.claimed[cell] = true;
        self.to[agent] = cell;
        true
    }

    /// Decides the other moves, and returns the cell of each agent.
    pub fn complete(&mut self, order: &[AgentId], random: &mut Random) -> Option<&[Cell]> {
        for (rank, &agent) in order.iter().enumerate() {
            if let Some(&soon) = order.get(rank + LOOKAHEAD) {
                self.fleet.distances[soon].prefetch(self.from[soon]);
            }
            if self.to[agent] == UNDECIDED && !self.push(agent, random) {
                return None;
            }
        }
        Some(&self.to)
    }

    fn push(&mut self, leader: AgentId, random: &mut Random) -> bool {
        let here = self.from[leader];
        if self.fleet.may_end(leader, here) && self.claim(leader, here) {
            return true;
        }
        self.chain.clear();
        let mut choice = self.choose(leader, random);
        loop {
            let agent = choice.agent;
            if let Some(&cell) = choice.cells[..choice.count].get(choice.tried) {
                choice.tried += 1;
                if self.claim(agent, cell) {
                    self.chain.push(choice);
                    let Some(pushed) = self.undecided_on(cell) else { break };
                    choice = self.choose(pushed, random);
                }
            } else {
                // The agent stays, and so takes over the claim that its pusher made.
                self.to[agent] = self.from[agent];
                let Some(pusher) = self.chain.pop() else { return false };
                self.to[pusher.agent] = UNDECIDED;
                choice = pusher;
            }
        }
        if let Choice { tried: 1, partner: Some(partner), .. } = self.chain[0]
            && self.to[partner] == UNDECIDED
        {
            self.claim(partner, here);
        }
        true
    }

    #[inline]
    fn undecided_on(&self, cell: Cell) -> Option<AgentId> {
        Some(self.standing[cell]).filter(|agent| self.to.get(agent.index()) == Some(&UNDECIDED))
    }

    /// Ranks cells by distance; among equals, those out of the pusher's way, then empty ones, then at random.
    fn choose(&self, agent: AgentId, random: &mut Random) -> Choice {
        let (here, distances) = (self.from[agent], &self.fleet.distances);
        let [a, b, c, d] = self.fleet.grid.padded_neighbours(here);
        let count = self.fleet.grid.neighbours(here).len() + 1;
        let cells = [here, a, b, c, d];
        let (level, noise) = (distances[agent].phase(here) + 4, random.next_u64());
        let pusher = self.chain.last().map(|pusher| &distances[pusher.agent]);
        let mut keys = [u32::MAX; 5];
        for (index, &cell) in cells.iter().enumerate().take(count) {
            let hinders = pusher.is_some_and(|pusher| pusher.leads(here, cell));
            let taken = cell != here && self.standing[cell] != NOBODY;
            let rank = distances[agent].after(level, cell) << 2 | u32::from(hinders) << 1 | u32::from(taken);
            keys[index] = (rank << 8 | u32::from(noise.to_le_bytes()[index])) << 3 | index as u32;
        }
        let mut sorted = cells;
        for (key, cell) in keys.into_iter().zip(cells).take(count) {
            sorted[keys.iter().filter(|&&other| other < key).count()] = cell;
        }
        let partner = self.swap_partner(agent, sorted[0]);
        if partner.is_some() {
            sorted[..count].reverse();
        }
        Choice { agent, cells: sorted, count, tried: 0, partner }
    }

    /// The agent with which `agent` must change places before it goes on to `best`, if there is room to do so.
    fn swap_partner(&self, agent: AgentId, best: Cell) -> Option<AgentId> {
        let here = self.from[agent];
        if best == here || matches!(self.ahead(here, best), Ahead::Junction) || !self.swaps {
            return None;
        }
        let in_front = self.undecided_on(best).filter(|&other| self.must_swap(agent, other, here, best));
        let beside = self.fleet.grid.neighbours(here).iter().filter(|&&cell| cell != best);
        let mut behind = beside.map(|&cell| self.standing[cell]).filter(|&other| other != NOBODY);
        let partner = in_front.or_else(|| behind.find(|&other| self.must_swap(other, agent, here, best)));
        partner.filter(|_| self.leads_to_junction(best, here))
    }

    /// Whether `pusher` on `back` would push `pushed` on `front` down a corridor, to where it wants to come back.
    fn must_swap(&self, pusher: AgentId, pushed: AgentId, mut back: Cell, mut front: Cell) -> bool {
        let distances = &self.fleet.distances;
        while distances[pusher].leads(back, front) {
            match self.ahead(back, front) {
                Ahead::Junction => return false,
                Ahead::DeadEnd => return self.fleet.targets[pushed].is_none() || distances[pushed].leads(front, back),
                Ahead::Corridor(next) => (back, front) = (front, next),
            }
        }
        self.fleet.targets[pusher] == Some(back) && distances[pushed].leads(front, back)
    }

    fn leads_to_junction(&self, origin: Cell, first: Cell) -> bool {
        let (mut back, mut front) = (origin, first);
        while front != origin {
            match self.ahead(back, front) {
                Ahead::Junction => return true,
                Ahead::DeadEnd => return false,
                Ahead::Corridor(next) => (back, front) = (front, next),
            }
        }
        false
    }

    /// A niche in which an agent is at home offers no room.
    fn ahead(&self, back: Cell, front: Cell) -> Ahead {
        let grid = self.fleet.grid;
        let is_home = |cell: Cell| self.fleet.targets.get(self.standing[cell].index()) == Some(&Some(cell));
        let has_room = |cell: Cell| grid.neighbours(cell).len() > 1 || !is_home(cell);
        let mut exits = grid.neighbours(front).iter().filter(|&&cell| cell != back && has_room(cell));
        match (exits.next(), exits.next()) {
            (None, _) => Ahead::DeadEnd,
            (Some(&next), None) => Ahead::Corridor(next),
            _ => Ahead::Junction,
        }
    }
}
