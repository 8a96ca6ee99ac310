//! Simulated annealing on a schedule: trips change robots and places, tours their order, and shelves their berths.

use std::cmp::Reverse;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use smallvec::SmallVec;

use super::schedule::{Berth, Schedule, UNPLANNED_DETOUR};
use super::trips::{TripId, Vicinity};
use crate::grid::Cell;
use crate::search::{Cooling, Random, tolerance};
use crate::warehouse::fulfilment::lateness::Lateness;
use crate::warehouse::{RobotId, Step};

/// How many near trips and near berths each trip knows.
const NEIGHBOURS: usize = 20;

/// Each change retimes all robots if there are no more trips than this, or a station is busier than this.
const FEW_TRIPS: usize = 24;
const BUSY_STATION: f64 = 0.8;

/// How many robots one change may retime, unless it retimes all.
const MOST_RETIMED: usize = 6;

/// Changes between two looks at the clock.
const BATCH: usize = 128;

/// How far one run of the annealing may stray from its first schedule.
#[derive(Clone, Copy)]
pub(in crate::warehouse::fulfilment) struct Effort {
    /// In steps of one robot.
    pub cooling: Cooling,
    /// The detour, in steps, that a trip without a berth is charged at first. It rises until few are without.
    pub first_unplanned_detour: Step,
}

/// Improves `schedule` until `progress`, which is asked with the number of changes tried per trip, reaches 1.
pub(in crate::warehouse::fulfilment) fn anneal(
    schedule: &mut Schedule,
    Effort { cooling, first_unplanned_detour }: Effort,
    progress: impl Fn(f64) -> f64,
    random: &mut Random,
) {
    let trips = schedule.trips.len();
    if trips == 0 {
        return;
    }
    let mut annealer = Annealer::new(schedule);
    for tried in (0..).step_by(BATCH) {
        let progress = progress(tried as f64 / trips as f64);
        if progress >= 1.0 {
            break;
        }
        let temperature = cooling.temperature(progress);
        if tried % (BATCH * trips.div_ceil(16)) == 0 {
            let rise = f64::from(UNPLANNED_DETOUR - first_unplanned_detour) * progress;
            annealer.schedule.unplanned_detour = first_unplanned_detour + rise as Step;
            annealer.recalibrate(temperature);
        }
        (0..BATCH).for_each(|_| annealer.try_change(tolerance(temperature, random), random));
    }
}

/// A place in a robot's chain.
type Slot = (RobotId, usize);

/// A change to a schedule. Applying one returns the change that undoes it.
#[derive(Clone, Copy)]
enum Change {
    Relocate {
        from: Slot,
        to: Slot,
    },
    Swap(Slot, Slot),
    SwapTails(Slot, Slot),
    /// Gives a trip a berth; the berth's former user gets the trip's in return.
    Reberth(TripId, Option<Cell>),
    /// Reverses the calls of a trip from the first index up to the second.
    Reverse(TripId, usize, usize),
}

struct Annealer<'s, 'a> {
    schedule: &'s mut Schedule<'a>,
    slots: Vec<Slot>,
    /// By cell, the trip that has it as its berth.
    users: Vec<Option<TripId>>,
    near_trips: Vec<Vec<TripId>>,
    near_berths: Vec<Vec<Cell>>,
    lateness: Lateness,
    late_robots: Vec<RobotId>,
    /// Whether robots wait for one another so much that each change must retime them all.
    coupled: bool,
    /// The robots that the current change touches, each with the first place that differs.
    touched: SmallVec<[Slot; 4]>,
}

impl<'s, 'a> Annealer<'s, 'a> {
    fn new(schedule: &'s mut Schedule<'a>) -> Self {
        let grid = &schedule.context.problem.grid;
        let (mut users, mut trip_at) = (vec![None; grid.size()], vec![None; grid.size()]);
        for id in TripId::all(schedule.trips.len()) {
            let trip = &mut schedule.trips[id];
            trip_at[trip.cell] = Some(id);
            trip.berth = trip.berth.filter(|&berth| users[berth].is_none());
            trip.berth.inspect(|&berth| users[berth] = Some(id));
        }
        let mut vicinity = Vicinity::new(grid);
        let is_berth = |&cell: &Cell| !matches!(schedule.berths[cell], Berth::Unusable);
        let neighbours = schedule.trips.iter().map(|trip| {
            let cells: Vec<_> = vicinity.around(trip.cell).filter(is_berth).take(2 * NEIGHBOURS).collect();
            (cells.iter().filter_map(|&cell| trip_at[cell]).take(NEIGHBOURS).collect(), cells)
        });
        let (near_trips, near_berths) = neighbours.unzip();
        let mut annealer = Self {
            slots: vec![Slot::default(); schedule.trips.len()],
            users,
            near_trips,
            near_berths,
            lateness: Lateness::default(),
            late_robots: Vec::new(),
            coupled: false,
            touched: SmallVec::new(),
            schedule,
        };
        RobotId::all(annealer.schedule.chains.len()).for_each(|robot| annealer.renumber((robot, 0)));
        annealer
    }

    /// Closes the gaps that local changes leave at the stations, and centres the cost on the current makespan.
    fn recalibrate(&mut self, temperature: f64) {
        let schedule = &mut *self.schedule;
        schedule.retime(RobotId::all(schedule.chains.len()).map(|robot| (robot, 0)));
        schedule.keep();
        self.coupled = schedule.trips.len() <= FEW_TRIPS || schedule.station_pressure() > BUSY_STATION;
        let finishes = &schedule.finishes;
        let busy = RobotId::all(finishes.len()).filter(|&robot| !schedule.chains[robot].is_empty());
        let by_finish: Vec<_> = busy.sorted_by_key(|&robot| Reverse(finishes[robot])).collect();
        self.late_robots = by_finish[..by_finish.len().div_ceil(10)].to_vec();
        // While the finishes are far apart, more robots than the very last must feel the pull.
        let spread = f64::from(finishes[by_finish[0]] - finishes[by_finish[by_finish.len() / 2]]);
        let softness = (2.0 + 8.0 * temperature).max(if self.coupled { 0.0 } else { spread / 4.0 });
        self.lateness = Lateness::new(schedule.context.problem.objective, &schedule.finishes, softness);
    }

    fn try_change(&mut self, tolerance: f64, random: &mut Random) {
        let Some(change) = self.propose(random) else { return };
        self.touched.clear();
        let follow_ups = self.follow_ups(change, random);
        let undo: SmallVec<[_; 3]> = [change].into_iter().chain(follow_ups).map(|change| self.apply(change)).collect();
        let Self { schedule, lateness, touched, .. } = self;
        let least = |&(robot, index): &Slot| {
            lateness.cost(schedule.unhindered_finish(robot, index)) - lateness.cost(schedule.finishes[robot])
        };
        if touched.iter().map(least).sum::<f64>() <= tolerance && self.evaluate() <= tolerance {
            self.schedule.keep();
        } else {
            self.schedule.restore();
            undo.into_iter().rev().for_each(|change| _ = self.apply(change));
        }
    }

    /// Retimes what the change affects, and returns by how much the cost has risen.
    fn evaluate(&mut self) -> f64 {
        let schedule = &mut *self.schedule;
        if self.coupled {
            let times = self.touched.iter().map(|&(robot, index)| schedule.position(robot, index).time);
            let since = times.min().unwrap_or(0);
            let suffix = |(robot, chain): (RobotId, &Vec<TripId>)| {
                let changed = self.touched.iter().find(|slot| slot.0 == robot).map_or(chain.len(), |slot| slot.1);
                (robot, chain[..changed].partition_point(|&trip| schedule.timings[trip].start < since))
            };
            let suffixes: SmallVec<[Slot; 64]> = RobotId::enumerate(&schedule.chains).map(suffix).collect();
            schedule.retime(suffixes.into_iter());
        } else {
            let mut done = 0;
            while done < self.touched.len() {
                schedule.retime(self.touched[done..].iter().copied());
                done = self.touched.len();
                for user in schedule.retimed().filter_map(|trip| self.users[schedule.trips[trip].cell]) {
                    let (trip, (robot, index)) = (&schedule.trips[user], self.slots[user]);
                    let lifted = schedule.lift_time(schedule.position(robot, index), trip, trip.berth);
                    if lifted != schedule.timings[user].lifted && self.touched.iter().all(|slot| slot.0 != robot) {
                        self.touched.push((robot, index));
                    }
                }
                // A ripple that spreads this far is not followed to its end: the next recalibration will.
                if done > MOST_RETIMED {
                    break;
                }
            }
        }
        let changed = schedule.former_finishes().filter(|&(robot, former)| schedule.finishes[robot] != former);
        changed.map(|(robot, former)| self.lateness.cost(schedule.finishes[robot]) - self.lateness.cost(former)).sum()
    }

    fn propose(&self, random: &mut Random) -> Option<Change> {
        let schedule = &*self.schedule;
        let trip = if random.random_ratio(1, 3) { self.late_trip(random)? } else { self.any_trip(random) };
        let kind = random.random_range(0..20);
        let calls = schedule.trips[trip].calls.len();
        if kind == 0 && calls > 1 {
            let first = random.random_range(0..calls - 1);
            return Some(Change::Reverse(trip, first, random.random_range(first + 2..=calls)));
        }
        if schedule.trips[trip].under_way {
            return None;
        }
        if kind < 6 {
            return self.choose_berth(trip, random).map(|berth| Change::Reberth(trip, Some(berth)));
        }
        let (from, to) = (self.slots[trip], self.choose_partner(trip, random));
        let displaced = schedule.chains[to.0].get(to.1);
        let origins = [from.0, to.0].map(|robot| schedule.origins[robot].cell);
        if from == to
            || displaced.is_some_and(|&other| schedule.trips[other].under_way)
            || !schedule.context.problem.connects(origins[0], origins[1])
        {
            return None;
        }
        match kind {
            6..12 if displaced.is_some() => Some(Change::Swap(from, to)),
            12..17 if from.0 != to.0 => Some(Change::SwapTails(from, to)),
            _ => (from.0 != to.0 || displaced.is_some()).then_some(Change::Relocate { from, to }),
        }
    }

    /// When two trips change places, their berths may stay behind, and those who count on their cells may change too.
    fn follow_ups(&self, change: Change, random: &mut Random) -> SmallVec<[Change; 2]> {
        let (Schedule { trips, chains, berths, .. }, mut changes) = (&*self.schedule, SmallVec::new());
        let (Change::Swap(a, b) | Change::SwapTails(a, b)) = change else { return changes };
        let (a, Some(&b)) = (chains[a.0][a.1], chains[b.0].get(b.1)) else { return changes };
        if random.random() {
            changes.push(if trips[b].berth.is_some() {
                Change::Reberth(a, trips[b].berth)
            } else {
                Change::Reberth(b, trips[a].berth)
            });
        }
        let are_berths = [a, b].iter().all(|&trip| matches!(berths[trips[trip].cell], Berth::VacatedBy(_)));
        if matches!(change, Change::Swap(..)) && are_berths && random.random_ratio(1, 3) {
            let redirect =
                |from: TripId, to: TripId| Some(Change::Reberth(self.users[trips[from].cell]?, Some(trips[to].cell)));
            changes.extend(redirect(a, b).or(redirect(b, a)));
        }
        changes
    }

    fn any_trip(&self, random: &mut Random) -> TripId {
        TripId::new(random.random_range(0..self.slots.len()))
    }

    /// A trip of one of the robots that finish last.
    fn late_trip(&self, random: &mut Random) -> Option<TripId> {
        self.schedule.chains[*self.late_robots.choose(random)?].choose(random).copied()
    }

    /// A place that is near `trip` on the floor or in time, or any place.
    fn choose_partner(&self, trip: TripId, random: &mut Random) -> Slot {
        let schedule = &*self.schedule;
        let robot = RobotId::new(random.random_range(0..schedule.chains.len()));
        let at_the_same_time = |robot: RobotId, shift: usize| {
            let earlier = |&other: &TripId| schedule.timings[other].start < schedule.timings[trip].start;
            (robot, schedule.chains[robot].partition_point(earlier).saturating_sub(shift))
        };
        match (random.random_range(0..8), self.near_trips[trip].choose(random)) {
            (0..3, Some(&other)) => self.slots[other],
            (3, _) => (robot, random.random_range(0..=schedule.chains[robot].len())),
            (choice, _) => at_the_same_time(robot, choice % 2),
        }
    }

    /// The best of a few berths, most of them near the trip's shelf.
    fn choose_berth(&self, trip: TripId, random: &mut Random) -> Option<Cell> {
        let schedule = &*self.schedule;
        let (robot, index) = self.slots[trip];
        let from = schedule.position(robot, index);
        if !from.loaded {
            return None;
        }
        let sample = |nth| {
            let near = if nth < 4 { trip } else { self.any_trip(random) };
            self.near_berths[near].choose(random).copied()
        };
        let usable =
            |&berth: &Cell| self.users[berth] != Some(trip) && schedule.context.problem.connects(from.cell, berth);
        let berths = (0..6).filter_map(sample).filter(usable);
        let detour = |trip: TripId, berth| {
            let (robot, index) = self.slots[trip];
            i64::from(schedule.lift_time(schedule.position(robot, index), &schedule.trips[trip], berth))
        };
        let loss = |rival, berth| detour(rival, schedule.trips[trip].berth) - detour(rival, Some(berth));
        berths.min_by_key(|&berth| detour(trip, Some(berth)) + self.users[berth].map_or(0, |rival| loss(rival, berth)))
    }

    fn apply(&mut self, change: Change) -> Change {
        let Schedule { trips, chains, .. } = &mut *self.schedule;
        let (undo, a, b) = match change {
            Change::Relocate { from, to } => {
                let trip = chains[from.0].remove(from.1);
                chains[to.0].insert(to.1, trip);
                (Change::Relocate { from: to, to: from }, from, to)
            }
            Change::Swap(a, b) => {
                (chains[a.0][a.1], chains[b.0][b.1]) = (chains[b.0][b.1], chains[a.0][a.1]);
                (change, a, b)
            }
            Change::SwapTails(a, b) => {
                let first: SmallVec<[_; 16]> = chains[a.0].drain(a.1..).collect();
                let second: SmallVec<[_; 16]> = chains[b.0].drain(b.1..).collect();
                chains[a.0].extend(second);
                chains[b.0].extend(first);
                (change, a, b)
            }
            Change::Reberth(trip, berth) => {
                let former = std::mem::replace(&mut trips[trip].berth, berth);
                let rival = berth.and_then(|berth| self.users[berth].replace(trip));
                former.inspect(|&former| self.users[former] = rival);
                rival.inspect(|&rival| trips[rival].berth = former);
                let undo = rival.map_or(Change::Reberth(trip, former), |rival| Change::Reberth(rival, berth));
                (undo, self.slots[trip], self.slots[rival.unwrap_or(trip)])
            }
            Change::Reverse(trip, first, end) => {
                trips[trip].calls[first..end].reverse();
                (change, self.slots[trip], self.slots[trip])
            }
        };
        for slot in [a, b] {
            self.renumber(slot);
            match self.touched.iter_mut().find(|known| known.0 == slot.0) {
                Some(known) => *known = slot.min(*known),
                None => self.touched.push(slot),
            }
        }
        undo
    }

    fn renumber(&mut self, (robot, first): Slot) {
        for (index, &trip) in self.schedule.chains[robot].iter().enumerate().skip(first) {
            self.slots[trip] = (robot, index);
        }
    }
}
