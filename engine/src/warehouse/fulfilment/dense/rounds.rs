//! Shares the time and the threads between construction and negotiation, by what each has achieved on this floor.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::brief::Brief;
use super::construction;
use super::negotiation::Negotiation;
use crate::search::{Random, lock};
use crate::warehouse::Step;
use crate::warehouse::fulfilment::Context;

/// The first round takes this share of the time, within this limit. It shows which method suits the floor.
const TRIAL_SHARE: f64 = 0.12;
const LONGEST_TRIAL: Duration = Duration::from_secs(2);

/// Each round is so many times as long as the one before. The last takes all that is left.
const GROWTH: u32 = 6;

/// A method leaves all threads to the other once that has done better by this factor.
const CLEAR_LEAD: f64 = 1.1;

const CHANGES_PER_LINE: usize = 20;

#[derive(Clone, Copy)]
enum Method {
    /// Negotiation from no plan at all.
    Negotiation,
    /// Beam search, and then negotiation from its plan.
    Construction,
}

/// Works until the search is over, given the `steps` of some plan.
pub(super) fn improve(context: Context, steps: Step) {
    let (search, threads) = (context.search, context.search.threads());
    let mut length = search.time_left().mul_f64(TRIAL_SHARE).min(LONGEST_TRIAL);
    // By method, the cost of its best plan.
    let records = Mutex::new([f64::INFINITY; 2]);
    for round in (1..).take_while(|_| !context.is_over()) {
        let [negotiated, constructed] = *lock(&records);
        let methods: &[Method] = match () {
            () if negotiated * CLEAR_LEAD < constructed => &[Method::Negotiation],
            // A short round may not have let the negotiation finish, so it keeps a thread if there are several.
            () if threads == 1 && constructed < negotiated => &[Method::Construction],
            () => &[Method::Construction, Method::Negotiation],
        };
        search.on_all_threads(|thread| {
            let random = &mut search.random(round * threads + thread);
            let turns = methods.len().div_ceil(threads);
            for turn in 0..turns {
                let method = methods[(thread + turn) % methods.len()];
                let end = Instant::now() + length / turns as u32;
                while Instant::now() < end && !context.is_over() {
                    let cost = apply(context, method, end, steps, random).map_or(f64::INFINITY, |cost| cost as f64);
                    let record = &mut lock(&records)[method as usize];
                    *record = record.min(cost);
                }
            }
        });
        length = length.saturating_mul(GROWTH);
        if search.time_left() < length.saturating_mul(2) {
            length = search.time_left();
        }
    }
}

/// Applies a method until `end` or until it stagnates, and returns the cost of its best plan.
fn apply(context: Context, method: Method, end: Instant, steps: Step, random: &mut Random) -> Option<u64> {
    // Goes from 0 now to 1 after this share of the time that is left.
    let progress = |share: f32| {
        let timer = context.timer(end.saturating_duration_since(Instant::now()).mul_f32(share));
        move |_| timer()
    };
    let brief = &Brief::new(context, 0.0, CHANGES_PER_LINE, random)?;
    let may_negotiate = Negotiation::fits(context.problem, steps);
    if matches!(method, Method::Negotiation) && may_negotiate {
        return Negotiation::afresh(brief, steps, random)?.run(progress(1.0));
    }
    let share = if may_negotiate { brief.parameters.beam_share } else { 0.95 };
    let best = construction::search(brief, progress(share), random)?;
    let negotiated = Negotiation::adopting(brief, &best, random).and_then(|negotiation| negotiation.run(progress(1.0)));
    Some(negotiated.map_or(best.cost, |cost| cost.min(best.cost)))
}
