//! The tunable numbers of the solver for storage without aisles.

use crate::search::parameters;

parameters! {
    /// The tunable numbers of the solver for storage without aisles. Prices are in steps of one robot.
    pub(crate) struct Parameters in "dense" {
        /// The shelves in the way of the average wanted one, from which on this solver gets all the time.
        depth: f32 = 0.4 => 0.01..=1000.0,
        /// The share of a round in which the beam search runs, on a thread that also negotiates.
        beam_share: f32 = 0.45 => 0.0..=1.0,

        /// Retrieval: the price of a move with a load.
        travel: f32 = 1.1 => 0.5..=100.0,
        /// Retrieval: the price of fetching, lifting and lowering a shelf.
        shift: f32 = 0.99 => 0.0..=100.0,
        /// Retrieval: the highest price that is foreseen for clearing one cell.
        dearest: f32 = 10.0 => 0.0..=100.0,
        /// Retrieval: the most that a cell adds to a price at random.
        noise: f32 = 2.0 => 0.0..=100.0,
        /// Retrieval: the price of each step until a cell can take a shelf.
        delay: f32 = 0.76 => 0.0..=10.0,
        /// Retrieval: the share of that price which a load pays to pass.
        passing: f32 = 0.2 => 0.0..=10.0,
        /// Retrieval: the price of leaving a shelf on the way of a wanted one.
        blocking: f32 = 6.4 => 0.0..=100.0,
        /// Retrieval: the price of having a robot hold a shelf on a highway.
        hold: f32 = 30.0 => 0.0..=100.0,
        /// Retrieval: what that costs more beside a station, and a quarter of what it does in a bottleneck.
        hindrance: f32 = 6.3 => 0.0..=100.0,
        /// Retrieval: the steps that a robot holds a shelf before it puts it away.
        lag: f32 = 1.7 => 0.0..=1000.0,
        /// Retrieval: what a move on a shelf's way adds to its digging, in the choice of the next shelf.
        nearness: f32 = 1.6 => 0.0..=100.0,
        /// Retrieval: how much that choice prefers easy shelves. At 1 all are as likely.
        choosiness: f32 = 2.8 => 0.0..=100.0,
        /// Retrieval: how many more shelves than the first are cleared from a way in any order.
        window: f32 = 10.0 => 0.0..=100.0,
        /// Retrieval: the price of a chain above which the wanted shelf advances instead.
        patience: f32 = 20.0 => 0.0..=1000.0,
        /// Retrieval: the share that a shelf pays of digging which others need too.
        shared: f32 = 0.5 => 0.0..=1.0,
        /// Retrieval: in a robot's bid for a carry, the price of each step until it can begin.
        promptness: f32 = 3.8 => 0.0..=100.0,
        /// Retrieval: in that bid, the price of each step that it would wait.
        idling: f32 = 0.48 => 0.0..=100.0,
        /// Retrieval: by how many doublings each try varies these prices at most.
        spread: f32 = 0.97 => 0.0..=3.0,

        /// Forecast: the price of a move on a way.
        trunk: f32 = 2.5 => 0.5..=100.0,
        /// Beam: the work that is foreseen for each move on a way.
        trip: f32 = 1.3 => 0.0..=100.0,
        /// Beam: the weight of the digging that no nearer shelf needs.
        own_digging: f32 = 1.4 => 0.0..=100.0,
        /// Beam: the weight of all digging on a way.
        all_digging: f32 = 0.12 => 0.0..=100.0,
        /// Beam: the work that is foreseen for putting a held shelf away.
        stowing: f32 = 20.0 => 0.0..=1000.0,
        /// Beam: the weight of the robots that finish late, against the mean.
        balance: f32 = 1.1 => 0.0..=100.0,

        /// Negotiation: the changes in a cycle for each job, if it begins without a plan.
        long_cycle: f32 = 500.0 => 1.0..=1e6,
        /// Negotiation: the same if it begins with one.
        short_cycle: f32 = 40.0 => 1.0..=1e6,
        /// Negotiation: the changes for each job without a better plan, after which it is begun anew.
        stagnation: f32 = 1500.0 => 1.0..=1e9,
        /// Negotiation: the first factor for all tolls if it begins with a plan.
        severity: f32 = 3.5 => 1.0..=30.0,
        /// Negotiation: the price of a step of work, besides that of finishing late.
        work: f32 = 0.4 => 0.0..=10.0,
        /// Negotiation: the first temperature.
        hot: f32 = 2.4 => 0.01..=100.0,
        /// Negotiation: the last temperature.
        cold: f32 = 1.3 => 0.01..=100.0,
        /// Negotiation: the first toll of a collision.
        first_collision: f32 = 2.5 => 0.1..=1000.0,
        /// Negotiation: the last toll of a collision.
        last_collision: f32 = 9.0 => 0.1..=1000.0,
        /// Negotiation: the first toll of an obstruction.
        first_obstruction: f32 = 12.0 => 0.1..=1000.0,
        /// Negotiation: the last toll of an obstruction.
        last_obstruction: f32 = 35.0 => 0.1..=1000.0,
        /// Negotiation: how many such tolls it costs that two shelves end on one cell.
        stacking: u8 = 4 => 0..=100,
        /// Negotiation: the share by which a toll rises in an update, for each conflict on its cell.
        growth: f32 = 0.02 => 0.0..=1.0,
        /// Negotiation: the share by which it falls again with one change for each job.
        decay: f32 = 0.006 => 0.0..=1.0,
        /// Negotiation: for the makespan, the first power of the time with which the price of a step grows.
        first_power: f32 = 2.8 => 0.1..=20.0,
        /// Negotiation: the last such power.
        last_power: f32 = 5.0 => 0.1..=20.0,
        /// Negotiation: the progress at which the front sets out.
        first_front: f32 = 0.3 => 0.0..=0.5,
        /// Negotiation: the progress at which the front has passed all steps.
        last_front: f32 = 0.9 => 0.6..=1.0,
        /// Negotiation: how many times its toll a conflict costs before the front.
        strictness: u8 = 5 => 1..=100,
        /// Negotiation: what such a conflict costs on top of that.
        fine: f32 = 18.0 => 0.0..=1000.0,
        /// Negotiation: the changes between two updates of the tolls, for each conflict.
        sweep: f32 = 4.0 => 0.0..=100.0,
        /// Negotiation: the share of changes that aim at a conflict.
        focus: f32 = 0.6 => 0.0..=1.0,
        /// Negotiation: how far beyond its limit a change may go before it is complete.
        margin: f32 = 9.0 => 0.0..=1000.0,
        /// Negotiation: how much further while a second robot is still to be mended.
        hope: f32 = 30.0 => 0.0..=1000.0,
    }
}
