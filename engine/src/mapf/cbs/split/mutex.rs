//! Mutex propagation (Zhang et al. 2020): finds that all cheapest paths of two agents collide, whatever the shape of
//! the place where they do. It takes time in the product of the diagrams' widths, so it comes after the other rules.
//!
//! A square in one diagram is *doomed* if each way to it collides with each way to the same step of the other diagram.
//! Two paths that both touch a doomed square collide, so one agent must keep off all of its own.

use super::{Encounter, Split};
use crate::grid::Square;
use crate::mapf::cbs::low_level::LowLevel;
use crate::spacetime::constrained::layers::{Patch, count, unite};
use crate::spacetime::constrained::{Constraint, Frontier, Halt, Move, TimeRange};

pub(super) fn split(encounter: Encounter, most_work: usize, low_level: &mut LowLevel) -> Result<Option<Split>, Halt> {
    let mdds = [low_level.mdd(encounter.tasks[0])?, low_level.mdd(encounter.tasks[1])?];
    let bans = encounter.tasks.map(|task| low_level.constraints(task));
    let may_collide = |&step: &u32| {
        let mut near = mdds[1].at(step).iter().chain(mdds[1].at(step - 1));
        near.any(|one| mdds[0].at(step).iter().any(|it| it.block == one.block && it.mask & one.mask != 0))
    };
    let mut steps = (1..=mdds[0].cost().min(mdds[1].cost())).filter(may_collide);
    let Some(first) = steps.next() else { return Ok(None) };
    let last = steps.next_back().unwrap_or(first);
    let work: usize = (first..=last).map(|step| count(mdds[0].at(step)) as usize * mdds[1].at(step).len()).sum();
    if work > most_work {
        return Ok(None);
    }
    low_level.watch().tick(work)?;

    let mut pairs = Pairs::all(mdds[0].at(first - 1), mdds[1].at(first - 1));
    let mut split = Split::default();
    for step in first..=last {
        let banned = [0, 1].map(|side| bans[side].banned(step).collect::<Vec<_>>());
        let doomed;
        (pairs, doomed) = pairs.advance([mdds[0].at(step), mdds[1].at(step)], &banned, low_level.frontier());
        for (side, doomed) in doomed.into_iter().enumerate() {
            split[side].extend(doomed.into_iter().map(|square| (side, Constraint::Avoid(square, TimeRange::at(step)))));
        }
        if pairs.squares.is_empty() {
            break;
        }
    }
    Ok(encounter.progress(split))
}

/// Where the two agents can be at one step without having collided.
#[derive(Default)]
struct Pairs {
    /// The squares of the first agent.
    squares: Vec<Square>,
    /// For each of them, those of the second agent, in sets of equal length.
    partners: Vec<Patch>,
    /// The union of those sets.
    any_partner: Vec<Patch>,
}

impl Pairs {
    fn all(first: &[Patch], second: &[Patch]) -> Self {
        let squares: Vec<_> = first.iter().flat_map(|patch| patch.squares()).collect();
        Self { partners: second.repeat(squares.len()), squares, any_partner: second.to_vec() }
    }

    /// The pairs in the `layers` of the next step, and the doomed squares that each agent reaches from here.
    fn advance(
        &self,
        layers: [&[Patch]; 2],
        banned: &[Vec<Move>; 2],
        frontier: &mut Frontier,
    ) -> (Self, [Vec<Square>; 2]) {
        let none: Vec<_> = layers[1].iter().map(|&patch| Patch { mask: 0, ..patch }).collect();
        let mut next = Self { any_partner: none.clone(), ..Self::default() };
        let mut doomed = [Vec::new(), Vec::new()];
        let (mut partners, mut reached) = (Vec::new(), Vec::new());
        let mut order: Vec<_> =
            self.squares.iter().copied().zip(self.partners.chunks(self.any_partner.len())).collect();
        order.sort_unstable_by_key(|&(square, _)| square);
        for to in layers[0].iter().flat_map(|patch| patch.squares()) {
            partners.clone_from(&none);
            let mut is_reached = false;
            for from in frontier.board.adjacent(to).into_iter().chain([to]) {
                let Ok(index) = order.binary_search_by_key(&from, |&(square, _)| square) else { continue };
                if !banned[0].contains(&Move { from, to }) {
                    is_reached = true;
                    layers[1].clone_into(&mut reached);
                    let swap = Move { from: to, to: from };
                    frontier.lookup.narrow(order[index].1, &mut reached, banned[1].iter().copied().chain([swap]));
                    unite(&mut partners, &reached);
                }
            }
            frontier.lookup.subtract(&mut partners, [to].into_iter());
            if count(&partners) > 0 {
                next.squares.push(to);
                next.partners.extend_from_slice(&partners);
                unite(&mut next.any_partner, &partners);
            } else if is_reached {
                doomed[0].push(to);
            }
        }
        layers[1].clone_into(&mut reached);
        frontier.lookup.narrow(&self.any_partner, &mut reached, banned[1].iter().copied());
        let alone =
            reached.iter().zip(&next.any_partner).map(|(all, paired)| Patch { mask: all.mask & !paired.mask, ..*all });
        doomed[1].extend(alone.flat_map(Patch::squares));
        (next, doomed)
    }
}
