//! The dense solver against exhaustive search on tiny floors, and against the replay on larger ones.

use rand::{RngExt, SeedableRng};

use super::brief::Brief;
use super::construction;
use super::negotiation::Negotiation;
use super::{Digger, FIRST_ATTEMPTS};
use crate::search::Random;
use crate::soundness::budget;
use crate::warehouse::fulfilment::tests::{Case, any_rules, floors, oracle};
use crate::warehouse::fulfilment::{Context, Problem};
use crate::warehouse::generate::{self, Layout, Request, Shelves};
use crate::warehouse::{self, Domain, Objective, Options, Rules, ShelfId};
use crate::{Cost, Status};

/// A floor of the dense layout with so many `free` storage nodes, under any rules. Some robots start with a shelf.
fn dense(seed: u64, (width, height): (u32, u32), free: usize, robots: usize) -> Case {
    let random = &mut Random::seed_from_u64(seed);
    let (rules, objective) = any_rules(random);
    let mut request = Request::new(rules.domain, width, height);
    (request.layout, request.shelves) = (Layout::Dense, Shelves::Count((width * (height - 2)) as usize - free));
    (request.robots, request.stations, request.orders, request.lines) = (robots, Some(2), Some(5), 1..=2);
    let mut instance = generate::instance(&request, seed).unwrap();
    for robot in &mut instance.robots {
        let above = instance.shelves.iter().position(|shelf| shelf.at == robot.at);
        robot.carries = above.filter(|_| random.random_bool(0.2)).map(ShelfId::new);
    }
    Case { instance, rules, objective, seed }
}

fn dig(context: Context, attempts: usize) {
    let mut digger = Digger::new(context).unwrap();
    (0..attempts).take_while(|_| context.best_cost().is_none()).for_each(|_| digger.rescue());
}

/// Negotiates for so much `work`, afresh or from a quick plan. Returns the costs of that and of the negotiated plan.
fn negotiate(context: Context, adopts: bool, work: u64) -> Option<(u64, Option<u64>)> {
    let random = &mut context.search.random(0);
    let brief = &Brief::new(context, 0.0, 2, random)?;
    let quick = construction::dash(brief, random)?;
    let negotiation = match adopts {
        true => Negotiation::adopting(brief, &quick, random),
        false => Negotiation::afresh(brief, quick.plan.makespan(), random),
    };
    Some((quick.cost, negotiation.and_then(|negotiation| negotiation.run(|done| done as f64 / work as f64))))
}

#[test]
fn a_tiny_floor_with_one_or_two_free_cells_gets_a_plan_if_it_has_one() {
    let (mut solvable, mut dug, mut blocked) = (0, 0, 0);
    for seed in 0..150 {
        let case = floors::packed(seed);
        let Ok(optimum) = oracle::optimum(&case.instance, case.rules, case.objective, 60_000) else { continue };
        let first = budget(seed).with_first(true);
        let options = Options { objective: case.objective, ..Options::default() };
        let outcome = warehouse::solve(&case.instance, &case.rules, &options, &first, |_| ()).unwrap();
        assert_eq!(outcome.plan.is_some(), optimum.is_some(), "seed {seed}");
        assert_eq!(outcome.status == Status::Unsolvable, optimum.is_none(), "seed {seed}");

        let cost = case.run(|context| dig(context, 20)).cost;
        assert!(cost.is_none() || optimum.is_some() && cost >= optimum.map(Cost::from), "seed {seed}");
        solvable += usize::from(optimum.is_some());
        blocked += usize::from(optimum.is_none());
        dug += usize::from(cost.is_some());
    }
    assert!(solvable > 50 && blocked > 5 && dug == solvable, "{dug} of {solvable}, {blocked}");
}

#[test]
fn floors_beyond_the_exact_solvers_need_only_one_free_cell() {
    for seed in 0..60 {
        let size = [(9, 9), (2, 12), (20, 4), (18, 16), (3, 8)][seed as usize % 5];
        let (free, robots) = (1 + seed as usize % 2, [1, 3, 12][seed as usize % 3]);
        let outcome = dense(seed, size, free, robots).run(|context| dig(context, 5 * FIRST_ATTEMPTS));
        assert!(outcome.plan.is_some(), "seed {seed}");
    }
}

#[test]
fn negotiated_plans_are_valid_on_any_small_floor() {
    let mut negotiated = 0;
    for seed in 0..400 {
        let case = if seed % 3 == 0 { floors::packed(seed) } else { floors::any(seed) };
        case.run(|context| {
            let costs = negotiate(context, seed % 2 == 0, 30_000);
            negotiated += usize::from(costs.is_some_and(|(_, cost)| cost.is_some()));
        });
    }
    assert!(negotiated > 150, "{negotiated}");
}

#[test]
fn negotiation_shortens_plans_under_all_rules() {
    for adopts in [false, true] {
        let (mut before, mut after) = (0, 0);
        for seed in 0..12 {
            dense(seed, (8, 8), 14, 4).run(|context| {
                let (quick, negotiated) = negotiate(context, adopts, 500_000).unwrap();
                assert!(!adopts || negotiated.is_some(), "seed {seed}");
                (before, after) = (before + quick, after + negotiated.unwrap_or(quick));
            });
        }
        assert!(after * 10 < before * 9, "{after} against {before}");
    }
}

#[test]
fn a_wider_beam_finds_shorter_plans() {
    let total = |tries: f64| {
        let cost = |seed| {
            let outcome = dense(seed, (8, 8), 5, 5).run(|context| {
                let random = &mut context.search.random(0);
                construction::search(&Brief::new(context, 0.0, 2, random).unwrap(), |done| done as f64 / tries, random);
            });
            outcome.cost.unwrap().whole()
        };
        (0..8).map(cost).sum::<u64>()
    };
    let (narrow, wide) = (total(1.0), total(300.0));
    assert!(wide * 10 < narrow * 9, "{wide} against {narrow}");
}

#[test]
fn floors_with_aisles_have_no_depth() {
    let depth = |layout, coverage| {
        let mut request = Request::new(Domain::A, 19, 12);
        (request.layout, request.shelves, request.orders) = (layout, Shelves::Coverage(coverage), Some(20));
        let instance = generate::instance(&request, 0).unwrap();
        construction::depth(&Problem::new(&instance, &Rules::new(Domain::A), Objective::Makespan).unwrap())
    };
    assert_eq!(depth(Layout::Structured { zone_width: 5, zone_height: 2 }, 100), 0.0);
    assert!(depth(Layout::Dense, 90) > 1.0);
}
