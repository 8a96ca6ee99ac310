//! `.scen` files: one agent per row.

use std::io::{self, Write};
use std::path::Path;

use itertools::Itertools;
use pathfinding::directed::astar::astar;

use crate::formats::agent_list::{AgentList, ensure_free};
use crate::formats::source::is_blank;
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::{Floor, Offset, Point};
use crate::warehouse::Instance;

const COLUMNS: &str = "bucket, map, width, height, start x, start y, goal x, goal y and distance";

struct Row {
    /// Where it begins in the file.
    offset: usize,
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
        offset: source.offset_of(line),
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
    let rows: Vec<_> = lines(source).map(|line| row(source, line)).try_collect()?;
    warn_of_other_maps(source, &rows, &floor, warnings);
    let mut list = AgentList::new(floor);
    for (agent, &Row { start, goal, offset, .. }) in rows.iter().enumerate() {
        if agents.is_none_or(|agents| agent < agents) {
            list.add(agent.into(), start, Some(goal), source.at(offset))?;
        } else {
            ensure_free(&list.instance.floor, "start", &agent.into(), start, source.at(offset))?;
            ensure_free(&list.instance.floor, "goal", &agent.into(), goal, source.at(offset))?;
        }
    }
    match (list.instance.robots.len(), agents) {
        (0, None | Some(1..)) => Err(no_agents(source)),
        (found, Some(agents)) if found < agents => {
            let message = format!("{agents} agents are wanted, but {} has only {found}", source.name());
            Err(Error::new(ErrorKind::Invalid, message))
        }
        _ => Ok(list.instance),
    }
}

fn warn_of_other_maps(source: &Source, rows: &[Row], floor: &Floor, warnings: &mut Vec<String>) {
    let mut strays = rows.iter().filter(|row| Path::new(&row.map).file_stem() != Path::new(&rows[0].map).file_stem());
    if let Some(Row { map, offset, .. }) = strays.next() {
        let (place, first, count) = (source.locate(*offset), &rows[0].map, strays.count() + 1);
        warnings.push(format!("{place}: this row is for the map {map}, and the first for {first} ({count} differ)"));
    }
    // Generators that do not know the size write 0.
    let differs = |stated: u32, actual: u32| stated != 0 && stated != actual;
    let mut sizes = rows.iter().map(|row| row.size);
    if let Some((width, height)) = sizes.find(|size| differs(size.0, floor.width()) || differs(size.1, floor.height()))
    {
        let map = format!("{}x{}", floor.width(), floor.height());
        warnings.push(format!("{} is for a map of {width}x{height}, and this one is {map}", source.name()));
    }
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
