//! The comment that states an instance's rules. Facts cannot, and clingo and asprilo pass over a comment.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::formats::{Error, ErrorKind, Source};
use crate::warehouse::{Assignment, Domain, Rules};

const MARKER: &str = "% shelfway-rules:";
const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Comment {
    version: u32,
    domain: Domain,
    #[serde(default)]
    assignment: Assignment,
    #[serde(default)]
    park: bool,
    #[serde(default)]
    implicit_deliveries: bool,
}

pub(super) fn write(out: &mut (impl Write + ?Sized), rules: &Rules) -> io::Result<()> {
    let Rules { domain, assignment, park, implicit_deliveries } = *rules;
    let comment = Comment { version: VERSION, domain, assignment, park, implicit_deliveries };
    writeln!(out, "{MARKER} {}", serde_json::to_string(&comment)?)
}

/// The rules that `sources` state, if any does. They must agree.
pub(super) fn read<'s>(sources: impl Iterator<Item = &'s Source>) -> Result<Option<Rules>, Error> {
    let mut first = None;
    for source in sources.filter(|source| source.text().contains(MARKER)) {
        for json in source.text().lines().filter_map(|line| line.trim_start().strip_prefix(MARKER)) {
            let rules = parse(source, json)?;
            let (stated, file) = *first.get_or_insert((rules, source.name()));
            if stated != rules {
                let message = format!("these rules differ from those stated earlier in {file}: remove one comment");
                return Err(source.at(source.offset_of(json)).invalid(message));
            }
        }
    }
    Ok(first.map(|(rules, _)| rules))
}

fn parse(source: &Source, json: &str) -> Result<Rules, Error> {
    let place = source.at(source.offset_of(json));
    let malformed = |cause| place.error(ErrorKind::Syntax, format!("cannot read the rules in this comment: {cause}"));
    let Header { version } = serde_json::from_str(json).map_err(malformed)?;
    if !(1..=VERSION).contains(&version) {
        let message =
            format!("these rules have version {version}, and this release of Shelfway reads version {VERSION}");
        return Err(place.error(ErrorKind::Unsupported, message));
    }
    let Comment { domain, assignment, park, implicit_deliveries, .. } =
        serde_json::from_str(json).map_err(malformed)?;
    Ok(Rules { domain, assignment, park, implicit_deliveries })
}
