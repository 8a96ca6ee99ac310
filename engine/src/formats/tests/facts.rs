//! asprilo files as people have them.

use super::*;
use crate::grid::Point;
use crate::warehouse::Name;

fn dotless(facts: &str) -> String {
    facts.replace(".\n", " ")
}

fn log(answers: &[&str]) -> String {
    let answers: String =
        answers.iter().map(|it| format!("Answer: 1 (Time: 0.1s)\n{}\nOptimization: 7\n", dotless(it))).collect();
    format!("clingo version 5.8.0\nReading from hall.lp ...\nSolving...\n{answers}OPTIMUM FOUND\n\nModels : 1+\n")
}

#[test]
fn every_spelling_gives_the_same_instance() {
    let without_grid = HALL.split_once("3)).\n").unwrap().1;
    let spellings = [
        HALL.replace('\n', ""),
        HALL.replace(',', " ,\n\t").replace('(', "( ").replace(' ', "\u{a0}"),
        HALL.replace("at,(", "at,pair(").replace("on,(", "on,pair("),
        HALL.replace("pickingStation", "pickingstation"),
        format!("{HALL}{HALL}"),
        format!(
            "%* init(object(robot,2),value(at,(2,2))). %* nested *%\nSATISFIABLE\n*% #program base.\n{HALL}#show init/2. % end"
        ),
        format!("#script (python)\nprint('%* \"')\n#end.\n{HALL}"),
        format!("init(object(node,1),value(at,(1..w,1..w-1))). {without_grid} #const w=2*2."),
        format!("init(object(node,1..2),value(at,(1..4,1;(1;2;3;4),(2;3)))). {without_grid}"),
        HALL.replace("xsize,4", "xsize,2**2**1").replace("ysize,3", "ysize,|-2**3|&0xF^0b1011?~ -1"),
        format!("{HALL}#const version = 1. init(object(robot,2..version),value(at,(1,1)))."),
        format!("#const w=9. [default] {} #const w=4. [override]", HALL.replace("xsize,4", "xsize,w")),
        format!("#program step(t). init(object(robot,t),value(at,(1,1))). init(X,Y) :- a(X,Y). #program base. {HALL}"),
        format!("{HALL}%* 50% done *%\ninit(object(robot,2),value(at,(2,2))).\n*%"),
        dotless(HALL),
        format!("{}SATISFIABLE\n", HALL.replace(".\n", "\n")),
        format!("{}\nSATISFIABLE\n", dotless(HALL)),
        format!("% clingo version 5\nANSWER\n{HALL}COST 7\nOPTIMUM\n"),
        log(&["init(object(robot,9),value(at,(9,9))).\n", HALL]),
    ];
    let expected = read(&[HALL]).instance;
    assert_eq!((expected.floor.nodes().count(), expected.robots[0].at), (12, Point::new(1, 3)));
    for text in &spellings {
        assert_eq!(read(&[text]).instance, expected, "{text}");
    }
    assert_eq!(read(&[without_grid, &HALL[..HALL.len() - without_grid.len()]]).instance, expected);
}

#[test]
fn every_spelling_gives_the_same_plan() {
    let expected = read(&[HALL, HALL_PLAN]).plan.unwrap();
    assert_eq!((expected.makespan(), expected.occurrences().len()), (7, 7));
    let from_zero = (1..=7)
        .fold(HALL_PLAN.to_owned(), |plan, step| plan.replace(&format!(",{step})."), &format!(",{}).", step - 1)));
    let quiet = format!("occurs(object(robot,1),action(move,(0,-1)),1)\n{}\nSATISFIABLE\n", dotless(HALL_PLAN));
    let atoms: Vec<_> = HALL_PLAN.lines().map(|fact| fact.trim_end_matches('.')).collect();
    assert_eq!(warnings(&[HALL, &quiet]), "1 holds 2 answers, one per line; the last was read");
    let spellings = [
        HALL_PLAN.lines().rev().collect(),
        from_zero,
        format!("{HALL_PLAN}occurs(object(robot,1),action(move,(0,0)),9)."),
        HALL_PLAN
            .replace("action(move,(", "move(")
            .replace("action(pickup,())", "pickup")
            .replace("action(deliver,(", "deliver(")
            .replace(")),", "),"),
        log(&["occurs(object(robot,1),action(move,(0,-1)),1).\n", HALL_PLAN]),
        quiet.clone(),
        format!("{0}\n{0}\nSATISFIABLE\n", HALL_PLAN.replace('\n', " ")),
        format!("{}SATISFIABLE\n", HALL_PLAN.replace(".\n", "\n")),
        format!("{HALL_PLAN}SATISFIABLE\n"),
        serde_json::json!({ "Call": [{ "Witnesses": [{ "Value": ["a"] }, { "Value": atoms }] }, {}] }).to_string(),
    ];
    for text in &spellings {
        assert_eq!(read(&[HALL, text]).plan.as_ref(), Some(&expected), "{text}");
    }
    for joined in
        [format!("{HALL}{}", log(&[HALL_PLAN])), format!("{}{HALL}", log(&[HALL_PLAN])), format!("{HALL}{quiet}")]
    {
        assert_eq!(read(&[&joined]).plan.as_ref(), Some(&expected), "{joined}");
    }
}

#[test]
fn what_no_domain_uses_is_named_once_and_kept() {
    let text = format!(
        "{HALL}init(object(robot,1),value(energy,9)). colour(red). :- init(X,Y), not a(X). {{a(1..3)}}. :~ a(X). [1@1]"
    );
    let (document, warnings) = read_with(&[&text], &LoadOptions::default()).unwrap();
    assert_eq!(warnings, ["skipped what no domain uses: colour/1, energy of robot, 3 rules"]);
    assert_eq!(document.instance.other_facts, ["colour(red)", "init(object(robot,1),value(energy,9))"]);
}

#[test]
fn ids_may_be_any_term_and_numbers_sort_by_value() {
    let text = format!(
        "{HALL}init(object(robot,10),value(at,(1,1))). init(object(robot,\"a b\"),value(at,(2,1))). init(object(robot,2),value(at,(3,1)))."
    );
    let names: Vec<Name> = read(&[&text]).instance.robots.into_iter().map(|robot| robot.name).collect();
    assert_eq!(names, [1.into(), 2.into(), 10.into(), "\"a b\"".into()]);
}

#[test]
fn a_fault_is_named_with_its_line() {
    let deep = format!("init({}).", "(".repeat(100_000));
    let long_sum = format!("init(object(node,1),value(at,({},1))).", ["1"; 100_000].join("+"));
    let doubling: String = (0..40).map(|n| format!("#const c{n}=f(c{0},c{0}). ", n + 1)).collect();
    let faults = [
        ("init(object(robot,2),value(at,(1,1)).", "0:9:37: expected `,` or `)`, found `.`"),
        ("init(object(robot,2),value(at,(9,1))).", "0:9:1: robot 2 is at (9,1), which is not a node"),
        ("init(object(robot,2),value(at,(1,3))).", "0:9:1: robot 2 is at (1,3), and so is robot 1"),
        ("init(object(robot,1),value(at,(2,3))).", "0:9:1: the position of robot 1 is both (1,3) and (2,3)"),
        ("init(object(robot,2),value(at,3)).", "robot 2: `at` takes a position"),
        ("init(object(robot,1),value(carries,4)).", "0:9:1: robot 1 carries shelf 4, which does not exist"),
        ("init(object(robot,1),value(carries,1)).", "carries shelf 1, which is at (3,3)"),
        ("init(object(product,7),value(on,(4,1))).", "0:9:1: product 7 is on shelf 4, which does not exist"),
        ("init(object(product,7),value(on,(1,6))).", "is both 5 units and 6 units"),
        ("init(object(product,8),value(on,(1,-6))).", "a number of units from 1"),
        ("init(object(order,2),value(line,(7,1))).", "0:9:1: order 2 has no picking station"),
        ("init(object(order,2),value(pickingStation,3)).", "order 2 goes to picking station 3, which does not exist"),
        ("init(robot,2).", "expected `init(object(TYPE,ID)"),
        ("init(object(node,X),value(at,(X,1))) :- x(X).", "0:9:1: a rule defines `init`"),
        ("{init(object(robot,2),value(at,(1,1)))}.", "a rule defines `init`"),
        ("init(object(robot,R2),value(at,(1,1))).", "a name in upper case is a variable"),
        ("Second floor\ninit(object(robot,2),value(at,(1,1))).", "0:9:13: this statement runs into the `init`"),
        ("a :- b\ninit(object(robot,2),value(at,(1,1))).", "runs into the `init` after it"),
        ("// init(object(robot,2),value(at,(1,1))).", "comments begin with `%`"),
        ("# a comment", "`#` is no directive"),
        ("%* open", "no closing `*%`"),
        ("init(object(node,1),value(at,(1..n,1))).", "is a `#const` missing?"),
        ("init(object(node,1),value(at,(1/0,1))).", "1/0 has no value"),
        ("#const a=b. #const b=a. init(object(node,1),value(at,(a,1))).", "defined by itself"),
        (&format!("{doubling} init(object(node,c0),value(at,(1,1)))."), "must be one small term"),
        ("init(object(node,1),value(at,(1..99999,1..99999))).", "intervals are too large"),
        ("init(object(node,1),value(at,(1,1;99999,99999))).", "is too large: the limit"),
        ("init(object(node,99999999999999999999),value(at,(1,1))).", "is too large"),
        (&deep, "nest too deeply"),
        (&long_sum, "nest too deeply"),
        ("occurs(object(robot,5),action(pickup,()),1).", "0:9:1: the plan names robot 5"),
        ("occurs(object(robot,1),action(fly,()),1).", "is no action"),
        ("occurs(object(robot,1),action(pickup,()),-1).", "before the start"),
        ("occurs(object(robot,1),action(pickup,()),2000000000).", "too large: the limit"),
        ("clingo version 5\nSolving...\nUNSATISFIABLE\n", "has no answer"),
        ("% clingo version 5\nINCONSISTENT\n", "has no answer"),
        ("#const n=4\n\n% floor\na.", "0:9:11: expected a `.` to end this `#const`"),
        ("#program base\na.", "0:9:14: expected a `.` to end this `#program`"),
        ("#show a/1\n#const n=1.", "0:9:10: this statement runs into the `#const`"),
        ("a :- b\n", "0:9:7: the text ends within a statement"),
        ("#const n=1. [override] #const n=2. [override]", "`n` is already 1"),
        ("init(object(node,1),value(at,(2**31,1))).", "2**31 is beyond clingo's 32-bit numbers"),
        ("#external init(object(robot,2),value(at,(1,1))). [true]", "a rule defines `init`"),
    ];
    for (addition, expected) in faults {
        assert_refused(&[&format!("{HALL}{addition}")], &in_domain(Domain::A), expected);
    }
    assert_refused(&["% nothing"], &LoadOptions::default(), "no instance in 0");
}

#[test]
fn the_domain_is_inferred_and_m_ignores_broken_stations() {
    let domain = |text: &str| read(&[text]).rules.domain;
    assert_eq!(domain(HALL), Domain::A);
    assert_eq!(domain(&HALL.replace("on,(1,5)", "on,1")), Domain::B);
    assert_eq!(domain(&HALL.replace("(1,5)", "(1,1)").replace("(7,2)", "(7,1)")), Domain::M);
    assert_eq!(domain(HALL.split("init(object(order").next().unwrap()), Domain::M);
    assert_eq!(domain(&HALL.replace("(4,1)", "(40,1)")), Domain::M);
    assert_eq!(domain(&HALL.replace("value(pickingStation,1)", "value(pickingStation,2)")), Domain::M);
    assert_eq!(domain(&format!("{HALL}init(object(dest,1),value(at,(1,1))).")), Domain::Md);
}

#[test]
fn what_is_seldom_meant_is_pointed_out() {
    assert_eq!(warnings(&[HALL]), "");
    let (bare, _) = HALL.split_once("init(object(shelf").unwrap();
    assert!(warnings(&[bare]).contains("no goal"));
    for (addition, expected) in [
        ("init(object(highway,1),value(at,(4,1))).", "picking station 1 lies on a highway"),
        ("init(object(highway,1),value(at,(3,3))).", "shelf 1 starts on a highway"),
        ("assign(robot(1),shelf(1),station(1)).", "--assignment given"),
        ("#program step(t). init(object(robot,t),value(at,(1,1))).", "`#program step`"),
    ] {
        assert!(warnings(&[HALL, addition]).contains(expected), "{expected}");
    }
}

#[test]
fn one_action_at_several_times_is_several_answers() {
    let answers = [3, 1, 2].map(|step| format!("occurs(object(robot,1),action(pickup,()),{step})\n")).concat();
    let plan = read(&[HALL, &format!("{answers}SATISFIABLE")]).plan.unwrap();
    assert_eq!((plan.occurrences().len(), plan.makespan()), (1, 2));
}
