//! `engine convert`: round trips, and what it says is lost.

use crate::support::Desk;

/// Two robots whose goals cross unless they trade them, a spare robot, a spare shelf and a highway.
const CROSSING: &str = "init(object(grid,1),value(xsize,4)). init(object(grid,1),value(ysize,3)).
    init(object(highway,1),value(at,(2,2))).
    init(object(robot,1),value(at,(1,1))). init(object(robot,2),value(at,(1,3))). init(object(robot,3),value(at,(1,2))).
    init(object(shelf,7),value(at,(4,3))). init(object(shelf,8),value(at,(4,1))). init(object(shelf,9),value(at,(3,2))).
    init(object(product,a),value(on,(7,1))). init(object(product,b),value(on,(8,1))).
    init(object(order,1),value(line,(a,1))). init(object(order,2),value(line,(b,1))).";

fn crossing() -> Desk {
    let desk = Desk::new();
    desk.write("m.lp", CROSSING);
    desk
}

fn solve(desk: &Desk, arguments: &str, plan: &str) {
    desk.engine(&format!("solve {arguments} --first --time-limit 600 -o {plan}")).exits(0);
}

#[test]
fn m_and_md_have_the_same_plans() {
    let desk = crossing();
    desk.engine("convert m.lp --to md -o md.lp").exits(0).says("lost: shelves that are no goal (1)");
    assert!(desk.read("md.lp").contains("init(object(destination,1),value(at,(4,3)))."));
    assert!(!desk.read("md.lp").contains("object(shelf"));
    desk.engine("convert md.lp --to m -o back.lp").exits(0);
    assert!(!desk.read("back.lp").contains("destination"));
    desk.engine("convert back.lp --to md").exits(0).says(&desk.read("md.lp"));
    for assignment in ["free", "by-id"] {
        solve(&desk, &format!("m.lp --assignment {assignment}"), "plan");
        for file in ["md.lp", "back.lp"] {
            desk.engine(&format!("check {file} --plan plan --assignment {assignment}")).exits(0);
        }
    }
}

#[test]
fn an_augmented_instance_belongs_to_both_domains() {
    let desk = Desk::new();
    for (level, target) in [("m", "md"), ("md", "m")] {
        let original = format!("levels/asprilo/{level}-small.lp");
        assert_eq!(desk.engine(&format!("convert {original} --to {target} --augment -o both.lp")).exits(0).stderr, "");
        desk.engine("info both.lp").exits(0).says("fits               M, Md");
        solve(&desk, &original, "plan");
        desk.engine("check both.lp --plan plan --domain m").exits(0);
        desk.engine("check both.lp --plan plan --domain md").exits(0);
        let plain = desk.engine(&format!("convert {original} --to asprilo")).stdout;
        assert_eq!(desk.engine(&format!("convert both.lp --to {level}")).exits(0).stdout, plain);
    }
}

#[test]
fn given_assignments_become_ids() {
    let desk = crossing();
    desk.write("given.lp", "assign(robot(3),shelf(7),station(1)). assign(robot(1),shelf(8),station(1)).");
    let run = desk.engine("convert m.lp given.lp --assignment given --to md").exits(0).says(r#""assignment":"by-id""#);
    run.says("(destination,3),value(at,(4,3))").says("(destination,1),value(at,(4,1))");
}

#[test]
fn movingai_is_told_what_it_cannot_hold() {
    let desk = crossing();
    let run =
        desk.engine("convert m.lp --to movingai -o v1.2").exits(0).says("(1,1) becomes (0,0)").says("makespan to soc");
    run.says("lost: highways (1)").says("lost: shelves (3)").says("free choice").says("spare robots");
    assert_eq!(desk.read("v1.2.map"), "type octile\nheight 3\nwidth 4\nmap\n....\n....\n....\n");
    let rows =
        ["1\tv1.2.map\t4\t3\t0\t0\t3\t2\t5", "1\tv1.2.map\t4\t3\t0\t2\t3\t0\t5", "0\tv1.2.map\t4\t3\t0\t1\t0\t1\t0"];
    assert_eq!(desk.read("v1.2.scen"), format!("version 1\n{}\n", rows.join("\n")));

    solve(&desk, "v1.2.scen", "paths");
    desk.engine("convert m.lp --plan paths --to asprilo -o facts").exits(0);
    desk.engine("check m.lp --plan facts").exits(0);
}

#[test]
fn a_scenario_and_its_plan_survive_asprilo() {
    let desk = Desk::new();
    let scenario = "levels/movingai/rooms.scen";
    desk.engine(&format!("convert {scenario} --to asprilo -o rooms.lp")).exits(0);
    assert!(desk.read("rooms.lp").contains("init(object(node,1),value(at,(1,1)))."));
    let back = desk.engine("convert rooms.lp --to movingai -o rooms.scen").exits(0);
    assert!(!back.stderr.contains("lost"), "{}", back.stderr);
    assert_eq!(desk.read("rooms.scen"), desk.read(scenario));
    assert_eq!(desk.read("rooms.map"), desk.read("levels/movingai/rooms.map"));

    solve(&desk, scenario, "paths");
    desk.engine(&format!("convert {scenario} --plan paths --to asprilo -o facts")).exits(0);
    desk.engine("check rooms.lp --plan facts").exits(0);
    assert_eq!(desk.engine("convert rooms.lp --plan facts --to movingai").exits(0).stdout, desk.read("paths"));
}

#[test]
fn instances_and_plans_survive_json() {
    let desk = Desk::new();
    desk.write("depots.pddl", desk.engine("generate depots --variant time --crates 4").exits(0).stdout);
    desk.write("a.lp", desk.engine("convert levels/asprilo/a-small.lp --to asprilo").exits(0).stdout);
    for (file, solver, format) in [("a.lp", "solve", "asprilo"), ("depots.pddl", "schedule", "pddl")] {
        desk.engine(&format!("{solver} {file} --first --time-limit 600 -o plan")).exits(0);
        desk.engine(&format!("convert {file} --to json -o instance.json")).exits(0);
        desk.engine(&format!("convert {file} --plan plan --to json -o plan.json")).exits(0);
        assert_eq!([&desk.json("instance.json")["version"], &desk.json("plan.json")["version"]], [1, 1]);
        assert_eq!(desk.engine(&format!("convert instance.json --to {format}")).exits(0).stdout, desk.read(file));
        let plan = desk.engine(&format!("convert instance.json --plan plan.json --to {format}")).exits(0).stdout;
        assert_eq!(plan, desk.read("plan"));
    }
}

#[test]
fn what_has_no_counterpart_is_refused() {
    let desk = crossing();
    desk.write("twice.lp", "init(object(product,a),value(on,(9,1))).");
    desk.write("other.lp", "init(object(destination,1),value(at,(2,1))).");
    desk.write("lift.plan", "occurs(object(robot,1),action(pickup,()),1).");
    let refusals = [
        ("levels/asprilo/a-small.lp --to md", "this is domain A"),
        ("m.lp twice.lp --to md", "there are 2 such shelves"),
        ("m.lp other.lp --to m", "differ from its destinations"),
        ("m.lp --to movingai", "name their stem with -o"),
        ("m.lp --plan lift.plan --to movingai", "other actions"),
        ("m.lp --to pddl", "only Depots"),
        ("m.lp --to json --augment", "--augment goes with"),
        ("m.lp --to md -o m.lp", "is an input"),
    ];
    for (arguments, reason) in refusals {
        desk.engine(&format!("convert {arguments}")).exits(2).says(reason);
    }
    assert_eq!(desk.read("m.lp"), CROSSING);
    desk.engine("convert m.lp lift.plan --to json").exits(0).says("lost: the plan");
}

#[test]
fn plans_are_written_and_checked_in_every_format() {
    let desk = Desk::new();
    let scenario = "levels/movingai/rooms.scen";
    solve(&desk, &format!("{scenario} --agents 9"), "steps");
    let verdict = desk.engine(&format!("check {scenario} steps")).exits(0).stdout;
    desk.engine(&format!("convert {scenario} --agents 9 --to yaml -o rooms.yaml")).exits(0);
    for format in ["paths", "tracker", "yaml"] {
        desk.engine(&format!("convert {scenario} --plan steps --to {format} -o plan")).exits(0);
        assert_eq!(desk.engine(&format!("check {scenario} plan")).exits(0).stdout, verdict);
        assert_eq!(desk.engine("convert rooms.yaml --plan plan --to movingai").exits(0).stdout, desk.read("steps"));
        solve(&desk, &format!("rooms.yaml --format {format}"), "own");
        desk.engine("check rooms.yaml --plan own").exits(0);
        desk.engine(&format!("solve levels/asprilo/a-small.lp --format {format}")).exits(2).says("holds only moves");
    }
    desk.engine("convert rooms.yaml --to paths").exits(2).says("holds only a plan");
}

#[test]
fn one_file_holds_the_instance_its_rules_and_the_plan() {
    let desk = crossing();
    let scenario = "levels/movingai/rooms.scen --agents 3";
    for (arguments, line) in [
        ("m.lp --assignment by-id", "domain M (the file says so), assignment by-id"),
        ("m.lp --format yaml", "domain Md (it has agents with goals):"),
        ("levels/asprilo/c-small.lp --implicit-deliveries", "domain C (the file says so)"),
        (scenario, "domain Md (the file says so), assignment by-id"),
    ] {
        solve(&desk, &format!("{arguments} --with-instance"), "both");
        desk.engine("check both").exits(0).says(line);
    }
    solve(&desk, scenario, "steps");
    desk.engine(&format!("convert {scenario} --plan steps --to m --with-instance -o both")).exits(0);
    desk.engine("check both").exits(0).says("shelves 3, orders 3");
    desk.engine("solve levels/asprilo/b-small.lp --first --with-instance").exits(0).says("value(on,(1,1))");
    desk.engine("solve m.lp --with-instance --format json").exits(2).says("--with-instance goes with");
    desk.engine("convert m.lp --to md --with-instance").exits(2).says("needs a plan");
}

#[test]
fn by_shelf_ties_robots_whatever_the_orders_say() {
    let desk = Desk::new();
    desk.write("m.lp", CROSSING.replace("(robot,1)", "(robot,8)").replace("(robot,2)", "(robot,9)"));
    desk.engine("info m.lp --assignment by-id").exits(2).says("--assignment by-shelf ties robot i to shelf i");
    let run = desk.engine("convert m.lp --assignment by-shelf --to md").exits(0).says("robot 3 lacks a shelf");
    assert_eq!(run.stdout.matches("destination").count(), 2);
    run.says("(destination,8),value(at,(4,1))").says("(destination,9),value(at,(3,2))");
    desk.engine("solve m.lp --assignment by-shelf --objective soc").exits(0).says("optimal: soc 6");
    crossing().engine("solve m.lp --assignment by-shelf").exits(2).says("no shelf has the id of a robot");
}
