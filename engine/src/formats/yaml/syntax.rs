//! YAML itself: parsing within limits, and names that stay names.

use serde::de::DeserializeOwned;
use serde_saphyr::{Location, Spanned};

use crate::formats::source::{Place, is_blank};
use crate::formats::{Error, ErrorKind, Source};
use crate::limits;
use crate::warehouse::{Instance, Name};

/// The parser's events that aliases may stand for: for each byte of the file, and in all. PyYAML writes an alias for
/// each list that it meets again, such as the goals that all agents share.
const ALIASED_EVENTS_PER_BYTE: usize = 100;
const ALIASED_EVENTS: usize = 10_000_000;

/// Whether the document seems to have `key` at its top, without parsing it.
pub(in crate::formats) fn has_key(source: &Source, key: &str) -> bool {
    let opens_with_key = |text: &str| {
        let rest = text.trim_start_matches(['"', '\'']).strip_prefix(key);
        rest.is_some_and(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
    };
    let mut lines = source.text().lines().filter(|line| !is_blank(line) && line.trim_end() != "---").peekable();
    let first = lines.peek().copied().unwrap_or_default();
    let indent = &first[..first.len() - first.trim_start().len()];
    match first.trim_start().starts_with('{') {
        true => lines.flat_map(|line| line.split(['{', ','])).any(|entry| opens_with_key(entry.trim_start())),
        false => lines.filter_map(|line| line.strip_prefix(indent)).any(opens_with_key),
    }
}

pub(super) fn parse<T: DeserializeOwned>(source: &Source) -> Result<T, Error> {
    let aliased_events = source.text().len().saturating_mul(ALIASED_EVENTS_PER_BYTE).min(ALIASED_EVENTS);
    // What is spelled out takes memory in proportion to the file, so only nesting and aliases need limits.
    let options = serde_saphyr::options! {
        with_snippet: false,
        budget: serde_saphyr::budget! {
            max_depth: limits::NESTING,
            max_events: usize::MAX,
            max_nodes: usize::MAX,
            max_total_scalar_bytes: limits::FILE_BYTES as usize,
            max_anchors: limits::OBJECTS,
            max_aliases: limits::OBJECTS,
            max_recorded_anchor_events: aliased_events,
            enforce_alias_anchor_ratio: false,
        },
        alias_limits: serde_saphyr::alias_limits! { max_total_replayed_events: aliased_events },
    };
    serde_saphyr::from_str_with_options(source.text(), options).map_err(|fault| {
        let message = fault.render_with_formatter(&serde_saphyr::UserMessageFormatter);
        let cause = message.split_once(" at line ").map_or(&*message, |(cause, _)| cause);
        locate(source, fault.location().unwrap_or(Location::UNKNOWN)).error(ErrorKind::Syntax, cause)
    })
}

pub(super) fn place_of<'s, T>(source: &'s Source, value: &Spanned<T>) -> Place<'s> {
    locate(source, value.referenced)
}

fn locate(source: &Source, location: Location) -> Place<'_> {
    // The scanner's own errors have only a line and a column.
    let by_line = || {
        let line = source.text().lines().nth(location.line().checked_sub(1)? as usize)?;
        let column = line.char_indices().nth(location.column().saturating_sub(1) as usize);
        Some(source.offset_of(line) + column.map_or(line.len(), |(offset, _)| offset))
    };
    source.at(location.span().byte_offset().map(|offset| offset as usize).or_else(by_line).unwrap_or(0))
}

/// What these tools call the agent at `position`, whatever its name.
pub(super) fn default_name(position: usize) -> String {
    format!("agent{position}")
}

/// The robots' names as scalars.
pub(super) fn quoted_names(instance: &Instance) -> Vec<String> {
    if instance.robots.iter().any(|robot| matches!(robot.name, Name::Number(_))) {
        return (0..instance.robots.len()).map(default_name).collect();
    }
    instance.robots.iter().map(|robot| quoted(&robot.name.to_string())).collect()
}

/// In double quotes, text is never taken for a number, a tag or an alias.
fn quoted(text: &str) -> String {
    let escape = |it: char| match it {
        '"' | '\\' => format!("\\{it}"),
        _ if it.is_ascii_graphic() || it == ' ' || it.is_alphanumeric() => it.to_string(),
        _ => format!("\\U{:08x}", u32::from(it)),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
