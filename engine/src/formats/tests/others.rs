//! The instances and plans of other path finding tools.

use super::*;
use crate::formats::{Dialect, movingai, yaml};
use crate::grid::Point;
use crate::warehouse::{Assignment, Instance, Rules, assigned_goals, check};

pub const PATH_LISTS: &str = "Agent 0: (0,0)->(0,1)->(1,1)->(0,1)->(0,2)->\nAgent 1: (0,2)->(0,2)->(0,1)->(0,0)->\n";
pub const TRACKER: &str = "map_name,scen_type,type_id,agents,solution_cost,solution_plan\nt,even,3,2,7,\"rdur\nw2l\"\n";
pub const YAML: &str = "\
map:
  dimensions: [3, 2]
  obstacles:
    - [0, 1]
    - [2, 1]
agents:
  - name: agent0
    start: [0, 0]
    goal: [2, 0]
  - name: agent1
    start: [2, 0]
    goal: [0, 0]
";
pub const SCHEDULE: &str = "\
statistics:
  cost: 7
  makespan: 4
schedule:
  agent0:
    - {x: 0, y: 0, t: 0}
    - {x: 1, y: 0, t: 1}
    - {x: 1, y: 1, t: 2}
    - {x: 1, y: 0, t: 3}
    - {x: 2, y: 0, t: 4}
  agent1:
    - {x: 2, y: 0, t: 0}
    - {x: 2, y: 0, t: 1}
    - {x: 1, y: 0, t: 2}
    - {x: 0, y: 0, t: 3}
";
pub const COURSE: &str = "2 3\n. . .\n@ . @\n2\n0 0 0 2\n0 2 0 0\n";
pub const GRAPH: &str = "vertex((0..2,0;1,1)). agent(0..1).
edge((0,0),(1,0)). edge((1,0),(0,0)). edge((2,0),(1,0)). edge((1,0),(2,0)). edge((1,1),(1,0)). edge((1,0),(1,1)).
start(0,(0,0)). goal(0,(2,0)). start(1,(2,0)). goal(1,(0,0)).
";

#[test]
fn every_format_gives_the_same_problem() {
    let problem = |texts: &[&str]| {
        let WarehouseDocument { instance, rules, .. } = read(texts);
        let starts: Vec<_> = instance.robots.iter().map(|robot| robot.at).collect();
        (assigned_goals(&instance, &rules).unwrap(), starts, instance.floor, rules)
    };
    let pyyaml = "agents:\n-   goal: &a [2, 0]\n    start: &b !!python/tuple [0, 0]\n-   {goal: *b, start: *a}\nmap:\n    \
        obstacles:\n    - !!python/tuple\n      - 0\n      - 1\n    - [2, 1]\n    dimensions: [3, 2]\ndynamic_obstacles: {}";
    let flow = "# two agents\n---\n{map: {dimensions: [3,2], obstacles: [[0,1],[2,1]]},
        agents: [{name: no, start: [0,0], goal: [2,0]}, {name: 7, start: [2,0], goal: [0,0]}]}";
    let json = r#"{"map": {"dimensions": [3,2], "obstacles": [[0,1],[2,1]]},
        "agents": [{"start": [0,0], "potentialGoals": [[2,0]]}, {"start": [2,0], "potentialGoals": [[0,0]]}]}"#;
    let tight_course = COURSE.replace(". . .\n@ . @", "...\n@.@").replace("\n2\n", "\n\n2 \n");
    let looped_graph = format!("{GRAPH} edge((1,1),(1,1)).");
    for text in [YAML, pyyaml, flow, json, COURSE, &tight_course, GRAPH, &looped_graph] {
        assert_eq!(problem(&[text]), problem(&[MAP, SCENARIO]), "{text}");
        assert_eq!(warnings(&[text]), "");
        assert_eq!(read_with(&[text], &in_domain(Domain::Md)).unwrap().0.rules.assignment, Assignment::Free);
    }
    assert_eq!(read(&[YAML]).dialect, Dialect::Yaml);
}

#[test]
fn every_format_gives_the_same_plan() {
    let expected = read(&[MAP, SCENARIO, PATHS]).plan;
    let spellings = [
        PATH_LISTS.to_owned(),
        PATH_LISTS.lines().rev().map(|line| line.replace(": ", ":").replace(',', " , ") + "\n").collect(),
        PATH_LISTS.replace("->\n", "\n"),
        TRACKER.to_owned(),
        TRACKER.replace("rdur", "rudr"),
        format!("Results\n{}\n;;;;;\n", TRACKER.replace(',', ";")),
        "\"agents\",\"path\"\n\"1\",\"2r\"\n\"2\",\"rudr\nwll\n\"\n\"3\",\"\"".to_owned(),
        SCHEDULE.to_owned(),
        SCHEDULE
            .replace("    - {x: 2, y: 0, t: 1}\n", "")
            .replace("{x: 1, y: 1, t: 2}", "t: 2\n      y: 1\n      x: 1"),
    ];
    let longer = format!("{SCENARIO}0 t.map 3 2 1 1 1 1 0");
    for plan in &spellings {
        for files in [&[MAP, SCENARIO, plan][..], &[MAP, &longer, plan], &[YAML, plan], &[plan, COURSE], &[GRAPH, plan]]
        {
            assert_eq!(read(files).plan, expected, "{files:?}");
        }
    }
    assert_eq!(read(&[&format!("{YAML}{SCHEDULE}")]).plan, expected);
    assert_eq!(read(&[&YAML.replace("name: agent", "name: cart"), SCHEDULE]).plan, expected);
    assert!(warnings(&[YAML, &spellings[4]]).contains("`u` was read as y+1"));
}

#[test]
fn each_format_is_written_as_it_is_read() {
    let WarehouseDocument { instance, rules, plan, .. } = read(&[MAP, SCENARIO, PATHS]);
    let plan = plan.unwrap();
    assert_eq!(written(|out| movingai::write_path_lists(out, &instance, &plan)), PATH_LISTS);
    assert_eq!(written(|out| movingai::write_tracker_csv(out, &instance, &plan, "a/=t-even-3.scen")), TRACKER);
    assert_eq!(written(|out| yaml::write_plan(out, &instance, &plan)), SCHEDULE);
    assert_eq!(written(|out| yaml::write_instance(out, &instance, &rules)), YAML);
}

#[test]
fn any_name_survives_yaml() {
    let WarehouseDocument { mut instance, rules, plan, .. } = read(&[YAML, SCHEDULE]);
    for name in ["no", "null", "a: [b] # c", "*x", "!!tag \"é\"\n", "1.5", "\u{7f}\u{85}\u{2028}"] {
        (instance.robots[0].name, instance.destinations[0].name) = (name.into(), name.into());
        let instance_text = written(|out| yaml::write_instance(out, &instance, &rules));
        let reread = read(&[&instance_text, &written(|out| yaml::write_plan(out, &instance, plan.as_ref().unwrap()))]);
        assert_eq!((&reread.instance, &reread.plan), (&instance, &plan));
    }
}

#[test]
fn potential_goals_bind_each_agent_to_its_own_list() {
    let with_goals = |first: &str, second: &str| {
        let list = |goals| format!("potentialGoals: [{goals}]");
        YAML.replace("goal: [2, 0]", &list(first)).replace("goal: [0, 0]", &list(second))
    };
    let is_valid = |instance: &str, plan: &str| {
        let WarehouseDocument { instance, rules, plan, .. } = read(&[instance, plan]);
        check(&instance, &rules, &plan.unwrap()).unwrap().is_valid()
    };
    let (first_moves, second_moves) = ("0:(0,0),(2,0)\n1:(1,0),(2,0)", "0:(0,0),(2,0)\n1:(0,0),(1,0)");
    for (instance, verdicts) in [
        (with_goals("[1,0]", "[1,0]"), (true, true)),
        (with_goals("[1,0]", ""), (true, false)),
        (with_goals("[1,1],[1,0]", ""), (true, false)),
        (with_goals("[1,1],[0,0]", "[1,1],[1,0]"), (false, true)),
    ] {
        assert_eq!((is_valid(&instance, first_moves), is_valid(&instance, second_moves)), verdicts, "{instance}");
    }
    let free = read(&[&with_goals("[1,0]", "[1,0]")]);
    let reread = read(&[&written(|out| yaml::write_instance(out, &free.instance, &free.rules))]);
    assert_eq!((reread.instance, reread.rules), (free.instance, Rules::new(Domain::Md)));
    let rivals = with_goals("[1,0]", "[1,0]") + "  - {start: [1, 1], potentialGoals: []}";
    assert_refused(&[&rivals], &LoadOptions::default(), "more agents have `potentialGoals` than there are goals");
}

#[test]
fn a_tracker_export_gives_the_record_for_the_scenario_and_its_agents() {
    let export = Source::new("export.csv", format!("{TRACKER}t,even,3,1,2,2r\nt,even,4,1,3,w2r\nt,random,3,2,,\n"));
    let cost = |scenario: &str, agents| {
        let sources = [Source::new("t.map", MAP), Source::new(scenario, SCENARIO)];
        let loaded = load(&sources, Some(&export), &LoadOptions { agents, ..LoadOptions::default() })?;
        let Document::Warehouse(WarehouseDocument { instance, rules, plan, .. }) = loaded.document else { panic!() };
        Ok::<_, Error>(check(&instance, &rules, &plan.unwrap()).unwrap().sum_of_costs)
    };
    assert_eq!(
        [cost("t-even-3.scen", None), cost("t-even-3.scen", Some(1)), cost("t-even-4.scen", None)],
        [7, 2, 3].map(Ok)
    );
    assert!(cost("t-even-4.scen", Some(2)).unwrap_err().message().contains("no solution for 2 agents"));
    assert!(cost("t-even-5.scen", None).unwrap_err().message().contains("none for t-even-5.scen"));
}

#[test]
fn a_tracker_export_may_have_been_through_a_spreadsheet() {
    let header = "Map Name;Scen Type;Type Id;Agents;Solution Cost;Solution Plan";
    let export = format!("{header}\nt;even;3.0;2E+00;7.0;\"rdur\nw2l\"\nt;even;4.0;1.0;3.0;w2r\n");
    let plan = |export: &str| {
        let sources = [Source::new("t.map", MAP), Source::new("t-even-3.scen", SCENARIO)];
        let loaded = load(&sources, Some(&Source::new("export.csv", export)), &LoadOptions::default())?;
        let Document::Warehouse(document) = loaded.document else { panic!() };
        Ok::<_, Error>(document.plan.unwrap())
    };
    assert_eq!(plan(&export).unwrap(), plan(TRACKER).unwrap());
    assert!(plan(&export.replace("2E+00", "1.5")).unwrap_err().message().contains("`1.5` is no number of agents"));
}

#[test]
fn a_faulty_instance_is_named_with_its_line() {
    let bomb: String = (1..40).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
    for (text, expected) in [
        (YAML.replace("obstacles", "obstacle"), "0:3:3: unknown field `obstacle`"),
        (YAML.replace("[3, 2]", "[3, 2, 1]"), "0:2:15: expected two numbers"),
        (YAML.replace("[3, 2]", "[30000, 20000]"), "too large"),
        (YAML.replace("start: [2, 0]", "start: [2, 0"), "0:12:"),
        (YAML.replace("start: [2, 0]", "start: [2, 1]"), "0:10:5: the start (2,1) of agent agent1 is blocked"),
        (YAML.replace("goal: [0, 0]", "gaol: [0, 0]"), "agent agent1 needs either a `goal` or"),
        (YAML.replace("agent1", "agent0"), "robot agent0 is declared twice"),
        (format!("{YAML}dynamic_obstacles: {{a: []}}"), "`dynamic_obstacles` are not supported"),
        ("roadmap:\n  undirected: true\nagents:\n  - {start: A, goal: B}".into(), "this is a `roadmap`"),
        (format!("{YAML}a0: &a0 [1]\n{bomb}"), "too large or too complex"),
        (format!("{YAML}deep: {}", "[".repeat(10_000)), "limit"),
        (COURSE.replace("@ . @", "@ x @"), "0:3:1: expected row 2 of 2: 3 cells"),
        (COURSE.replace("\n2\n", "\n3\n"), "expected agent 2 of 3"),
        (COURSE.replace("\n2\n", "\n1\n"), "0:6:1: expected the end of the file"),
        (COURSE.replace("0 2 0 0", "0 2 0 2"), "0:6:1: agents 0 and 1 have the same goal"),
        (GRAPH.replace("edge((1,0),(1,1)).", ""), "from (1,1) to (1,0) is one-way"),
        (format!("{GRAPH}vertex((2,1))."), "the neighbours (1,1) and (2,1) have no edge"),
        (
            format!("{GRAPH}edge((0,0),(2,0);(2,0),(0,0))."),
            "0:4:1: only grids are read, and the edge from (0,0) to (2,0) joins",
        ),
        (format!("{GRAPH}vertex(a)."), "the vertex `a` is no position"),
        (format!("{GRAPH}edge(U,V) :- edge(V,U)."), "a rule defines `edge`"),
        (format!("{GRAPH}agent(2)."), "agent 2 has no `start` fact"),
        (format!("{GRAPH}goal(1,(1,1))."), "the goal of agent 1 is both (0,0) and (1,1)"),
    ] {
        assert_refused(&[&text], &LoadOptions::default(), expected);
    }
}

#[test]
fn a_faulty_plan_is_named_with_its_line() {
    for (plan, expected) in [
        (PATH_LISTS.replace("(1,1)", "(1,1,0)"), "1:1:24: expected `(ROW,COLUMN)->`"),
        (PATH_LISTS.replace("Agent 1", "Agent 0"), "1:2:1: agent 0 has a path already"),
        (PATH_LISTS.replace("Agent 1", "Agent 2"), "there is no agent 2"),
        ("Agent 1: (0,2)->".into(), "agent 0 has no path"),
        (TRACKER.replace("w2l", "w2x"), "1:2:1: agent 1: `2x` is not one of"),
        (TRACKER.replace("\nw2l", ""), "has 1 lines, but is for 2 agents"),
        (TRACKER.replace("w2l", "99999999w"), "too long"),
        (SCHEDULE.replace("agent1", "cart"), "names agent cart"),
        (SCHEDULE.replace("t: 4", "t: 2"), "1:10:7: the times of agent agent0 must rise, but 2 follows 3"),
        (SCHEDULE.replace(", t: 4", ""), "missing field `t`"),
    ] {
        assert_refused(&[YAML, &plan], &LoadOptions::default(), expected);
    }
    assert!(warnings(&[YAML, "Agent 0: (0,0)\nAgent 1: (2,0)"]).contains("the row comes first"));
}

#[test]
fn a_file_in_no_known_format_is_called_that() {
    for (text, expected) in [
        ("Dear all,\nthe robots are late.", "0 is in no format that Shelfway reads"),
        ("solver version 2.1\nUNKNOWN\n", "0 is in no format"),
        ("#include <vector>\nint main() {}", "0 is in no format"),
        ("name: build\njobs:\n  map: 1", "0 is in no format"),
        ("x,y\n1,2", "0 is in no format"),
        (r#"{"nodes": []}"#, "0 is in no format"),
        ("<?xml version=\"1.0\"?>\n<root><map><grid/></map></root>", "0 looks like XML"),
        ("2,3\n...\n...", "looks like a map with a `ROWS,COLS` header"),
    ] {
        assert_refused(&[text], &LoadOptions::default(), expected);
        assert_refused(&[text, HALL], &LoadOptions::default(), "a MovingAI map and scenario");
    }
}

#[test]
fn letters_and_rows_that_do_not_belong_are_pointed_out() {
    let Instance { floor, .. } = read(&[&MAP.replace('G', "E"), SCENARIO]).instance;
    assert!(floor.is_node(Point::new(1, 0)));
    assert!(
        warnings(&[&MAP.replace("T.@", ",.é"), SCENARIO]).starts_with("0:6:1: cells with an unknown letter (`,`, `é`)")
    );
    assert_refused(&[&MAP.replace(".G.", ",G."), SCENARIO], &LoadOptions::default(), "unknown letter (`,`)");
    assert_eq!(warnings(&[MAP, &SCENARIO.replace("\t3\t2\t", "\t0\t0\t")]), "");
    let mixed = format!("{SCENARIO}0 u.map 3 2 1 1 1 1 0");
    assert!(warnings(&[MAP, &mixed]).starts_with("1:4:1: this row is for the map u.map"));
    assert_refused(&[MAP, &mixed.replace("1 1 0", "9 9 0")], &LoadOptions::default(), "is for the map u.map");
}

#[test]
fn slips_that_would_change_the_problem_are_not_passed_over() {
    assert_refused(&[&YAML.replace("  obstacles:", "obstacles:")], &LoadOptions::default(), "belongs under `map`");
    let one_agent = GRAPH.replace("agent(0..1)", "agent(0)");
    assert_eq!(read(&[&one_agent]).instance.robots.len(), 1);
    assert!(warnings(&[&one_agent]).contains("start and goal of 1"));
    assert!(warnings(&[YAML, &TRACKER.replace("w2l", "200l")]).contains("a run of 200 moves"));
}

#[test]
fn any_settings_may_stand_above_the_steps() {
    let steps = "instance=x.txt\nagents=2\nsolution=\n0:(0,0),(2,0),\n1:(1,0),(2,0),\n";
    assert_eq!(read(&[YAML, steps]).plan.unwrap().occurrences().len(), 1);
}

#[test]
fn a_straight_run_with_an_atom_per_line_is_one_answer() {
    let atoms =
        |steps: [u32; 2]| steps.map(|step| format!("occurs(object(robot,0),action(move,(1,0)),{step})\n")).concat();
    for (steps, actions) in [([1, 2], 2), ([2, 1], 1)] {
        let log = format!("{}SATISFIABLE\n", atoms(steps));
        assert_eq!(read(&[GRAPH, &log]).plan.unwrap().occurrences().len(), actions);
        assert!(warnings(&[GRAPH, &log]).contains("answer"));
    }
}
