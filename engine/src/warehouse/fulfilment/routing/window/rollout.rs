//! One course of events from the start to the end of a plan: a window that rolls on, step by step.

use std::time::{Duration, Instant};

use rand::RngExt;

use super::cbs::{self, Target, Terms};
use super::congestion::Congestion;
use super::course::Prices;
use super::hauls::{Hauls, TICKS};
use super::jobs::Jobs;
use super::lns::Lns;
use super::{Parameters, Rates, Scratch, Window, rescheduling, traffic};
use crate::search::Random;
use crate::spacetime::FOREVER;
use crate::spacetime::a_star::Limits;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::routing::PartialPlan;
use crate::warehouse::fulfilment::tasks::{Agenda, Effort, Schedule, Situation, Visit, anneal};
use crate::warehouse::fulfilment::ways::{FAR, Way};
use crate::warehouse::{Plan, ShelfId, Step};

/// The most memory for one window, with a distance table for each robot.
const MOST_BYTES: usize = 256 << 20;

/// The robots count as stuck after so many windows without progress.
const STUCK_WINDOWS: usize = 4;

/// What settles who gives way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::warehouse::fulfilment) enum Resolver {
    Lns,
    Cbs,
}

#[derive(Clone)]
pub(in crate::warehouse::fulfilment) struct Rollout<'a> {
    pub(super) window: Window<'a>,
    visits: &'a [Visit],
    resolver: Resolver,
    pub(super) parameters: Parameters,
    /// The most stages done and the fewest steps left so far, over all robots, and when one of them last improved.
    record: (u64, u64),
    last_progress: Step,
}

impl<'a> Rollout<'a> {
    /// The start of a plan for `agenda`. It moves no shelf that is not wanted. None if that plainly cannot work.
    pub fn new(context: Context<'a>, visits: &'a [Visit], agenda: &Agenda, resolver: Resolver) -> Option<Self> {
        let problem = context.problem;
        let mut is_moved = problem.carried_at_start();
        visits.iter().for_each(|visit| is_moved[visit.shelf] = true);
        let mut shelves = ShelfId::enumerate(&problem.shelves);
        if problem.rules.park && shelves.any(|(shelf, &cell)| !is_moved[shelf] && !problem.is_storage(cell)) {
            return None;
        }
        let situation = Situation::at_start(problem);
        let mut schedule = Schedule::new(context, visits, agenda, &situation);
        let margin = context.search.parameters::<Parameters>().margin;
        let goals = rescheduling::goals(context, visits, &mut schedule, &situation, margin)?;
        Self::for_jobs(context, visits, Jobs::new(context, goals, |_| false), resolver)
    }

    /// A plan for the jobs of `partial`, by focal conflict-based search.
    pub fn reroute(context: Context<'a>, partial: &'a PartialPlan, random: &mut Random) -> Option<Plan> {
        let jobs = Jobs::new(context, partial.legs.jobs(), |_| false);
        Self::for_jobs(context, &partial.visits, jobs, Resolver::Cbs)?.hurry(random)
    }

    /// Whether the floor is small enough for a window of this `length`.
    pub fn fits(context: Context, length: usize) -> bool {
        let (cells, robots) = (context.problem.grid.size(), context.problem.robots.len());
        let bytes = Congestion::bytes(cells, length) + robots * cells * size_of::<Way>();
        (1..Congestion::MOST_ROBOTS).contains(&robots) && bytes <= MOST_BYTES
    }

    fn for_jobs(context: Context<'a>, visits: &'a [Visit], jobs: Jobs, resolver: Resolver) -> Option<Self> {
        let parameters: Parameters = context.search.parameters();
        Self::fits(context, parameters.length).then(|| {
            let guidance = traffic::guidance(context, &jobs, &parameters);
            let hauls = Hauls::new(&context.problem.grid, guidance, parameters.crossing * TICKS);
            let rates = Rates {
                tick: 4,
                idle_tick: 1,
                impatience: parameters.impatience,
                idle_obedience: parameters.idle_obedience,
            };
            let window = Window::new(context, jobs, parameters.length, rates, hauls);
            Self { window, visits, resolver, parameters, record: (0, u64::MAX), last_progress: 0 }
        })
    }

    /// The plan that takes the least work, whatever the clock says.
    pub fn hurry(mut self, random: &mut Random) -> Option<Plan> {
        self.roll(FOREVER, Duration::ZERO, random)?;
        Some(self.plan())
    }

    pub(super) fn plan(&self) -> Plan {
        self.window.plan(self.visits, 0)
    }

    /// About the steps until the plan ends.
    pub(super) fn steps_left(&self) -> Step {
        self.window.finishes().into_iter().max().unwrap_or(0).saturating_sub(self.window.now)
    }

    /// How far apart two finishes must be to differ much in urgency. Far ones are the less certain.
    pub(super) fn softness(&self) -> f64 {
        self.parameters.least_softness + self.parameters.softness * f64::from(self.steps_left())
    }

    /// Goes on up to the step `until`, or to the end of the plan. None if the robots are stuck, or the run is over.
    pub(super) fn roll(&mut self, until: Step, time_per_step: Duration, random: &mut Random) -> Option<()> {
        let (context, mut lns, mut scratch) = (self.window.context, Lns::new(self.parameters), Scratch::default());
        let (mut deadline, mut cleared) = (Instant::now(), 0);
        self.window.prepare();
        loop {
            while self.window.length() < self.window.capacity {
                match self.resolver {
                    Resolver::Lns => lns.extend(&mut self.window, random),
                    Resolver::Cbs => self.window.extend(self.window.capacity),
                }
            }
            if self.window.is_complete() {
                return Some(());
            }
            if context.is_over() || self.is_hopeless() {
                return None;
            }
            self.window.weigh_robots(self.softness());
            deadline += time_per_step;
            match self.resolver {
                Resolver::Lns => lns.improve(&mut self.window, deadline, random),
                Resolver::Cbs if cleared == 0 => cleared = self.resolve_conflicts(&mut scratch, random)? - 1,
                Resolver::Cbs => cleared -= 1,
            }
            if self.window.now >= until {
                return Some(());
            }
            self.window.advance();
        }
    }

    /// Whether the robots are stuck, or some shelf has no way to its goal.
    fn is_hopeless(&mut self) -> bool {
        let Window { paths, scores, now, capacity, .. } = &self.window;
        let done = paths.iter().map(|path| u64::from(path[0].stage)).sum();
        let left = scores.iter().map(|score| u64::from(score.steps)).sum();
        if done > self.record.0 || left < self.record.1 {
            (self.record, self.last_progress) = ((self.record.0.max(done), self.record.1.min(left)), *now);
        }
        (now - self.last_progress) as usize > STUCK_WINDOWS * capacity || scores.iter().any(|score| score.steps >= FAR)
    }

    /// Returns how many steps to carry out. A tree that grows too large is followed by a shallower one.
    fn resolve_conflicts(&mut self, scratch: &mut Scratch, random: &mut Random) -> Option<usize> {
        let Parameters { focal_factor, tree_nodes, tree_depth, tree_price, shelf_price, greed, .. } = self.parameters;
        let (context, step) = (self.window.context, self.window.rates.step());
        let factor = if context.suboptimality > 1.0 { context.suboptimality } else { focal_factor };
        let nodes = tree_nodes * (context.problem.robots.len() + 10);
        // No path is dearer than one that meets a shelf in every step.
        let excess = (2.0 * shelf_price * step) as u64 * self.window.capacity as u64;
        let limits = Limits { excess, states: self.parameters.tree_states, greed: (greed * step) as u64 };
        let (mut depth, mut price) = (tree_depth.min(self.window.length()), (tree_price * step) as u64);
        while depth > 0 && !context.is_over() {
            let prices = Prices {
                robot: price,
                crowd: Some(price),
                shelf: Some((shelf_price * step) as u64),
                salt: random.random(),
            };
            let terms = Terms { target: Target::Depth(depth), factor, nodes, prices, limits };
            if cbs::search(&mut self.window, terms, scratch).is_some() {
                return Some(depth.div_ceil(self.parameters.tree_overlap));
            }
            (depth, price) = (depth / 2, price * 2);
        }
        None
    }

    /// Anneals the schedule of the open jobs for about this `time`.
    pub(super) fn reschedule(&mut self, time: Duration, random: &mut Random) {
        let (context, Parameters { frozen, margin, .. }) = (self.window.context, self.parameters);
        let frozen = frozen.min(self.window.length());
        let open = self.window.first_open_stages(frozen);
        let (situation, agenda) = self.window.outlook(&open, frozen);
        if agenda.iter().all(Vec::is_empty) {
            return;
        }
        let mut schedule = Schedule::new(context, self.visits, &agenda, &situation);
        let progress = context.timer(time);
        anneal(&mut schedule, Effort::correction(context.parameters).with_certain_berths(), |_| progress(), random);
        if let Some(goals) = rescheduling::goals(context, self.visits, &mut schedule, &situation, margin) {
            self.window.truncate(frozen);
            self.window.reassign(&open, goals);
        }
    }
}
