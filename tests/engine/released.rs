//! The files that release 0.1.0 wrote, in `tests/released/0.1.0/files/`, still mean what they meant.

use std::fs;

use serde_json::Value;

use crate::support::{Desk, root};

fn stored() -> Desk {
    let desk = Desk::new();
    for entry in fs::read_dir(root().join("tests/released/0.1.0/files")).unwrap().map(Result::unwrap) {
        desk.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    desk
}

#[test]
fn problems_and_plans_of_every_format_open_and_cost_the_same() {
    let desk = stored();
    for (arguments, verdict) in [
        ("hall.lp --plan hall-plan.lp", "valid: makespan 11, sum of costs 21"),
        ("hall.json --plan hall-plan.json", "valid: makespan 15, sum of costs 25"),
        ("room.scen --plan room-plan.txt", "valid: makespan 3, sum of costs 6"),
        ("yard.pddl --plan yard-plan.txt", "valid: time 34.42, fuel 23, actions 12"),
        ("yard.json --plan yard-plan.json", "valid: time 34.42, fuel 23, actions 12"),
        ("towns-domain.pddl towns.pddl --plan towns-plan.txt --objective steps", "valid: actions 28, steps 12"),
        ("towns-domain.pddl towns.pddl --plan towns-plan.json --objective steps", "valid: actions 28, steps 12"),
    ] {
        desk.engine(&format!("check {arguments}")).exits(0).says(verdict);
    }
}

#[test]
fn an_instance_keeps_all_its_fields() {
    let desk = stored();
    desk.engine("convert hall.json --to json -o again.json").exits(0);
    let (old, new) = (desk.json("hall.json"), desk.json("again.json"));
    old.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(&new[name], value, "{name}"));
}

#[test]
fn a_sweep_resumes_from_its_suite_and_results() {
    let desk = stored();
    desk.engine("bench --suite suite.json -o results.jsonl").exits(0).says("has 4 of 4 runs already");
    desk.engine("bench merge results.jsonl --json runs.json").exits(0);
    assert_eq!(desk.json("runs.json")["runs"].as_array().unwrap().len(), 4);
}

#[test]
fn reports_keep_all_their_fields() {
    let desk = stored();
    desk.engine("solve hall.lp --first --stats stats.json").exits(0);
    assert_has_fields(&desk.json("stats.json"), &desk.json("hall-stats.json"));
    for (command, file) in [("info hall.lp", "hall-info.json"), ("check hall.lp hall-plan.lp", "hall-verdict.json")] {
        let report = desk.engine(&format!("{command} --json")).exits(0).stdout;
        assert_has_fields(&serde_json::from_str(&report).unwrap(), &desk.json(file));
    }
}

/// Asserts that `new` has each field of `old`, at any depth, with a value of the same kind.
fn assert_has_fields(new: &Value, old: &Value) {
    assert_eq!(std::mem::discriminant(new), std::mem::discriminant(old), "{new} was {old}");
    match old {
        Value::Object(fields) => {
            for (name, value) in fields {
                assert_has_fields(new.get(name).unwrap_or_else(|| panic!("{name} is gone")), value);
            }
        }
        Value::Array(items) if !items.is_empty() => assert_has_fields(&new[0], &items[0]),
        _ => {}
    }
}
