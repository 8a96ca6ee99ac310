//! Which format a text is in.

use super::source::is_blank;
use super::{Error, ErrorKind, Source, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Asprilo,
    Map,
    Scenario,
    /// `t:(x,y),` lines.
    Paths,
    /// PDDL, or our JSON for it.
    Planning,
    JsonInstance,
    JsonPlan,
}

impl Kind {
    /// Goes by the first line that says something, and by the file's extension where that line is no help.
    pub fn of(source: &Source) -> Result<Self, Error> {
        let text = source.text().trim_start();
        if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])) {
            return Self::of_json(source);
        }
        let extension = source.name().rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
        if text.starts_with("%*") {
            return Ok(Self::Asprilo);
        }
        let line = text.lines().find(|line| !is_blank(line)).unwrap_or_default().trim();
        let first_word = line.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        let opens_positions = |rest: &str| {
            rest.trim_start()
                .strip_prefix('(')
                .is_some_and(|x| x.trim_start().starts_with(|c: char| c.is_ascii_digit()))
        };
        Ok(match (first_word.as_str(), extension.as_deref()) {
            ("type" | "height" | "width", _) => Self::Map,
            ("version", _) => Self::Scenario,
            _ if line.starts_with("agents=") || line.strip_prefix("0:").is_some_and(opens_positions) => Self::Paths,
            (_, Some("lp" | "asp")) => Self::Asprilo,
            _ if line.starts_with([';', '(']) => Self::Planning,
            (_, Some("map")) => Self::Map,
            (_, Some("scen")) => Self::Scenario,
            (_, Some("pddl")) => Self::Planning,
            _ => Self::Asprilo,
        })
    }

    fn of_json(source: &Source) -> Result<Self, Error> {
        match json::format_of(source)?.as_deref() {
            Some(json::INSTANCE) => Ok(Self::JsonInstance),
            Some(json::PLAN) => Ok(Self::JsonPlan),
            Some(format) if format.starts_with("shelfway-depots") => Ok(Self::Planning),
            _ => Err(source.error(
                0,
                ErrorKind::Unsupported,
                "this JSON is not a Shelfway instance or plan: see its `format`",
            )),
        }
    }
}
