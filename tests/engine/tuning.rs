//! `--set`, `--list-parameters`, `-v` and the solvers' part of the stats.

use serde_json::{Value, json};

use crate::support::Desk;

/// Two robots that cross an open floor at full speed, so that all their shortest paths collide.
fn crossing() -> Desk {
    let desk = Desk::new();
    desk.write("open.map", format!("type octile\nheight 6\nwidth 6\nmap\n{}", "......\n".repeat(6)));
    desk.write("open.scen", "version 1\n0\topen.map\t6\t6\t0\t1\t5\t4\t8\n0\topen.map\t6\t6\t1\t0\t4\t5\t8\n");
    desk
}

const CBS: &str = "solve open.scen --solver cbs --threads 1 --time-limit inf";

#[test]
fn an_ablation_keeps_the_optimum_and_shows_in_the_stats() {
    let desk = crossing();
    let stats = |flags: &str| {
        desk.engine(&format!("{CBS} --set cbs.heuristic=false --set cbs.mutex=false {flags} --stats s.json")).exits(0);
        desk.json("s.json")
    };
    let (with, without) = (stats(""), stats("--set cbs.rectangle=false --set lns.size=8 --set lns.hot=.5"));
    assert_eq!((&with["cost"], &without["cost"], &without["status"]), (&json!(17), &json!(17), &json!("optimal")));
    let nodes = |stats: &Value| stats["solvers"]["cbs"]["nodes"].as_u64().unwrap();
    assert!(5 * nodes(&with) < nodes(&without), "{with} {without}");
    let set =
        json!({ "cbs.heuristic": false, "cbs.mutex": false, "cbs.rectangle": false, "lns.hot": 0.5, "lns.size": 8 });
    assert_eq!((&without["parameters"], &without["defect"]), (&set, &Value::Null));
    let last = with["history"].as_array().unwrap().last().unwrap();
    assert_eq!((&last["cost"], &last["lower_bound"]), (&json!(17), &json!(17)));
}

#[test]
fn a_wrong_setting_is_refused_with_help() {
    let desk = crossing();
    desk.engine("solve open.scen --set cbs.rectangles=false").exits(2).says("did you mean cbs.rectangle?");
    desk.engine("solve open.scen --set lns.size=-1").exits(2).says("takes a whole number from 0 to 256");
    desk.engine("solve open.scen --set cbs.bypass").exits(2).says("takes true or false");
    desk.engine("bench open.scen --set lns.size=4,many").exits(2).says("not `many`");
}

#[test]
fn each_command_lists_its_own_parameters() {
    let desk = Desk::new();
    let solve = desk.engine("solve --list-parameters").exits(0).says("cbs.rectangle=true  (true or false)");
    let schedule = desk.engine("schedule --list-parameters").exits(0).says("depots.heat=1").says("parallel.threads=4");
    assert!(!solve.stdout.contains("depots.") && !schedule.stdout.contains("cbs."));
    desk.engine("solve").exits(2).says("<FILE>");
}

#[test]
fn the_log_tells_which_solver_gained_what() {
    let desk = crossing();
    let quiet = desk.engine(CBS).exits(0);
    let told = desk.engine(&format!("{CBS} -v")).exits(0).says("cbs ran for").says("cost 17, bound 16 -> 17");
    assert!(!quiet.stderr.contains("ran for") && quiet.stdout == told.stdout);
    assert!(!desk.engine("solve open.scen --first -v").exits(0).stderr.contains("distances ran for"));
    desk.engine("solve open.scen --first -vv").exits(0).says("distances ran for").says("lacam ran for");
}

#[test]
fn the_history_of_a_schedule_is_in_the_problems_own_units() {
    let desk = Desk::new();
    let problem = "levels/depots/numeric/domain.pddl levels/depots/numeric/shared-truck.pddl";
    desk.engine(&format!("schedule {problem} --objective fuel --first -v --stats s.json"))
        .exits(0)
        .says("construction");
    let stats = desk.json("s.json");
    assert_eq!(stats["history"].as_array().unwrap().last().unwrap()["cost"], stats["cost"]);
}

#[test]
fn a_sweep_runs_every_combination_of_settings() {
    let desk = crossing();
    let flags = "--solver cbs --set cbs.rectangle=true,false --set cbs.candidates=1,2 --time-limit 600";
    desk.engine(&format!("bench open.scen {flags}")).exits(0).says("cbs cbs.rectangle=false cbs.candidates=2");
    assert_eq!(desk.read("results.jsonl").matches(r#""status":"optimal""#).count(), 4);
}
