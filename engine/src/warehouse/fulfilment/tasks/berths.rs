//! Gives every shelf of a schedule a berth that is certain to be free, for routers that cannot look for one.

use itertools::Itertools;

use super::schedule::{Berth, Schedule};
use crate::grid::Cell;
use crate::warehouse::{RobotId, Step};

impl Schedule<'_> {
    /// Returns a berth for each robot's last shelf, where one is left, or None if some trip can get none.
    ///
    /// A trip only counts on cells that are vacated before its own pickup, so no robots wait for one another in a circle.
    pub fn settle_berths(&mut self) -> Option<Vec<Option<Cell>>> {
        let (problem, metric) = (self.context.problem, self.context.metric);
        let berths = problem.storage.iter().copied().filter(|&cell| !matches!(self.berths[cell], Berth::Unusable));
        let berths = berths.collect_vec();
        let (mut claimed, mut taken) = (vec![false; problem.grid.size()], vec![false; problem.grid.size()]);
        let mut slots = Vec::new();
        for (robot, chain) in RobotId::enumerate(&self.chains) {
            for (index, &trip) in chain.iter().enumerate() {
                let (from, details) = (self.position(robot, index), &self.trips[trip]);
                if from.loaded && !details.under_way {
                    details.berth.inspect(|&berth| claimed[berth] = true);
                    slots.push((self.timings[trip].lifted, trip, from));
                }
            }
        }
        slots.sort_unstable_by_key(|&(lifted, trip, _)| (lifted, trip));

        let free_from = |this: &Self, berth: Cell| match this.berths[berth] {
            Berth::FreeFrom(time) => time,
            Berth::VacatedBy(other) => this.timings[other].lifted + 1,
            Berth::Unusable => Step::MAX,
        };
        for (lifted, trip, from) in slots {
            let is_usable = |&berth: &Cell| {
                let is_in_time = matches!(self.berths[berth], Berth::FreeFrom(_)) || free_from(self, berth) <= lifted;
                is_in_time && !taken[berth] && problem.connects(from.cell, berth)
            };
            let cost = |&berth: &Cell| {
                let arrival = (from.time + metric.carry(from.cell, berth)).max(free_from(self, berth));
                arrival
                    + metric.drive(berth, self.trips[trip].cell)
                    + self.context.parameters.taking_a_berth * Step::from(claimed[berth])
            };
            let planned = self.trips[trip].berth.filter(is_usable);
            let berth = planned.or_else(|| berths.iter().copied().filter(is_usable).min_by_key(cost))?;
            (self.trips[trip].berth, taken[berth]) = (Some(berth), true);
        }

        let mut last_berths = vec![None; self.chains.len()];
        for robot in problem.robot_ids().sorted_by_key(|&robot| self.finishes[robot]) {
            let from = self.position(robot, self.chains[robot].len());
            let usable = berths.iter().copied().filter(|&berth| !taken[berth] && problem.connects(from.cell, berth));
            let arrival = |&berth: &Cell| (from.time + metric.carry(from.cell, berth)).max(free_from(self, berth));
            last_berths[robot] = usable.min_by_key(arrival).filter(|_| from.loaded);
            last_berths[robot].inspect(|&berth| taken[berth] = true);
        }
        Some(last_berths)
    }

    /// When the shelf that is now on `cell` will be lifted.
    pub fn lifted(&self, cell: Cell) -> Step {
        match self.berths[cell] {
            Berth::VacatedBy(trip) => self.timings[trip].lifted,
            _ => 0,
        }
    }
}
