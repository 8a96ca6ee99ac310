//! Prints what a check found.

use serde_json::Value;

use crate::{Exit, output};

const VERSION: u32 = 1;

/// What is said of a plan of any family.
pub struct Verdict {
    /// One line per violation.
    pub violations: Vec<String>,
    /// As in "makespan 7, sum of costs 12".
    pub costs: String,
    /// An object with the same in full, to which `version` and `valid` are added.
    pub json: Value,
}

impl Verdict {
    pub fn print(mut self, as_json: bool) -> anyhow::Result<Exit> {
        let is_valid = self.violations.is_empty();
        if as_json {
            self.json["version"] = VERSION.into();
            self.json["valid"] = is_valid.into();
            output::write_json(None, &self.json)?;
        } else {
            output::write_to(None, |out| {
                self.violations.iter().try_for_each(|violation| writeln!(out, "{violation}"))?;
                match self.violations.len() {
                    0 => writeln!(out, "valid: {}", self.costs),
                    1 => writeln!(out, "invalid: 1 violation"),
                    count => writeln!(out, "invalid: {count} violations"),
                }
            })?;
        }
        Ok(if is_valid { Exit::Success } else { Exit::InvalidPlan })
    }
}
