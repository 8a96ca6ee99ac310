//! `.scen` files: one agent per row.

use std::io::{self, Write};

use pathfinding::directed::astar::astar;
use rustc_hash::FxHashMap;

use crate::formats::source::is_blank;
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::{Floor, Offset, Point};
use crate::limits;
use crate::warehouse::{Destination, Instance, Robot};

const COLUMNS: &str = "bucket, map, width, height, start x, start y, goal x, goal y and distance";

struct Row {
    map: String,
    size: (u32, u32),
    start: Point,
    goal: Point,
}

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    let mut lines = source.text().lines().filter(|line| !is_blank(line)).peekable();
    lines.next_if(|line| line.trim_start().get(..7).is_some_and(|word| word.eq_ignore_ascii_case("version")));
    lines
}

/// Reads the numbers from the right, since the map's name may have spaces.
fn row(source: &Source, line: &str) -> Result<Row, Error> {
    let fail = |at: &str, message: String| source.error(source.offset_of(at), ErrorKind::Syntax, message);
    let fields: Vec<&str> = line.split_whitespace().take_while(|field| !field.starts_with('#')).collect();
    let wrong_count = || fail(line, format!("a row has 9 columns, and this has {}: {COLUMNS}", fields.len()));
    let [_, name @ .., width, height, start_x, start_y, goal_x, goal_y, _] = &fields[..] else {
        return Err(wrong_count());
    };
    if name.is_empty() || name.iter().skip(1).last().is_some_and(|word| word.parse::<f64>().is_ok()) {
        return Err(wrong_count());
    }
    let number = |field: &str| {
        field
            .parse::<i32>()
            .map_err(|_| fail(field, format!("`{field:.40}` is not a whole number; a row has {COLUMNS}")))
    };
    Ok(Row {
        map: name.join(" "),
        size: (number(width)? as u32, number(height)? as u32),
        start: Point::new(number(start_x)?, number(start_y)?),
        goal: Point::new(number(goal_x)?, number(goal_y)?),
    })
}

/// The map that the first row names.
pub(in crate::formats) fn map_name(source: &Source) -> Result<String, Error> {
    Ok(row(source, lines(source).next().ok_or_else(|| no_agents(source))?)?.map)
}

fn no_agents(source: &Source) -> Error {
    source.error(0, ErrorKind::Invalid, "the scenario is empty: it has no agents")
}

/// The first `agents` rows, or all, as robots and destinations numbered from 0. Every row must be on the map.
pub(in crate::formats) fn read_scenario(
    source: &Source,
    floor: Floor,
    agents: Option<usize>,
    warnings: &mut Vec<String>,
) -> Result<Instance, Error> {
    let mut instance = Instance::new(floor);
    let (mut starts, mut goals, mut other_size) = (FxHashMap::default(), FxHashMap::default(), None);
    for (agent, line) in lines(source).enumerate() {
        let place = source.at(source.offset_of(line));
        let Row { size, start, goal, .. } = row(source, line)?;
        let is_used = agents.is_none_or(|agents| agent < agents);
        for (what, at, taken) in [("start", start, &mut starts), ("goal", goal, &mut goals)] {
            if let Some(cause) = misplaced(&instance.floor, at) {
                return Err(place.invalid(format!("the {what} {at} of agent {agent} {cause}")));
            }
            if let Some(other) = is_used.then(|| taken.insert(at, agent)).flatten() {
                return Err(place.invalid(format!("agents {other} and {agent} have the same {what}, {at}")));
            }
        }
        if is_used && agent == limits::OBJECTS {
            return Err(place.error(ErrorKind::Limit, format!("too many agents: the limit is {}", limits::OBJECTS)));
        }
        if is_used {
            instance.robots.push(Robot::new(agent, start));
            instance.destinations.push(Destination::new(agent, goal));
        }
        other_size =
            other_size.or(Some(size).filter(|&size| size != (instance.floor.width(), instance.floor.height())));
    }
    if let Some((width, height)) = other_size {
        let map = format!("{}x{}", instance.floor.width(), instance.floor.height());
        warnings.push(format!("{} is for a map of {width}x{height}, and this one is {map}", source.name()));
    }
    match (instance.robots.len(), agents) {
        (0, None | Some(1..)) => Err(no_agents(source)),
        (found, Some(agents)) if found < agents => {
            let message = format!("{agents} agents are wanted, but {} has only {found}", source.name());
            Err(Error::new(ErrorKind::Invalid, message))
        }
        _ => Ok(instance),
    }
}

fn misplaced(floor: &Floor, at: Point) -> Option<String> {
    if floor.is_node(at) {
        return None;
    }
    let cause = match floor.slot(at) {
        Some(_) => "is blocked".to_owned(),
        None => format!("is outside the {}x{} map", floor.width(), floor.height()),
    };
    let hint = if floor.is_node(Point::new(at.y, at.x)) { "; are x (the column) and y swapped?" } else { "" };
    Some(cause + hint)
}

/// Writes one row per robot of a valid `instance`, whose goal is the destination at the same position in its list.
///
/// Coordinates count from the floor's corner, and the last column is the four-connected distance, or 0 if there is none.
pub fn write_scenario(out: &mut (impl Write + ?Sized), instance: &Instance, map_name: &str) -> io::Result<()> {
    let floor = &instance.floor;
    let map_name = map_name.replace(['\t', '\n', '\r', '#'], "_");
    writeln!(out, "version 1")?;
    for (robot, destination) in instance.robots.iter().zip(&instance.destinations) {
        let distance = distance(floor, robot.at, destination.at).unwrap_or(0);
        let (start, goal) = (robot.at - floor.origin(), destination.at - floor.origin());
        write!(out, "{}\t{map_name}\t{}\t{}", distance / 4, floor.width(), floor.height())?;
        writeln!(out, "\t{}\t{}\t{}\t{}\t{distance}", start.dx, start.dy, goal.dx, goal.dy)?;
    }
    Ok(())
}

fn distance(floor: &Floor, start: Point, goal: Point) -> Option<u32> {
    let moves = |&from: &Point| {
        Offset::STEPS.into_iter().map(move |step| (from + step, 1)).filter(|&(to, _)| floor.is_node(to))
    };
    astar(&start, moves, |at| at.manhattan(goal), |&at| at == goal).map(|(_, distance)| distance)
}
