//! YAML itself: parsing within limits, and names that stay names.

use serde::de::DeserializeOwned;
use serde_saphyr::{Location, Spanned};

use crate::formats::source::{Place, is_blank};
use crate::formats::{Error, ErrorKind, Source};
use crate::limits;
use crate::warehouse::{Instance, Name};

/// The parser's events that aliases may stand for. PyYAML writes an alias for each list that it meets twice.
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
            max_recorded_anchor_events: ALIASED_EVENTS,
            enforce_alias_anchor_ratio: false,
        },
        alias_limits: serde_saphyr::alias_limits! { max_total_replayed_events: ALIASED_EVENTS },
    };
    serde_saphyr::from_str_with_options(source.text(), options).map_err(|fault| {
        let message = fault.render_with_formatter(&serde_saphyr::UserMessageFormatter);
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        locate(source, fault.location().unwrap_or(Location::UNKNOWN)).error(ErrorKind::Syntax, cause)
    })
}

pub(super) fn place_of<'s, T>(source: &'s Source, value: &Spanned<T>) -> Place<'s> {
    locate(source, value.referenced)
}

fn locate(source: &Source, location: Location) -> Place<'_> {
    source.at(location.span().byte_offset().unwrap_or(0) as usize)
}

/// What these tools call the agent at `position`, whatever its name.
pub(super) fn default_name(position: usize) -> String {
    format!("agent{position}")
}

/// The robots' names as scalars. A JSON string is one, and is never taken for a number or a tag.
pub(super) fn quoted_names(instance: &Instance) -> Vec<String> {
    let are_text = instance.robots.iter().all(|robot| matches!(robot.name, Name::Text(_)));
    let name = |(position, name): (usize, &Name)| match are_text {
        true => serde_json::Value::from(name.to_string()).to_string(),
        false => default_name(position),
    };
    instance.robots.iter().map(|robot| &robot.name).enumerate().map(name).collect()
}
