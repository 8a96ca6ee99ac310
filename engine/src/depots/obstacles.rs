//! The plain reasons for which a problem has no plan.
//!
//! Only hoists move crates within a place, and only trucks between places. A truck takes a crate only if it has room,
//! and it never has more than when it is empty. A crate that starts in a truck is exempt, since that may be overloaded.

use itertools::Itertools;

use crate::depots::yard::{Layout, Location, Yard};
use crate::depots::{CrateId, PlaceId, Problem};

/// Fails with the reason if a crate must be lifted or dropped where there is no hoist, or travel though it cannot,
/// or pass another without the room to.
pub(super) fn find_obstacle(layout: &Layout, yard: &Yard) -> Result<(), String> {
    let Problem { places, crates, .. } = layout.problem;
    let lacks_hoist = |place: PlaceId| layout.hoists_at[place].is_empty();
    let place_of = |cargo: CrateId| yard.crates[cargo].location.place(layout);
    for (cargo, state) in CrateId::enumerate(&yard.crates) {
        if let (Location::Stack(_), Some(place), false) = (state.location, place_of(cargo), state.is_settled)
            && lacks_hoist(place)
        {
            return Err(format!("{} must be lifted, but {} has no hoist", crates[cargo].name, places[place].name));
        }
    }
    let capacity = layout.largest_capacity();
    let why_stuck = |cargo: CrateId| match (place_of(cargo)?, capacity) {
        (place, _) if lacks_hoist(place) => Some(format!("{} has no hoist", places[place].name)),
        (_, None) => Some("there is no truck".to_owned()),
        (_, Some(most)) if layout.masses[cargo] > most => {
            Some(format!("it weighs {}, and no truck can carry more than {}", crates[cargo].weight, most as f64 / 1e6))
        }
        _ => None,
    };
    for tower in &layout.towers {
        // A floating tower has to be built where a crate of it is stuck.
        let stuck =
            || tower.crates.iter().find(|&&cargo| why_stuck(cargo).is_some()).and_then(|&cargo| place_of(cargo));
        let Some(site) = tower.pallet.map(|pallet| layout.stack_places[pallet]).or_else(stuck) else { continue };
        for &cargo in &tower.crates {
            let (name, site_name) = (&crates[cargo].name, &places[site].name);
            let is_there = place_of(cargo) == Some(site);
            if let Some(why) = why_stuck(cargo).filter(|_| !is_there) {
                return Err(format!("{name} must go to {site_name}, but {why}"));
            }
            if lacks_hoist(site) && !is_there {
                return Err(format!("{name} must be dropped at {site_name}, which has no hoist"));
            }
        }
    }
    PlaceId::all(places.len()).try_for_each(|place| check_order(layout, yard, place))
}

/// Two stacks and one hoist are like one row that is cut in two. The crates that no truck can take keep their order.
fn check_order(layout: &Layout, yard: &Yard, place: PlaceId) -> Result<(), String> {
    let ([_], &[first, ref others @ ..]) = (&layout.hoists_at[place][..], &layout.stacks_at[place][..]) else {
        return Ok(());
    };
    if others.len() > 1 {
        return Ok(());
    }
    let mut row: Vec<_> = yard.stack(first).collect();
    row.reverse();
    row.extend(others.iter().flat_map(|&second| yard.stack(second)));
    let capacity = layout.largest_capacity();
    let goal_ranks = row.into_iter().filter(|&it| Some(layout.masses[it]) > capacity).filter_map(|cargo| {
        let height = layout.heights[cargo] as isize;
        Some((if layout.homes[cargo]? == first { (0, height) } else { (1, -height) }, cargo))
    });
    let Problem { places, crates, .. } = layout.problem;
    match goal_ranks.tuple_windows().find(|(earlier, later)| earlier > later) {
        Some(((_, one), (_, other))) => Err(format!(
            "{} and {} must pass each other, but no truck can take them, and {} has one hoist and no third pallet",
            crates[one].name, crates[other].name, places[place].name
        )),
        None => Ok(()),
    }
}
