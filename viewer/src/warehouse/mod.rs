//! Robots on a floor: asprilo's domains, and MovingAI.

mod floor;
mod labels;
mod legend;
mod motion;
mod paint;
mod scene;
mod tables;
mod usage;

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use bevy_egui::egui::{Pos2, pos2};
use shelfway_engine::formats::Dialect;
use shelfway_engine::grid::{Offset, Point};
use shelfway_engine::warehouse::usage::Usage;
use shelfway_engine::warehouse::{
    self, Action, Delivery, Instance, Occurrence, Options, OrderId, Plan, RobotId, Rules, ShelfId, SolveError, Step,
    Trace,
};
use shelfway_engine::{Budget, Outcome, Progress};

use crate::scene::{Actor, Violation, Work};

/// An instance under its rules, with the engine's replay of its plan and the indices that drawing needs.
pub struct Warehouse {
    pub instance: Arc<Instance>,
    pub rules: Rules,
    pub dialect: Dialect,
    pub plan: Option<Arc<Plan>>,
    /// The replay, of no actions if there is no plan; or what is wrong with the instance.
    replay: Result<Trace, String>,
    violations: Vec<Violation>,
    /// For each robot, all that it does besides driving, by step.
    tasks: Vec<Vec<Task>>,
    /// For each robot, the goal that the rules tie it to.
    goals: Vec<Option<Point>>,
    /// For each shelf, the step from which it is no longer needed.
    needed_until: Vec<Step>,
    /// In M and Md, for each robot, the step in which it stops on a goal for good.
    arrivals: Vec<Option<Step>>,
    /// When each order is filled, or in M and Md when each robot arrives; in order.
    finishes: Vec<Step>,
    cursors: motion::Cursors,
    ground: floor::Ground,
    traffic: OnceLock<floor::Traffic>,
    usage: OnceLock<Usage>,
}

/// A pickup, a putdown or a delivery.
struct Task {
    step: Step,
    work: Work,
}

impl Warehouse {
    pub fn new(instance: Arc<Instance>, rules: Rules, dialect: Dialect, plan: Option<Arc<Plan>>) -> Self {
        let no_plan = Plan::default();
        let actions = plan.as_deref().unwrap_or(&no_plan);
        let mut warehouse = Self {
            replay: Trace::new(&instance, &rules, actions).map_err(|fault| fault.to_string()),
            tasks: Vec::new(),
            goals: warehouse::assigned_goals(&instance, &rules).unwrap_or_default(),
            cursors: motion::Cursors::new(instance.robots.len()),
            ground: floor::Ground::new(&instance.floor),
            arrivals: Vec::new(),
            violations: Vec::new(),
            needed_until: Vec::new(),
            finishes: Vec::new(),
            traffic: OnceLock::new(),
            usage: OnceLock::new(),
            instance,
            rules,
            dialect,
            plan,
        };
        warehouse.violations = warehouse.list_violations();
        warehouse.tasks = warehouse.list_tasks();
        warehouse.needed_until = warehouse.list_needs();
        warehouse.arrivals = warehouse.list_arrivals();
        warehouse.finishes = warehouse.list_finishes();
        warehouse
    }

    /// An instance that was made here, for `rules`.
    pub fn unplanned(instance: Instance, rules: Rules) -> Self {
        Self::new(Arc::new(instance), rules, Dialect::Asprilo, None)
    }

    /// The same instance and plan, judged by other rules.
    pub fn with_rules(&self, rules: Rules) -> Self {
        Self::new(self.instance.clone(), rules, self.dialect, self.plan.clone())
    }

    pub fn solve(
        &self,
        options: &Options,
        budget: &Budget,
        listener: impl Fn(Progress) + Sync,
    ) -> Result<Outcome<Self>, SolveError> {
        let outcome = warehouse::solve(&self.instance, &self.rules, options, budget, listener)?;
        Ok(outcome.map(|plan| Self::new(self.instance.clone(), self.rules, self.dialect, Some(Arc::new(plan)))))
    }

    /// The middle of `point` in the scene, which counts from the floor's corner so that `f32` is exact.
    pub fn centre(&self, point: Point) -> Pos2 {
        let offset = point - self.instance.floor.origin();
        pos2(offset.dx as f32 + 0.5, offset.dy as f32 + 0.5)
    }

    /// The point whose cell holds `position`.
    pub fn point(&self, position: Pos2) -> Point {
        let offset = Offset::new(position.x.floor() as i32, position.y.floor() as i32);
        self.instance.floor.origin() + offset
    }

    /// The replay, if there is a plan to replay.
    fn trace(&self) -> Option<&Trace> {
        self.replay.as_ref().ok().filter(|_| self.plan.is_some())
    }

    fn route(&self, robot: RobotId) -> &[(Step, Point)] {
        self.trace().map_or(&[], |trace| trace.route(robot))
    }

    /// The goal that the rules tie `robot` to.
    fn goal(&self, robot: RobotId) -> Option<Point> {
        self.goals.get(robot.index()).copied().flatten()
    }

    fn has_tied_goals(&self) -> bool {
        self.goals.iter().any(Option::is_some)
    }

    fn robot_at(&self, robot: RobotId, step: Step) -> Point {
        self.trace().map_or(self.instance.robots[robot].at, |trace| trace.robot_at(robot, step))
    }

    fn shelf_at(&self, shelf: ShelfId, step: Step) -> Point {
        self.trace().map_or(self.instance.shelves[shelf].at, |trace| trace.shelf_at(shelf, step))
    }

    fn carried(&self, robot: RobotId, step: Step) -> Option<ShelfId> {
        self.trace().map_or(self.instance.robots[robot].carries, |trace| trace.carried(robot, step))
    }

    /// The deliveries up to and including `step`.
    fn deliveries_until(&self, step: Step) -> &[Delivery] {
        let deliveries = self.trace().map_or(&[][..], Trace::deliveries);
        &deliveries[..deliveries.partition_point(|delivery| delivery.step <= step)]
    }

    fn list_violations(&self) -> Vec<Violation> {
        let violations = self.trace().into_iter().flat_map(|trace| &trace.report().violations);
        let convert = |violation: &warehouse::Violation| Violation {
            time: violation.step.into(),
            actors: violation.robots.iter().map(|robot| Actor(robot.index())).collect(),
            message: violation.to_string(),
        };
        violations.map(convert).collect()
    }

    fn list_tasks(&self) -> Vec<Vec<Task>> {
        let mut tasks: Vec<_> = self.instance.robots.iter().map(|_| Vec::new()).collect();
        let plan = self.plan.as_ref().filter(|_| self.trace().is_some() && self.rules.domain.delivers());
        for &Occurrence { step, robot, action, .. } in plan.into_iter().flat_map(|plan| plan.occurrences()) {
            match action {
                Action::Pickup => tasks[robot].push(Task { step, work: Work::Raise }),
                Action::Putdown => tasks[robot].push(Task { step, work: Work::Lower }),
                _ => {}
            }
        }
        // Deliveries come from the replay, which also knows the implicit ones.
        for &Delivery { step, robot, .. } in self.deliveries_until(Step::MAX) {
            tasks[robot].push(Task { step, work: Work::Deliver });
        }
        tasks.iter_mut().for_each(|tasks| tasks.sort_by_key(|task| task.step));
        tasks
    }

    /// A valid plan needs a shelf until its last delivery. Otherwise those on the robots' own goals are needed, or
    /// without such goals, all with an ordered product.
    fn list_needs(&self) -> Vec<Step> {
        let Instance { shelves, orders, products, .. } = &*self.instance;
        if self.rules.domain.delivers() && self.trace().is_some_and(|trace| trace.report().is_valid()) {
            let mut until = vec![0; shelves.len()];
            self.deliveries_until(Step::MAX).iter().for_each(|delivery| until[delivery.shelf] = delivery.step + 1);
            return until;
        }
        let mut ordered = vec![false; products.len()];
        orders.iter().flat_map(|order| &order.lines).for_each(|line| ordered[line.product] = true);
        let goals: HashSet<_> = self.goals.iter().flatten().collect();
        let is_wanted = |shelf: &warehouse::Shelf| match goals.is_empty() {
            true => shelf.stock.iter().any(|stock| ordered[stock.product]),
            false => goals.contains(&shelf.at),
        };
        shelves.iter().map(|shelf| if is_wanted(shelf) { Step::MAX } else { 0 }).collect()
    }

    /// In a valid plan every robot ends well. In another, those do that end on a goal that may be theirs.
    fn list_arrivals(&self) -> Vec<Option<Step>> {
        let Instance { robots, shelves, destinations, .. } = &*self.instance;
        let Some(trace) = self.trace().filter(|_| !self.rules.domain.delivers()) else {
            return vec![None; robots.len()];
        };
        let open: HashSet<_> = destinations.iter().map(|it| it.at).chain(shelves.iter().map(|it| it.at)).collect();
        let arrival = |robot| {
            let &(step, point) = trace.route(robot).last()?;
            let is_home = self.goal(robot).map_or_else(|| open.contains(&point), |goal| goal == point);
            (is_home || trace.report().is_valid()).then_some(step)
        };
        RobotId::all(robots.len()).map(arrival).collect()
    }

    fn list_finishes(&self) -> Vec<Step> {
        let Some(trace) = self.trace() else { return Vec::new() };
        let mut finishes: Vec<_> = if self.rules.domain.delivers() {
            OrderId::all(self.instance.orders.len()).filter_map(|order| trace.finished(order)).collect()
        } else {
            self.arrivals.iter().flatten().copied().collect()
        };
        finishes.sort_unstable();
        finishes
    }
}
