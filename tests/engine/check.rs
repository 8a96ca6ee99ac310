//! `engine check` on grid plans.

use serde_json::json;

use crate::support::Desk;

const HALL: &str = "init(object(node,1),value(at,(1..2,1))). init(object(robot,r),value(at,(1,1))).
    init(object(shelf,1),value(at,(1,1))). init(object(pickingStation,1),value(at,(2,1))).
    init(object(product,5),value(on,(1,9))). init(object(order,2),value(line,(5,5))).
    init(object(order,2),value(pickingStation,1)).";
const FETCH: &str = "occurs(object(robot,r),action(pickup,()),1). occurs(object(robot,r),action(move,(1,0)),2).";

fn deliver(units: u32) -> String {
    format!("{FETCH} occurs(object(robot,r),action(deliver,(2,5,{units})),23).")
}

#[test]
fn a_valid_plan_gets_its_costs() {
    let desk = Desk::new();
    let run = desk.write("both.lp", HALL.to_owned() + &deliver(5)).engine("check both.lp").exits(0);
    assert_eq!(run.stdout, "valid: makespan 23, sum of costs 23\n");
}

#[test]
fn an_invalid_plan_gets_its_violations() {
    let desk = Desk::new();
    desk.write("hall.lp", HALL).write("plan", deliver(6));
    let message = "robot r delivers 6 of product 5, but order 2 needs 5";
    assert_eq!(
        desk.engine("check hall.lp --plan plan").exits(1).stdout,
        format!("step 23: {message}\ninvalid: 1 violation\n")
    );
    let verdict: serde_json::Value =
        serde_json::from_str(&desk.engine("check hall.lp plan --json").exits(1).stdout).unwrap();
    assert_eq!((&verdict["version"], &verdict["valid"]), (&json!(1), &json!(false)));
    assert_eq!(
        verdict["violations"],
        json!([{"step": 23, "robots": ["r"], "kind": "illegal-delivery", "message": message}])
    );
}

#[test]
fn a_plan_without_deliveries_is_implicit_in_c_only() {
    let desk = Desk::new();
    desk.write("hall.lp", HALL).write("plan", FETCH);
    desk.engine("check hall.lp --plan plan --domain c").exits(0).says("taken as implicit");
    desk.engine("check hall.lp --plan plan --domain b").exits(1).says("order 2 still needs product 5");
}

#[test]
fn a_missing_plan_is_not_an_empty_one() {
    let desk = Desk::new();
    desk.write("hall.lp", HALL).write("empty", "");
    desk.engine("check hall.lp").exits(2).says("there is no plan");
    desk.engine("check hall.lp --plan hall.lp").exits(2).says("no plan in hall.lp");
    desk.engine("check hall.lp --plan empty").exits(1).says("order 2 still needs 5");
}

#[test]
fn a_verdict_under_an_inferred_domain_names_the_flag_that_changes_it() {
    let desk = Desk::new();
    desk.write("hall.lp", HALL).write("plan", deliver(5).replace("(2,5,5)", "(2,5)"));
    desk.engine("check hall.lp --plan plan").exits(1).says("the plan is valid with --domain b");
    assert!(!desk.engine("check hall.lp --plan plan --domain a").exits(1).stderr.contains("--domain"));
    desk.write("late", desk.read("plan") + "occurs(object(robot,r),action(move,(1,0)),24).");
    desk.engine("check hall.lp --plan late").exits(1).says("with --domain b the violations number 1");

    desk.write("short.lp", HALL.replace("(1,9)", "(1,4)"));
    for command in ["solve", "info"] {
        desk.engine(&format!("{command} short.lp")).exits(3).says("--domain b (stock is unlimited) or --domain m");
    }
    desk.write("course", "1 2\n. .\n2\n0 0 0 1\n0 1 0 0").write("stay", "Agent 0: (0,0)->\nAgent 1: (0,1)->");
    desk.engine("check course stay").exits(1).says("the plan is valid with --domain md");
}
