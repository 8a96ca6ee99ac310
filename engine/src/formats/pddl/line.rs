//! One line of a plan, as planners write it.

use super::tree::{Reader, is_name, number, tokens};
use super::{Atom, Name};
use crate::formats::{Error, ErrorKind};

/// One action of a plan: `TIME: (NAME OBJECT ...) [DURATION]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanLine<'s> {
    /// Its start or step, which is not negative.
    pub time: Option<f64>,
    /// The action's name and objects.
    pub action: Atom<'s>,
    /// Its duration, which is not negative.
    pub duration: Option<f64>,
    /// Whether it is from LPG's console, which rounds durations to two decimals and starts to four.
    pub(in crate::formats) is_rounded: bool,
}

/// Whether `line` is a well-formed line of a plan.
pub(super) fn is_action(line: &str) -> bool {
    let (time, rest) = split_time(line.trim());
    let starts_with_letter = |action: &Atom| action.name.as_str().starts_with(char::is_alphabetic);
    let is_marked = time.is_some() || rest.starts_with('(');
    is_marked && split_action(rest).is_ok_and(|(action, _)| starts_with_letter(&action)) || without_cost(rest).is_some()
}

pub(super) fn begins_like_action(line: &str) -> bool {
    let (time, rest) = split_time(line);
    // `3 (lift ...)` and `0,5: (lift ...)` are damaged actions, and must not pass for lines of a log.
    let after_digits = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace() || ".,:-".contains(c));
    time.is_some() || after_digits.starts_with('(') || without_cost(line).is_some()
}

/// The action of Fast Downward's `lift a b (1)`.
fn without_cost(line: &str) -> Option<&str> {
    let (action, cost) = line.strip_suffix(')')?.rsplit_once(" (")?;
    let is_action = action.starts_with(|c: char| c.is_lowercase()) && action.split_whitespace().all(is_name);
    (is_action && cost.parse::<u64>().is_ok()).then_some(action)
}

/// Splits off `12.5:`, or FF's `step 0:`.
fn split_time(line: &str) -> (Option<f64>, &str) {
    let unlabelled = line.strip_prefix("step ").unwrap_or(line);
    let Some((stamp, rest)) = unlabelled.split_once(':') else { return (None, line) };
    match number(stamp.trim()) {
        // A digit after the colon makes it a time of day.
        Some(time) if !rest.starts_with(|c: char| c.is_ascii_digit()) => (Some(time), rest.trim_start()),
        _ => (None, line),
    }
}

/// Splits off `(lift a b)`, or FF's `LIFT A B`. An error is a place and what should be there.
fn split_action(text: &str) -> Result<(Atom<'_>, &str), (&str, &'static str)> {
    let (words, rest) = match text.strip_prefix('(') {
        Some(inner) => inner.split_once(')').ok_or((text, "a `)` for this `(`"))?,
        None => text.split_at(text.find(['[', ';']).unwrap_or(text.len())),
    };
    let names = words.split_whitespace().map(|word| if is_name(word) { Ok(Name::new(word)) } else { Err(word) });
    let mut arguments: Vec<_> = names.collect::<Result<_, _>>().map_err(|word| (word, "a name"))?;
    if arguments.is_empty() {
        return Err((text, "an action"));
    }
    Ok((Atom { name: arguments.remove(0), arguments }, rest.trim_start()))
}

/// Splits off `[1.5]`, or LPG's `[D:1.5; C:1.0]`.
fn split_duration(text: &str) -> Result<(Option<f64>, &str), (&str, &'static str)> {
    let Some(inner) = text.strip_prefix('[') else { return Ok((None, text)) };
    let (inner, rest) = inner.split_once(']').ok_or((text, "a `]` for this `[`"))?;
    let duration = tokens(inner.strip_prefix("D:").unwrap_or(inner)).collect::<Vec<_>>();
    match duration[..] {
        [word] if number(word).is_some_and(|duration| duration >= 0.0) => Ok((number(word), rest)),
        _ => Err((inner, "a duration")),
    }
}

pub(super) fn read_line<'s>(reader: Reader, mut text: &'s str, lines: &mut Vec<PlanLine<'s>>) -> Result<(), Error> {
    let expected = |(place, what)| reader.error(place, ErrorKind::Syntax, format!("expected {what}"));
    if let Some(action) = without_cost(text) {
        let (action, _) = split_action(action).map_err(expected)?;
        lines.push(PlanLine { time: None, action, duration: None, is_rounded: false });
        return Ok(());
    }
    while !text.is_empty() && !text.starts_with(';') {
        let (time, rest) = if text.starts_with('(') { (None, text) } else { split_time(text) };
        if time.map_or(!rest.starts_with('('), |time| time < 0.0) {
            return Err(expected((text, "`(ACTION ...)`, or a time from 0 on and a colon before it")));
        }
        let (action, rest) = split_action(rest).map_err(expected)?;
        let is_rounded = rest.starts_with("[D:");
        let (duration, rest) = split_duration(rest).map_err(expected)?;
        lines.push(PlanLine { time, action, duration, is_rounded });
        // LPG ends its lines with a stray `)`.
        text = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ')' | ',' | '.'));
    }
    Ok(())
}
