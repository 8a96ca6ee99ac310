use std::time::Duration;

use itertools::Itertools;
use pathfinding::prelude::{Matrix, kuhn_munkres_min};
use rand::{RngExt, SeedableRng};

use super::assign;
use crate::grid::{Cell, Distances, UNREACHABLE};
use crate::mapf::reference::Case;
use crate::mapf::{Goal, Objective, Options, Solver, solve};
use crate::search::Random;
use crate::{Budget, Cost, Status};

/// Far more than any of these runs needs before it has its proof.
const PATIENCE: Duration = Duration::from_secs(300);

/// Free goals of one or two cells, and a few spare agents.
fn anonymous(seed: u64) -> Case {
    let mut case = Case::labelled(seed, (9, 7), 0.2, 16);
    let cells = case.goals.iter().map(|goal| goal.cells[0]).collect_vec();
    let (singles, pairs) = cells.split_at(cells.len() * (seed as usize % 3) / 2);
    case.goals = singles.chunks(1).chain(pairs.chunks(2)).map(|cells| Goal::for_any(cells.iter().copied())).collect();
    case
}

/// The least total `price` of distances, by the Hungarian method on the full matrix.
fn least_total(case: &Case, price: impl Fn(u32) -> i64) -> i64 {
    let row = |goal: &Goal| {
        let distances = Distances::from_all(&case.grid, goal.cells.iter().copied());
        case.starts.iter().map(|&start| price(distances.get(start))).collect_vec()
    };
    kuhn_munkres_min(&Matrix::from_rows(case.goals.iter().map(row)).unwrap()).0
}

#[test]
fn assignments_match_the_hungarian_method() {
    for seed in 0..300 {
        let case = anonymous(seed);
        let problem = case.problem();
        let [bottleneck, total] = [Objective::Makespan, Objective::SumOfCosts].map(|objective| {
            let assigned = assign(&problem, objective, &mut Random::seed_from_u64(seed), &|| false).unwrap();
            let targets = &assigned.labelled.targets;
            assert!(case.goals.iter().all(|goal| targets.iter().flatten().any(|cell| goal.cells.contains(cell))));
            let pairs = case.starts.iter().zip(targets);
            let distances = pairs.filter_map(|(&start, &target)| Some(Distances::new(&case.grid, target?).get(start)));
            assert_eq!(objective.total(distances), assigned.bound, "seed {seed}");
            assigned.bound as u32
        });
        assert_eq!(
            least_total(&case, |distance| distance.min(UNREACHABLE / 64).into()),
            i64::from(total),
            "seed {seed}"
        );
        let too_far = |limit: u32| least_total(&case, move |distance| (distance >= limit).into());
        assert!(too_far(bottleneck + 1) == 0 && too_far(bottleneck) > 0, "seed {seed}");
    }
}

#[test]
fn overlapping_goals_are_solved_as_joint_state_search_solves_them() {
    let mut proven = 0;
    for seed in 0..400 {
        let mut case = Case::tiny_labelled(seed);
        let mut random = Random::seed_from_u64(seed);
        case.goals.truncate(usize::from(seed % 3 == 0));
        let mut cell = || Cell::new(random.random_range(0..case.grid.size()));
        let extra = (0..4).map(|_| Goal::for_any([cell(), cell()])).collect_vec();
        case.goals.extend(extra);
        let objective = if seed % 2 == 0 { Objective::Makespan } else { Objective::SumOfCosts };
        let optimum = case.optimum(objective).map(Cost::from);
        let outcome =
            solve(&case.problem(), &Options::new(Solver::Auto, objective), &Budget::new(PATIENCE), |_| ()).unwrap();
        assert_eq!(outcome.cost, optimum, "seed {seed}");
        assert!(outcome.lower_bound <= optimum.unwrap_or(outcome.lower_bound), "seed {seed}");
        outcome.plan.inspect(|solution| case.validate(solution));
        proven += usize::from(outcome.status == Status::Optimal);
    }
    assert!(proven > 250, "{proven}");
}

#[test]
fn complete_solvers_refute_tiny_problems_with_a_choice_of_targets() {
    let unsolvable = (0..).map(Case::tiny_anonymous).filter(|case| case.problem().labelled().is_none());
    let unsolvable = unsolvable.filter(|case| case.optimum(Objective::Makespan).is_none()).take(3);
    for (case, solver) in unsolvable.cartesian_product([Solver::Auto, Solver::Lacam]) {
        let options = Options::new(solver, Objective::Makespan);
        let outcome = solve(&case.problem(), &options, &Budget::new(PATIENCE), |_| ()).unwrap();
        assert_eq!(outcome.status, Status::Unsolvable);
    }
}
