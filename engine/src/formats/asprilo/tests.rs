//! The reader against the real clingo. `tests/against-clingo` installs it, and runs these.

use std::collections::BTreeSet;
use std::process::Command;

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::facts::Program;
use super::statement::Vocabulary;
use crate::formats::{Error, Source};

type Random = rand::rngs::SmallRng;

/// Grounds each program of a JSON list, and prints a list of their `init` facts, with null for an error.
const GROUND: &str = "
import clingo, json, sys
def facts(program):
    control = clingo.Control(logger=lambda *_: None)
    try:
        control.add('base', [], program)
        control.ground([('base', [])])
    except RuntimeError:
        return None
    return [str(atom.symbol) for atom in control.symbolic_atoms.by_signature('init', 1)]
print(json.dumps([facts(program) for program in json.load(open(sys.argv[1]))]))
";

/// What the refusal of a program that clingo takes must name.
const CONSTRUCTS: [&str; 5] =
    ["has no value", "beyond clingo's 32-bit", "is not a number", "a rule defines `init`", "ends of this"];

fn python(arguments: &[&str], input: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let python = std::env::var_os("CLINGO_PYTHON").expect("tests/against-clingo sets this");
    String::from_utf8(Command::new(python).args(arguments).arg(file.path()).output().unwrap().stdout).unwrap()
}

fn facts(text: &str) -> Result<BTreeSet<String>, Error> {
    let (source, mut facts) = (Source::new("generated", text), BTreeSet::new());
    Program::gather([&source], &mut Vec::new())?.for_each_fact(Vocabulary::ASPRILO, |fact, _| {
        facts.extend(fact.function().is_some_and(|(name, _)| Vocabulary::ASPRILO.has(name)).then(|| fact.to_string()));
        Ok(())
    })?;
    Ok(facts)
}

/// Fills each `N` of one of `forms` with a number's expression, and each `T` with any term.
fn expand(forms: &[&str], depth: usize, random: &mut Random) -> String {
    const NUMBERS: &[&str] = &["0", "1", "2", "3", "7", "-1", "-2", "m", "n", "0x1F", "0o17", "0b11"];
    const ARITHMETIC: &[&str] = &[
        "N+N", "N-N", "N*N", "N/N", "N\\N", "N**N", "N&N", "N?N", "N^N", "-N", "~N", "|N|", "|N;N|", "(N)", "(N..N)",
        "(N;N)", "N",
    ];
    const TERMS: &[&str] =
        &["N", "N..N", "a", "__b'", "\"%*\\\"\"", "f(T)", "f(T;T,T)", "(T,T)", "(T,)", "()", "g()", "-a", "(T;T)"];
    let form = forms.choose(random).unwrap();
    let fill = |mark: char| match mark {
        'N' | 'T' if depth == 0 => expand(NUMBERS, 0, random),
        'N' => expand(ARITHMETIC, random.random_range(0..depth), random),
        'T' => expand(TERMS, depth - 1, random),
        _ => mark.to_string(),
    };
    form.chars().map(fill).collect()
}

fn program(random: &mut Random) -> String {
    const CONSTANTS: &[&str] = &[
        "#const m=2. #const n=m+1.",
        "#const n=3. [default] #const m=-1. #const n=4. [override]",
        "#const m=|0-5|. [override] #const m=1. #const n=2**m\\5.",
    ];
    const STATEMENTS: &[&str] = &[
        "init(T).",
        "init(N).",
        "init(N;T).",
        "init(f(N,T)).",
        "other(T).",
        "% init(T).\n",
        "%* init(T). *%",
        "%* %* *% init(T). *%",
        "%* % *% init(T).\n init(N). *%",
        "#program step(t). init(t).",
        "#program base(k).",
        "#program base.",
        "#show init/1.",
        "other :- init(N), not init(T).",
        "#program check(t). init(t) :- other. #program base.",
    ];
    let mut statements = (0..4).map(|_| expand(STATEMENTS, 3, random)).collect_vec();
    statements.insert(random.random_range(0..5), expand(CONSTANTS, 0, random));
    statements.join(" ")
}

#[test]
#[ignore = "needs clingo: run tests/against-clingo"]
fn generated_programs_give_the_facts_that_clingo_does_or_a_refusal_by_name() {
    let mut random = Random::seed_from_u64(1);
    // An interval with a power for an end would keep clingo busy for long.
    let is_cheap = |program: &String| !(program.contains("**") && program.contains(".."));
    let programs = (0..5000).map(|_| program(&mut random)).filter(is_cheap).collect_vec();
    let grounded = python(&["-c", GROUND], &serde_json::to_string(&programs).unwrap());
    let grounded: Vec<Option<BTreeSet<String>>> = serde_json::from_str(&grounded).unwrap();
    let (mut same, mut faulty, mut wrong) = (0, 0, Vec::new());
    for (program, expected) in programs.iter().zip_eq(grounded) {
        match (facts(program), expected) {
            (Ok(found), Some(expected)) if found == expected => same += 1,
            // A string that holds `%*` opens a comment within a comment, which then never ends.
            (Err(_), None) => faulty += 1,
            (Err(error), _) if CONSTRUCTS.iter().any(|it| error.message().contains(it)) => {}
            (found, expected) => wrong.push(format!("{program}\n  we: {found:?}\n  clingo: {expected:?}")),
        }
    }
    wrong.sort_by_key(String::len);
    assert!(wrong.is_empty(), "{} programs differ:\n{}", wrong.len(), wrong.iter().take(20).format("\n"));
    let refused = programs.len() - same - faulty;
    println!("{same} programs gave the same facts, both refused {faulty}, and we refused {refused} by name");
    assert!(same > programs.len() / 2);
}

#[test]
#[ignore = "needs clingo: run tests/against-clingo"]
fn every_form_of_output_gives_one_whole_answer_or_says_that_there_is_none() {
    let choice = "1 { pick(1..3) } 1. occurs(object(robot,1),action(move,(1,0)),T..T+1) :- pick(T). #show occurs/3.";
    let answer =
        |first: u32| facts(&format!("occurs(object(robot,1),action(move,(1,0)),{first}..{first}+1).")).unwrap();
    let forms =
        ["", "-n0", "-V0", "-V0 -n0", "-V0 -n0 --out-atomf=%s.", "--outf=1", "--outf=2", "--outf=2 -n0", "--stats"];
    for form in forms {
        let run = |more: &str| {
            let arguments = ["-m", "clingo"].into_iter().chain(form.split_whitespace()).collect_vec();
            facts(&python(&arguments, &format!("{choice} {more}")))
        };
        assert!((1..=3).map(answer).contains(&run("").unwrap()), "{form}");
        assert_eq!(run("#maximize { T : pick(T) }."), Ok(answer(3)), "{form}");
        assert!(run(":- pick(T).").unwrap_err().message().contains("has no answer"), "{form}");
    }
}
