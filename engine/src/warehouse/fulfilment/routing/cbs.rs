//! Conflict-based search for fixed itineraries. It branches on robots that meet, and on shelves that do.
//!
//! Nodes are ordered greedily, by cost and by how late their first conflict is, so the search proves nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use itertools::Itertools;
use rand::RngExt;

use super::partial_plan::PartialPlan;

use super::finder::Finder;
use super::route::{Ending, Goal, Job, Manner, Query, Route};
use super::{Reservations, Stay};
use crate::grid::Cell;
use crate::search::Random;
use crate::spacetime::{FOREVER, Span};
use crate::warehouse::fulfilment::Context;
use crate::warehouse::{RobotId, ShelfId, Step};

/// Nodes per job, after which other itineraries are likelier to succeed.
const NODES_PER_JOB: usize = 60;

/// The most stays that all nodes hold together.
const MOST_STAYS: usize = 10_000_000;

/// A goal of a robot, by its position in the itinerary.
type GoalOf = (RobotId, usize);

/// A shelf's time on a cell: from a putdown or the start, to a pickup or the end.
#[derive(Clone, Copy)]
struct Parking {
    cell: Cell,
    lowered: Option<GoalOf>,
    lifted: Option<GoalOf>,
}

#[derive(Clone, Copy)]
enum Constraint {
    Avoid(Cell, Step),
    /// Carry nothing onto the cell outside this span.
    CarryWithin(Cell, Span),
    /// Start a goal within these steps.
    StartWithin(usize, Step, Step),
}

/// A conflict's step, and the constraints of which each would end it.
struct Conflict(Step, Vec<(RobotId, Constraint)>);

/// A node's parent, and what the node adds to it.
type Branch = (usize, RobotId, Constraint);

struct Node {
    routes: Vec<Rc<Route>>,
    branch: Option<Branch>,
    conflict: Option<Conflict>,
}

/// Routes all robots anew through the jobs that they have in `partial plan`, and offers the plan if one is found.
pub(in crate::warehouse::fulfilment) fn reroute_by_conflicts(
    context: Context,
    partial: &PartialPlan,
    finder: &mut Finder,
    random: &mut Random,
) {
    let mut tree = Tree::new(context, partial, finder, random.random());
    if let Some(routes) = tree.search(random.random_range(1..=4)) {
        context.offer(Route::plan(context.problem, &partial.visits, &routes));
    }
}

struct Tree<'t, 'a> {
    context: Context<'t>,
    finder: &'t mut Finder<'a>,
    salt: u32,
    itineraries: Vec<Vec<Goal>>,
    parkings: Vec<Parking>,
    /// Holds the shelves that never move, and during a path search the robot's constraints.
    table: Reservations,
    nodes: Vec<Node>,
}

impl<'t, 'a> Tree<'t, 'a> {
    fn new(context: Context<'t>, partial: &PartialPlan, finder: &'t mut Finder<'a>, salt: u32) -> Self {
        let problem = context.problem;
        let carried = problem.carried_at_start();
        let at_start =
            |(shelf, &cell): (ShelfId, _)| (!carried[shelf]).then_some(Parking { cell, lowered: None, lifted: None });
        let mut current: Vec<_> = ShelfId::enumerate(&problem.shelves).map(at_start).collect();
        let (mut itineraries, mut parkings) = (vec![Vec::new(); problem.robots.len()], Vec::new());
        for (robot, goal) in partial.legs.jobs() {
            let this = Some((robot, itineraries[robot].len()));
            match goal.job {
                Job::Lift(shelf) => {
                    parkings.extend(current[shelf].take().map(|parking| Parking { lifted: this, ..parking }))
                }
                Job::Lower(shelf) => current[shelf] = Some(Parking { cell: goal.cell, lowered: this, lifted: None }),
                Job::Serve(_) => (),
            }
            itineraries[robot].push(goal);
        }
        let mut table = Reservations::new(problem.grid.size());
        for parking in current.into_iter().flatten() {
            match parking.lowered {
                Some(_) => parkings.push(parking),
                None => table.set_clearance(parking.cell, Span::NEVER),
            }
        }
        Self { context, finder, salt, itineraries, parkings, table, nodes: Vec::new() }
    }

    /// `weight` is how many steps later the first conflict must be to make up for one step of cost.
    fn search(&mut self, weight: i64) -> Option<Vec<Rc<Route>>> {
        let problem = self.context.problem;
        let mut routes = Vec::new();
        for robot in problem.robot_ids() {
            routes.push(self.route(robot, None, &routes)?);
        }
        let jobs: usize = self.itineraries.iter().map(Vec::len).sum();
        let longest = routes.iter().map(|route| route.stays.len()).max().unwrap_or(0);
        let most_nodes = (NODES_PER_JOB * (jobs + 1)).min(MOST_STAYS / (longest + routes.len() + 1));
        self.nodes.push(Node { conflict: self.first_conflict(&routes), routes, branch: None });
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        while let Some((_, parent)) = open.pop().filter(|_| self.nodes.len() <= most_nodes && !self.context.is_over()) {
            let Some(Conflict(_, branches)) = self.nodes[parent].conflict.take() else {
                return Some(self.nodes[parent].routes.clone());
            };
            for (robot, constraint) in branches {
                let branch = Some((parent, robot, constraint));
                let mut routes = self.nodes[parent].routes.clone();
                let Some(route) = self.route(robot, branch, &routes) else { continue };
                routes[robot] = route;
                let conflict = self.first_conflict(&routes);
                let cost = problem.objective.total(self.finishes(&routes)) as i64;
                let clear_until = conflict.as_ref().map_or(FOREVER, |conflict| conflict.0);
                open.push((Reverse(weight * cost - i64::from(clear_until)), self.nodes.len()));
                self.nodes.push(Node { routes, branch, conflict });
            }
        }
        None
    }

    /// A route for `robot` under its constraints in `branch` and above, which keeps clear of `routes` if it can.
    fn route(&mut self, robot: RobotId, branch: Option<Branch>, routes: &[Rc<Route>]) -> Option<Rc<Route>> {
        let (problem, table) = (self.context.problem, &mut self.table);
        let (mark, mut goals) = (table.mark(), self.itineraries[robot].clone());
        let branches = std::iter::successors(branch, |&(parent, ..)| self.nodes[parent].branch);
        for (parent, _, constraint) in branches.filter(|branch| branch.1 == robot) {
            match constraint {
                // Each is the stay of another phantom, so that no two are taken for a swap.
                Constraint::Avoid(cell, step) => {
                    table.book(Stay {
                        cell,
                        from: step,
                        to: step,
                        agent: RobotId::new(problem.robots.len() + parent),
                        loaded: false,
                    });
                }
                Constraint::CarryWithin(cell, span) => {
                    let Span { from, until } = table[cell].clearance;
                    table.set_clearance(cell, Span { from: from.max(span.from), until: until.min(span.until) });
                }
                Constraint::StartWithin(goal, earliest, latest) => {
                    let goal = &mut goals[goal];
                    (goal.earliest, goal.latest) = (goal.earliest.max(earliest), goal.latest.min(latest));
                }
            }
        }
        let ending = Ending::Rest(&|cell| problem.may_end_on(cell));
        let start = problem.robots[robot];
        let manner = Manner { salt: self.salt, ..Manner::default() };
        let query = Query { robot, start, time: 0, goals: &goals, ending, shove: None, manner };
        let constrained = table.mark();
        for (_, other) in RobotId::enumerate(routes).filter(|&(other, _)| other != robot) {
            avoid(table, other);
        }
        let route = self.finder.find(table, query).or_else(|| {
            table.roll_back(constrained);
            self.finder.find(table, query)
        });
        table.roll_back(mark);
        route.map(Rc::new)
    }

    fn finishes(&self, routes: &[Rc<Route>]) -> impl Iterator<Item = Step> {
        routes.iter().map(|route| route.finish(self.context.problem))
    }

    fn first_conflict(&self, routes: &[Rc<Route>]) -> Option<Conflict> {
        let mut stays: Vec<_> = routes.iter().flat_map(|route| lasting_stays(route)).collect();
        stays.sort_unstable_by_key(|(stay, _)| (stay.cell, stay.from));
        let on = |cell| {
            let first = stays.partition_point(|(stay, _)| stay.cell < cell);
            stays[first..].iter().map(|(stay, _)| *stay).take_while(move |stay| stay.cell == cell)
        };
        let robots = stays.iter().tuple_windows().filter_map(|(&a, &b)| robot_conflict(routes, a, b));
        let shelves = self.parkings.iter().filter_map(|&parking| shelf_conflict(routes, parking, on(parking.cell)));
        let end = self.finishes(routes).max().filter(|_| self.context.problem.ends_with_last_delivery());
        robots
            .chain(shelves)
            .min_by_key(|conflict| conflict.0)
            .filter(|conflict| end.is_none_or(|end| conflict.0 <= end))
    }
}

/// Books as much of another robot's route as does not collide with what is booked.
fn avoid(table: &mut Reservations, route: &Route) {
    for &stay in &route.stays {
        if table[stay.cell].occupants(stay.from, stay.to).next().is_none() {
            table.book(stay);
        }
    }
    table.set_resting(route.last_cell(), Some(route.stays[0].agent));
    for deed in &route.deeds {
        let (cell, Span { from, until }) = (deed.goal.cell, table[deed.goal.cell].clearance);
        match deed.goal.job {
            Job::Lift(_) => table.set_clearance(cell, Span { from: from.max(deed.end()), until }),
            Job::Lower(_) => table.set_clearance(cell, Span { from, until: until.min(deed.end()) }),
            Job::Serve(_) => (),
        }
    }
}

/// A route's stays with their positions, where the last one never ends.
fn lasting_stays(route: &Route) -> impl Iterator<Item = (Stay, usize)> {
    let lasting = |(index, &stay): (usize, &Stay)| {
        (if index + 1 == route.stays.len() { Stay { to: FOREVER - 1, ..stay } } else { stay }, index)
    };
    route.stays.iter().enumerate().map(lasting)
}

/// The conflict of two stays that begin one after the other.
fn robot_conflict(routes: &[Rc<Route>], (a, i): (Stay, usize), (b, j): (Stay, usize)) -> Option<Conflict> {
    if a.cell != b.cell || a.agent == b.agent || a.to + 1 < b.from {
        return None;
    }
    let (cell, step) = (b.cell, b.from);
    if a.to >= step {
        return Some(Conflict(step, [a, b].map(|stay| (stay.agent, Constraint::Avoid(cell, step))).into()));
    }
    let other = routes[a.agent].stays[i + 1].cell;
    let places = [(a.agent, other, step), (b.agent, cell, step), (a.agent, cell, a.to), (b.agent, other, a.to)];
    let branches = places
        .into_iter()
        .filter(|place| place.2 > 0)
        .map(|(robot, cell, step)| (robot, Constraint::Avoid(cell, step)));
    (other == routes[b.agent].stays[j - 1].cell).then(|| Conflict(step, branches.collect()))
}

/// A pickup before the shelf is there, or a load on the cell while it is.
fn shelf_conflict(routes: &[Rc<Route>], parking: Parking, stays: impl Iterator<Item = Stay>) -> Option<Conflict> {
    let start = |(robot, goal): GoalOf| routes[robot].deeds[goal].start;
    let within = |(robot, goal): GoalOf, earliest, latest| (robot, Constraint::StartWithin(goal, earliest, latest));
    let sooner = |goal| start(goal).checked_sub(1).map(|latest| within(goal, 0, latest));
    if let (Some(lowered), Some(lifted)) = (parking.lowered, parking.lifted)
        && start(lifted) <= start(lowered)
    {
        let branches = sooner(lowered).into_iter().chain([within(lifted, start(lowered) + 1, FOREVER)]);
        return Some(Conflict(start(lifted), branches.collect()));
    }
    let from = parking.lowered.map_or(0, |goal| start(goal) + 1);
    let until = parking.lifted.map_or(FOREVER, |goal| start(goal) + 1);
    let handles = |stay: &Stay, goal: GoalOf| goal.0 == stay.agent && (stay.from..=stay.to).contains(&start(goal));
    let is_own = |stay: &Stay| [parking.lowered, parking.lifted].into_iter().flatten().any(|goal| handles(stay, goal));
    let stay = stays.into_iter().find(|stay| stay.loaded && stay.from < until && stay.to >= from && !is_own(stay))?;

    let carry = |span| (stay.agent, Constraint::CarryWithin(parking.cell, span));
    let mut branches = Vec::new();
    if let Some(lifted) = parking.lifted {
        branches.extend(sooner(lifted).into_iter().chain([carry(Span { from: until, until: FOREVER })]));
    }
    if let Some(lowered) = parking.lowered {
        branches.extend((stay.to < FOREVER - 1).then(|| within(lowered, stay.to + 1, FOREVER)));
        branches.push(carry(Span { from: 0, until: from }));
    }
    Some(Conflict(stay.from.max(from), branches))
}
