//! Earliest-start scheduling: each action of a valid sequence starts as soon as those it depends on allow.

use rustc_hash::FxHashSet;

use super::clock::{Clock, Ticks, UNIT};
use super::problem::Mass;
use super::yard::Recorder;
use super::{Action, CrateId, HoistId, Plan, Problem, Surface, TimedAction, TruckId};

#[derive(Clone, Copy)]
struct TruckTimes {
    arrival: Ticks,
    departure: Ticks,
    /// When the last unload ends.
    unloaded: Ticks,
    room: Mass,
    /// The room that is there even if no unload of this visit has happened yet.
    sure_room: Mass,
}

pub(super) struct EarliestStart<'a> {
    problem: &'a Problem,
    clock: &'a Clock,
    /// For each surface, when it was last cleared or put somewhere.
    surfaces: Vec<Ticks>,
    /// For each hoist, when its next action may start.
    hoists: Vec<Ticks>,
    trucks: Vec<TruckTimes>,
    initial_trucks: Vec<TruckTimes>,
    masses: Vec<Mass>,
    /// The end of the action that was booked last, and of the one that ends last.
    pub latest: Ticks,
    pub end: Ticks,
}

impl<'a> EarliestStart<'a> {
    pub fn new(problem: &'a Problem, clock: &'a Clock) -> Self {
        let parked = |room| TruckTimes { arrival: 0, departure: 0, unloaded: 0, room, sure_room: room };
        let trucks: Vec<_> = TruckId::all(problem.trucks.len()).map(|truck| parked(problem.room(truck))).collect();
        Self {
            problem,
            clock,
            surfaces: vec![-clock.epsilon; problem.surface_count()],
            hoists: vec![0; problem.hoists.len()],
            initial_trucks: trucks.clone(),
            trucks,
            masses: CrateId::all(problem.crates.len()).map(|cargo| problem.mass(cargo)).collect(),
            latest: 0,
            end: 0,
        }
    }

    pub fn reset(&mut self) {
        self.surfaces.fill(-self.clock.epsilon);
        self.hoists.fill(0);
        self.trucks.copy_from_slice(&self.initial_trucks);
        self.end = 0;
    }

    pub fn hoist_free(&self, hoist: HoistId) -> Ticks {
        self.hoists[hoist]
    }

    pub fn truck_free(&self, truck: TruckId) -> Ticks {
        self.trucks[truck].departure
    }

    /// When each hoist and each truck has done its work.
    pub fn finishes(&self) -> impl Iterator<Item = Ticks> {
        self.hoists.iter().copied().chain(self.trucks.iter().map(|truck| truck.departure))
    }

    #[inline(always)]
    fn since(&self, surface: Surface) -> Ticks {
        self.surfaces[self.problem.surface_index(surface)]
    }

    #[inline(always)]
    fn mark(&mut self, surface: Surface, time: Ticks) {
        self.surfaces[self.problem.surface_index(surface)] = time;
    }

    /// A condition `at start` waits for epsilon after its effect; one `over all` does not.
    #[inline(always)]
    fn earliest(&self, action: Action) -> Ticks {
        let graspable = |cargo| self.since(Surface::Crate(cargo)) + self.clock.epsilon;
        match action {
            Action::Drive { truck, .. } => self.trucks[truck].departure,
            Action::Lift { hoist, cargo, .. } => self.hoists[hoist].max(graspable(cargo)),
            Action::Drop { hoist, surface, .. } => self.hoists[hoist].max(self.since(surface)),
            Action::Unload { hoist, cargo, truck, .. } => {
                self.hoists[hoist].max(graspable(cargo)).max(self.trucks[truck].arrival)
            }
            Action::Load { hoist, cargo, truck, .. } => {
                let TruckTimes { arrival, unloaded, sure_room, .. } = self.trucks[truck];
                self.hoists[hoist].max(if self.masses[cargo] <= sure_room { arrival } else { arrival.max(unloaded) })
            }
        }
    }

    #[inline(always)]
    fn book(&mut self, action: Action, start: Ticks, end: Ticks) {
        let grasped = if self.clock.is_exclusive { end } else { start };
        let released = end + self.clock.epsilon;
        match action {
            Action::Drive { truck, .. } => {
                let times = &mut self.trucks[truck];
                (times.arrival, times.departure, times.sure_room) = (end, released, times.room);
            }
            Action::Lift { hoist, surface, .. } => {
                self.hoists[hoist] = grasped;
                self.mark(surface, start + self.clock.clearing);
            }
            Action::Drop { hoist, cargo, .. } => {
                self.hoists[hoist] = released;
                self.mark(Surface::Crate(cargo), end);
            }
            Action::Unload { hoist, cargo, truck, .. } => {
                self.hoists[hoist] = grasped;
                let times = &mut self.trucks[truck];
                (times.departure, times.unloaded) = (times.departure.max(end), times.unloaded.max(end));
                times.room += self.masses[cargo];
            }
            Action::Load { hoist, cargo, truck, .. } => {
                self.hoists[hoist] = released;
                self.mark(Surface::Crate(cargo), end);
                let times = &mut self.trucks[truck];
                times.departure = times.departure.max(end);
                times.room -= self.masses[cargo];
                times.sure_room -= self.masses[cargo];
            }
        }
        (self.latest, self.end) = (end, self.end.max(end));
    }

    /// The plan for `actions`, and its end.
    ///
    /// No two events are exactly 0.001 apart. That is the edge of VAL's tolerance, where its rounding errors could
    /// tear simultaneous events apart.
    pub fn schedule(mut self, actions: impl IntoIterator<Item = Action>) -> (Plan, Ticks) {
        let (mut events, mut timed) = (FxHashSet::default(), Vec::new());
        for action in actions {
            let (mut start, duration) = (self.earliest(action), self.clock.duration(action));
            while [-1, 1, duration - 1, duration + 1].iter().any(|offset| events.contains(&(start + offset))) {
                start += 1;
            }
            events.extend([start, start + duration]);
            self.book(action, start, start + duration);
            let [start, duration] = [start, duration].map(|time| time as f64 / UNIT as f64);
            timed.push(TimedAction { start, duration, action });
        }
        timed.sort_by(|a, b| a.start.total_cmp(&b.start));
        (Plan::new(timed), self.end)
    }
}

impl Recorder for EarliestStart<'_> {
    #[inline(always)]
    fn record(&mut self, action: Action) {
        let start = self.earliest(action);
        self.book(action, start, start + self.clock.duration(action));
    }
}
