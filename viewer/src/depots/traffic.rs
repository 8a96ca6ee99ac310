//! Where the trucks park. They share the bays of a place, so that a road needs no lane for each truck.

use std::ops::Range;

use shelfway_engine::depots::{Action, PlaceId, Problem, TimedAction, TruckId};

use crate::scene::Time;

/// Up to so many trucks times places, there is room for each truck to keep a lane of its own.
const ROOMY: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bay {
    pub place: PlaceId,
    pub index: usize,
}

/// A truck's time at one place, and the drive that took it there.
struct Stay {
    drive: Range<Time>,
    bay: Bay,
}

pub struct Traffic {
    /// For each truck, in order of time. The first lasts from before the plan.
    stays: Vec<Vec<Stay>>,
    /// For each place, the bays that it needs.
    pub bays: Vec<usize>,
    pub least_lanes: usize,
}

impl Traffic {
    /// `actions` are in order of time.
    pub fn new(problem: &Problem, actions: &[TimedAction]) -> Self {
        let stay = |drive, place| Stay { drive, bay: Bay { place, index: 0 } };
        let mut stays: Vec<_> = problem.trucks.iter().map(|it| vec![stay(Time::MIN..Time::MIN, it.place)]).collect();
        for timed in actions {
            if let Action::Drive { truck, to, .. } = timed.action {
                stays[truck].push(stay(timed.start..timed.end(), to));
            }
        }
        let (trucks, places) = (problem.trucks.len(), problem.places.len());
        if trucks * places > ROOMY {
            return Self { bays: share_bays(&mut stays, places), stays, least_lanes: 1 };
        }
        for (truck, stays) in stays.iter_mut().enumerate() {
            stays.iter_mut().for_each(|stay| stay.bay.index = truck);
        }
        Self { stays, bays: vec![trucks; places], least_lanes: trucks }
    }

    /// The last drive that `truck` has begun by `time`: when, from where and where to.
    pub fn drive(&self, truck: TruckId, time: Time) -> (&Range<Time>, Bay, Bay) {
        let stays = &self.stays[truck];
        let last = stays.partition_point(|stay| stay.drive.start < time).saturating_sub(1);
        (&stays[last].drive, stays[last.saturating_sub(1)].bay, stays[last].bay)
    }

    pub fn drives(&self) -> usize {
        self.stays.iter().map(|stays| stays.len() - 1).sum()
    }
}

/// Gives each stay the first bay that is free on arrival, and returns how many each place needs.
fn share_bays(stays: &mut [Vec<Stay>], places: usize) -> Vec<usize> {
    let mut visits = Vec::new();
    for stays in stays {
        let departures: Vec<_> = stays.iter().skip(1).map(|stay| stay.drive.start).chain([Time::MAX]).collect();
        visits.extend(stays.iter_mut().zip(departures));
    }
    visits.sort_by(|(one, _), (other, _)| one.drive.end.total_cmp(&other.drive.end));
    let mut free_from = vec![Vec::new(); places];
    for (Stay { drive, bay }, departure) in visits {
        let bays = &mut free_from[bay.place];
        bay.index = bays.iter().position(|&free| free <= drive.end).unwrap_or(bays.len());
        bays.resize(bays.len().max(bay.index + 1), departure);
        bays[bay.index] = departure;
    }
    free_from.iter().map(Vec::len).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trucks_share_a_bay_unless_they_meet() {
        let stay = |drive, place| Stay { drive, bay: Bay { place: PlaceId::new(place), index: 9 } };
        let start = |place| stay(Time::MIN..Time::MIN, place);
        let mut stays = [
            vec![start(0), stay(1.0..2.0, 1)],
            vec![start(1), stay(3.0..4.0, 0)],
            vec![start(2), stay(0.0..1.0, 3), stay(1.0..2.0, 2)],
        ];
        assert_eq!(share_bays(&mut stays, 4), [1, 2, 1, 1]);
        assert_eq!([stays[0][1].bay.index, stays[1][1].bay.index], [1, 0]);
    }
}
