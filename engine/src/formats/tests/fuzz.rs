//! Mutated files never cause a panic, in the readers or in what comes after them.
//!
//! `PROPTEST_CASES=1000000 cargo test --release fuzz` looks harder.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::others::{COURSE, GRAPH, PATH_LISTS, SCHEDULE, TRACKER, YAML};
use super::*;
use crate::formats::{asprilo, json};
use crate::warehouse::Trace;

const SPLINTERS: &[&str] = &[
    "(",
    ")",
    ",",
    ".",
    "..",
    ";",
    ":",
    ":-",
    "-",
    "*",
    "/0",
    "\"",
    "\\",
    "%",
    "%*",
    "*%",
    "\n",
    "\t",
    " ",
    "é",
    "\u{2003}",
    "0",
    "1",
    "3",
    "2147483647",
    "-2147483648",
    "9223372036854775807",
    "X",
    "#const a=",
    "a",
    "#include \"",
    "#script",
    "[",
    "]",
    "{",
    "}",
    "Answer: 1\n",
    "\nSATISFIABLE\n",
    "\nOptimization: 1\n",
    "pair",
    "carries",
    "highway",
    "node",
    "dest",
    "putdown",
    "null",
    "**",
    "|",
    "~",
    "0x",
    "#program a.",
    "->",
    "&a ",
    "*a",
    "!!",
    "- ",
    "9999999",
    "u",
];

fn samples() -> Vec<Vec<String>> {
    let WarehouseDocument { instance, rules, plan, .. } = read(&[HALL, HALL_PLAN]);
    let as_json = [
        written(|out| json::write_instance(out, &instance, &rules)),
        written(|out| json::write_plan(out, &instance, &plan.unwrap())),
    ];
    let rich = format!(
        "#const n=2. {HALL} init(object(highway,1..n),value(at,(1,1;2,n*1))). assign(robot(1),shelf(1),station(1)). a :- b."
    );
    let log = format!("clingo version 5\nAnswer: 1\n{HALL_PLAN}SATISFIABLE\n");
    let atoms: Vec<_> = HALL_PLAN.lines().map(|fact| fact.trim_end_matches('.')).collect();
    let witness = serde_json::json!({ "Call": [{ "Witnesses": [{ "Value": atoms }] }] }).to_string();
    let quiet = format!("{HALL}{0}\n{0}\nSATISFIABLE\n", atoms.join(" "));
    let choices = YAML.replace("goal: [2, 0]", "potentialGoals: [[2, 0], [1, 1]]");
    let samples: [&[&str]; 11] = [
        &[&rich, &log],
        &[HALL, HALL_PLAN],
        &[HALL, &witness],
        &[&quiet],
        &[&as_json[0], &as_json[1]],
        &[MAP, SCENARIO, PATHS],
        &[MAP, SCENARIO, TRACKER],
        &[YAML, SCHEDULE],
        &[&choices, TRACKER],
        &[COURSE, PATH_LISTS],
        &[GRAPH, PATH_LISTS],
    ];
    samples.iter().map(|files| files.iter().map(ToString::to_string).collect()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn mutated_files_are_read_or_refused(
        files in select(samples()),
        domain in proptest::option::weighted(0.3, select(&[Domain::A, Domain::C, Domain::M, Domain::Md][..])),
        attempts in prop::collection::vec(prop::collection::vec((any::<[Index; 2]>(), 0..4_usize, select(SPLINTERS)), 1..4), 16),
    ) {
        for edits in attempts {
            let mut files = files.clone();
            for ([file, at], cut, splinter) in edits {
                let text = file.get_mut(&mut files);
                let at = text.floor_char_boundary(at.index(text.len()));
                text.replace_range(at..text.floor_char_boundary(at + cut), splinter);
            }
            let sources: Vec<_> = files.into_iter().map(|text| Source::new("file", text)).collect();
            match load(&sources, None, &LoadOptions { domain, ..LoadOptions::default() }).map(|loaded| loaded.document) {
                Err(error) => prop_assert!(error.report().starts_with("error: ")),
                Ok(Document::Warehouse(WarehouseDocument { instance, rules, plan, .. })) => {
                    prop_assert!(Trace::new(&instance, &rules, &plan.unwrap_or_default()).is_ok());
                    let saved = written(|out| asprilo::write_instance(out, &instance));
                    let reread = read_with(&[&saved], &in_domain(rules.domain));
                    prop_assert_eq!(reread.map(|(it, _)| it.instance.robots.len()), Ok(instance.robots.len()));
                }
                Ok(_) => {}
            }
        }
    }
}
