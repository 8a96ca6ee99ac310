//! The fast path finders: distance tables and PIBT, safe-interval search, and improvement up to a proven factor.

use divan::Bencher;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use shelfway_engine::grid::{Floor, Grid, Point, Tile};
use shelfway_engine::mapf::{self, AgentId, Goal, Objective, Options, Problem, Solver};
use shelfway_engine::{Budget, Parameters, Status};

/// Times `solver` among racks of 6x2 nodes with aisles two wide, to its first plan or to a plan within `factor`.
fn solve(bencher: Bencher, side: u32, agents: usize, solver: Solver, factor: Option<f64>) {
    solve_with(bencher, side, agents, solver, factor, &Parameters::default());
}

fn solve_with(bencher: Bencher, side: u32, agents: usize, solver: Solver, factor: Option<f64>, set: &Parameters) {
    let mut floor = Floor::new(Point::default(), side, side, Tile::Node).unwrap();
    for point in floor.clone().nodes().filter(|point| point.x % 8 >= 2 && point.y % 4 >= 2) {
        floor.set(point, Tile::Hole);
    }
    let (grid, mut random) = (Grid::new(&floor), Xoshiro256PlusPlus::seed_from_u64(0));
    let [starts, targets] = [(); 2].map(|()| {
        let mut cells: Vec<_> = grid.cells().collect();
        cells.shuffle(&mut random);
        cells[..agents].to_vec()
    });
    let goals = AgentId::enumerate(&targets).map(|(agent, &target)| Goal::for_agent(agent, [target]));
    let problem = Problem::new(&grid, starts, goals.collect());
    let mut options = Options::new(solver, Objective::SumOfCosts);
    options.suboptimality = factor.unwrap_or(1.0);
    bencher.bench(|| {
        let budget = Budget::default().with_threads(1).with_first(factor.is_none()).with_parameters(set);
        assert_ne!(mapf::solve(&problem, &options, &budget, |_| ()).unwrap().status, Status::Timeout);
    });
}

#[divan::bench(sample_count = 5)]
fn distance_tables(bencher: Bencher) {
    solve(bencher, 514, 100, Solver::Lacam, None);
}

#[divan::bench(sample_count = 5)]
fn pibt(bencher: Bencher) {
    solve(bencher, 66, 1000, Solver::Lacam, None);
}

#[divan::bench(sample_count = 5)]
fn safe_intervals(bencher: Bencher) {
    solve(bencher, 130, 400, Solver::Pp, None);
}

#[divan::bench(sample_count = 5)]
fn wavefront(bencher: Bencher) {
    solve(bencher, 130, 600, Solver::Auto, Some(1.15));
}

/// Neighbourhood search alone, on the wavefront or on safe intervals.
#[divan::bench(args = ["true", "false"], sample_count = 5)]
fn repairs_by_wavefront(bencher: Bencher, wavefront: &str) {
    let mut set = Parameters::default();
    for (name, value) in
        [("lns.wavefront", wavefront), ("portfolio.negotiation", "false"), ("portfolio.rip_up", "false")]
    {
        set.set(name, value).unwrap();
    }
    solve_with(bencher, 66, 400, Solver::Auto, Some(1.2), &set);
}

#[divan::bench(sample_count = 5)]
fn negotiation(bencher: Bencher) {
    solve(bencher, 34, 280, Solver::Auto, Some(1.4));
}
