//! What is read, what is refused and where, and that damaged files never cause a panic.

use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::formats::{Error, ErrorKind, Source};
use crate::search::Random;
use crate::{Budget, limits};

const DOMAIN: &str = include_str!("../../../../levels/logistics/domain.pddl");
const PROBLEM: &str = include_str!("../../../../levels/logistics/two-towns.pddl");
const PLAN: &str =
    "; start\n0.000: (stow flour west-van mill) [1.0000])\n1: (DRIVE west-van mill west-field) [D:1; C:2]\n";
const DURATIVE: &str = "(define (DOMAIN d) (:types a -b) (:constants k - a) (:predicates (p ?x - (either a b)))
    (:functions (f ?x - a) - number (g))
    (:durative-action Go :parameters (?x - a) :duration (= ?duration (/ (f ?x) 2))
        :condition (and (at start (and (p ?x) (not (= ?x k)))) (over all (not (< g (- 1)))))
        :effect (at end (forall (?y - a) (when (p ?y) (increase (g) ?duration))))))";

/// Fast Downward's, with two plans.
const CONSOLE: &str = "12 relevant atoms\n[t=0.1s, 9 KB] Solution found!\nlift a b (1)\n[t=0.1s, 9 KB] Plan cost: 11
    [t=0.2s, 9 KB] Solution found!\npick-up a (10)\nrest  (0)\n[t=0.2s, 9 KB] Plan cost: 10\nSolution found.";

fn source(text: &str) -> Source {
    Source::new("x", text)
}

fn refusal(domain: &str, problem: &str) -> Error {
    let domain =
        source(&format!("(define (domain d) (:types t u) (:predicates (p ?x - t)) (:functions (f))\n{domain})"));
    let problem = source(&format!("(define (problem q) (:objects a - t b - u)\n{problem})"));
    Domain::read(&domain).and_then(|domain| Problem::read(&problem)?.validate(&domain)).unwrap_err()
}

/// Each line of a plan as `time action duration`, and the number of warnings.
fn plan(text: &str) -> Result<(Vec<String>, usize), String> {
    let source = source(text);
    let plan = Plan::read(&source).map_err(|error| error.to_string())?;
    let show = |number: Option<f64>| number.map_or("-".to_owned(), |number| number.to_string());
    let lines = plan.lines.iter().map(|line| format!("{} {} {}", show(line.time), line.action, show(line.duration)));
    Ok((lines.collect(), plan.warnings.len()))
}

#[test]
fn reads_a_durative_action() {
    let source = source(DURATIVE);
    let domain = Domain::read(&source).unwrap();
    let [action] = &domain.actions[..] else { panic!("there is one action") };
    assert_eq!((action.name.as_str(), domain.types[0].kind.as_str(), domain.functions.len()), ("Go", "b", 2));
    assert_eq!(action.duration.as_ref().unwrap().to_string(), "(/ (f ?x) 2)");
    let conditions: Vec<_> = action.conditions.iter().map(|(moment, it)| format!("{moment} {it}")).collect();
    assert_eq!(conditions, ["at start (p ?x)", "at start (not (= ?x k))", "over all (>= (g) (- 0 1))"]);
    assert!(
        matches!(&action.effects[..], [(Moment::End, Effect::ForAll(_, body))] if matches!(body[..], [Effect::When(..)]))
    );
}

#[test]
fn unsupported_constructs_are_refused_by_name() {
    for (domain, problem, name) in [
        ("(:action a :precondition (or))", "", "`or`"),
        ("(:action a :precondition (not (exists (?x) (p ?x))))", "", "`exists`"),
        ("(:action a :precondition (not (= (f) 1)))", "", "`not` around `=`"),
        ("(:action a :effect (scale-up (f) 2))", "", "`scale-up`"),
        ("(:action a :parameters (?x - (either t u)))", "", "`either`"),
        ("(:durative-action a :duration (<= ?duration 1))", "", "a duration other than"),
        ("(:derived (p ?x) (p ?x))", "", "`:derived`"),
        ("(:functions (g) - t)", "", "not a `number`"),
        ("(:types v - t v - u)", "", "two parents"),
        ("", "(:init (at 5 (p a)))", "timed initial literal"),
        ("", "(:constraints (always (p a)))", "`:constraints`"),
    ] {
        let error = refusal(domain, problem);
        assert!(error.kind() == ErrorKind::Unsupported && error.message().contains(name), "{error}");
    }
}

#[test]
fn faults_are_named_and_located() {
    for (domain, problem, message) in [
        ("(:action a :effect (q))", "", "x:2:21: predicate `q` is not declared"),
        ("(:action a :effect (p ?y))", "", "x:2:23: variable `?y` is not declared"),
        ("(:action a :effect (p))", "", "x:2:21: `p` takes 1 argument, not 0"),
        ("(:action a) (:action A)", "", "x:2:22: action `A` is declared twice"),
        ("(:action a :effect () :effect ())", "", "x:2:23: `a` has two `:effect`"),
        ("(:types v - w w - v)", "", "x:2:9: type `v` descends from itself, or from over 64 types"),
        ("(:action a", "", "x:1:1: this `(` is never closed"),
        (") (:action a", "", "x:2:3: text after the end of the definition: is there a `)` too many before it?"),
        ("", "(:init)", "x:1:18: the problem has no `:goal`"),
        ("", "(:goal (p c))", "x:2:11: object `c` is not declared"),
        ("", "(:goal (p b))", "x:2:11: `b` has type `u`, but (p b) needs `t` there"),
        ("", "(:goal ()) (:objects A)", "x:2:22: `A` is declared twice"),
        ("", "(:goal ()) (:init (= (f) 1) (= (f) 2))", "x:2:33: (f) is both 1 and 2"),
        ("", "(:goal ()) (:init (= (f) nan))", "x:2:26: expected a number, found `nan`"),
        ("", "(:goal ()) (:init (p a) (not (p a)))", "x:2:31: (p a) is both true and false"),
    ] {
        assert_eq!(refusal(domain, problem).to_string(), message);
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |depth: usize| format!("(:goal {}{})", "(and ".repeat(depth), ")".repeat(depth));
    assert_eq!(refusal("", &nested(100_000)).kind(), ErrorKind::Limit);
    assert!(Problem::read(&source(&format!("(define (problem q) {})", nested(limits::NESTING - 2)))).is_ok());
}

#[test]
fn reads_plans_as_planners_write_them() {
    for (text, lines, warnings) in [
        ("(a x) (B)\n; cost = 2", vec!["- (a x) -", "- (B) -"], 0),
        ("0.0003:   (A X) [1.0000])\n 2 : (b) [ 0.5 ] ; late", vec!["0.0003 (A X) 1", "2 (b) 0.5"], 0),
        ("Time: (ACTION) [action Duration]\n0.5: (a) [D:10.00; C:0.10]\n12:30:01 done", vec!["0.5 (a) 10"], 1),
        (
            "ff: found legal plan as follows\nstep    0: A X\n        1: B\ntime spent: 0",
            vec!["0 (A X) -", "1 (B) -"],
            1,
        ),
        ("; Plan found\n0: (a)\n1: (b)\n; Plan found\n0: (c)\n; No better plan found", vec!["0 (c) -"], 1),
        (
            r#"{"format": "shelfway-step-plan", "version": 1, "steps": [["(a)"], ["(b x)"]]}"#,
            vec!["0 (a) -", "1 (b x) -"],
            0,
        ),
        (CONSOLE, vec!["- (pick-up a) -", "- (rest) -"], 2),
        ("; nothing to do", vec![], 0),
    ] {
        assert_eq!(plan(text), Ok((lines.into_iter().map(str::to_owned).collect(), warnings)), "{text}");
    }
}

#[test]
fn a_damaged_action_is_never_skipped_as_a_line_of_a_log() {
    for line in
        ["1: (b", "1 (b)", "0,5: (b)", "-1: (b)", "1: (b) [x]", "1: (b) [-1]", "1: (b ?x)", "1: ()", "(b)", "1: (b) c"]
    {
        assert!(plan(&format!("0: (a)\n{line}")).unwrap_err().starts_with("x:2:"), "{line}");
    }
    assert!(plan("The problem is unsolvable.").unwrap_err().contains("there is no plan here"));
}

#[test]
fn tells_the_three_kinds_of_file_apart() {
    let kinds = [DOMAIN, PROBLEM, PLAN, "0:(1,2),(3,4),", "init(object(node,1),value(at,\n(1,1))).", "", "(define"];
    let expected = [Some(Content::Domain), Some(Content::Problem), Some(Content::Plan), None, None, None, None];
    assert_eq!(kinds.map(|text| Content::of(&source(text))), expected);
    assert_eq!(Content::of(&source(CONSOLE)), Some(Content::Plan));
}

/// Cuts, repeats or replaces a few words or characters of `text`.
fn mutate(text: &str, random: &mut Random) -> String {
    const PIECES: &str = "( ) () - -- ; : [ ] = / * and not ?v ?duration either object é \u{a0} 0 -0 1e308 1e-40 0.1234567 \
        99999999999999999999 (fuel) (at) :effect assign van mill";
    let mut text = text.to_owned();
    for _ in 0..random.random_range(1..4) {
        let words: Vec<_> = tree::tokens(&text).collect();
        let Some(word) = words.choose(random) else { break };
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let far = text.floor_char_boundary(start + random.random_range(0..40));
        let (end, replacement) = match random.random_range(0..8) {
            0 => (far, String::new()),
            1 => (start, text[start..far].to_owned()),
            2..5 => (start + word.len(), (*words.choose(random).unwrap()).to_owned()),
            _ => (start + word.len(), (*PIECES.split(' ').collect::<Vec<_>>().choose(random).unwrap()).to_owned()),
        };
        text.replace_range(start..end, &replacement);
    }
    text
}

fn read_check_and_ground([domain, problem, plan]: &[Source; 3]) -> Result<(), Error> {
    let (domain, problem, plan) = (Domain::read(domain)?, Problem::read(problem)?, Plan::read(plan)?);
    let steps = StepProblem::new(&domain, &problem)?;
    let budget = Budget::new(Duration::MAX).with_threads(1);
    steps.solve(&budget, |_| budget.cancel_flag().cancel())?;
    steps.check(&plan).map(drop)
}

#[test]
fn mutated_files_are_read_or_refused_with_a_place() {
    let mut accepted = 0;
    for seed in 0..3000 {
        let random = &mut Random::seed_from_u64(seed);
        let plan = if seed % 5 == 0 { CONSOLE } else { PLAN };
        let mut sources = [if seed % 7 == 0 { DURATIVE } else { DOMAIN }, PROBLEM, plan].map(source);
        let victim = &mut sources[seed as usize % 3];
        *victim = source(&mutate(victim.text(), random));
        Content::of(victim);
        match read_check_and_ground(&sources) {
            Ok(()) => accepted += 1,
            Err(error) => assert!(error.location().is_some() && !error.report().is_empty(), "seed {seed}: {error}"),
        }
    }
    assert!(accepted > 50, "too few mutants get as far as the planner");
}
