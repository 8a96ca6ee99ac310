//! Where an agent may end, with the rings of equal distance around it that prune its searches.

use super::frontier::Frontier;
use super::layers::{Layers, Patch};
use super::watch::{Halt, Watch};
use crate::grid::Square;
use crate::id::id;

id! {
    /// A [`Destination`], by its position in the problem's list.
    pub DestinationId
}

/// The cost of what cannot be done.
pub const IMPOSSIBLE: u32 = u32::MAX;

/// A set of squares, any of which serves.
pub struct Destination {
    /// The squares at each distance, as far out as the farthest start. The first ring is sorted by block.
    rings: Layers,
    /// The free squares outside all rings, for each block.
    beyond: Vec<u64>,
    /// The distance from each of the starts that this was made for.
    pub distances: Vec<u32>,
}

impl Destination {
    /// A breadth-first search from `squares` that ends when it has reached all `starts`.
    pub fn new(squares: &[Patch], starts: &[Square], frontier: &mut Frontier, watch: &mut Watch) -> Result<Self, Halt> {
        let (mut rings, mut beyond) = (Layers::default(), frontier.board.floor().to_vec());
        let mut distances = vec![IMPOSSIBLE; starts.len()];
        let mut missing: Vec<usize> = (0..starts.len()).collect();
        frontier.add(squares);
        frontier.drain(&beyond, &mut rings.patches);
        rings.patches.sort_unstable_by_key(|patch| patch.block);
        for distance in 0.. {
            rings.close();
            let ring = rings.at(distance);
            ring.iter().for_each(|patch| beyond[patch.block] ^= patch.mask);
            let is_reached = |&mut index: &mut usize| beyond[starts[index].block()] & starts[index].mask() == 0;
            missing.extract_if(.., is_reached).for_each(|index| distances[index] = distance);
            watch.tick(ring.len() + missing.len())?;
            if missing.is_empty() || ring.is_empty() {
                break;
            }
            frontier.spread(ring);
            frontier.drain(&beyond, &mut rings.patches);
        }
        rings.patches.shrink_to_fit();
        Ok(Self { rings, beyond, distances })
    }

    /// The square, if there is just one.
    pub fn only(&self) -> Option<Square> {
        match self.rings.at(0) {
            [patch] if patch.mask.is_power_of_two() => patch.squares().next(),
            _ => None,
        }
    }

    /// The squares of `set` that serve.
    pub fn among(&self, set: &[Patch]) -> impl Iterator<Item = Square> {
        let squares = self.rings.at(0);
        set.iter().flat_map(move |&Patch { block, mask }| {
            let found = squares.binary_search_by_key(&block, |patch| patch.block);
            Patch { block, mask: found.map_or(0, |index| squares[index].mask & mask) }.squares()
        })
    }

    pub fn bytes(&self) -> usize {
        self.rings.bytes() + size_of_val(&self.beyond[..]) + size_of_val(&self.distances[..])
    }
}

/// The squares from which a destination may be in reach, as the steps that are left count down.
#[derive(Clone, Default)]
pub struct Ball {
    masks: Vec<u64>,
    /// `None` while more steps are left than the destination has rings.
    radius: Option<u32>,
}

impl Ball {
    pub fn reset(&mut self) {
        self.radius = None;
    }

    /// Whether any square has been ruled out since the last reset.
    pub fn prunes(&self) -> bool {
        self.radius.is_some()
    }

    /// The dense set for `steps` steps, which must be fewer than in the last call.
    #[inline]
    pub fn shrink<'a>(&'a mut self, steps: u32, destination: &Destination, floor: &'a [u64]) -> &'a [u64] {
        let rings = &destination.rings;
        if steps > rings.last() {
            return floor;
        }
        let radius = self.radius.replace(steps).unwrap_or_else(|| {
            self.masks.clear();
            self.masks.extend(floor.iter().zip(&destination.beyond).map(|(free, beyond)| free ^ beyond));
            rings.last()
        });
        for patch in &rings.patches[rings.range(steps).end..rings.range(radius).end] {
            self.masks[patch.block] ^= patch.mask;
        }
        &self.masks
    }
}
