use std::time::Duration;

use rand::SeedableRng;

use super::*;

fn outcome(solver: impl FnOnce(Search<&'static str>)) -> Outcome<&'static str> {
    run(&Budget::default(), &|_| (), solver)
}

#[test]
fn keeps_the_cheapest_plan_and_stops_when_the_gap_closes() {
    let outcome = outcome(|search| {
        search.offer(9_u32, || "long");
        search.offer(7_u32, || "short");
        search.offer(8_u32, || "late");
        assert!(!search.is_over());
        search.prove_bound(7_u32);
        assert!(search.is_over());
    });
    assert_eq!((outcome.status, outcome.plan), (Status::Optimal, Some("short")));
}

#[test]
fn a_partial_search_proves_nothing() {
    let outcome = outcome(|search| {
        search.without_proofs().prove_bound(5_u32);
        search.without_proofs().prove_exhausted("no plan for this assignment");
    });
    assert_eq!((outcome.status, outcome.lower_bound), (Status::Timeout, Cost::default()));
}

#[test]
fn exhaustion_without_a_plan_is_a_refutation() {
    let outcome = outcome(|search| search.prove_exhausted("walled in"));
    assert_eq!((outcome.status, outcome.reason.as_deref()), (Status::Unsolvable, Some("walled in")));
}

/// A budget that treats bugs as a release build does.
fn lenient() -> Budget {
    Budget { is_strict: false, ..Budget::new(Duration::MAX).with_threads(3) }
}

fn assert_withdrawn(outcome: &Outcome<&str>, plan: &str, report: &str) {
    assert_eq!((outcome.status, outcome.plan, &outcome.reason), (Status::Solved, Some(plan), &None));
    assert_eq!(outcome.lower_bound, Cost::default());
    assert!(outcome.history.iter().all(|progress| progress.lower_bound == Cost::default()));
    assert!(outcome.defect.as_ref().unwrap().contains(report), "{:?}", outcome.defect);
}

#[test]
#[should_panic(expected = "against a proof that none costs less than 8")]
fn a_contradiction_fails_loudly_in_tests() {
    outcome(|search| {
        search.prove_bound(8_u32);
        search.offer(7_u32, || "short");
    });
}

#[test]
fn a_plan_below_the_bound_withdraws_this_and_all_later_proofs() {
    let outcome = run(&lenient(), &|_| (), |search| {
        search.offer(8_u32, || "long");
        search.prove_bound(8_u32);
        search.offer(7_u32, || "short");
        search.prove_exhausted("searched");
        assert!(!search.is_over());
    });
    assert_withdrawn(&outcome, "short", "cost 7, against a proof that none costs less than 8");
}

#[test]
fn a_plan_withdraws_a_refutation() {
    let outcome = run(&lenient(), &|_| (), |search| {
        search.prove_exhausted("walled in");
        search.offer(7_u32, || "way out");
    });
    assert_withdrawn(&outcome, "way out", "walled in");
}

#[test]
fn a_panic_on_any_thread_or_in_a_nested_run_stops_the_others_and_keeps_the_plan() {
    for culprit in 0..3 {
        let outcome = run(&lenient(), &|_| (), |search| {
            search.offer(9_u32, || "first");
            search.prove_bound(5_u32);
            search.on_all_threads(|thread| {
                run::<()>(&search.budget(), &|_| (), |_| assert!(thread != culprit, "thread {thread} broke"));
                while !search.is_over() {
                    std::thread::yield_now();
                }
            });
        });
        assert_withdrawn(&outcome, "first", &format!("thread {culprit} broke"));
    }
}

#[test]
fn wrong_plans_give_way_to_the_best_of_another_solver() {
    let solver = |search: Search<&'static str>| {
        for (solver, cost, plan) in [("pp", 30_u32, "first"), ("pp", 20, "second"), ("pp", 19, "third")] {
            search.stage(solver, |search| search.offer(cost, || plan));
        }
        search.stage("lns", |search| (1..10_u32).rev().for_each(|cost| assert!(search.offer(cost, || "wrong"))));
        search.prove_bound(1_u32);
    };
    let check = |plan, _| if plan == "wrong" { Err("a collision") } else { Ok(plan) };
    let outcome = run_checked(&lenient(), &|_| (), solver, check).unwrap();
    assert_withdrawn(&outcome, "third", "lns made a wrong plan: a collision");
    assert_eq!([outcome.cost, outcome.history.last().unwrap().cost], [Some(19_u32.into()); 2]);
    assert_eq!(run_checked(&Budget::default(), &|_| (), solver, check).unwrap_err(), "a collision");
}

#[test]
fn counts_go_to_the_innermost_stage_also_from_nested_runs() {
    let outcome = outcome(|search| {
        search.stage("cbs", |search| {
            search.count(Counter::Nodes, 2);
            run::<()>(&search.budget(), &|_| (), |inner| inner.stage("cbs", |inner| inner.count(Counter::Nodes, 3)));
            search.stage("lns", |search| search.offer(4_u32, || "plan"));
        });
    });
    assert_eq!(outcome.solvers["cbs"].counters, [(Counter::Nodes, 5)].into());
    assert_eq!(outcome.solvers["lns"].counters, [(Counter::Plans, 1)].into());
}

#[test]
fn a_rise_of_one_temperature_is_accepted_once_in_e_times() {
    let mut random = Random::seed_from_u64(0);
    let temperature = Cooling::Geometric(8.0, 0.5).temperature(0.5);
    let accepted = (0..100_000).filter(|_| 2.0 <= tolerance(temperature, &mut random)).count();
    assert!(accepted.abs_diff(36_788) < 600, "{accepted}");
    assert_eq!(tolerance(Cooling::Linear(3.0).temperature(1.0), &mut random), 0.0);
}
