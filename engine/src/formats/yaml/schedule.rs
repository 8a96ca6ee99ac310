//! Plans: a `schedule` with a list of `{x, y, t}` for each agent.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_saphyr::Spanned;

use super::syntax::{default_name, parse, place_of, quoted_names};
use crate::formats::positions::{Moves, paths};
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::Offset;
use crate::limits;
use crate::warehouse::{Instance, Plan, RobotId, Step};

#[derive(Deserialize)]
struct File<T> {
    schedule: BTreeMap<String, T>,
}

#[derive(Deserialize)]
struct State {
    x: i32,
    y: i32,
    t: Step,
}

pub(in crate::formats) fn agents_in_plan(source: &Source) -> Result<usize, Error> {
    Ok(parse::<File<serde::de::IgnoredAny>>(source)?.schedule.len())
}

/// An agent that the schedule leaves out stays where it is, and one waits through steps that are left out.
pub(in crate::formats) fn read_plan(source: &Source, instance: &Instance) -> Result<Plan, Error> {
    let schedule = parse::<File<Spanned<Vec<Spanned<State>>>>>(source)?.schedule;
    let mut robots: FxHashMap<_, _> =
        RobotId::enumerate(&instance.robots).map(|(id, robot)| (robot.name.to_string(), id)).collect();
    if schedule.keys().all(|name| name.starts_with("agent")) && !schedule.keys().all(|name| robots.contains_key(name)) {
        robots = RobotId::all(instance.robots.len()).map(|id| (default_name(id.index()), id)).collect();
    }
    let mut moves = Moves::new(instance);
    for (name, states) in &schedule {
        let unknown = || {
            place_of(source, states).invalid(format!("the plan names agent {name}, which the instance does not have"))
        };
        let robot = *robots.get(name).ok_or_else(unknown)?;
        let mut previous = None;
        for state in &states.value {
            let (State { x, y, t }, place) = (&state.value, place_of(source, state));
            if *t > limits::STEPS {
                return Err(place.error(ErrorKind::Limit, format!("too many steps: the limit is {}", limits::STEPS)));
            }
            if let Some((earlier, ..)) = previous.replace((t, x, y)).filter(|&last| last.0 >= t && last != (t, x, y)) {
                return Err(place.invalid(format!("the times of agent {name} must rise, but {t} follows {earlier}")));
            }
            moves.visit(robot, *t, Offset::new(*x, *y));
        }
    }
    Ok(moves.into_plan())
}

/// Writes `statistics` and a `schedule`, counted from the floor's corner. Only the moves of `plan` show.
///
/// Robots with numbers for names are called `agent0`, `agent1` and so on, in their order.
pub fn write_plan(out: &mut (impl Write + ?Sized), instance: &Instance, plan: &Plan) -> io::Result<()> {
    let cost: usize = paths(instance, plan).map(|path| path.len() - 1).sum();
    writeln!(out, "statistics:\n  cost: {cost}\n  makespan: {}", plan.makespan())?;
    writeln!(out, "schedule:{}", if instance.robots.is_empty() { " {}" } else { "" })?;
    for (name, path) in quoted_names(instance).iter().zip(paths(instance, plan)) {
        writeln!(out, "  {name}:")?;
        for (t, Offset { dx, dy }) in path.into_iter().enumerate() {
            writeln!(out, "    - {{x: {dx}, y: {dy}, t: {t}}}")?;
        }
    }
    Ok(())
}
