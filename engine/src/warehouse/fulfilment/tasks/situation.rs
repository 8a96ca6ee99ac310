//! What a schedule starts from: the floor as it is once the jobs that are already settled are done.

use crate::grid::Cell;
use crate::spacetime::Span;
use crate::warehouse::fulfilment::problem::{Pose, Problem};
use crate::warehouse::{RobotId, ShelfId, StationId, Step};

/// Where a shelf is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::warehouse::fulfilment) enum Place {
    Parked(Cell),
    Carried(RobotId),
}

pub(in crate::warehouse::fulfilment) struct Situation {
    /// Where and when each robot is free.
    pub robots: Vec<(Pose, Step)>,
    pub places: Vec<Place>,
    /// By cell, the latest span without a parked shelf.
    pub clearances: Vec<Span>,
    /// When robots are on the stations.
    pub bookings: Vec<(StationId, Span)>,
}

impl Situation {
    pub fn at_start(problem: &Problem) -> Self {
        let mut places: Vec<_> = problem.shelves.iter().map(|&cell| Place::Parked(cell)).collect();
        let mut clearances = vec![Span::ALWAYS; problem.grid.size()];
        for (robot, pose) in RobotId::enumerate(&problem.robots) {
            pose.load.inspect(|&shelf| places[shelf] = Place::Carried(robot));
        }
        for (_, &place) in ShelfId::enumerate(&places) {
            if let Place::Parked(cell) = place {
                clearances[cell] = Span::NEVER;
            }
        }
        Self {
            robots: problem.robots.iter().map(|&pose| (pose, 0)).collect(),
            places,
            clearances,
            bookings: Vec::new(),
        }
    }
}
