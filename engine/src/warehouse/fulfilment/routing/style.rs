//! The choices that make one routing of an agenda differ from another.

use rand::RngExt;

use super::aisles::LARGE_FLEET;
use crate::search::Random;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::{Objective, Step};

/// On floors with fewer nodes, a robot that reserves only a few steps is too often shut in.
const CRAMPED_FLOOR: usize = 50;

/// What a robot reserves after a delivery, before its next turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// The first steps of its way. That hinders others least, but the robot can get shut in.
    Leave,
    /// A cell on which it can wait with its shelf.
    Rest,
    /// The way to a berth, where it puts the shelf down.
    Stow,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::warehouse::fulfilment) struct Style {
    pub(super) exit: Exit,
    /// What a move against an aisle or beside a station costs, in sixteenths of a step.
    pub(super) toll: u32,
    /// How many steps early a robot sets out for a busy station.
    pub(super) margin: Step,
    /// The detour, in steps, that is as bad as making a resting robot give way.
    pub(super) shove: Step,
    /// By how many steps the order of the robots' turns may stray from that of time.
    pub(super) blur: Step,
    /// Whether a robot with no more errands puts its shelf down.
    pub(super) stows_last_shelf: bool,
}

impl Style {
    /// A random style, which is the more cautious and varied the more `failures` came before.
    pub fn draw(problem: &Problem, failures: u32, random: &mut Random) -> Self {
        let is_cramped = problem.grid.size() < CRAMPED_FLOOR || failures > 0;
        let exits = [Exit::Leave, Exit::Rest, Exit::Stow];
        // In the sum of costs, giving way and putting a shelf away are paid for.
        let (least_shove, stowing) = match problem.objective {
            Objective::SumOfCosts => (2, 0.1),
            Objective::Makespan => (0, if is_cramped { 0.5 } else { 1.0 }),
        };
        Self {
            exit: if is_cramped { exits[random.random_range(0..exits.len())] } else { Exit::Leave },
            toll: random.random_range(match problem.robots.len() {
                ..16 => 0..=6,
                16..LARGE_FLEET => 6..=12,
                _ => 12..=14,
            }),
            margin: random.random_range(0..=3),
            shove: least_shove + random.random_range(0..=2),
            blur: if random.random() { 0 } else { random.random_range(0..=3 + 4 * failures.min(8)) },
            stows_last_shelf: random.random_bool(stowing),
        }
    }
}
