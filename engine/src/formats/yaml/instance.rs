//! Instances: a `map`, and `agents` with a `goal` or with `potentialGoals`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::num::NonZeroU32;

use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_saphyr::Spanned;

use super::syntax::{default_name, has_key, parse, place_of, quoted_names};
use crate::formats::agent_list::{AgentList, ensure_free};
use crate::formats::{Error, ErrorKind, Source};
use crate::grid::{Floor, Offset, Point, Tile};
use crate::warehouse::{
    Assignment, Destination, Domain, Instance, Line, Name, Order, Product, ProductId, Rules, Shelf, Stock,
    assigned_goals,
};

#[derive(Deserialize)]
struct File {
    map: Option<Spanned<Map>>,
    agents: Option<Vec<Spanned<Agent>>>,
    dynamic_obstacles: Option<Spanned<BTreeMap<String, IgnoredAny>>>,
    /// They belong in `map`. Here they are a slip of the indentation, and must not pass for an empty floor.
    obstacles: Option<Spanned<Vec<IgnoredAny>>>,
}

/// A misspelt `obstacles` must not pass for an empty floor.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Map {
    dimensions: Cell,
    obstacles: Option<Vec<Cell>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Agent {
    name: Option<String>,
    start: Cell,
    goal: Option<Cell>,
    potential_goals: Option<Vec<Cell>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<i32>")]
struct Cell(Point);

impl TryFrom<Vec<i32>> for Cell {
    type Error = String;

    fn try_from(numbers: Vec<i32>) -> Result<Self, String> {
        match numbers[..] {
            [x, y] => Ok(Self(Point::new(x, y))),
            _ => Err(format!("expected two numbers, `[x, y]`, and found {}", numbers.len())),
        }
    }
}

/// The instance, and the rules under which it means what the file does.
pub(in crate::formats) fn read_instance(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<(Instance, Rules), Error> {
    if has_key(source, "roadmap") {
        return Err(source.error(0, ErrorKind::Unsupported, "only grids are read, and this is a `roadmap`"));
    }
    let File { map, agents, dynamic_obstacles, obstacles } = parse(source)?;
    if let Some(stray) = obstacles {
        return Err(place_of(source, &stray).invalid("`obstacles` belongs under `map`: indent it like `dimensions`"));
    }
    if let Some(moving) = dynamic_obstacles.filter(|moving| !moving.value.is_empty()) {
        return Err(place_of(source, &moving).error(ErrorKind::Unsupported, "`dynamic_obstacles` are not supported"));
    }
    let lacks = |key| source.at(0).invalid(format!("a YAML instance has `map` and `agents`, and this has no `{key}`"));
    let floor = read_floor(source, &map.ok_or_else(|| lacks("map"))?, warnings)?;
    let agents = agents.ok_or_else(|| lacks("agents"))?;

    let has_choices = agents.iter().any(|agent| agent.value.potential_goals.is_some());
    let (mut list, mut choices) = (AgentList::new(floor), Vec::new());
    for (position, agent) in agents.iter().enumerate() {
        let (Agent { name, start, goal, potential_goals }, place) = (&agent.value, place_of(source, agent));
        let name = Name::from(name.clone().unwrap_or_else(|| default_name(position)).as_str());
        if goal.is_some() == potential_goals.is_some() {
            return Err(place.invalid(format!("agent {name} needs either a `goal` or `potentialGoals`")));
        }
        let goals: BTreeSet<Point> = goal.iter().chain(potential_goals.iter().flatten()).map(|cell| cell.0).collect();
        goals.iter().try_for_each(|&at| ensure_free(&list.instance.floor, "goal", &name, at, place))?;
        list.add(name, start.0, goal.filter(|_| !has_choices).map(|cell| cell.0), place)?;
        choices.push(goals);
    }
    let mut instance = list.instance;
    let rules = if has_choices { state_choices(source, &mut instance, &choices)? } else { Rules::by_id(Domain::Md) };
    Ok((instance, rules))
}

fn read_floor(source: &Source, map: &Spanned<Map>, warnings: &mut Vec<String>) -> Result<Floor, Error> {
    let (Map { dimensions: Cell(size), obstacles }, place) = (&map.value, place_of(source, map));
    if size.x <= 0 || size.y <= 0 {
        return Err(place.invalid("`dimensions` are a positive width and height"));
    }
    let floor = Floor::new(Point::new(0, 0), size.x as u32, size.y as u32, Tile::Node);
    let mut floor = floor.map_err(|too_large| place.error(ErrorKind::Limit, too_large))?;
    let strays = obstacles.iter().flatten().filter(|cell| !floor.set(cell.0, Tile::Hole)).collect_vec();
    if let Some(Cell(first)) = strays.first() {
        warnings.push(format!("skipped {} obstacles outside the map, the first at {first}", strays.len()));
    }
    Ok(floor)
}

/// Gives `instance` the goals among which each robot chooses, in the simplest domain that can state them.
fn state_choices(source: &Source, instance: &mut Instance, choices: &[BTreeSet<Point>]) -> Result<Rules, Error> {
    let goals: BTreeSet<Point> = choices.iter().flatten().copied().collect();
    if choices.iter().all_equal() && goals.len() <= choices.len() {
        instance.destinations = goals.iter().enumerate().map(|(number, &at)| Destination::new(number, at)).collect();
        return Ok(Rules::new(Domain::Md));
    }
    let seekers = instance.robots.iter().zip(choices).filter(|(_, own)| !own.is_empty()).collect_vec();
    if seekers.len() > goals.len() {
        let message = "more agents have `potentialGoals` than there are goals, which is read only if all list the same";
        return Err(source.error(0, ErrorKind::Unsupported, message));
    }
    if seekers.iter().all(|(_, own)| own.len() == 1) {
        let ties =
            seekers.iter().flat_map(|(robot, own)| own.iter().map(|&at| Destination::new(robot.name.clone(), at)));
        instance.destinations = ties.collect();
        return Ok(Rules::by_id(Domain::Md));
    }
    // In M, a robot may end under any shelf that holds the product of its order.
    let mut shelves: BTreeMap<_, _> =
        goals.iter().enumerate().map(|(number, &at)| (at, Shelf::new(number, at))).collect();
    for (robot, own) in seekers {
        let product = ProductId::new(instance.products.len());
        instance.products.push(Product::new(robot.name.clone()));
        let lines = vec![Line::new(product, NonZeroU32::MIN)];
        instance.orders.push(Order { lines, ..Order::new(robot.name.clone(), None) });
        for at in own {
            shelves.entry(*at).and_modify(|shelf| shelf.stock.push(Stock::new(product, Some(NonZeroU32::MIN))));
        }
    }
    instance.shelves = shelves.into_values().collect();
    Ok(Rules::by_id(Domain::M))
}

/// Writes the floor, the robots and the destinations of an instance of Md, counted from the floor's corner.
///
/// Goals that any robot may take become `potentialGoals`. Robots are named as by [`write_plan`](super::write_plan).
pub fn write_instance(out: &mut (impl Write + ?Sized), instance: &Instance, rules: &Rules) -> io::Result<()> {
    let floor = &instance.floor;
    let cell = |at: Point| {
        let Offset { dx, dy } = at - floor.origin();
        format!("[{dx}, {dy}]")
    };
    let goals = assigned_goals(instance, rules).map_err(io::Error::other)?;
    let mut holes = floor.tiles().filter(|&(_, tile)| tile == Tile::Hole).peekable();
    writeln!(out, "map:\n  dimensions: [{}, {}]", floor.width(), floor.height())?;
    writeln!(out, "  obstacles:{}", if holes.peek().is_none() { " []" } else { "" })?;
    holes.try_for_each(|(at, _)| writeln!(out, "    - {}", cell(at)))?;

    let shared = instance.destinations.iter().filter(|_| rules.assignment == Assignment::Free);
    let shared = shared.map(|destination| cell(destination.at)).join(", ");
    // These tools read one key or the other, for all agents.
    let all_are_tied = goals.iter().all(Option::is_some);
    writeln!(out, "agents:{}", if goals.is_empty() { " []" } else { "" })?;
    for ((robot, name), goal) in instance.robots.iter().zip(quoted_names(instance)).zip(&goals) {
        writeln!(out, "  - name: {name}\n    start: {}", cell(robot.at))?;
        match goal.map(cell) {
            Some(goal) if all_are_tied => writeln!(out, "    goal: {goal}")?,
            goal => writeln!(out, "    potentialGoals: [{}]", goal.as_ref().unwrap_or(&shared))?,
        }
    }
    Ok(())
}
