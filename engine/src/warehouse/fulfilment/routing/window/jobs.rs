//! The robots' jobs in stages of at most one step, and what they mean for the layer of parked shelves.

use std::ops::Range;

use crate::grid::Cell;
use crate::spacetime::a_star::State;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::metric::Metric;
use crate::warehouse::fulfilment::routing::Stay;
use crate::warehouse::fulfilment::routing::route::{Deed, Goal, Job, Route};
use crate::warehouse::{RobotId, ShelfId, Step};

/// The drive to a goal and the first step of work there, or a further step of that work.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub goal: Goal,
    /// The steps of the work that are done before this stage.
    pub worked: Step,
    pub loaded: bool,
    /// About the steps from its end to the end of the last required stage.
    pub left: Step,
}

impl Stage {
    pub fn ends_its_goal(&self) -> bool {
        self.worked + 1 >= self.goal.duration
    }
}

/// One robot's stages. In the stage after the last it is free to move; in the one after that it has stopped for good.
#[derive(Clone)]
pub(super) struct Itinerary {
    pub stages: Vec<Stage>,
    /// The stages that must be done when the plan ends.
    pub required: u32,
    ends_loaded: bool,
}

impl Itinerary {
    pub fn end(&self) -> u32 {
        self.stages.len() as u32
    }

    #[inline]
    pub fn is_loaded(&self, stage: u32) -> bool {
        self.stages.get(stage as usize).map_or(self.ends_loaded, |stage| stage.loaded)
    }

    fn count_down(&mut self, metric: &Metric) {
        for index in (1..self.required as usize).rev() {
            let Stage { goal, left, .. } = self.stages[index];
            let before = &mut self.stages[index - 1];
            before.left = goal.way_from(before.goal.cell, metric) + goal.duration.min(1) + left;
        }
    }

    /// The goals from a stage on, each with the stage that follows it.
    pub fn goals(&self, from: u32) -> impl Iterator<Item = (Goal, u32)> {
        let stages = (1..).zip(&self.stages).skip(from as usize);
        stages.filter(|(_, stage)| stage.ends_its_goal()).map(|(next, stage)| (stage.goal, next))
    }

    /// The route of a robot that has these `states` from step 0 on.
    pub fn route(&self, robot: RobotId, states: &[State]) -> Route {
        let (mut route, mut goals) = (Route::default(), self.goals(0).peekable());
        for (time, state) in (0..).zip(states) {
            let loaded = self.is_loaded(state.stage);
            match route.stays.last_mut() {
                Some(stay) if stay.cell == state.cell => (stay.to, stay.loaded) = (time, stay.loaded || loaded),
                _ => route.stays.push(Stay { cell: state.cell, from: time, to: time, agent: robot, loaded }),
            }
            while let Some((goal, _)) = goals.next_if(|&(_, next)| next <= state.stage) {
                route.deeds.push(Deed { goal, start: time - goal.duration });
            }
        }
        route
    }
}

/// A robot's stage. It has happened once the robot is in a later one.
pub(super) type Event = (RobotId, u32);

/// A shelf's time on a cell: from a putdown or the start, to a pickup or the end.
#[derive(Clone, Copy)]
pub(super) struct Parking {
    pub cell: Cell,
    pub lowered: Option<Event>,
    pub lifted: Option<Event>,
}

/// What a loaded robot finds on a cell.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Ground {
    Clear,
    Blocked,
    /// It depends on these parkings.
    Changing(Range<u32>),
}

#[derive(Clone)]
pub(super) struct Jobs {
    pub itineraries: Vec<Itinerary>,
    /// By cell.
    pub ground: Vec<Ground>,
    parkings: Vec<Parking>,
}

impl Jobs {
    /// All `goals` from step 0 on, in order for each robot and each shelf. Parkings that are over are left out.
    pub fn new(
        Context { problem, metric, .. }: Context,
        goals: impl IntoIterator<Item = (RobotId, Goal)>,
        has_happened: impl Fn(Event) -> bool,
    ) -> Self {
        let empty = |loaded| Itinerary { stages: Vec::new(), required: 0, ends_loaded: loaded };
        let mut itineraries: Vec<_> = problem.robots.iter().map(|pose| empty(pose.load.is_some())).collect();
        let carried = problem.carried_at_start();
        let at_start =
            |(shelf, &cell): (ShelfId, _)| (!carried[shelf]).then_some(Parking { cell, lowered: None, lifted: None });
        let mut current: Vec<_> = ShelfId::enumerate(&problem.shelves).map(at_start).collect();
        let mut parkings = Vec::new();
        for (robot, goal) in goals {
            let itinerary = &mut itineraries[robot];
            let (event, loaded) = ((robot, itinerary.end()), itinerary.ends_loaded);
            let pending = Some(event).filter(|&event| !has_happened(event));
            match goal.job {
                Job::Lift(shelf) => {
                    let parking = current[shelf].take().filter(|_| pending.is_some());
                    parkings.extend(parking.map(|parking| Parking { lifted: pending, ..parking }));
                }
                Job::Lower(shelf) => current[shelf] = Some(Parking { cell: goal.cell, lowered: pending, lifted: None }),
                Job::Serve(_) => (),
            }
            itinerary.stages.extend((0..goal.duration.max(1)).map(|worked| Stage { goal, worked, loaded, left: 0 }));
            itinerary.ends_loaded = !matches!(goal.job, Job::Lower(_));
            if goal.is_visit() || !problem.ends_with_last_delivery() {
                itinerary.required = itinerary.end();
            }
        }

        itineraries.iter_mut().for_each(|itinerary| itinerary.count_down(metric));
        parkings.extend(current.into_iter().flatten());
        parkings.sort_unstable_by_key(|parking| parking.cell);
        let (mut ground, mut first) = (vec![Ground::Clear; problem.grid.size()], 0);
        for on_one_cell in parkings.chunk_by(|a, b| a.cell == b.cell) {
            let is_for_ever = on_one_cell.iter().any(|parking| parking.lowered.or(parking.lifted).is_none());
            let range = first..first + on_one_cell.len() as u32;
            first = range.end;
            ground[on_one_cell[0].cell] = if is_for_ever { Ground::Blocked } else { Ground::Changing(range) };
        }
        Self { itineraries, ground, parkings }
    }

    /// The parkings on `cell` that begin or end.
    #[inline]
    pub fn parkings(&self, cell: Cell) -> &[Parking] {
        match &self.ground[cell] {
            Ground::Changing(range) => &self.parkings[range.start as usize..range.end as usize],
            _ => &[],
        }
    }

    /// A shelf that is parked on `cell`.
    #[inline]
    pub fn parked(&self, cell: Cell, has_happened: impl Fn(Event) -> bool) -> Option<Parking> {
        let lasts = |parking: &&Parking| {
            parking.lowered.is_none_or(&has_happened) && !parking.lifted.is_some_and(&has_happened)
        };
        self.parkings(cell).iter().find(lasts).copied()
    }

    /// The putdown on `cell` that must come before the pickup `lift`.
    #[inline]
    pub fn predecessor(&self, cell: Cell, lift: Event) -> Option<Event> {
        self.parkings(cell).iter().find(|parking| parking.lifted == Some(lift))?.lowered
    }
}
