//! Step plans, written as PDDL lines or as JSON. [`Plan::read`](super::Plan::read) reads both.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::Atom;
use super::line::{PlanLine, read_line};
use super::tree::Reader;
use crate::formats::{Error, ErrorKind, Source};

const FORMAT: &str = "shelfway-step-plan";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct File<T> {
    format: String,
    version: u32,
    /// The actions of each step, as PDDL writes them.
    steps: T,
}

/// Writes `0.000: (action object ...) [1.000]` lines, with the step as the time.
pub fn write_steps(out: &mut (impl Write + ?Sized), steps: &[Vec<Atom>]) -> io::Result<()> {
    for (step, actions) in steps.iter().enumerate() {
        actions.iter().try_for_each(|action| writeln!(out, "{step}.000: {action} [1.000]"))?;
    }
    Ok(())
}

/// Writes `shelfway-step-plan` JSON.
pub fn write_steps_json(out: &mut (impl Write + ?Sized), steps: &[Vec<Atom>]) -> io::Result<()> {
    let steps: Vec<Vec<_>> = steps.iter().map(|step| step.iter().map(Atom::to_string).collect()).collect();
    serde_json::to_writer_pretty(&mut *out, &File { format: FORMAT.to_owned(), version: VERSION, steps })?;
    writeln!(out)
}

/// Whether `source` is JSON that names our format.
pub(super) fn is_json(source: &Source) -> bool {
    source.text().trim_start().starts_with('{') && source.text().contains(FORMAT)
}

pub(super) fn read_json(source: &Source) -> Result<Vec<PlanLine<'_>>, Error> {
    let malformed = |fault| Error::new(ErrorKind::Syntax, format!("{}: {fault}", source.name()));
    let File { format, version, steps: serde::de::IgnoredAny } =
        serde_json::from_str(source.text()).map_err(malformed)?;
    if (format.as_str(), version) != (FORMAT, VERSION) {
        let message = format!("expected `{FORMAT}` version {VERSION}, found `{format}` version {version}");
        return Err(source.error(0, ErrorKind::Unsupported, message));
    }
    let file: File<Vec<Vec<&str>>> = serde_json::from_str(source.text()).map_err(malformed)?;
    let mut lines = Vec::new();
    for (step, actions) in file.steps.into_iter().enumerate() {
        let first = lines.len();
        actions.into_iter().try_for_each(|action| read_line(Reader(source), action.trim(), &mut lines))?;
        lines[first..].iter_mut().for_each(|line| line.time = Some(step as f64));
    }
    Ok(lines)
}
