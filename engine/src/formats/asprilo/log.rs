//! Finds the facts in clingo's output.

use std::ops::Range;

use itertools::Itertools;

use super::lexer::{Lexer, Token, skip_trivia};
use super::statement::Vocabulary;
use crate::formats::{Error, ErrorKind, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    /// The first line of a run.
    Banner,
    /// The line above an answer.
    Heading,
    /// The line below an answer, where the run may have printed no heading.
    Closing,
    /// The verdict that there are answers.
    Success,
    /// Any other verdict.
    Failure,
    /// An `init` or `occurs` fact.
    Fact,
    /// Other atoms, or clingo's chatter.
    Lower,
    Other,
}

fn classify(line: &str) -> Line {
    if line.starts_with("Answer:") || line == "ANSWER" {
        Line::Heading
    } else if line.starts_with("Optimization") && line.contains(':') {
        Line::Closing
    } else if matches!(line, "SATISFIABLE" | "OPTIMUM FOUND") {
        Line::Success
    } else if matches!(line, "UNSATISFIABLE" | "INCONSISTENT" | "UNKNOWN") {
        Line::Failure
    } else if line.split_once('(').is_some_and(|(predicate, _)| Vocabulary::ASPRILO.has(predicate)) {
        Line::Fact
    } else if line == "Solving..." || names_version(line) {
        Line::Banner
    } else if line.starts_with(|first: char| first.is_ascii_lowercase() || first == '_') {
        Line::Lower
    } else {
        Line::Other
    }
}

/// As in `clingo version 5.8.0`.
fn names_version(line: &str) -> bool {
    line.split_once(" version ").is_some_and(|(program, version)| {
        program.chars().all(|it| it.is_alphanumeric() || "-_[]".contains(it))
            && version.starts_with(|it: char| it.is_ascii_digit())
    })
}

/// The lines of `text` outside comments, with where each begins.
fn lines(text: &str) -> impl Iterator<Item = (usize, Line)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = skip_trivia(text, end).ok().filter(|&start| start < text.len())?;
        let line = text[start..].lines().next()?;
        let line = line.split_once('%').map_or(line, |(code, _)| code);
        end = start + line.len();
        Some((start, classify(line.trim_end())))
    })
}

/// Whether `source` is in clingo's language or from its console, going by its first words and by telltale ones.
pub(in crate::formats) fn is_program_or_log(source: &Source) -> bool {
    let text = source.text();
    let opening = Lexer::new(source, 0..text.len()).and_then(|mut lexer| {
        let first = lexer.token;
        lexer.advance().map(|()| (first, lexer.token))
    });
    let opens_statement = match opening {
        Ok((Token::Identifier(_), second)) => matches!(second, Token::Mark('(' | '.') | Token::If),
        Ok((Token::Directive("#include"), second)) => matches!(second, Token::String(_)) || text.contains("<incmode>"),
        Ok((Token::Directive(name), _)) => matches!(name, "#program" | "#const" | "#show" | "#script" | "#external"),
        Ok((Token::Mark('{'), Token::Identifier(_)) | (Token::If | Token::End, _)) => true,
        Ok(_) => false,
        Err(_) => text.trim_start().starts_with('%'),
    };
    let telltales = ["(object(", "occurs(", "vertex(", " :- ", "clingo version", "clasp version"];
    opens_statement
        || telltales.iter().any(|telltale| text.contains(telltale))
        || lines(text).next().is_some_and(|(_, line)| matches!(line, Line::Heading | Line::Success | Line::Failure))
}

/// The ranges of `source` to read: all of it or, of a log, the last answer and any facts pasted around the log.
pub(super) fn readable_ranges(source: &Source, warnings: &mut Vec<String>) -> Result<Vec<Range<usize>>, Error> {
    let text = source.text();
    let is_log =
        |line: Line| matches!(line, Line::Banner | Line::Heading | Line::Closing | Line::Success | Line::Failure);
    let Some((log_start, first)) = lines(text).find(|&(_, line)| is_log(line)) else {
        return Ok(std::iter::once(0..text.len()).collect());
    };
    // With `-V0` there is no banner and no heading: the text opens with an answer.
    let is_quiet = matches!(first, Line::Closing | Line::Success);
    let (preface, mut answer) =
        if is_quiet { quiet_opening(source, log_start, first, warnings) } else { (0..log_start, None) };
    let (mut open, mut appendix, mut previous) = (None, None, first);
    for (start, line) in lines(text).skip_while(|&(start, _)| start < log_start) {
        if matches!(line, Line::Fact | Line::Lower) {
            if previous == Line::Heading || is_quiet && previous == Line::Closing {
                open = Some(start);
            } else if open.is_none() && line == Line::Fact {
                appendix.get_or_insert(start);
            }
        } else if let Some(from) =
            open.take().or((previous == Line::Heading).then_some(start).filter(|&at| at > log_start))
        {
            answer = Some(from..start);
        }
        appendix = appendix.filter(|_| !is_log(line));
        previous = line;
    }
    let answer = open.map(|from| from..text.len()).or(answer).ok_or_else(|| no_answer(source, log_start))?;
    Ok([preface, answer].into_iter().chain(appendix.map(|from| from..text.len())).collect())
}

pub(super) fn no_answer(source: &Source, offset: usize) -> Error {
    source.error(offset, ErrorKind::Invalid, "this clingo log has no answer: the run found no model, or was cut short")
}

/// Splits the text above the `first` line of a `-V0` log, at `end`, into pasted facts and the last answer there.
fn quiet_opening(
    source: &Source,
    end: usize,
    first: Line,
    warnings: &mut Vec<String>,
) -> (Range<usize>, Option<Range<usize>>) {
    let text = &source.text()[..end];
    let rows = lines(text).map(|(start, _)| text[start..].lines().next().unwrap_or_default().trim_end()).collect_vec();
    // Facts as people write them have dots, and come before the plan.
    let above_plan = rows.iter().take_while(|row| !row.contains("occurs(")).count();
    let pasted = rows[..above_plan].iter().rposition(|row| row.contains('.')).map_or(0, |last| last + 1);
    let answers = &rows[pasted..];
    let (Some(top), Some(last)) = (answers.first(), answers.last()) else {
        return (0..0, (end > 0).then_some(0..end));
    };
    let is_one_per_line = first == Line::Success && are_separate_answers(answers);
    if is_one_per_line {
        warnings.push(format!("{} holds {} answers, one per line; the last was read", source.name(), answers.len()));
    } else if first == Line::Success && answers.len() > 1 && last.starts_with("occurs(") && !last.ends_with('.') {
        let name = source.name();
        warnings
            .push(format!("{name} was read as one answer with an atom per line; if it holds several, keep only one"));
    }
    (0..source.offset_of(top), Some(source.offset_of(if is_one_per_line { last } else { top })..end))
}

/// Whether each row is an answer. With `--out-ifs='\n'`, a row is one atom of an answer.
fn are_separate_answers(rows: &[&str]) -> bool {
    let has_several_atoms = |row: &&str| row.contains(") ") || row.contains("). ");
    // One action at several times, or several actions of a robot at one time, are alternatives more than a plan.
    let are_alternatives = || {
        let actions = rows.iter().map(|row| row.strip_prefix("occurs(")?.strip_suffix(')')?.rsplit_once(','));
        actions.collect::<Option<Vec<_>>>().is_some_and(|actions| {
            let mut robots_and_steps = actions.iter().map(|(action, step)| (action.split(')').next(), step));
            // The same action in steps 1, 2, 3 and so on is a robot that drives straight.
            let is_run = (1..).zip(&actions).all(|(nth, (_, step))| step.parse() == Ok(nth));
            actions.iter().map(|(action, _)| action).all_equal() && !is_run || robots_and_steps.all_equal()
        })
    };
    rows.len() > 1 && (rows.iter().any(has_several_atoms) || are_alternatives())
}
