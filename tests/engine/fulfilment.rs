//! End to end: order fulfilment in domains A, B and C.

use std::fmt::Write;

use serde_json::json;

use crate::support::Desk;

/// A floor drawn in rows, where `#` is a hole, `=` a highway, `P` the station and `r` a robot. Shelf `1` holds two
/// units of product 1, and so on; `S` is an empty shelf. One order wants the `lines`, as products and units.
fn warehouse(rows: &[&str], lines: &[(u32, u32)]) -> Desk {
    let mut facts = String::new();
    let mut init = |object: &str, id: usize, attribute: &str, value: String| {
        writeln!(facts, "init(object({object},{id}),value({attribute},{value})).").unwrap();
    };
    let marks = (1..).zip(rows).flat_map(|(y, row)| (1..).zip(row.chars()).map(move |(x, mark)| (x, y, mark)));
    for (id, (x, y, mark)) in (1..).zip(marks.filter(|&(_, _, mark)| mark != '#')) {
        let at = || format!("({x},{y})");
        init("node", id, "at", at());
        match mark {
            '.' => (),
            '=' => init("highway", id, "at", at()),
            'P' => init("pickingStation", 1, "at", at()),
            'r' => init("robot", id, "at", at()),
            _ => init("shelf", id, "at", at()),
        }
        if let Some(product) = mark.to_digit(10) {
            init("product", product as usize, "on", format!("({id},2)"));
        }
    }
    init("order", 1, "pickingStation", "1".to_owned());
    lines.iter().for_each(|(product, units)| init("order", 1, "line", format!("({product},{units})")));
    let desk = Desk::new();
    desk.write("floor.lp", facts);
    desk
}

#[track_caller]
fn assert_optimum(desk: &Desk, rules: &str, objective: &str, cost: u32) {
    desk.engine(&format!("solve floor.lp {rules} --objective {objective} --time-limit 600 -o plan --stats stats"))
        .exits(0);
    let stats = desk.json("stats");
    assert_eq!([&stats["status"], &stats["cost"]], [&json!("optimal"), &json!(cost)], "{rules} {objective}");
    desk.engine(&format!("check floor.lp {rules} --plan plan")).exits(0);
}

#[test]
fn each_rule_costs_what_it_should() {
    let desk = warehouse(&["P=1r"], &[(1, 2)]);
    assert_optimum(&desk, "--domain a", "makespan", 5);
    assert_optimum(&desk, "--domain c --implicit-deliveries", "makespan", 4);
    assert_optimum(&desk, "--domain b --park", "makespan", 8);
}

#[test]
fn a_line_is_split_among_shelves_only_where_units_count() {
    let desk = warehouse(&["r1P1r", "....."], &[(1, 3)]);
    assert_optimum(&desk, "--domain a", "makespan", 6);
    assert_optimum(&desk, "--domain a", "soc", 11);
    assert_optimum(&desk, "--domain b", "makespan", 4);
    assert_optimum(&desk, "--domain b", "soc", 4);
}

#[test]
fn a_shelf_in_the_way_is_relocated() {
    let desk = warehouse(&["Pr=S1", "#.###"], &[(1, 1)]);
    assert_optimum(&desk, "--domain a", "makespan", 17);
    for solver in ["pp", "cbs"] {
        desk.engine(&format!("solve floor.lp --domain a --solver {solver} --first --time-limit 600"))
            .exits(0)
            .says("putdown");
    }
}

#[test]
fn an_impossible_order_gets_its_reason() {
    let refuses = |rows: &[&str], lines: &[(u32, u32)], flags: &str, reason: &str| {
        warehouse(rows, lines)
            .engine(&format!("solve floor.lp --domain a --time-limit 600 {flags}"))
            .exits(3)
            .says(reason);
    };
    refuses(&["Pr7"], &[(7, 3)], "", "the orders want 3 of product 7, but the shelves hold 2");
    refuses(&["Pr#7"], &[(7, 1)], "", "every shelf with product 7 is out of reach of station 1");
    refuses(&["P7#r"], &[(7, 1)], "", "station 1 of order 1 is out of reach of every robot");
    refuses(&["PrS7"], &[(7, 1)], "", "block one another");
}

#[test]
fn both_routers_solve_the_example_of_the_specification() {
    let desk = Desk::new();
    for rules in ["a", "b", "c", "a --park", "c --implicit-deliveries"] {
        for solver in ["pp", "cbs"] {
            let level = format!("levels/asprilo/spec-example.lp --domain {rules}");
            desk.engine(&format!("solve {level} --solver {solver} --first --time-limit 600 -o plan")).exits(0);
            desk.engine(&format!("check {level} --plan plan")).exits(0);
        }
    }
}

#[test]
fn storage_without_aisles_is_dug_out_under_all_rules() {
    let desk = Desk::new();
    let one_free_node = "generate --dense -x 20 -y 16 -s 279 -r 6 -o 4";
    desk.write("packed.lp", desk.engine(one_free_node).exits(0).stdout);
    for file in ["levels/asprilo/a-dense.lp", "packed.lp"] {
        for rules in ["a", "b --park", "c --implicit-deliveries"] {
            for choice in ["--solver auto", "--solver pp --objective soc"] {
                desk.engine(&format!("solve {file} --domain {rules} {choice} --first --time-limit 600 -o plan"))
                    .exits(0);
                desk.engine(&format!("check {file} --domain {rules} --plan plan")).exits(0);
            }
        }
    }
}

#[test]
fn a_proven_factor_ends_the_run() {
    let desk = Desk::new();
    desk.engine("solve levels/asprilo/a-medium.lp --suboptimality 3 --time-limit 600 --stats stats").exits(0);
    let stats = desk.json("stats");
    assert!(stats["cost"].as_u64().unwrap() <= 3 * stats["lower_bound"].as_u64().unwrap(), "{stats}");
}
