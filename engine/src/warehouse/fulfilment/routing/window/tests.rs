//! Conflict-based search against exhaustive search for the same jobs.

use itertools::Itertools;
use pathfinding::prelude::dijkstra;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::jobs::Jobs;
use super::optimal;
use crate::grid::Cell;
use crate::search::Random;
use crate::warehouse::fulfilment::Context;
use crate::warehouse::fulfilment::problem::Problem;
use crate::warehouse::fulfilment::routing::route::{Goal, Job};
use crate::warehouse::fulfilment::tasks::VisitId;
use crate::warehouse::fulfilment::tests::tiny;
use crate::warehouse::{Objective, RobotId, ShelfId, Step};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Robot {
    cell: Cell,
    load: Option<ShelfId>,
    /// Its jobs that are done, and the steps of work on the next.
    done: usize,
    worked: Step,
    has_stopped: bool,
}

/// The robots, and by shelf its cell and how many of its pickups and putdowns are done.
type World = (Vec<Robot>, Vec<(Cell, usize)>);

/// Random jobs in which shelves change hands and take one another's cells. Each has its place in its shelf's order.
fn random_jobs(problem: &Problem, random: &mut Random) -> Vec<(RobotId, Goal, usize)> {
    let mut loads = problem.robots.iter().map(|pose| pose.load).collect_vec();
    let (mut cells, mut counts) = (problem.shelves.clone(), vec![0; problem.shelves.len()]);
    let mut jobs = Vec::new();
    for _ in 0..random.random_range(3..10) {
        let robot = RobotId::new(random.random_range(0..loads.len()));
        let parked = ShelfId::all(cells.len()).filter(|&shelf| !loads.contains(&Some(shelf))).collect_vec();
        let free = problem.grid.cells().filter(|&cell| parked.iter().all(|&shelf| cells[shelf] != cell)).collect_vec();
        let (shelf, goal) = match (loads[robot], parked.choose(random), free.choose(random)) {
            (None, Some(&shelf), _) => (shelf, Goal::new(cells[shelf], Job::Lift(shelf), 1)),
            (Some(shelf), _, Some(&cell)) if random.random() => (shelf, Goal::new(cell, Job::Lower(shelf), 1)),
            (Some(shelf), _, Some(&cell)) => {
                (shelf, Goal::new(cell, Job::Serve(VisitId::new(0)), random.random_range(1..3)))
            }
            _ => continue,
        };
        jobs.push((robot, goal, counts[shelf]));
        counts[shelf] += usize::from(!goal.is_visit());
        (cells[shelf], loads[robot]) = (goal.cell, Some(shelf).filter(|_| !matches!(goal.job, Job::Lower(_))));
    }
    jobs
}

/// The least cost at which the robots can do `jobs`, by Dijkstra's search over joint steps.
fn optimum(problem: &Problem, jobs: &[(RobotId, Goal, usize)]) -> Option<u64> {
    let lists = problem.robot_ids().map(|robot| jobs.iter().filter(|job| job.0 == robot).collect_vec()).collect_vec();
    let required = |index: usize| match problem.ends_with_last_delivery() {
        true => lists[index].iter().rposition(|job| job.1.is_visit()).map_or(0, |last| last + 1),
        false => lists[index].len(),
    };
    let may_stop = |index: usize, robot: &Robot| robot.done >= required(index) && problem.may_end_on(robot.cell);
    let choices = |(index, &robot): (usize, &Robot), shelves: &[(Cell, usize)]| {
        let mut choices = Vec::from_iter((robot.worked == 0).then_some(robot));
        if robot.worked == 0 && !robot.has_stopped {
            choices.extend(problem.grid.neighbours(robot.cell).iter().map(|&cell| Robot { cell, ..robot }));
            let stops = problem.objective == Objective::SumOfCosts && may_stop(index, &robot);
            choices.extend(stops.then_some(Robot { has_stopped: true, ..robot }));
        }
        if let Some(&&(_, goal, place)) = lists[index].get(robot.done).filter(|job| job.1.cell == robot.cell) {
            let next = Robot { done: robot.done + 1, worked: 0, ..robot };
            choices.extend(match goal.job {
                Job::Lift(shelf) => (shelves[shelf].1 == place).then_some(Robot { load: Some(shelf), ..next }),
                Job::Lower(_) => Some(Robot { load: None, ..next }),
                Job::Serve(_) if robot.worked + 1 < goal.duration => Some(Robot { worked: robot.worked + 1, ..robot }),
                Job::Serve(_) => Some(next),
            });
        }
        choices
    };
    let step = |(before, shelves): &World, after: Vec<Robot>| {
        let mut shelves = shelves.clone();
        for (old, new) in before.iter().zip(&after) {
            new.load
                .or(old.load)
                .inspect(|&shelf| shelves[shelf] = (new.cell, shelves[shelf].1 + usize::from(old.load != new.load)));
        }
        let swaps = |[a, b]: [usize; 2]| (after[a].cell, after[b].cell) == (before[b].cell, before[a].cell);
        let is_valid = after.iter().map(|robot| robot.cell).all_unique()
            && shelves.iter().map(|shelf| shelf.0).all_unique()
            && !(0..after.len()).array_combinations().any(swaps);
        let cost = problem.objective.total(after.iter().map(|robot| Step::from(!robot.has_stopped)));
        is_valid.then_some(((after, shelves), cost))
    };
    let successors = |world: &World| {
        let joint = world.0.iter().enumerate().map(|robot| choices(robot, &world.1)).multi_cartesian_product();
        joint.filter_map(|after| step(world, after)).collect_vec()
    };
    let robot = |index: usize| {
        let pose = problem.robots[index];
        Robot { cell: pose.cell, load: pose.load, done: 0, worked: 0, has_stopped: false }
    };
    let start = ((0..lists.len()).map(robot).collect(), problem.shelves.iter().map(|&cell| (cell, 0)).collect());
    let is_done = |world: &World| world.0.iter().enumerate().all(|(index, robot)| may_stop(index, robot));
    dijkstra(&start, successors, is_done).map(|(_, cost)| cost)
}

#[test]
fn conflict_based_search_finds_the_optimal_routes_for_given_jobs() {
    const HORIZON: Step = 24;
    let (mut solvable, mut solved, mut hindered) = (0, 0, 0);
    for seed in 0..600 {
        tiny(seed, |context| {
            let (problem, random) = (context.problem, &mut Random::seed_from_u64(seed));
            let jobs = random_jobs(problem, random);
            let routed = |context: Context, states| {
                let jobs = Jobs::new(context, jobs.iter().map(|&(robot, goal, _)| (robot, goal)), |_| false);
                let (window, _) = optimal::solve(context, jobs, HORIZON, states)?;
                Some(problem.objective.total(window.finishes()))
            };
            let (optimum, cost) = (optimum(problem, &jobs), routed(context, 200_000));
            assert!(cost.is_none() || cost == optimum, "seed {seed}: {cost:?} is not {optimum:?}");
            solvable += usize::from(optimum.is_some());
            solved += usize::from(cost.is_some());
            // A tree that is cut short must not return a worse plan instead.
            for states in [100, 200, 400, 800] {
                assert!(routed(context, states).is_none_or(|cost| Some(cost) == optimum), "seed {seed}");
            }
            hindered += usize::from(cost.is_some() && routed(context, 400).is_none());

            if let (Some(optimum), Some(focal)) = (optimum, routed(Context { suboptimality: 1.3, ..context }, 200_000))
            {
                assert!((optimum..=optimum * 13 / 10).contains(&focal), "seed {seed}: {focal} against {optimum}");
            }
        });
    }
    assert!(solved * 20 > solvable * 19 && hindered > 20, "{solvable} {solved} {hindered}");
}
