//! What is legal in an instance, but seldom what its author meant.

use rustc_hash::FxHashSet;

use super::{LoadOptions, WarehouseDocument};
use crate::grid::Tile;
use crate::warehouse::{Assignment, Instance, Name, Rules};

pub(super) fn warnings(document: &WarehouseDocument, options: &LoadOptions) -> impl Iterator<Item = String> + use<> {
    let WarehouseDocument { instance, rules, .. } = document;
    [
        shelves_on_highways(instance).filter(|_| rules.domain.delivers()),
        stations_on_highways(instance).filter(|_| rules.domain.delivers()),
        ignored_assignments(instance).filter(|_| options.assignment.is_none() && rules.assignment != Assignment::Given),
        robots_without_shelves(instance, rules),
        no_goal(instance, rules),
    ]
    .into_iter()
    .flatten()
}

/// The first name, and a phrase for the others.
fn first_and_others<'n>(mut names: impl Iterator<Item = &'n Name>) -> Option<(&'n Name, String)> {
    let first = names.next()?;
    Some((
        first,
        Some(names.count()).filter(|&more| more > 0).map(|more| format!(", as do {more} more")).unwrap_or_default(),
    ))
}

fn shelves_on_highways(Instance { floor, robots, shelves, .. }: &Instance) -> Option<String> {
    let mut is_parked = vec![true; shelves.len()];
    robots.iter().filter_map(|robot| robot.carries).for_each(|shelf| is_parked[shelf] = false);
    let strays = shelves.iter().zip(is_parked).filter(|(it, parked)| *parked && floor.tile(it.at) == Tile::Highway);
    let (first, others) = first_and_others(strays.map(|(shelf, _)| &shelf.name))?;
    Some(format!("shelf {first} starts on a highway{others}"))
}

fn stations_on_highways(Instance { floor, stations, .. }: &Instance) -> Option<String> {
    let strays = stations.iter().filter(|station| floor.tile(station.at) == Tile::Highway);
    let (first, others) = first_and_others(strays.map(|station| &station.name))?;
    Some(format!("picking station {first} lies on a highway{others}, so no shelf can be put down there"))
}

fn ignored_assignments(Instance { robots, other_facts, .. }: &Instance) -> Option<String> {
    let has_facts = robots.iter().any(|robot| robot.assigned_shelf.is_some())
        || other_facts.iter().any(|fact| fact.starts_with("assign(robot("));
    has_facts.then(|| "the `assign` facts are ignored; with --assignment given, robots end under their shelves".into())
}

fn robots_without_shelves(Instance { robots, shelves, .. }: &Instance, rules: &Rules) -> Option<String> {
    if rules.assignment != Assignment::ByShelf {
        return None;
    }
    let shelves: FxHashSet<_> = shelves.iter().map(|shelf| &shelf.name).collect();
    let spare = robots.iter().map(|robot| &robot.name).filter(|name| !shelves.contains(name));
    let (first, others) = first_and_others(spare)?;
    Some(format!("robot {first} lacks a shelf of its id{others}, and so may end anywhere"))
}

fn no_goal(instance: &Instance, rules: &Rules) -> Option<String> {
    let has_orders = instance.orders.iter().any(|order| !order.lines.is_empty());
    let missing = match rules.domain.delivers() {
        // A bare floor is no attempt at a problem.
        _ if has_orders || instance.robots.is_empty() => return None,
        true if !rules.park => "no orders",
        false if instance.destinations.is_empty() && instance.shelves.is_empty() => {
            "no orders, destinations or shelves"
        }
        _ => return None,
    };
    Some(format!("the instance has no goal, so there is nothing to do: it has {missing}"))
}
