//! Simulated annealing over whole plans, in which conflicts are allowed at tolls that rise until none is left.
//!
//! At first a load may drive through a parked shelf for about what it costs to move one. So a shelf is dug out where
//! that is cheap or serves several loads, whenever a robot has time for it, and loads gather on the ways that are open.
//! As in negotiated routing, a cell on which conflicts persist gets dearer still.

mod adopt;
mod changes;
mod conflicts;
mod cycles;
mod finder;
mod journal;
mod mend;
mod outcome;
mod path;
mod paths;
mod prices;
mod repairs;
mod roster;
mod slots;
mod tally;
mod traffic;

use itertools::Itertools;
use rand::RngExt;

use self::conflicts::Conflict;
use self::finder::Finder;
use self::paths::Marks;
use self::prices::{Prices, steps};
use self::roster::{JobId, Roster};
use self::traffic::{PROHIBITIVE, Price};
use super::Parameters;
use super::brief::Brief;
use super::construction::Construction;
use super::flood::Flood;
use crate::search::Random;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{ShelfId, Step};

/// The steps by which a roster may be longer than a plan that is known.
const SPARE_STEPS: Step = 64;

/// The most cells times steps, at about 3 bytes each.
const MOST_SPOTS: usize = 1 << 24;

/// The shares of changes that are eager, and that are thorough.
const EAGER: f32 = 0.4;
const THOROUGH: f32 = 0.3;

/// The most loyalty, in steps.
const LOYALTY: f32 = 20.0;

/// The change at hand, and the manner in which it plans paths.
#[derive(Default)]
struct Change {
    /// What it has added to the cost, tolls aside.
    cost: i64,
    /// The most that it may add.
    limit: i64,
    /// How far beyond the limit it may go on the way.
    margin: i64,
    /// Whether jobs that can happen earlier do.
    is_eager: bool,
    /// Whether a delayed load may leave its old cells to avoid a conflict.
    is_thorough: bool,
    /// A factor for the nodes after which a search gives up.
    stamina: usize,
    /// A factor for the price of a delay.
    haste: f32,
    /// The most that a cell adds to a path at random.
    noise: Price,
    /// What it is worth to leave a shelf where its next job expects it.
    loyalty: Price,
    /// A job, and the earliest step for its pickup.
    postponed: Option<(JobId, Step)>,
}

pub(super) struct Negotiation<'a> {
    brief: &'a Brief<'a>,
    parameters: &'a Parameters,
    random: &'a mut Random,
    roster: Roster<'a>,
    prices: Prices<'a>,
    /// As of the beginning of the sweep, in order of time.
    conflicts: Vec<Conflict>,
    change: Change,
    changes: u64,
    /// In changes for each job.
    cycle_length: f32,
    best: Option<Construction>,
    finder: Finder<'a>,
    flood: Flood<'a>,
    marks: Marks,
    /// By cell, the shelf that starts on it.
    first_shelves: Vec<Option<ShelfId>>,
    /// By shelf, whether a robot starts with it.
    is_carried: Vec<bool>,
}

impl<'a> Negotiation<'a> {
    /// Whether there is the memory for plans of about so many `steps`.
    pub fn fits(problem: &Problem, steps: Step) -> bool {
        problem.grid.size().saturating_mul((steps + SPARE_STEPS) as usize) <= MOST_SPOTS
    }

    /// Begins with one job for each shelf that must move, whatever the conflicts. Some plan has so many `steps`.
    pub fn afresh(brief: &'a Brief<'a>, steps: Step, random: &'a mut Random) -> Option<Self> {
        let mut this = Self::new(brief, steps, brief.parameters.long_cycle, random)?;
        let (problem, metric) = (brief.context.problem, brief.context.metric);
        let must_move =
            |&shelf: &ShelfId| this.is_carried[shelf] || !brief.tour(shelf).is_empty() || !this.is_stored(shelf);
        let distance =
            |shelf| brief.tour(shelf).first().map_or(0, |visit| metric.haul(visit.station, problem.shelves[shelf]));
        let shelves = ShelfId::all(problem.shelves.len()).filter(must_move);
        for shelf in shelves.sorted_by_key(|&shelf| (!this.is_carried[shelf], distance(shelf))) {
            (!brief.context.is_over() && this.attempt(PROHIBITIVE, |this| this.append(shelf))).then_some(())?;
        }
        this.mend_all().map(|()| this)
    }

    /// Begins with a plan.
    pub fn adopting(brief: &'a Brief<'a>, start: &Construction, random: &'a mut Random) -> Option<Self> {
        let mut this = Self::new(brief, start.plan.makespan(), brief.parameters.short_cycle, random)?;
        this.prices.adjust(brief.parameters.severity);
        this.adopt(start).map(|()| this)
    }

    fn new(brief: &'a Brief<'a>, steps: Step, cycle_length: f32, random: &'a mut Random) -> Option<Self> {
        let (problem, parameters) = (brief.context.problem, &brief.parameters);
        Self::fits(problem, steps).then_some(())?;
        let mut first_shelves = vec![None; problem.grid.size()];
        ShelfId::enumerate(&problem.shelves).for_each(|(shelf, &cell)| first_shelves[cell] = Some(shelf));
        let (mut roster, mut prices) = (Roster::new(problem, steps + SPARE_STEPS), Prices::new(parameters, problem));
        prices.update(&mut roster, &[], 0.0, 0.0);
        Some(Self {
            brief,
            parameters,
            random,
            roster,
            prices,
            conflicts: Vec::new(),
            change: Change::default(),
            changes: 0,
            cycle_length,
            best: None,
            finder: Finder::new(brief.context),
            flood: Flood::new(&problem.grid),
            marks: Marks::new(problem.grid.size()),
            first_shelves,
            is_carried: problem.carried_at_start(),
        })
    }

    /// Goes back to the best plan.
    fn adopt_best(&mut self) -> Option<()> {
        let best = self.best.take()?;
        self.roster = Roster::new(self.brief.context.problem, best.plan.makespan() + SPARE_STEPS);
        self.prices.forget();
        self.prices.update(&mut self.roster, &[], 0.0, 0.0);
        let adopted = self.adopt(&best);
        self.best = Some(best);
        adopted
    }

    fn mend_all(&mut self) -> Option<()> {
        self.brief
            .context
            .problem
            .robot_ids()
            .all(|robot| self.attempt(PROHIBITIVE, |this| this.mend(robot)))
            .then_some(())
    }

    /// Makes a change, and keeps it if it adds no more than `limit` to the cost.
    fn attempt(&mut self, limit: i64, change: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        self.changes += 1;
        self.change = Change {
            cost: 0,
            stamina: 1,
            limit,
            margin: steps(self.parameters.margin).into(),
            is_eager: self.chance(EAGER),
            is_thorough: self.chance(THOROUGH),
            haste: self.random.random_range(-1.0..1.0_f32).exp2(),
            noise: steps(self.random.random()),
            loyalty: steps(self.random.random_range(0.0..LOYALTY)),
            postponed: None,
        };
        let is_made = change(self).and_then(|()| self.mend_ripples()).is_some();
        let is_kept = is_made && self.change.cost + self.roster.traffic.surcharge <= limit;
        if is_kept {
            self.roster.commit()
        } else {
            self.roster.roll_back()
        }
        is_kept
    }

    fn chance(&mut self, share: f32) -> bool {
        self.random.random::<f32>() < share
    }
}
