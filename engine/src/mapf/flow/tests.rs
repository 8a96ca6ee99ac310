use crate::mapf::reference::Case;
use crate::mapf::{Goal, Objective, Options, Solver, solve};
use crate::{Budget, Cost, Status};

#[test]
fn finds_the_least_makespan_of_joint_state_search() {
    let options = Options::new(Solver::Flow, Objective::Makespan);
    let mut solved = 0;
    for seed in 0..3000 {
        let case = Case::tiny_anonymous(seed);
        let problem = case.problem();
        if !problem.is_anonymous() {
            continue;
        }
        let outcome = solve(&problem, &options, &Budget::default().with_seed(seed), |_| ()).unwrap();
        assert_eq!(outcome.cost, case.optimum(Objective::Makespan).map(Cost::from), "seed {seed}");
        assert!(matches!(outcome.status, Status::Optimal | Status::Unsolvable), "seed {seed}");
        outcome.plan.inspect(|solution| case.validate(solution));
        solved += usize::from(outcome.status == Status::Optimal);
    }
    assert!(solved > 1000);
}

/// Crowds make the search displace units, and make units run into each other and into spare agents.
#[test]
fn crowded_plans_are_valid_and_as_short_under_any_seed() {
    for seed in 0..200 {
        let mut case = Case::labelled(seed, (12, 9), 0.25, 50);
        // Goals to one side, so that the agents must travel and queue.
        let mut cells: Vec<_> = case.grid.cells().collect();
        cells.sort_by_key(|&cell| case.grid.point(cell));
        let (count, width) = (15 + seed as usize % 20, 1 + seed as usize % 2);
        case.goals = cells.chunks(width).take(count).map(|cells| Goal::for_any(cells.iter().copied())).collect();
        let costs = [1, 2].map(|order| {
            let options = Options::new(Solver::Flow, Objective::Makespan);
            let outcome = solve(&case.problem(), &options, &Budget::default().with_seed(order), |_| ()).unwrap();
            assert!(matches!(outcome.status, Status::Optimal | Status::Unsolvable), "seed {seed}");
            outcome.plan.inspect(|solution| case.validate(solution));
            outcome.cost
        });
        assert_eq!(costs[0], costs[1], "seed {seed}");
    }
}
