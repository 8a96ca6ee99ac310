//! Plan files, as planners write them.

use super::line::{PlanLine, begins_like_action, read_line};
use super::steps;
use super::tree::Reader;
use crate::formats::{Error, ErrorKind, Source};

/// What planners print before each plan, in lower case.
const HEADINGS: [&str; 4] = ["plan computed", "plan found", "solution found", "found legal plan"];

/// The actions of a plan file, in its order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan<'s> {
    /// The file.
    pub source: &'s Source,
    /// The actions. Either all have a time or none has.
    pub lines: Vec<PlanLine<'s>>,
    /// What was passed over, for the user to see: lines of a log, and plans before the last.
    pub warnings: Vec<String>,
}

impl<'s> Plan<'s> {
    /// Reads a plan, or the last plan in a planner's log. A line that begins like an action must be one.
    pub fn read(source: &'s Source) -> Result<Self, Error> {
        if steps::is_json(source) {
            return Ok(Self { source, lines: steps::read_json(source)?, warnings: Vec::new() });
        }
        let reader = Reader(source);
        let mut lines = Vec::new();
        let (mut skipped, mut plans, mut after_heading) = (Vec::new(), 0, true);
        for line in source.text().lines().map(str::trim) {
            if begins_like_action(line) {
                if std::mem::take(&mut after_heading) {
                    lines.clear();
                    plans += 1;
                }
                read_line(reader, line, &mut lines)?;
            } else if !line.is_empty() {
                let lower = line.to_ascii_lowercase();
                after_heading |= HEADINGS.iter().any(|heading| lower.contains(heading));
                skipped.extend((!line.starts_with(';')).then_some(line));
            }
        }
        if let Some(odd) = lines.iter().find(|line| line.time.is_some() != lines[0].time.is_some()) {
            return Err(reader.invalid(odd.action.name, "either every action has a time or none has"));
        }
        let mut warnings = Vec::new();
        if let Some(first) = skipped.first() {
            if lines.is_empty() {
                return Err(reader.error(
                    first,
                    ErrorKind::Syntax,
                    "there is no plan here: no line is an `(ACTION ...)`",
                ));
            }
            let place = source.locate(source.offset_of(first));
            warnings.push(format!("{place}: skipped this line, which is no action ({} in all)", skipped.len()));
        }
        if plans > 1 {
            warnings.push(format!("{} holds {plans} plans; the last was read", source.name()));
        }
        Ok(Self { source, lines, warnings })
    }
}
