//! Round trips, domains that differ from Depots a little or too much, and faulty problems.

use itertools::Itertools;
use strum::VariantArray;

use super::*;
use crate::Budget;
use crate::depots::{ActionKind, Options, Recipe, Timing, Variant, generate, solve};

const STRIPS: &str = include_str!("../../../../levels/depots/strips/domain.pddl");
const NUMERIC: &str = include_str!("../../../../levels/depots/numeric/domain.pddl");
const TIME: &str = include_str!("../../../../levels/depots/time/domain.pddl");
const SWAP: &str = include_str!("../../../../levels/depots/strips/swap.pddl");
const HEAVY_LOADS: &str = include_str!("../../../../levels/depots/numeric/heavy-loads.pddl");
const DETOUR: &str = include_str!("../../../../levels/depots/time/detour.pddl");

fn read_texts(texts: &[&str]) -> Result<DepotsDocument, Error> {
    let sources: Vec<_> =
        texts.iter().enumerate().map(|(index, &text)| Source::new(format!("file{index}"), text)).collect();
    read(&sources, None, &mut Vec::new())
}

fn text(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old}");
    text.replacen(old, new, 1)
}

#[test]
fn what_is_written_reads_back_in_any_order_and_from_one_file() {
    for &variant in Variant::VARIANTS {
        let problem = generate(&Recipe { variant, ..Recipe::default() }).unwrap();
        let budget = Budget::new(std::time::Duration::MAX).with_first(true);
        let plan = solve(&problem, &Options::default(), &budget, |_| ()).unwrap().plan.unwrap();
        let (domain, facts) = (text(|out| write_domain(out, &problem)), text(|out| write_problem(out, &problem)));
        let lines = text(|out| write_plan(out, &problem, &plan));
        let json = [text(|out| write_problem_json(out, &problem)), text(|out| write_plan_json(out, &problem, &plan))];
        let expected = DepotsDocument::new(problem, Some(plan));
        assert_eq!(read_texts(&[&lines, &facts, &domain.to_uppercase()]).unwrap(), expected);
        assert_eq!(read_texts(&[&format!("{facts}{domain}{lines}")]).unwrap(), expected);
        assert_eq!(read_texts(&[&json[1], &json[0]]).unwrap(), expected);
    }
}

#[test]
fn other_constants_and_arrangements_are_honoured() {
    let domain = edited(NUMERIC, "(fuel-cost) 10", "(fuel-cost) 2.5").replace("?truck", "?z");
    let limit = "(>= (- (load_limit ?z) (weight ?crate)) (current_load ?z))";
    let domain = edited(&domain, "(<= (+ (current_load ?z) (weight ?crate)) (load_limit ?z))", limit);
    let problem = read_texts(&[&domain, HEAVY_LOADS]).unwrap().problem;
    assert_eq!((problem.fuel_rates().drive.as_f64(), problem.trucks[0].load_limit), (2.5, Some(160.0)));

    let ratio = "(/ (distance ?from ?to) (speed ?truck))";
    let problem = read_texts(&[&edited(TIME, ratio, &format!("(+ 3 (* {ratio} 2))")), DETOUR]).unwrap().problem;
    assert_eq!(problem.durations.unwrap().drive, Timing { fixed: 3.0, rated: 2.0 });
}

#[test]
fn predicates_may_stand_in_for_types() {
    let action = |kind| {
        let form = forms::form(kind);
        let names = form.parameters.iter().map(|(name, _)| name).join(" ");
        let types = form.parameters.iter().map(|(name, kind)| format!("({kind} {name})")).join(" ");
        let [conditions, effects] = [form.conditions, form.effects].map(|it| it.iter().map(|part| part.1).join(" "));
        format!(
            "(:action {kind} :parameters ({names}) :precondition (and {types} {conditions}) :effect (and {effects}))"
        )
    };
    let domain = format!(
        "(define (domain d)
            (:predicates (at ?x ?y) (on ?x ?y) (in ?x ?y) (lifting ?x ?y) (available ?x) (clear ?x) {}) {})",
        domain::TYPES.map(|kind| format!("({kind} ?x)")).join(" "),
        ActionKind::ALL.map(action).join(" ")
    );
    let problem = "(define (problem p) (:domain d) (:objects x p c) (:init (place x) (pallet p) (surface p) (crate c)
        (surface c) (at p x) (at c x) (on c p) (clear c)) (:goal (on c p)))";
    let problem = read_texts(&[&domain, problem]).unwrap().problem;
    assert_eq!([problem.places.len(), problem.pallets.len(), problem.crates.len(), problem.goals.len()], [1; 4]);
}

#[test]
fn a_domain_that_differs_is_refused_with_the_action() {
    let cases = [
        (edited(STRIPS, "(:action unload", "(:action dump"), SWAP, "Depots has no action `dump`"),
        (edited(STRIPS, "(at ?surface ?place)", ""), SWAP, "`drop` lacks the condition `(at ?surface ?place)`"),
        (edited(STRIPS, "(not (at ?truck ?from))", ""), SWAP, "`drive` lacks the effect `(not (at ?truck ?from))`"),
        (edited(STRIPS, "?to - place", "?to - depot"), SWAP, "`drive` should have parameters of the types"),
        (edited(NUMERIC, "(<= ", "(< "), HEAVY_LOADS, "`load` has the condition `(< "),
        (edited(TIME, "(at end (at ?truck ?to))", "(at start (at ?truck ?to))"), DETOUR, "`drive` has the effect"),
        (edited(TIME, "(/ (weight ?crate) (power", "(* (weight ?crate) (power"), DETOUR, "`load` lasts `(* "),
    ];
    for (domain, problem, expected) in cases {
        let error = read_texts(&[&domain, problem]).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.message().contains(expected), "{error}");
        assert_eq!(error.location().unwrap().file, "file0");
    }
}

#[test]
fn an_impossible_start_is_refused_at_its_line() {
    let cases = [
        ("(clear bricks)", "", "lacks `(clear bricks)`"),
        ("(clear bricks)", "(clear bricks) (clear flour)", "`(clear flour)` contradicts"),
        ("(at van south)", "(at van north) (at van south)", "`(at van north)` contradicts"),
        ("(at van south)", "", "van is `at` no place"),
        ("(on coal north-bay)", "(on coal bay1)", "are both on bay1"),
        ("(= (weight rope) 40)", "", "`(weight rope)` has no value"),
        ("(= (weight rope) 40)", "(= (weight rope) -1)", "rope has a weight of -1"),
        ("(on glass bay1)", "(at van north)", "the goal `(at van north)` is not supported"),
    ];
    for (old, new, expected) in cases {
        let error = read_texts(&[NUMERIC, &edited(HEAVY_LOADS, old, new)]).unwrap_err();
        assert!(error.message().contains(expected) && error.location().is_some(), "{error}");
    }
}

#[test]
fn a_faulty_plan_or_set_of_files_is_refused() {
    let cases: [(&[&str], &str); 6] = [
        (&[STRIPS, SWAP, "(drive van harbour tea)"], "file2:1:2: `tea` is not a place"),
        (&[STRIPS, SWAP, "(fly van)"], "Depots has no action `fly`"),
        (&[TIME, DETOUR, "(drive hare coast ridge)"], "needs a start"),
        (&[SWAP], "there is no domain"),
        (&[STRIPS, SWAP, SWAP], "a second problem"),
        (&[r#"{"format": "shelfway-depots-problem", "version": 2}"#], "version 2"),
    ];
    for (texts, expected) in cases {
        let error = read_texts(texts).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_joined_file_keeps_its_line_numbers() {
    let error = read_texts(&[&format!("{STRIPS}{SWAP}(fly van)")]).unwrap_err();
    assert_eq!(error.location().unwrap().line, STRIPS.lines().count() + SWAP.lines().count() + 1);
}

#[test]
fn the_rounding_of_lpgs_console_is_undone() {
    let sevenths = edited(&edited(DETOUR, "(speed hare) 2", "(speed hare) 7"), "coast-crane) 6", "coast-crane) 7");
    let problem = format!("{}(:goal (on nails slate)))", sevenths.split_once("(:goal").unwrap().0);
    let console = "Plan computed:
        0.0000: (LIFT COAST-CRANE NAILS OIL COAST) [D:1.00; C:1.00]
        0.0000: (LOAD COAST-CRANE NAILS HARE COAST) [D:4.29; C:1.00]
        4.2857: (DRIVE HARE COAST VALLEY) [D:0.86; C:1.00]
        5.1429: (DRIVE HARE VALLEY RIDGE) [D:1.00; C:1.00]
        6.1429: (UNLOAD RIDGE-CRANE NAILS HARE RIDGE) [D:10.00; C:1.00]
        6.1429: (DROP RIDGE-CRANE NAILS SLATE RIDGE) [D:1.00; C:1.00]";
    let report = |console: &str| {
        let DepotsDocument { problem, plan } = read_texts(&[TIME, &problem, console]).unwrap();
        crate::depots::check(&problem, &plan.unwrap(), &Options::default()).unwrap()
    };
    assert_eq!(report(console).violations, []);
    assert_eq!(report(console).time.unwrap().thousandths(), 16_143);
    assert!(!report(&edited(console, "5.1429", "5.1400")).is_valid());
    assert!(!report(&edited(console, "D:10.00", "D:9.90")).is_valid());
}
