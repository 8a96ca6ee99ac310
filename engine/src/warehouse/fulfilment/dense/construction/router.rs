//! Books carries in a timetable, and sends resting robots out of their way.

use super::errand::{Errand, Goal, Manners};
use super::timetable::{Hands, Standing, Stays, Timetable, moves};
use crate::grid::Cell;
use crate::spacetime::sipp::Sipp;
use crate::spacetime::{FOREVER, Heap, Span, Stay};
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::dense::brief::deliveries;
use crate::warehouse::fulfilment::tasks::Visit;
use crate::warehouse::{Action, Occurrence, RobotId, Step};

/// The most robots that one carry may send out of its way, beyond one for each robot there is.
const SPARE_SHOVES: usize = 8;

/// One robot takes one shelf through some visits to another cell, and holds it there if that is a highway.
pub(super) struct Carry<'a> {
    pub robot: RobotId,
    pub from: Cell,
    /// The earliest step after which the shelf is to leave.
    pub release: Step,
    pub visits: &'a [Visit],
    pub to: Cell,
}

/// Why a carry cannot be booked.
pub(super) enum Refusal {
    NoRoute,
    /// This robot cannot get out of the way.
    Trapped(RobotId),
}

/// Finds and books the routes of carries.
pub(super) struct Router<'a> {
    context: Context<'a>,
    sipp: Sipp<(), Heap>,
    goals: Vec<Goal>,
    /// Of the last route: its stays, and the step in which it finishes each goal.
    stays: Vec<Stay<RobotId>>,
    done: Vec<Step>,
    /// The robots that have lost their resting place.
    displaced: Vec<RobotId>,
}

impl<'a> Router<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let sipp = Sipp::new(context.problem.grid.size());
        Self { context, sipp, goals: Vec::new(), stays: Vec::new(), done: Vec::new(), displaced: Vec::new() }
    }

    /// Books `carry`, and a way out for the robots that rest on its route. A refusal changes nothing.
    pub fn book(&mut self, timetable: &mut Timetable, carry: &Carry) -> Result<(), Refusal> {
        let mark = timetable.mark();
        self.displaced.clear();
        let booked = self.book_carry(timetable, carry).and_then(|()| self.make_way(timetable));
        booked.inspect_err(|_| timetable.roll_back(mark))
    }

    /// Sends `robot` to a cell on which the plan may end.
    pub fn retire(&mut self, timetable: &mut Timetable, robot: RobotId) -> Result<(), Refusal> {
        self.displaced = vec![robot];
        self.make_way(timetable)
    }

    fn book_carry(&mut self, timetable: &mut Timetable, carry: &Carry) -> Result<(), Refusal> {
        let (problem, &Carry { robot, from, to, visits, .. }) = (self.context.problem, carry);
        let kept = timetable.keeps(robot, from);
        let Standing { cell, time, hands, .. } = timetable.robots[robot];
        let start = kept.unwrap_or(time);
        self.withdraw(timetable, robot, start);
        let holds = problem.is_highway(to);
        self.set_goals(timetable, carry, kept.is_some());
        let loaded = u32::from(kept.is_none())..self.goals.len() as u32 + u32::from(holds);
        self.route(timetable, robot, start, (loaded, from), Manners::Shove).ok_or(Refusal::NoRoute)?;

        let (lifted, end) = (self.done[0], self.done[self.goals.len() - 1]);
        let mut act = |step, action| timetable.actions.push(Occurrence::new(step, robot, action));
        if kept.is_none() {
            if hands == Hands::Lowered {
                act(time, Action::Putdown);
            }
            act(lifted, Action::Pickup);
        }
        for (visit, &last) in visits.iter().zip(&self.done[1..]) {
            deliveries(problem, visit, last).for_each(|(step, action)| act(step, action));
            timetable.served.push((visit.shelf, last));
            timetable.last_delivery = timetable.last_delivery.max(last);
        }
        let last = self.stays.partition_point(|stay| stay.from <= end) - 1;
        timetable.actions.extend(moves(problem, &self.stays[..=last]));

        debug_assert_eq!(self.stays[0].cell, cell);
        timetable.table.set_clearance(from, Span { from: lifted, until: FOREVER });
        let clearance = Span { until: self.stays[last].from, ..timetable.table[to].clearance };
        timetable.table.set_clearance(to, clearance);
        timetable.shift(from, to);

        let standing = &mut timetable.robots[robot];
        (standing.cell, standing.time) = (to, end);
        standing.hands = if holds { Hands::Holding } else { Hands::Lowered };
        standing.useful_until = if visits.is_empty() { end } else { self.done[visits.len()] };
        self.reserve(timetable, robot, last);
        Ok(())
    }

    /// The pickup, the visits, and the end of the carry. A shelf that is `kept` in hand needs no step to be lifted.
    fn set_goals(&mut self, timetable: &Timetable, carry: &Carry, kept: bool) {
        let (problem, table) = (self.context.problem, &timetable.table);
        let pickup = match kept {
            true => Goal { cell: carry.from, earliest: 0, duration: 0 },
            false => {
                let earliest = table[carry.from].clearance.until.max(carry.release.saturating_sub(1));
                Goal { cell: carry.from, earliest, duration: 1 }
            }
        };
        let visits = carry.visits.iter().map(|visit| Goal {
            cell: problem.stations[visit.station],
            // Even a delivery that takes no step happens in one.
            earliest: Step::from(visit.duration == 0),
            duration: visit.duration,
        });
        let column = &table[carry.to];
        let end = match problem.is_highway(carry.to) {
            true => Goal { cell: carry.to, earliest: column.opens(column.stays.len()), duration: 0 },
            false => Goal { cell: carry.to, earliest: column.free_of_loads(), duration: 1 },
        };
        self.goals.clear();
        self.goals.extend([pickup].into_iter().chain(visits).chain([end]));
    }

    /// Finds new resting places for the displaced robots, which may displace others.
    fn make_way(&mut self, timetable: &mut Timetable) -> Result<(), Refusal> {
        self.goals.clear();
        let mut shoves = timetable.robots.len() + SPARE_SHOVES;
        while let Some(robot) = self.displaced.pop() {
            let Standing { cell, time, .. } = timetable.robots[robot];
            self.withdraw(timetable, robot, time);
            shoves = shoves.checked_sub(1).ok_or(Refusal::Trapped(robot))?;
            let mut retreat = |manners| self.route(timetable, robot, time, (0..0, cell), manners);
            retreat(Manners::Avoid).or_else(|| retreat(Manners::Shove)).ok_or(Refusal::Trapped(robot))?;
            self.reserve(timetable, robot, 0);
        }
        Ok(())
    }

    /// Frees all that `robot` has reserved from `time` on.
    fn withdraw(&mut self, timetable: &mut Timetable, robot: RobotId, time: Step) {
        let standing = timetable.robots[robot].clone();
        for (index, &stay) in standing.retreat.iter().enumerate() {
            timetable.table.release(if index == 0 { Stay { from: time, ..stay } } else { stay });
            if timetable.table[stay.cell].resting == Some(robot) {
                timetable.table.set_resting(stay.cell, None);
            }
        }
        timetable.remember(robot);
    }

    /// Searches for a route through the goals, with a load in some stages that has stood on some cell.
    fn route(
        &mut self,
        timetable: &Timetable,
        agent: RobotId,
        time: Step,
        (loaded, origin): (std::ops::Range<u32>, Cell),
        manners: Manners,
    ) -> Option<()> {
        let (table, goals) = (&*timetable.table, &self.goals[..]);
        let errand = &mut Errand { context: self.context, table, goals, loaded: loaded.clone(), origin, manners };
        let mut nodes = self.sipp.search(table, errand, (timetable.robots[agent].cell, time, ()))?.peekable();
        self.stays.clear();
        self.done.clear();
        let last = nodes.peek()?;
        let mut to = if loaded.contains(&last.stage) { FOREVER - 1 } else { last.time };
        let mut is_loaded = false;
        while let Some(node) = nodes.next() {
            is_loaded |= loaded.contains(&node.stage);
            if nodes.peek().is_some_and(|before| before.stage < node.stage) {
                self.done.push(node.time);
            } else {
                self.stays.push(Stay { cell: node.cell, from: node.time, to, agent, loaded: is_loaded });
                (to, is_loaded) = (node.time.saturating_sub(1), false);
            }
        }
        self.stays.reverse();
        self.done.reverse();
        Some(())
    }

    /// Reserves the last route, whose stays from position `retreat` on are the robot's retreat.
    fn reserve(&mut self, timetable: &mut Timetable, robot: RobotId, retreat: usize) {
        let table = &mut timetable.table;
        for &stay in &self.stays {
            let column = &table[stay.cell];
            if let Some(other) = column.resting.filter(|_| column.interval_at(stay.from) == column.stays.len()) {
                self.displaced.push(other);
                table.set_resting(stay.cell, None);
            }
            table.book(stay);
        }
        let standing = &mut timetable.robots[robot];
        standing.retreat = Stays::from_slice(&self.stays[retreat..]);
        standing.retreat[0].from = standing.time;
        if let Some(rest) = self.stays.last().filter(|_| standing.hands != Hands::Holding) {
            table.set_resting(rest.cell, Some(robot));
        }
    }
}
