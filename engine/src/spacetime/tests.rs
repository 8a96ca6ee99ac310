//! Both path planners against plain search through time.

use std::collections::BTreeSet;

use super::*;
use crate::grid::{Bitboard, Cell};
use crate::mapf::fleet::Fleet;
use crate::mapf::reference::Case;
use crate::mapf::{Options, Path, Solution};
use crate::search::{Budget, Random, run};

const HORIZON: u32 = 60;

fn at(path: &Path, step: u32) -> Cell {
    path[(step as usize).min(path.len() - 1)]
}

fn allows(others: &[Path], from: Cell, to: Cell, step: u32) -> bool {
    others.iter().all(|path| at(path, step) != to && (at(path, step), at(path, step - 1)) != (from, to))
}

fn may_stay(others: &[Path], cell: Cell, step: u32) -> bool {
    (step + 1..=HORIZON + 1).all(|later| allows(others, cell, cell, later))
}

fn quickest(fleet: &Fleet, agent: AgentId, others: &[Path]) -> Option<u32> {
    let mut cells = BTreeSet::from([fleet.starts[agent]]);
    (0..=HORIZON).find(|&step| {
        let ends = cells.iter().any(|&cell| fleet.may_end(agent, cell) && may_stay(others, cell, step));
        let moves = cells
            .iter()
            .flat_map(|&from| fleet.grid.neighbours(from).iter().copied().chain([from]).map(move |to| (from, to)));
        cells = moves.filter(|&(from, to)| allows(others, from, to, step + 1)).map(|(_, to)| to).collect();
        ends
    })
}

/// Routes the agents one after another, and takes some of their paths back.
fn exercise(fleet: &Fleet, planner: &mut impl PathPlanner, random: &mut Random) {
    let (mut others, mut path) = (Vec::new(), Path::new());
    for agent in fleet.agents() {
        let Some(finish) = quickest(fleet, agent, &others) else {
            assert!(!planner.route(fleet.query(agent, HORIZON), random, &mut path));
            continue;
        };
        assert!(finish == 0 || !planner.route(fleet.query(agent, finish - 1), random, &mut path));
        for limit in [finish, HORIZON] {
            assert!(planner.route(fleet.query(agent, limit), random, &mut path));
            assert_eq!((path[0], path.len() as u32), (fleet.starts[agent], finish + 1));
            assert!(fleet.may_end(agent, at(&path, finish)) && may_stay(&others, at(&path, finish), finish));
            for (step, pair) in (1..).zip(path.windows(2)) {
                assert!(fleet.grid.point(pair[0]).manhattan(fleet.grid.point(pair[1])) <= 1);
                assert!(allows(&others, pair[0], pair[1], step));
            }
        }
        planner.reserve(agent, &path);
        assert!((0..2 * HORIZON).all(|step| planner.occupant(at(&path, step), step) == Some(agent)));
        others.push(path.clone());
        if agent.index() % 5 == 4 {
            planner.release(&others.swap_remove(agent.index() % others.len()));
        }
    }
}

#[test]
fn planners_find_the_quickest_path_and_only_within_the_limit() {
    for seed in 0..40 {
        let mut case = Case::labelled(seed, (2 + seed as u32 % 19, 2 + seed as u32 % 17), 0.15, 30);
        case.goals.retain(|goal| goal.cells[0].index() % 6 != 0);
        let (problem, board) = (case.as_labelled(), Bitboard::new(&case.grid));
        run::<Solution>(&Budget::new(std::time::Duration::MAX), &|_| (), |search| {
            let fleet = Fleet::new(&problem, &board, &Options::default(), search).unwrap();
            exercise(&fleet, &mut SafeIntervals::new(&case.grid, || false), &mut search.random(0));
            exercise(&fleet, &mut Wavefront::new(&board, HORIZON), &mut search.random(0));
        });
    }
}
