//! Prioritized planning: routes an agenda visit by visit, always for the robot that is free first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rand::RngExt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dispatch::Dispatcher;
use super::finder::Finder;
use super::legs::Legs;
use super::route::Route;
use super::style::{Exit, Style};
use crate::search::Random;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::fulfilment::tasks::{Agenda, Errand, Visit};
use crate::warehouse::{Plan, RobotId, Step};

const TICKETS_PER_STEP: u64 = 16;

/// What robots that got stuck do differently, by robot and by the number of its open errands.
#[derive(Default)]
struct Remedies {
    /// The robot was shut in by others, and now takes its turn before theirs.
    tickets: FxHashMap<(RobotId, usize), u64>,
    /// How often that was tried.
    relapses: FxHashMap<(RobotId, usize), u32>,
    /// The robot reserves the way to a berth together with the visit.
    stowing: FxHashSet<(RobotId, usize)>,
}

/// One turn of a robot. The legs are consistent between turns, so a partial plan can be cut there.
#[derive(Clone, Copy)]
struct Turn {
    robot: RobotId,
    /// Its place in the queue.
    ticket: u64,
    /// The height of the legs before the turn.
    height: usize,
    errand: Option<Errand>,
}

/// A choice of visits, an agenda for them, and the routes so far.
#[derive(Clone)]
pub(in crate::warehouse::fulfilment) struct PartialPlan {
    pub visits: Arc<[Visit]>,
    /// The errands that are still open.
    pub agenda: Agenda,
    pub legs: Legs,
    turns: Vec<Turn>,
}

impl PartialPlan {
    /// A partial plan with no routes yet.
    pub fn new(context: Context, visits: Vec<Visit>, agenda: Agenda) -> Self {
        Self { legs: Legs::new(context.problem), visits: visits.into(), agenda, turns: Vec::new() }
    }

    /// For each robot of a complete partial plan, the last step that counts.
    pub fn finishes(&self, problem: &Problem) -> Vec<Step> {
        self.legs.routes().iter().map(|route| route.finish(problem)).collect()
    }

    pub fn plan(&self, problem: &Problem) -> Plan {
        Route::plan(problem, &self.visits, &self.legs.routes())
    }

    /// Takes back the routes, except for this share of the turns that made a visit.
    pub fn cut(&mut self, share: f64) {
        let visits = self.turns.iter().enumerate().filter(|(_, turn)| turn.errand.is_some());
        let first = visits.map(|(index, _)| index).nth((share * self.visits.len() as f64) as usize);
        self.take_back(first.unwrap_or(0));
    }

    fn take_back(&mut self, first: usize) {
        self.turns.get(first).inspect(|turn| self.legs.truncate(turn.height));
        for turn in self.turns.drain(first..).rev() {
            turn.errand.inspect(|&errand| self.agenda[turn.robot].insert(0, errand));
        }
    }

    /// Opens the partial plan with a random move of a shelf, which may free a berth or a way, or hand the shelf over.
    pub fn open_with_relocation(&mut self, context: Context, finder: &mut Finder, style: Style, random: &mut Random) {
        Dispatcher::new(context, &self.visits, &self.agenda, &mut self.legs, finder, random, style).shift_at_random();
    }

    /// Routes the open errands and brings every robot to rest. Returns whether that worked.
    pub fn complete(&mut self, context: Context, finder: &mut Finder, style: Style, random: &mut Random) -> bool {
        self.advance(None, context, finder, style, random)
    }

    /// Routes errands until only so many are `left`, or else completes the partial plan. Returns whether that worked.
    pub fn advance(
        &mut self,
        left: Option<usize>,
        context: Context,
        finder: &mut Finder,
        style: Style,
        random: &mut Random,
    ) -> bool {
        let mut remedies = Remedies::default();
        for _ in 0..4 + self.visits.len() / 8 {
            match self.take_turns(left, context, finder, style, random, &remedies) {
                Ok(()) => return true,
                Err(Some(stuck)) if self.recover(stuck, finder, style, &mut remedies) => (),
                Err(_) => break,
            }
        }
        false
    }

    /// Takes back turns so that a robot that got stuck may fare better. Returns false if nothing is left to try.
    fn recover(&mut self, stuck: RobotId, finder: &mut Finder, style: Style, remedies: &mut Remedies) -> bool {
        let Some(own) = self.turns.iter().rposition(|turn| turn.robot == stuck && turn.errand.is_some()) else {
            return false;
        };
        let open = self.agenda[stuck].len();
        // Two robots can shut each other in by turns, so each relapse goes further back.
        let relapses = remedies.relapses.entry((stuck, open)).or_default();
        let (mut ticket, mut stride) = (None, 2 << (2 * *relapses).min(16));
        *relapses += 1;
        while self.turns.len() > own + 1 && self.legs.is_trapped(finder, stuck) {
            let first = self.turns.len().saturating_sub(stride).max(own + 1);
            ticket = self.turns[first..].iter().map(|turn| turn.ticket).chain(ticket).min();
            self.take_back(first);
            stride += 2;
        }
        if let Some(ticket) = ticket {
            remedies.tickets.insert((stuck, open), ticket.saturating_sub(1));
            return true;
        }

        self.take_back(own);
        style.exit != Exit::Stow && remedies.stowing.insert((stuck, open + 1))
    }

    /// Fails with the robot that got stuck, if one is to blame.
    fn take_turns(
        &mut self,
        left: Option<usize>,
        context: Context,
        finder: &mut Finder,
        style: Style,
        random: &mut Random,
        remedies: &Remedies,
    ) -> Result<(), Option<RobotId>> {
        let Self { visits, agenda, legs, turns } = self;
        let mut dispatcher = Dispatcher::new(context, visits, agenda, legs, finder, random, style);
        let entry = |dispatcher: &mut Dispatcher, robot: RobotId, open: usize| {
            let hurried = remedies.tickets.get(&(robot, open)).copied();
            Reverse((hurried.unwrap_or_else(|| dispatcher.ticket(robot)), robot, hurried.is_none()))
        };
        let robots = RobotId::enumerate(agenda);
        let mut queue: BinaryHeap<_> = robots.map(|(robot, open)| entry(&mut dispatcher, robot, open.len())).collect();
        while let Some(Reverse((ticket, robot, may_defer))) = queue.pop() {
            if context.is_over() {
                return Err(None);
            }
            if left.is_some_and(|left| dispatcher.claims.open() <= left) {
                return Ok(());
            }
            if may_defer && let Some(later) = dispatcher.deferred_ticket(robot, agenda) {
                queue.push(Reverse((later, robot, false)));
                continue;
            }
            let (height, errand) = (dispatcher.legs.height(), agenda[robot].first().copied());
            let stows = remedies.stowing.contains(&(robot, agenda[robot].len()));
            let exit = if stows { Exit::Stow } else { style.exit };
            let done = match errand {
                Some(errand) => dispatcher.run(robot, errand, agenda[robot].get(1).copied(), exit),
                None => dispatcher.retire(robot),
            };
            if !done {
                dispatcher.legs.truncate(height);
                return Err(Some(robot));
            }
            turns.push(Turn { robot, ticket, height, errand });
            if errand.is_some() {
                agenda[robot].remove(0);
                queue.push(entry(&mut dispatcher, robot, agenda[robot].len()));
            }
        }
        turns.push(Turn { robot: RobotId::default(), ticket: 0, height: dispatcher.legs.height(), errand: None });
        if dispatcher.tidy_up() { Ok(()) } else { Err(None) }
    }
}

impl Dispatcher<'_, '_> {
    /// A robot's place in the queue: by the time at which it is free, blurred by the style.
    fn ticket(&mut self, robot: RobotId) -> u64 {
        let blur = self.random.random_range(0..u64::from(self.style.blur + 1) * TICKETS_PER_STEP);
        u64::from(self.legs.standing(robot).1) * TICKETS_PER_STEP + blur
    }

    /// The place in the queue behind the robot that is about to vacate this one's berth, if that is near.
    fn deferred_ticket(&self, robot: RobotId, agenda: &Agenda) -> Option<u64> {
        let shelf = self.legs.shelf_at(agenda[robot].first()?.berth?)?;
        let fetches_it =
            |errands: &Vec<Errand>| errands.first().is_some_and(|next| self.visits[next.visit].shelf == shelf);
        let time = self.legs.standing(RobotId::new(agenda.iter().position(fetches_it)?)).1;
        let is_near = time < self.legs.standing(robot).1 + self.context.parameters.longest_deferral;
        is_near.then(|| u64::from(time + self.style.blur + 1) * TICKETS_PER_STEP)
    }
}
