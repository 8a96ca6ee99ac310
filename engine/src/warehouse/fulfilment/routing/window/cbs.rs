//! Conflict-based search with goal sequences, precedence (CBS-PC; Zhang et al. 2022) and shelves as a second layer.
//!
//! Each split covers every plan without that collision, and a path is the quickest under its constraints if no
//! tolls outweigh a step. So with a factor of 1 the first node without collisions is optimal for the jobs and the window.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::collisions::Collision;
use super::congestion::Resource;
use super::course::{Constraint, Prices};
use super::jobs::Event;
use super::score::Score;
use super::{Scratch, Window};
use crate::search::Counter;
use crate::spacetime::FOREVER;
use crate::spacetime::a_star::{Limits, State};
use crate::warehouse::{Objective, RobotId, Step};

/// What a tree is to achieve.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// No collision up to this depth, at the least total of the robots' time costs.
    Depth(usize),
    /// All jobs done within the window, at the least cost by the objective.
    Plan,
}

#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub target: Target,
    /// The focal list has the nodes that cost at most this many times as much as the cheapest.
    pub factor: f64,
    pub nodes: usize,
    /// For the low level.
    pub prices: Prices,
    /// Its states are for all path searches together.
    pub limits: Limits,
}

/// One way to end a collision.
type Branch = (RobotId, Constraint);

struct Path {
    states: Box<[State]>,
    score: Score,
    cost: u64,
}

struct Node {
    /// The parent, and what this node adds to it.
    branch: Option<(usize, Branch)>,
    paths: Vec<Rc<Path>>,
    cost: u64,
    collisions: u64,
    /// The ways to end the first of them.
    split: SmallVec<[Branch; 3]>,
}

struct Tree<'t, 'a> {
    window: &'t mut Window<'a>,
    scratch: &'t mut Scratch,
    terms: Terms,
    nodes: Vec<Node>,
    /// The paths that are in the window.
    current: Vec<Rc<Path>>,
}

/// Leaves paths without collisions in the window, and returns up to which depth.
pub(super) fn search(window: &mut Window, terms: Terms, scratch: &mut Scratch) -> Option<usize> {
    let mut tree = Tree { window, scratch, terms, nodes: Vec::new(), current: Vec::new() };
    let depth = tree.search();
    tree.window.context.search.count(Counter::Nodes, tree.nodes.len() as u64);
    depth
}

impl Tree<'_, '_> {
    fn search(&mut self) -> Option<usize> {
        let Terms { target, factor, nodes, prices, .. } = self.terms;
        // For a whole plan the focal list is ordered by collisions, as in ECBS. In a window their price counts.
        let price = if let Target::Plan = target { u64::from(Step::MAX) } else { prices.robot };
        for robot in self.window.context.problem.robot_ids() {
            let path = self.plan(robot, None).filter(|_| !self.is_spent())?;
            self.current.push(path);
        }
        let root = self.add_node(None);
        let mut open = BTreeSet::from([(self.nodes[root].cost, root)]);
        let mut unfocused = BinaryHeap::from([Reverse((self.nodes[root].cost, root))]);
        let mut focal = BinaryHeap::new();
        while self.nodes.len() <= nodes && !self.is_spent() {
            let least = open.first()?.0;
            let most = least.max((least as f64 * factor) as u64);
            while let Some(&Reverse((cost, node))) = unfocused.peek().filter(|next| next.0.0 <= most) {
                unfocused.pop();
                focal.push((Reverse(cost.saturating_add(price * self.nodes[node].collisions)), node));
            }
            let (_, parent) = focal.pop()?;
            open.remove(&(self.nodes[parent].cost, parent));
            self.show(parent);
            if self.nodes[parent].collisions == 0 {
                return Some(self.depth(self.nodes[parent].cost));
            }
            for branch in std::mem::take(&mut self.nodes[parent].split) {
                self.show(parent);
                let Some(path) = self.plan(branch.0, Some((parent, branch))) else { continue };
                self.current[branch.0] = path;
                let child = self.add_node(Some((parent, branch)));
                open.insert((self.nodes[child].cost, child));
                unfocused.push(Reverse((self.nodes[child].cost, child)));
            }
            self.nodes[parent].paths = Vec::new();
        }
        None
    }

    /// Once the states are used up, a branch without a path may only have been cut short, and the tree proves nothing.
    fn is_spent(&self) -> bool {
        self.terms.limits.states == 0 || self.window.context.is_over()
    }

    /// Puts the paths of `node` in the window.
    fn show(&mut self, node: usize) {
        for (robot, path) in RobotId::enumerate(&self.nodes[node].paths) {
            if !Rc::ptr_eq(path, &self.current[robot]) {
                self.window.set_path(robot, &path.states, path.score);
                self.current[robot] = Rc::clone(path);
            }
        }
    }

    /// The low level: replans `robot` under its constraints in `branch` and above.
    fn plan(&mut self, robot: RobotId, branch: Option<(usize, Branch)>) -> Option<Rc<Path>> {
        let branches = std::iter::successors(branch, |&(parent, _)| self.nodes[parent].branch);
        let constraints: Vec<_> =
            branches.filter(|(_, branch)| branch.0 == robot).map(|(_, branch)| branch.1).collect();
        let window = &mut *self.window;
        let is_found = window.replan(robot, 0, self.terms.prices, &constraints, self.terms.limits, self.scratch);
        self.terms.limits.states = self.terms.limits.states.saturating_sub(self.scratch.search.states());
        if !is_found {
            return None;
        }
        let score = window.scores[robot];
        let cost = match self.terms.target {
            Target::Depth(_) => (window.cost(robot) * window.rates.step()) as u64,
            Target::Plan => score.steps.into(),
        };
        // The quickest path does not end within the window, so none does.
        if matches!(self.terms.target, Target::Plan) && cost >= window.length() as u64 {
            let former = self.current.get(robot.index())?;
            window.set_path(robot, &former.states, former.score);
            return None;
        }
        Some(Rc::new(Path { states: window.paths[robot].as_slice().into(), score, cost }))
    }

    /// Up to where collisions count in a node of this `cost`. No plan below the node ends sooner than that.
    fn depth(&self, cost: u64) -> usize {
        match (self.terms.target, self.window.context.problem.objective) {
            (Target::Depth(depth), _) => depth,
            (Target::Plan, Objective::Makespan) => cost as usize,
            (Target::Plan, Objective::SumOfCosts) => self.window.length(),
        }
    }

    /// Makes a node of the paths in the window.
    fn add_node(&mut self, branch: Option<(usize, Branch)>) -> usize {
        let (window, costs) = (&*self.window, self.current.iter().map(|path| path.cost));
        let cost = match (self.terms.target, window.context.problem.objective) {
            (Target::Plan, Objective::Makespan) => costs.max().unwrap_or(0),
            _ => costs.fold(0, u64::saturating_add),
        };
        let (mut collisions, mut split) = (0, SmallVec::new());
        for depth in 1..=self.depth(cost) {
            for robot in window.context.problem.robot_ids() {
                let Some(collision) = window.collision(robot, depth) else { continue };
                if collisions == 0 {
                    split = self.split(robot, depth, collision);
                }
                collisions += 1;
            }
        }
        self.nodes.push(Node { branch, paths: self.current.clone(), cost, collisions, split });
        self.nodes.len() - 1
    }

    fn split(&self, robot: RobotId, depth: usize, collision: Collision) -> SmallVec<[Branch; 3]> {
        let window = &*self.window;
        let (time, path) = (window.time(depth), &window.paths[robot]);
        let other = |meets: &dyn Fn(&[State]) -> bool| {
            let mut others = RobotId::enumerate(&window.paths).filter(|&(other, _)| other != robot);
            others.find(|(_, path)| meets(path)).expect("a collision has two robots").0
        };
        // A pickup or putdown that starts at one step has happened at the next.
        let not_by =
            |(robot, stage): Event, time| (robot, Constraint::StartWithin { stage, earliest: time, latest: FOREVER });
        let by = |(robot, stage): Event, time: Step| {
            (time > window.now).then(|| (robot, Constraint::StartWithin { stage, earliest: 0, latest: time - 1 }))
        };
        match collision {
            Collision::Vertex(place) => {
                let other = other(&|path| path[depth].cell == place.cell);
                smallvec![(robot, Constraint::Avoid(place)), (other, Constraint::Avoid(place))]
            }
            Collision::Edge(edge) => {
                let (from, to) = (path[depth - 1].cell, path[depth].cell);
                let other = other(&|path| (path[depth - 1].cell, path[depth].cell) == (to, from));
                let oncoming = Resource::edge(&window.context.problem.grid, to, from, time);
                smallvec![(robot, Constraint::Avoid(edge)), (other, Constraint::Avoid(oncoming))]
            }
            // The load is not there, or the shelf is not there yet, or it is gone.
            Collision::Shelf(place, parking) => {
                let mut split: SmallVec<_> = smallvec![(robot, Constraint::Avoid(place))];
                let pending = parking.lowered.filter(|&putdown| !window.has_happened(putdown, 0));
                split.extend(pending.map(|putdown| not_by(putdown, time)));
                split.extend(parking.lifted.and_then(|lift| by(lift, time)));
                split
            }
            // The putdown comes before this step, or else the pickup cannot be over by it.
            Collision::Precedence { lift, putdown } => {
                by(putdown, time - 1).into_iter().chain([not_by(lift, time)]).collect()
            }
        }
    }
}
