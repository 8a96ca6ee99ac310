//! A plan as choreography: the level of a stack, or the corner of a truck, that each crate goes to, and when.

use std::collections::BTreeSet;
use std::ops::Range;

use shelfway_engine::depots::{Action, CrateId, HoistId, PalletId, Position, Problem, Surface, TimedAction, TruckId};

use super::traffic::Traffic;
use crate::scene::Time;

/// The share of an action after which the hook is down, and takes or lets go of the crate.
pub const TOUCH: f64 = 0.65;

/// Where a crate is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Stack(PalletId, usize),
    Bed(TruckId, usize),
    Hook(HoistId),
}

/// One trip of a hook to a spot.
pub struct Reach {
    pub during: Range<Time>,
    pub spot: Spot,
    cargo: CrateId,
    takes: bool,
}

pub struct Moves {
    /// For each hoist, in order of time.
    pub reaches: Vec<Vec<Reach>>,
    pub traffic: Traffic,
    /// For each crate, its spots and since when.
    spots: Vec<Vec<(Time, Spot)>>,
    /// The height that each pallet's stack reaches, and the most crates in one truck, at any time.
    pub levels: Vec<usize>,
    pub berths: usize,
}

impl Moves {
    pub fn new(problem: &Problem, actions: &[TimedAction]) -> Self {
        let mut places = Places::new(problem);
        let mut spots: Vec<_> = places.spots.iter().map(|&spot| vec![(Time::MIN, spot)]).collect();
        let mut reaches: Vec<Vec<_>> = problem.hoists.iter().map(|_| Vec::new()).collect();
        let mut actions = actions.to_vec();
        actions.sort_by(|a, b| a.start.total_cmp(&b.start).then(takes(b.action).cmp(&takes(a.action))));
        for timed in &actions {
            let (during, takes) = (timed.start..timed.end(), takes(timed.action));
            if let Some((hoist, cargo)) = timed.action.handling() {
                reaches[hoist].push(Reach { during, spot: places.apply(timed.action, cargo), cargo, takes });
            }
        }
        for (hoist, reaches) in reaches.iter_mut().enumerate() {
            take_turns(reaches);
            for Reach { during, spot, cargo, takes } in reaches {
                let touch = during.start + (during.end - during.start) * TOUCH;
                spots[*cargo].push((touch, if *takes { Spot::Hook(HoistId::new(hoist)) } else { *spot }));
            }
        }
        spots.iter_mut().for_each(|spots| spots.sort_by(|a, b| a.0.total_cmp(&b.0)));
        Self { reaches, traffic: Traffic::new(problem, &actions), spots, levels: places.levels, berths: places.berths }
    }

    pub fn spot(&self, cargo: CrateId, time: Time) -> Spot {
        let spots = &self.spots[cargo];
        spots[spots.partition_point(|&(since, _)| since <= time) - 1].1
    }
}

/// The share of `during` that is over at `time`.
pub fn progress(during: &Range<Time>, time: Time) -> f32 {
    if time >= during.end { 1.0 } else { ((time - during.start) / (during.end - during.start)).max(0.0) as f32 }
}

fn takes(action: Action) -> bool {
    matches!(action, Action::Lift { .. } | Action::Unload { .. })
}

/// PDDL lets the actions of one hoist overlap, which cannot be drawn. Such actions share their time instead.
fn take_turns(reaches: &mut [Reach]) {
    for index in 1..reaches.len() {
        let (first, second) = (reaches[index - 1].during.clone(), reaches[index].during.clone());
        if second.start < first.end {
            let end = first.end.max(second.end);
            let turn = first.start.midpoint(end).min(first.end).max(second.start);
            (reaches[index - 1].during.end, reaches[index].during) = (turn, turn..end);
        }
    }
}

/// The spot in which each crate last lay, and the berths that are taken, as the plan goes by.
struct Places {
    spots: Vec<Spot>,
    taken: BTreeSet<(TruckId, usize)>,
    levels: Vec<usize>,
    berths: usize,
}

impl Places {
    fn new(problem: &Problem) -> Self {
        let spots = vec![Spot::Hook(HoistId::default()); problem.crates.len()];
        let mut places = Self { spots, taken: BTreeSet::new(), levels: vec![0; problem.pallets.len()], berths: 0 };
        let mut stacked = Vec::new();
        for (id, cargo) in CrateId::enumerate(&problem.crates) {
            match cargo.position {
                Position::On(surface) => stacked.push((id, surface)),
                Position::In(truck) => places.load(id, truck),
                Position::Held(hoist) => places.spots[id] = Spot::Hook(hoist),
            }
        }
        for (base, tower) in super::yard::towers(&stacked) {
            _ = tower.into_iter().fold(base, |surface, cargo| {
                places.stack(cargo, surface);
                Surface::Crate(cargo)
            });
        }
        places
    }

    /// Returns the spot that the hook goes to.
    fn apply(&mut self, action: Action, cargo: CrateId) -> Spot {
        match (action, self.spots[cargo]) {
            (Action::Drop { surface, .. }, _) => self.stack(cargo, surface),
            (Action::Load { truck, .. }, _) => self.load(cargo, truck),
            (Action::Unload { .. }, Spot::Bed(truck, berth)) => _ = self.taken.remove(&(truck, berth)),
            _ => {}
        }
        self.spots[cargo]
    }

    fn stack(&mut self, cargo: CrateId, surface: Surface) {
        self.spots[cargo] = match surface {
            Surface::Pallet(pallet) => Spot::Stack(pallet, 0),
            Surface::Crate(below) => match self.spots[below] {
                Spot::Stack(pallet, level) => Spot::Stack(pallet, level + 1),
                elsewhere => elsewhere,
            },
        };
        if let Spot::Stack(pallet, level) = self.spots[cargo] {
            self.levels[pallet] = self.levels[pallet].max(level + 1);
        }
    }

    fn load(&mut self, cargo: CrateId, truck: TruckId) {
        let berth = (0..).find(|&berth| self.taken.insert((truck, berth))).unwrap_or_default();
        self.spots[cargo] = Spot::Bed(truck, berth);
        self.berths = self.berths.max(berth + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drop_that_starts_with_its_unload_is_drawn_after_it() {
        let reach = |during| Reach { during, spot: Spot::Hook(HoistId::new(0)), cargo: CrateId::new(0), takes: true };
        let mut reaches = [0.0..4.0, 0.0..1.0, 5.0..6.0].map(reach);
        take_turns(&mut reaches);
        assert_eq!(reaches.map(|reach| reach.during), [0.0..2.0, 2.0..4.0, 5.0..6.0]);
    }
}
