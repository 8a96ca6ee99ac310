//! What the annealing minimises: late finishes, work and conflicts. Conflicts get dearer, most where they persist.

use super::conflicts::Conflict;
use super::roster::Roster;
use super::traffic::{Price, STEP, Tolls};
use crate::search::Cooling;
use crate::warehouse::fulfilment::dense::Parameters;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{Objective, Step};

/// In steps, the highest toll and the highest price of finishing one step later.
const HIGHEST_TOLL: f32 = 10_000.0;
const HIGHEST_URGENCY: f32 = 20.0;

/// The most by which past conflicts, and failed cycles, multiply a toll.
const HIGHEST_FACTOR: f32 = 30.0;

/// The front ends its walk this far beyond the typical finish, and then covers all steps at once.
const REACH: f32 = 1.15;

/// The front waits so many steps ahead of the first conflict.
const LOOKAHEAD: Step = 10;

pub(super) struct Prices<'a> {
    parameters: &'a Parameters,
    objective: Objective,
    /// Of a step of work.
    pub work: Price,
    pub temperature: f64,
    /// A factor for all tolls, of at least 1.
    pub severity: f32,
    /// By step, of a robot that finishes then.
    finishes: Vec<i64>,
    /// By cell and kind of conflict, the factor for its toll.
    history: Vec<[f32; 2]>,
}

impl<'a> Prices<'a> {
    pub fn new(parameters: &'a Parameters, problem: &Problem) -> Self {
        let (work, history) = (steps(parameters.work).max(1), vec![[1.0; 2]; problem.grid.size()]);
        Self {
            parameters,
            objective: problem.objective,
            work,
            temperature: 0.0,
            severity: 1.0,
            finishes: Vec::new(),
            history,
        }
    }

    #[inline]
    pub fn of_finish(&self, finish: Step) -> i64 {
        self.finishes[finish as usize]
    }

    /// What it costs to `finish` one step later.
    #[inline]
    pub fn urgency(&self, finish: Step) -> Price {
        (self.of_finish(finish + 1) - self.of_finish(finish)) as Price
    }

    /// Multiplies the severity.
    pub fn adjust(&mut self, factor: f32) {
        self.severity = (self.severity * factor).clamp(1.0, HIGHEST_FACTOR);
    }

    /// Forgets the past conflicts.
    pub fn forget(&mut self) {
        self.history.fill([1.0; 2]);
    }

    /// Sets all prices for a `phase` of the cycle, which is 1 at its end, and a sweep of so many changes for each job.
    pub fn update(&mut self, roster: &mut Roster, conflicts: &[Conflict], phase: f64, sweep: f32) {
        let p = self.parameters;
        let ramp =
            |first: f32, last: f32, phase| Cooling::Geometric(first.into(), last.into()).temperature(phase) as f32;
        self.temperature = f64::from(ramp(p.hot, p.cold, phase.min(1.0)) * STEP as f32);
        let floors =
            [ramp(p.first_collision, p.last_collision, phase), ramp(p.first_obstruction, p.last_obstruction, phase)];

        let relief = (-p.decay * sweep).exp();
        self.history.as_flattened_mut().iter_mut().for_each(|factor| *factor = (*factor * relief).max(1.0));
        for conflict in conflicts {
            let factor = &mut self.history[conflict.spot.cell][conflict.kind as usize];
            *factor = (*factor * (1.0 + p.growth)).min(HIGHEST_FACTOR);
        }
        for (history, tolls) in self.history.iter().zip(&mut roster.traffic.tolls) {
            let toll = |kind: usize| steps((self.severity * floors[kind] * history[kind]).min(HIGHEST_TOLL)).max(1);
            *tolls = Tolls { collision: toll(0), obstruction: toll(1) };
        }
        self.move_front(roster, conflicts, phase as f32);
        let power =
            if self.objective == Objective::Makespan { ramp(p.first_power, p.last_power, phase.min(1.0)) } else { 0.0 };
        self.price_finishes(roster, power);
    }

    /// A delay disturbs only what follows it, so conflicts are settled in order of time.
    fn move_front(&self, roster: &mut Roster, conflicts: &[Conflict], phase: f32) {
        let p = self.parameters;
        let walked = (phase - p.first_front) / (p.last_front - p.first_front);
        let finishes = roster.agendas.iter().map(|agenda| agenda.finish as f32);
        let typical = finishes.clone().map(|finish| finish * finish).sum::<f32>() / finishes.sum::<f32>().max(1.0);
        let traffic = &mut roster.traffic;
        let halt = conflicts.first().map_or(Step::MAX, |first| first.spot.time + LOOKAHEAD).max(traffic.front);
        let front = ((walked * REACH * typical) as Step).min(halt);
        traffic.front = if front as f32 > REACH * typical { traffic.horizon } else { front };
        (traffic.fine, traffic.strictness, traffic.stacking) = (steps(p.fine), p.strictness.into(), p.stacking.into());
    }

    /// The price of a step grows with this `power` of the time, and is one step for the average robot with work.
    fn price_finishes(&mut self, roster: &Roster, power: f32) {
        let finishes = roster.agendas.iter().map(|agenda| agenda.finish as f32).filter(|&finish| finish > 0.0);
        let latest = finishes.clone().fold(1.0, f32::max);
        let (count, sum) =
            finishes.fold((0.0, 0.0), |(count, sum), finish| (count + 1.0, sum + (finish / latest).powf(power)));
        let scale = if count > 0.0 { count / sum } else { 1.0 };
        let mut total = 0.0;
        self.finishes.clear();
        self.finishes.extend((0..=roster.traffic.horizon).map(|step| {
            total += f64::from((scale * (step as f32 / latest).powf(power)).min(HIGHEST_URGENCY) * STEP as f32);
            total as i64
        }));
    }
}

/// The price of so many steps.
#[inline]
pub(super) fn steps(steps: f32) -> Price {
    (steps * STEP as f32 + 0.5) as Price
}
