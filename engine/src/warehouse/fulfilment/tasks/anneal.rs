//! Simulated annealing on a schedule: trips change robots and places, tours their order, and shelves their berths.

use std::cmp::Reverse;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;
use smallvec::SmallVec;

use super::Effort;
use super::schedule::{Berth, Schedule};
use super::trips::{TripId, Vicinity};
use crate::grid::Cell;
use crate::search::{Random, tolerance};
use crate::warehouse::fulfilment::lateness::Lateness;
use crate::warehouse::{RobotId, Step};

/// Changes between two looks at the clock.
const BATCH: usize = 128;

/// Improves `schedule` until `progress`, which is asked with the number of changes tried per trip, reaches 1.
pub(in crate::warehouse::fulfilment) fn anneal(
    schedule: &mut Schedule,
    effort: Effort,
    progress: impl Fn(f64) -> f64,
    random: &mut Random,
) {
    let trips = schedule.trips.len();
    if trips == 0 {
        return;
    }
    let detours = effort.unplanned_detours(schedule.context);
    let mut annealer = Annealer::new(schedule);
    for tried in (0..).step_by(BATCH) {
        let progress = progress(tried as f64 / trips as f64);
        if progress >= 1.0 {
            break;
        }
        let temperature = effort.cooling.temperature(progress);
        if tried % (BATCH * trips.div_ceil(16)) == 0 {
            annealer.schedule.unplanned_detour = detours.temperature(progress).round() as Step;
            annealer.penalty = effort.penalties.temperature(progress);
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
    /// By trip, its [`Schedule::prematurity`]; what each step of that costs; and the values that a change overwrote.
    prematurities: Vec<f32>,
    penalty: f64,
    overwritten: Vec<(TripId, f32)>,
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
        let (mut vicinity, near) = (Vicinity::new(grid), schedule.context.parameters.neighbours);
        let is_berth = |&cell: &Cell| !matches!(schedule.berths[cell], Berth::Unusable);
        let neighbours = schedule.trips.iter().map(|trip| {
            let cells: Vec<_> = vicinity.around(trip.cell).filter(is_berth).take(2 * near).collect();
            (cells.iter().filter_map(|&cell| trip_at[cell]).take(near).collect(), cells)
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
            prematurities: vec![0.0; schedule.trips.len()],
            penalty: 0.0,
            overwritten: Vec::new(),
            touched: SmallVec::new(),
            schedule,
        };
        RobotId::all(annealer.schedule.chains.len()).for_each(|robot| annealer.renumber((robot, 0)));
        annealer
    }

    /// Closes the gaps that local changes leave at the stations, and centres the cost on the current makespan.
    fn recalibrate(&mut self, temperature: f64) {
        let schedule = &mut *self.schedule;
        self.coupled = schedule.trips.len() <= schedule.context.parameters.few_trips || schedule.has_bottleneck();
        schedule.waits_for_berths = self.coupled;
        schedule.retime(RobotId::all(schedule.chains.len()).map(|robot| (robot, 0)));
        schedule.keep();
        for (trip, details) in TripId::enumerate(&schedule.trips) {
            self.prematurities[trip] = schedule.prematurity(details.berth, schedule.timings[trip].lowered);
        }
        let finishes = &schedule.finishes;
        let busy = RobotId::all(finishes.len()).filter(|&robot| !schedule.chains[robot].is_empty());
        let by_finish: Vec<_> = busy.sorted_by_key(|&robot| Reverse(finishes[robot])).collect();
        self.late_robots = by_finish[..by_finish.len().div_ceil(10)].to_vec();
        // While the finishes are far apart, more robots than the very last must feel the pull.
        let spread = f64::from(finishes[by_finish[0]] - finishes[by_finish[by_finish.len() / 2]]);
        let softness = if self.coupled {
            2.0 + 8.0 * temperature
        } else {
            (2.0 + schedule.context.parameters.softness * temperature).max(spread / 4.0)
        };
        self.lateness = Lateness::new(schedule.context.problem.objective, &schedule.finishes, softness);
    }

    fn try_change(&mut self, tolerance: f64, random: &mut Random) {
        let Some(change) = self.propose(random) else { return };
        self.touched.clear();
        let follow_ups = self.follow_ups(change, random);
        let undo: SmallVec<[_; 3]> = [change].into_iter().chain(follow_ups).map(|change| self.apply(change)).collect();
        self.overwritten.clear();
        if self.touched.iter().map(|&slot| self.least_rise(slot)).sum::<f64>() <= tolerance
            && self.evaluate() <= tolerance
        {
            self.schedule.keep();
        } else {
            self.schedule.restore();
            self.overwritten.iter().rev().for_each(|&(trip, steps)| self.prematurities[trip] = steps);
            undo.into_iter().rev().for_each(|change| _ = self.apply(change));
        }
    }

    /// The least by which the cost rises if a robot's trips from this place on have changed.
    fn least_rise(&self, (robot, index): Slot) -> f64 {
        let (schedule, lateness) = (&*self.schedule, self.lateness);
        let trips = schedule.chains[robot][index..].iter().flat_map(|&trip| self.with_user(trip));
        let curable: f32 = trips.map(|trip| self.prematurities[trip]).sum();
        let rise = lateness.cost(schedule.unhindered_finish(robot, index)) - lateness.cost(schedule.finishes[robot]);
        rise - self.penalty * f64::from(curable)
    }

    /// A trip, and the one that counts on the cell it vacates.
    #[inline]
    fn with_user(&self, trip: TripId) -> impl Iterator<Item = TripId> + use<> {
        std::iter::once(trip).chain(self.users[self.schedule.trips[trip].cell])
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
            schedule.retime(self.touched.iter().copied());
        }
        let (schedule, mut rise) = (&*self.schedule, 0.0);
        for trip in schedule.retimed().filter(|_| !self.coupled) {
            for trip in self.with_user(trip) {
                let steps = schedule.prematurity(schedule.trips[trip].berth, schedule.timings[trip].lowered);
                let former = std::mem::replace(&mut self.prematurities[trip], steps);
                self.overwritten.push((trip, former));
                rise += self.penalty * (f64::from(steps) - f64::from(former));
            }
        }
        let changed = schedule.former_finishes().filter(|&(robot, former)| schedule.finishes[robot] != former);
        rise + changed
            .map(|(robot, former)| self.lateness.cost(schedule.finishes[robot]) - self.lateness.cost(former))
            .sum::<f64>()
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
            let (lifted, lowered) = schedule.lift_time(schedule.position(robot, index), &schedule.trips[trip], berth);
            i64::from(lifted) + (self.penalty * f64::from(schedule.prematurity(berth, lowered))) as i64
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
