//! An entry of the recent files: all that it takes to open them again as they were.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use shelfway_engine::warehouse::{Assignment, Domain};

use crate::open::{Input, Origin};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recent {
    files: Vec<PathBuf>,
    plan: Option<PathBuf>,
    /// The plans after the first.
    #[serde(default)]
    compared: Vec<PathBuf>,
    #[serde(default)]
    flags: Flags,
}

/// The options of the command line that decide how files are read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
struct Flags {
    domain: Option<Domain>,
    assignment: Option<Assignment>,
    agents: Option<usize>,
    park: bool,
    implicit_deliveries: bool,
}

impl Recent {
    /// The entry for `origin`, if its files can be found again from any folder, and stored as text.
    pub fn of(Origin { input, plans, options }: &Origin) -> Option<Self> {
        let Input::Files(files) = input else { return None };
        let lasting =
            |path: &PathBuf| path.canonicalize().ok().filter(|path| path.is_file() && path.to_str().is_some());
        let mut plans = plans.iter().filter_map(lasting);
        Some(Self {
            files: files.iter().map(lasting).collect::<Option<_>>()?,
            plan: plans.next(),
            compared: plans.collect(),
            flags: Flags {
                domain: options.domain,
                assignment: options.assignment,
                agents: options.agents,
                park: options.park,
                implicit_deliveries: options.implicit_deliveries,
            },
        })
    }

    pub fn origin(&self) -> Origin {
        let mut origin = Origin::from(Input::Files(self.files.clone()));
        origin.plans = self.plan.iter().chain(&self.compared).cloned().collect();
        let options = &mut origin.options;
        Flags {
            domain: options.domain,
            assignment: options.assignment,
            agents: options.agents,
            park: options.park,
            implicit_deliveries: options.implicit_deliveries,
        } = self.flags.clone();
        origin
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.plan).chain(&self.compared)
    }

    /// The names of the files, and the flags as they are typed.
    pub fn label(&self) -> String {
        let names: Vec<_> = self.paths().map(|path| path.file_name().unwrap_or_default().to_string_lossy()).collect();
        let Flags { domain, assignment, agents, park, implicit_deliveries } = self.flags;
        let words = [
            Some(names.join(" + ")),
            domain.map(|domain| format!("--domain {domain}").to_lowercase()),
            assignment.map(|assignment| format!("--assignment {assignment}")),
            agents.map(|agents| format!("--agents {agents}")),
            park.then(|| "--park".into()),
            implicit_deliveries.then(|| "--implicit-deliveries".into()),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
