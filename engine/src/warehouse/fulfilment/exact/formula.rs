//! What both formulas share: the SAT solver, its answers, and when it must hand over.

use std::cell::Cell;

use batsat::SolverOpts;

use super::Quota;
use crate::search::sat::{self, Interrupt};
use crate::warehouse::Plan;
use crate::warehouse::fulfilment::Context;

pub(super) type Formula<'a> = sat::Formula<Allowance<'a>>;

pub(super) enum Answer {
    Plan(Plan),
    NoPlan,
    Interrupted,
}

/// Its solver keeps learnt clauses up to about `learnt_share` of the formula. Few pay for their upkeep.
pub(super) fn empty(context: Context, learnt_share: f64) -> Formula {
    let options = SolverOpts { learntsize_factor: learnt_share, ..SolverOpts::default() };
    Formula::new(options, Allowance::new(context, Quota::Work(0)))
}

/// How long the calls of the solver may take together.
pub(super) struct Allowance<'a> {
    context: Context<'a>,
    quota: Quota,
    decisions: Cell<u64>,
    is_spent: Cell<bool>,
}

impl<'a> Allowance<'a> {
    fn new(context: Context<'a>, quota: Quota) -> Self {
        Self { context, quota, decisions: Cell::new(0), is_spent: Cell::new(false) }
    }

    pub fn renew(&mut self, quota: Quota) {
        *self = Self::new(self.context, quota);
    }
}

impl Interrupt for Allowance<'_> {
    fn is_due(&self) -> bool {
        const WORK_PER_DECISION: u64 = 10;
        let decisions = self.decisions.get() + 1;
        self.decisions.set(decisions);
        if decisions.is_multiple_of(64)
            && (self.context.is_over() || self.quota.is_spent(decisions * WORK_PER_DECISION))
        {
            self.is_spent.set(true);
        }
        self.is_spent.get()
    }
}
