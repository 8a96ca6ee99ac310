//! Reads a plan for a grid, in whichever format it is.

use super::kind::{self, Kind};
use super::movingai::tracker::Solution;
use super::movingai::{path_lists, steps};
use super::{Error, ErrorKind, Source, WarehouseDocument, asprilo, json, yaml};
use crate::warehouse::Plan;

/// How many agents of the scenario in the file `scenario` the plan is for, if its format tells.
pub(super) fn agents(source: &Source, scenario: &str) -> Result<Option<usize>, Error> {
    Ok(match Kind::of(source)? {
        Kind::Steps => steps::agents(source),
        Kind::PathLists => Some(path_lists::agents(source)),
        // The warnings come when the plan is read.
        Kind::Tracker => Some(Solution::choose(source, scenario, None, &mut Vec::new())?.agents),
        Kind::YamlPlan | Kind::YamlInstance if yaml::has_key(source, "schedule") => Some(yaml::agents_in_plan(source)?),
        _ => None,
    }
    .filter(|&agents| agents > 0))
}

pub(super) fn read(source: &Source, document: &WarehouseDocument, warnings: &mut Vec<String>) -> Result<Plan, Error> {
    let WarehouseDocument { instance, rules, name, .. } = document;
    let no_plan = |cause| Error::new(ErrorKind::Invalid, format!("no plan in {}: {cause}", source.name()));
    match Kind::of(source)? {
        Kind::Asprilo => {
            asprilo::read_plan(source, instance, warnings)?.ok_or_else(|| no_plan("it has no `occurs` facts"))
        }
        Kind::Steps => steps::read(source, instance),
        Kind::PathLists => path_lists::read(source, instance, warnings),
        Kind::Tracker => {
            Solution::choose(source, name, Some(instance.robots.len()), warnings)?.plan(instance, rules, warnings)
        }
        Kind::YamlPlan | Kind::YamlInstance if yaml::has_key(source, "schedule") => yaml::read_plan(source, instance),
        Kind::JsonPlan => json::read_plan(source, instance, warnings),
        Kind::Planning => Err(no_plan("it is PDDL, and the instance is a grid")),
        Kind::Unknown => Err(kind::unknown(source)),
        _ => Err(no_plan("it holds an instance")),
    }
}
