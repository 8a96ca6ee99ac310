//! Storage without aisles, where most wanted shelves must be dug out.
//!
//! [`construction`] retrieves one shelf after another as in a sliding puzzle, and books each carry as early as it can
//! happen. It needs no more than one free cell. [`negotiation`] anneals whole plans: its own are the shorter ones where
//! there is room to manoeuvre, and elsewhere it shortens those of the construction.

mod brief;
mod construction;
mod flood;
mod negotiation;
mod parameters;
mod rounds;
#[cfg(test)]
mod tests;

use std::time::Duration;

use self::brief::Brief;
pub(crate) use self::parameters::Parameters;
use super::Context;
use super::metric::TABLE_ENTRIES;
use crate::search::Counter;
use crate::warehouse::Step;

/// How often a first plan is tried before the other solvers get their turn.
const FIRST_ATTEMPTS: usize = 4;
const FIRST_CHANGES_PER_LINE: usize = 2;

/// A smaller share of the time is not worth taking.
const LEAST_SHARE: f32 = 0.15;

/// Lets the other solvers have their share in a run without a limit.
const LONGEST_SHARE: Duration = Duration::from_secs(60);

/// With no more wanted shelves than this, the exact solvers may have something to add.
const FEW_TOURS: usize = 10;

/// The solver for storage without aisles.
pub(super) struct Digger<'a> {
    context: Context<'a>,
    /// Of the time: none where there are aisles, and all where the storage is deep.
    share: f32,
    attempts: usize,
    /// The numbers of tours and of steps of its first plan.
    first: Option<(usize, Step)>,
}

impl<'a> Digger<'a> {
    /// None if there is no room for a table of distances to each station.
    pub fn new(context: Context<'a>) -> Option<Self> {
        let problem = context.problem;
        (problem.used_stations().len() * problem.grid.size() <= TABLE_ENTRIES).then(|| {
            let depth = construction::depth(problem) / context.search.parameters::<Parameters>().depth;
            Self { context, share: depth.powi(2).min(1.0), attempts: 0, first: None }
        })
    }

    /// Looks for the run's first plan, if the storage is deep.
    pub fn lead(&mut self) {
        if self.share == 1.0 {
            self.begin(self.context);
        }
    }

    /// One more try at a quick plan, on any floor. Its course does not depend on the clock.
    pub fn rescue(&mut self) {
        self.construct(self.context);
    }

    /// Works for its share of the time that is left.
    pub fn improve(mut self) {
        let context = Context { search: self.context.search.share(self.share.into()), ..self.context };
        if self.share >= LEAST_SHARE
            && let Some((tours, steps)) = self.begin(context)
        {
            let length = match tours {
                ..=FEW_TOURS => enough_time(context, tours),
                _ if self.share < 1.0 => LONGEST_SHARE,
                _ => Duration::MAX,
            };
            context
                .search
                .within(length)
                .stage("dense", |search| rounds::improve(Context { search, ..context }, steps));
        }
    }

    fn begin(&mut self, context: Context) -> Option<(usize, Step)> {
        while self.first.is_none() && self.attempts < FIRST_ATTEMPTS && !context.is_over() {
            self.construct(context);
        }
        self.first
    }

    fn construct(&mut self, context: Context) {
        let random = &mut context.search.random(!self.attempts);
        // The shelves that look best may be walled in for good.
        let noise = if self.attempts == 0 { 0.0 } else { 1.0 };
        self.attempts += 1;
        self.first = self.first.or(context.search.stage("dense", |search| {
            search.count(Counter::Restarts, 1);
            let brief = Brief::new(Context { search, ..context }, noise, FIRST_CHANGES_PER_LINE, random)?;
            Some((brief.tours.len(), construction::dash(&brief, random)?.plan.makespan()))
        }));
    }
}

/// After this long, a plan for a few `tours` hardly gets better.
fn enough_time(context: Context, tours: usize) -> Duration {
    const SECONDS_PER_PAIR: f64 = 0.15;
    const SMALL_FLOOR: f64 = 64.0;
    let size = (context.problem.grid.size() as f64 / SMALL_FLOOR).min(1.0);
    Duration::from_secs_f64(SECONDS_PER_PAIR * (tours as f64 * size).powi(2))
}
