//! Every strategy against Dijkstra's algorithm on random graphs, and at the edges of time, memory and depth.

use std::sync::Mutex;

use itertools::iproduct;
use pathfinding::prelude::dijkstra;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::search::Random;
use crate::{Cost, Outcome, Status, soundness};

const OPTIMAL: [Strategy; 3] = [Strategy::IterativeDeepening, Strategy::BranchAndBound, Strategy::DepthUnbounded];

/// An action is the arc itself: its head and its cost.
#[derive(Debug)]
struct Graph {
    arcs: Vec<Vec<(usize, u32)>>,
    finals: Vec<bool>,
    estimates: Vec<Option<u32>>,
}

impl Graph {
    fn new(arcs: Vec<Vec<(usize, u32)>>, goal: usize) -> Self {
        let finals = (0..arcs.len()).map(|node| node == goal).collect();
        Self { estimates: vec![Some(0); arcs.len()], arcs, finals }
    }

    /// With loops, parallel arcs, free arcs, dead ends, and an estimate that is admissible but not consistent.
    fn random(seed: u64, most_nodes: usize) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let nodes = random.random_range(1..=most_nodes);
        let dearest = [1, 3, 50][random.random_range(0..3)];
        let arc = |random: &mut Random| (random.random_range(0..nodes), random.random_range(0..=dearest));
        let arcs = (0..nodes).map(|_| (0..random.random_range(0..6)).map(|_| arc(random)).collect()).collect();
        let mut graph = Self::new(arcs, nodes - 1);
        graph.finals[random.random_range(0..nodes)] ^= true;
        if nodes < 100 {
            let estimate = |node| match graph.distance(node) {
                Some(distance) => Some(random.random_range(0..=distance)),
                None => random.random_bool(0.7).then(|| random.random_range(0..9)),
            };
            graph.estimates = (0..nodes).map(estimate).collect();
        }
        graph
    }

    fn distance(&self, from: usize) -> Option<u32> {
        dijkstra(&from, |&node| self.arcs[node].clone(), |&node| self.finals[node]).map(|(_, cost)| cost)
    }

    /// Solves, and checks the plan and all that the listener hears.
    fn solve(&self, options: &Options) -> Report<(usize, u32)> {
        let heard = Mutex::new(Vec::new());
        let report = solve(self, 0, options, &soundness::budget(0), |progress| {
            heard.lock().unwrap().push(progress.lower_bound);
        });
        if let Some(optimum) = self.distance(0) {
            assert!(heard.into_inner().unwrap().iter().all(|&bound| bound <= optimum.into()), "{options:?} {self:?}");
        }
        if let Some(plan) = &report.outcome.plan {
            let end = plan.iter().fold(0, |node, arc| {
                assert!(self.arcs[node].contains(arc));
                arc.0
            });
            assert!(self.finals[end]);
            assert_eq!(report.outcome.cost, Some(plan.iter().map(|arc| arc.1).sum::<u32>().into()));
        }
        report
    }

    fn assert_solved_exactly(&self, options: &Options) -> Outcome<Vec<(usize, u32)>> {
        let Report { outcome, ending, .. } = self.solve(options);
        let optimum = self.distance(0).map(Cost::from);
        let status = if optimum.is_some() { Status::Optimal } else { Status::Unsolvable };
        assert_eq!((outcome.status, outcome.cost, ending), (status, optimum, Ending::Finished), "{options:?} {self:?}");
        outcome
    }
}

impl Model for Graph {
    type State = usize;
    type Action = (usize, u32);

    fn is_final(&self, &node: &usize) -> bool {
        self.finals[node]
    }

    fn actions(&self, &node: &usize, next: &mut Successors<Self>) {
        self.arcs[node].iter().for_each(|&(head, cost)| next.add((head, cost), cost, head));
    }

    fn estimate(&self, &node: &usize) -> Option<u32> {
        self.estimates[node]
    }
}

fn with(strategy: Strategy) -> Options {
    Options { strategy, ..Options::default() }
}

#[test]
fn soundness_of_every_strategy() {
    let tally = soundness::check("tabled planner", 6000, |seed, claims| {
        let graph = Graph::random(seed, if seed % 2 == 0 { 9 } else { 40 });
        claims.oracle(graph.distance(0));
        let (tabling, estimate) = (seed % 4 != 0, seed % 3 != 0);
        for (name, strategy) in ["iterative deepening", "branch and bound", "depth-unbounded"].into_iter().zip(OPTIMAL)
        {
            claims.outcome(name, &graph.assert_solved_exactly(&Options { tabling, estimate, ..with(strategy) }));
        }
        let strategy = *OPTIMAL.get(seed as usize % 5).unwrap_or(&Strategy::ResourceBounded);
        let limited = Options { tabling, estimate, limit: Some(seed as u32 % 7), ..with(strategy) };
        claims.outcome("any under a limit", &graph.solve(&limited).outcome);
    });
    tally.assert_telling(100);
}

#[test]
fn deepening_in_strides_stays_optimal() {
    for seed in 0..12 {
        Graph::random(seed, 10_000).assert_solved_exactly(&with(Strategy::IterativeDeepening));
    }
}

#[test]
fn a_plan_is_found_exactly_if_one_is_within_the_limit() {
    for seed in 0..500 {
        let graph = Graph::random(seed, 12);
        let Some(optimum) = graph.distance(0) else { continue };
        let strategies = OPTIMAL.into_iter().chain([Strategy::ResourceBounded]);
        for (strategy, tabling, limit) in iproduct!(strategies, [true, false], optimum.saturating_sub(2)..optimum + 3) {
            let report = graph.solve(&Options { tabling, limit: Some(limit), ..with(strategy) });
            if limit < optimum {
                assert_eq!((report.outcome.status, report.ending), (Status::Timeout, Ending::OverLimit));
                assert!(report.outcome.lower_bound > limit.into());
            } else {
                assert!(report.outcome.cost.is_some_and(|cost| cost <= limit.into()));
                assert_eq!(report.ending, Ending::Finished);
            }
        }
    }
}

#[test]
fn an_incumbent_is_beaten_or_proven_optimal() {
    for (seed, strategy, excess) in iproduct!(0..200, OPTIMAL, 0..2) {
        let graph = Graph::random(seed, 20);
        let Some(optimum) = graph.distance(0) else { continue };
        let outcome = search::run(&Budget::default(), &|_| (), |search| {
            search.offer(optimum + excess, || "given");
            solve_within(&graph, 0, &with(strategy), search, &|_| "found");
        });
        assert_eq!((outcome.status, outcome.cost), (Status::Optimal, Some(optimum.into())));
        assert_eq!(outcome.plan, Some(if excess == 0 { "given" } else { "found" }));
    }
}

#[test]
fn a_failure_owed_to_a_cycle_does_not_hide_the_best_plan() {
    // Node 2 first fails because its only arc leads back into the path, yet the best plan runs through it.
    let mut graph = Graph::new(vec![vec![(1, 5), (2, 1)], vec![(2, 0), (3, 10)], vec![(1, 1)], vec![]], 3);
    graph.estimates[2] = Some(9);
    graph.assert_solved_exactly(&with(Strategy::BranchAndBound));
}

#[test]
fn costs_beyond_32_bits_are_over_the_limit() {
    let graph = Graph::new(vec![vec![(1, u32::MAX)], vec![(2, 1)], vec![]], 2);
    for strategy in OPTIMAL {
        let report = solve(&graph, 0, &with(strategy), &Budget::default(), |_| ());
        assert_eq!((report.ending, report.outcome.lower_bound), (Ending::OverLimit, (1_u64 << 32).into()));
    }
}

#[test]
fn a_deep_plan_needs_no_call_stack() {
    let length = 100_000;
    let graph = Graph::new((0..=length).map(|node| vec![((node + 1).min(length), 1)]).collect(), length);
    for strategy in OPTIMAL {
        graph.assert_solved_exactly(&with(strategy));
    }
}

/// A binary tree with no end.
struct Endless;

impl Model for Endless {
    type State = u64;
    type Action = ();

    fn is_final(&self, _: &u64) -> bool {
        false
    }

    fn actions(&self, &node: &u64, next: &mut Successors<Self>) {
        next.add((), 1, index::hash((node, 1)));
        next.add((), 1, index::hash((node, 2)));
    }
}

#[test]
fn a_full_table_ends_the_search_and_keeps_the_bound() {
    for strategy in OPTIMAL {
        let report = solve(&Endless, 1, &Options { memory: 1 << 20, ..with(strategy) }, &Budget::default(), |_| ());
        assert_eq!((report.outcome.status, report.ending), (Status::Timeout, Ending::OutOfMemory));
        assert!(report.statistics.memory < 2 << 20);
        assert!(strategy == Strategy::BranchAndBound || report.outcome.lower_bound > 10_u32.into());
    }
}

#[test]
fn cancelling_ends_the_search() {
    for strategy in OPTIMAL {
        let budget = Budget::default();
        budget.cancel_flag().cancel();
        let report = solve(&Endless, 1, &with(strategy), &budget, |_| ());
        assert_eq!((report.ending, report.statistics.expansions), (Ending::OutOfTime, 0));
    }
}

#[test]
fn tabling_expands_each_state_of_a_ladder_once() {
    let graph = Graph::new((0..12).map(|node| vec![(node + 1, 1); 2]).chain([vec![]]).collect(), 99);
    let expansions =
        |tabling| graph.solve(&Options { tabling, ..with(Strategy::ResourceBounded) }).statistics.expansions;
    assert_eq!((expansions(true), expansions(false)), (13, (1 << 13) - 1));
}

#[test]
fn the_first_commitment_cuts_all_other_actions() {
    let mut next = Successors::<Endless>::new();
    next.add((), 1, 1);
    next.commit((), 1, 2);
    next.add((), 1, 3);
    next.commit((), 1, 4);
    assert!(next.steps.iter().map(|step| step.state).eq([2]));
    next.generate(&Endless, &1);
    assert_eq!(next.steps.len(), 2);
}

#[test]
fn equal_lists_are_one_part() {
    let parts = Parts::new();
    let list = |number: u32| (0..number % 7).map(|place| number + place).collect::<Vec<_>>();
    let shared: Vec<_> = (0..20_000).map(|number| parts.share(&list(number))).collect();
    for (number, part) in (0..).zip(shared) {
        assert!(parts.items(part).eq(list(number)));
        assert_eq!(parts.share(&list(number)), part);
        assert_eq!(part == Part::EMPTY, list(number).is_empty());
    }
}
