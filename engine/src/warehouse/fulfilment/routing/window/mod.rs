//! All robots routed together, a few steps ahead (rolling-horizon collision resolution, RHCR; Li et al. 2021).
//!
//! A [`Window`] holds a path for each robot. [`lns`] or [`cbs`] settles who gives way, and the first step is carried
//! out. A [`rollout`] repeats that, and schedules the open jobs anew as the robots drift from their schedule.

mod cbs;
mod collisions;
mod congestion;
mod course;
mod hauls;
mod jobs;
mod lns;
mod optimal;
mod parameters;
mod rescheduling;
mod rollout;
mod score;
#[cfg(test)]
mod tests;
mod tournament;
mod traffic;

use self::congestion::{Congestion, Rivals};
use self::course::{Constraint, Course, Prices};
use self::hauls::{Hauls, TICKS};
use self::jobs::{Event, Jobs};
pub(in crate::warehouse::fulfilment) use self::optimal::route_optimally;
pub(crate) use self::parameters::Parameters;
pub(in crate::warehouse::fulfilment) use self::rollout::{Resolver, Rollout};
use self::score::Score;
use super::route::Route;
use crate::spacetime::a_star::{AStar, Limits, State};
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::lateness::Lateness;
use crate::warehouse::fulfilment::tasks::Visit;
use crate::warehouse::{Plan, RobotId, Step};

/// What a robot's own time costs.
#[derive(Clone, Copy)]
struct Rates {
    /// For a tick that counts in the objective.
    tick: u64,
    /// For a tick on the way to a goal that the plan does not need.
    idle_tick: u64,
    /// What each step of frustration adds to a robot's urgency.
    impatience: f64,
    /// How many times the guidance counts for an idle robot, which has the time to keep out of the way.
    idle_obedience: u32,
}

impl Rates {
    fn obedience(self, is_required: bool) -> u32 {
        if is_required { 1 } else { self.idle_obedience }
    }

    /// The cost of a step that counts.
    fn step(self) -> f64 {
        (self.tick * u64::from(TICKS)) as f64
    }
}

#[derive(Clone)]
struct Window<'a> {
    context: Context<'a>,
    rates: Rates,
    /// The most steps that it holds.
    capacity: usize,
    now: Step,
    jobs: Jobs,
    /// By robot, its states from now on. A position in one of these is a depth.
    paths: Vec<Vec<State>>,
    scores: Vec<Score>,
    /// By robot, its states before now.
    past: Vec<Vec<State>>,
    /// By robot, the last step in which it has acted, as far as that counts.
    last_actions: Vec<Step>,
    /// By robot, the first stage that it cannot get to within the window.
    reaches: Vec<u32>,
    /// By robot, whether others must keep clear of it.
    has_priority: Vec<bool>,
    /// By robot, about the steps that it has lost lately. They make it more urgent, so that no jam lasts.
    frustrations: Vec<f64>,
    lateness: Lateness,
    congestion: Congestion,
    hauls: Hauls<'a>,
}

/// The memory of the path searches.
#[derive(Default)]
struct Scratch {
    search: AStar,
    path: Vec<State>,
}

impl<'a> Window<'a> {
    /// A window at the start, with no steps yet.
    fn new(context: Context<'a>, jobs: Jobs, capacity: usize, rates: Rates, hauls: Hauls<'a>) -> Self {
        let (problem, robots) = (context.problem, context.problem.robots.len());
        let mut window = Self {
            context,
            rates,
            capacity,
            now: 0,
            jobs,
            paths: problem.robots.iter().map(|pose| vec![State { cell: pose.cell, stage: 0 }]).collect(),
            scores: vec![Score::default(); robots],
            past: vec![Vec::new(); robots],
            last_actions: vec![0; robots],
            reaches: vec![0; robots],
            has_priority: vec![false; robots],
            frustrations: vec![0.0; robots],
            lateness: Lateness::default(),
            congestion: Congestion::new(problem.grid.size(), capacity),
            hauls,
        };
        window.prepare();
        window.rescore();
        window
    }

    fn length(&self) -> usize {
        self.paths[0].len() - 1
    }

    #[inline]
    fn time(&self, depth: usize) -> Step {
        self.now + depth as Step
    }

    #[inline]
    fn has_happened(&self, (robot, stage): Event, depth: usize) -> bool {
        self.paths[robot][depth].stage > stage
    }

    /// Finds out how far each robot can get in the window, and builds the tables for that.
    fn prepare(&mut self) {
        for (robot, itinerary) in RobotId::enumerate(&self.jobs.itineraries) {
            let (State { mut cell, stage: first }, mut steps) = (self.paths[robot][0], 0);
            self.reaches[robot] = itinerary.end() + 2;
            for (index, stage) in (0..).zip(&itinerary.stages).skip(first as usize) {
                if stage.loaded {
                    self.hauls.prepare(
                        stage.goal.cell,
                        self.rates.obedience(index < itinerary.required),
                        &self.jobs.ground,
                    );
                }
                steps += self.context.metric.drive(cell, stage.goal.cell) + stage.goal.duration.min(1);
                cell = stage.goal.cell;
                if steps as usize > self.capacity {
                    self.reaches[robot] = index + 1;
                    break;
                }
            }
        }
        self.hauls.sweep();
    }

    /// Adds these steps of the robot's path to the congestion, or with -1 removes them.
    fn count(&mut self, robot: RobotId, depths: impl IntoIterator<Item = usize>, change: i16) {
        let (grid, path) = (&self.context.problem.grid, &self.paths[robot]);
        for depth in depths {
            self.congestion.count(grid, robot, (path[depth - 1].cell, path[depth].cell), self.time(depth), change);
        }
    }

    fn set_path(&mut self, robot: RobotId, path: &[State], score: Score) {
        let same = self.paths[robot].iter().zip(path).take_while(|(old, new)| old == new).count();
        self.count(robot, same..path.len(), -1);
        self.paths[robot].copy_from_slice(path);
        self.count(robot, same..path.len(), 1);
        self.scores[robot] = score;
    }

    /// Gives the robot its cheapest path that is the same up to the depth `kept`.
    ///
    /// Returns false, and changes nothing, if it finds none within the `limits`.
    fn replan(
        &mut self,
        robot: RobotId,
        kept: usize,
        prices: Prices,
        constraints: &[Constraint],
        limits: Limits,
        Scratch { search, path }: &mut Scratch,
    ) -> bool {
        let depths = kept + 1..=self.length();
        path.clone_from(&self.paths[robot]);
        self.count(robot, depths.clone(), -1);
        self.forbid(constraints, Rivals::FORBIDDEN);
        let score = {
            let course = Course::new(self, robot, prices, constraints);
            search.search(&course, self.context.problem.grid.size(), path, kept, limits).then(|| course.score(path))
        };
        if let Some(score) = score {
            self.scores[robot] = score;
            std::mem::swap(&mut self.paths[robot], path);
        }
        self.forbid(constraints, 0);
        self.count(robot, depths, 1);
        score.is_some()
    }

    fn forbid(&mut self, constraints: &[Constraint], flag: u16) {
        for constraint in constraints {
            if let &Constraint::Avoid(resource) = constraint {
                let rivals = self.congestion.get_mut(resource);
                rivals.count = rivals.count & !Rivals::FORBIDDEN | flag;
            }
        }
    }

    /// Adds steps at the far end, up to this `length`, in which every robot waits.
    fn extend(&mut self, length: usize) {
        let last = self.length();
        for robot in self.context.problem.robot_ids() {
            let path = &mut self.paths[robot];
            path.resize(length + 1, path[last]);
            self.count(robot, last + 1..=length, 1);
        }
        self.rescore();
    }

    /// Drops the steps after `length`. The scores are out of date until the window is extended.
    fn truncate(&mut self, length: usize) {
        let depths = length + 1..=self.length();
        for robot in self.context.problem.robot_ids() {
            self.count(robot, depths.clone(), -1);
            self.paths[robot].truncate(length + 1);
        }
    }

    /// Carries out the first step, which must be free of collisions. The scores are out of date until it is extended.
    fn advance(&mut self) {
        let problem = self.context.problem;
        for robot in problem.robot_ids() {
            self.count(robot, [1], -1);
            let change = if self.scores[robot].delay > 0 && self.is_held_up(robot, 1) { 1.0 } else { -0.5 };
            self.frustrations[robot] = (self.frustrations[robot] + change).max(0.0);
            let (path, itinerary) = (&mut self.paths[robot], &self.jobs.itineraries[robot]);
            let before = path.remove(0);
            // A robot that has stopped may yet be asked to make way.
            path[0].stage = path[0].stage.min(itinerary.end());
            if path[0] != before && (before.stage < itinerary.required || !problem.ends_with_last_delivery()) {
                self.last_actions[robot] = self.now + 1;
            }
            self.past[robot].push(before);
        }
        self.now += 1;
        self.prepare();
    }

    /// Whether the plan may end now.
    fn is_complete(&self) -> bool {
        let mut robots = self.paths.iter().zip(&self.jobs.itineraries);
        robots.all(|(path, itinerary)| {
            path[0].stage >= itinerary.required && self.context.problem.may_end_on(path[0].cell)
        })
    }

    /// The plan that ends at `depth`.
    fn plan(&self, visits: &[Visit], depth: usize) -> Plan {
        let route = |robot: RobotId| {
            self.jobs.itineraries[robot].route(robot, &[&self.past[robot], &self.paths[robot][..=depth]].concat())
        };
        let routes: Vec<_> = self.context.problem.robot_ids().map(route).collect();
        Route::plan(self.context.problem, visits, &routes)
    }
}
