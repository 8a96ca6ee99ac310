//! How many things are in each place at each step, in bit-sliced counters: 64 steps are read or changed at once.

use std::ops::Range;

use crate::warehouse::Step;

const BITS: Step = u64::BITS;

/// The counters of 64 steps.
#[derive(Clone, Copy, Default)]
struct Word {
    /// The steps whose count is not 0.
    any: u64,
    /// The binary digits of the counts, lowest first.
    digits: [u64; 3],
}

/// A count from 0 to 7 for each place and step.
pub(super) struct Tally {
    words: Vec<Word>,
    words_per_place: usize,
}

impl Tally {
    pub fn new(places: usize, horizon: Step) -> Self {
        // A window that begins at the horizon reaches into one more word.
        let words_per_place = (horizon / BITS) as usize + 2;
        Self { words: vec![Word::default(); places * words_per_place], words_per_place }
    }

    /// Whether the place is taken in each of the 64 steps `from` this one on, which is the lowest bit.
    #[inline]
    pub fn window(&self, place: usize, from: Step) -> u64 {
        let index = place * self.words_per_place + (from / BITS) as usize;
        let words = &self.words[index..index + 2];
        ((u128::from(words[1].any) << BITS | u128::from(words[0].any)) >> (from % BITS)) as u64
    }

    /// Whether the count is 2 or more.
    #[inline]
    pub fn is_shared(&self, place: usize, step: Step) -> bool {
        let [_, twos, fours] = self.words[place * self.words_per_place + (step / BITS) as usize].digits;
        (twos | fours) >> (step % BITS) & 1 == 1
    }

    /// The sum of the counts of some `steps`.
    #[inline]
    pub fn total(&self, place: usize, steps: Range<Step>) -> u32 {
        let mut total = 0;
        for (index, mask) in self.pieces(place, steps) {
            let Word { any, digits } = self.words[index];
            if any & mask != 0 {
                total += digits.iter().rfold(0, |sum, digit| 2 * sum + (digit & mask).count_ones());
            }
        }
        total
    }

    /// The step after the last one before `end` whose count is not 0.
    pub fn clear_since(&self, place: usize, end: Step) -> Step {
        let taken = self.pieces(place, 0..end).map(|(index, mask)| (index, self.words[index].any & mask));
        let last = taken.filter(|&(_, bits)| bits != 0).last();
        last.map_or(0, |(index, bits)| (index - place * self.words_per_place) as Step * BITS + bits.ilog2() + 1)
    }

    /// Counts one up or down. Returns whether a counter has wrapped around, which the opposite change undoes.
    #[inline]
    pub fn count(&mut self, place: usize, steps: Range<Step>, up: bool) -> bool {
        let (borrows, mut wrapped) = (if up { 0 } else { u64::MAX }, 0);
        for (index, mut carry) in self.pieces(place, steps) {
            let word = &mut self.words[index];
            for digit in &mut word.digits {
                (*digit, carry) = (*digit ^ carry, (*digit ^ borrows) & carry);
            }
            word.any = word.digits[0] | word.digits[1] | word.digits[2];
            wrapped |= carry;
        }
        wrapped != 0
    }

    /// The words that hold some `steps`, each with the bits that do.
    #[inline]
    fn pieces(
        &self,
        place: usize,
        Range { mut start, end }: Range<Step>,
    ) -> impl Iterator<Item = (usize, u64)> + use<> {
        let first = place * self.words_per_place;
        std::iter::from_fn(move || {
            let length = end.checked_sub(start).filter(|&length| length > 0)?.min(BITS - start % BITS);
            let piece = (first + (start / BITS) as usize, u64::MAX >> (BITS - length) << (start % BITS));
            start += length;
            Some(piece)
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::search::Random;

    #[test]
    fn agrees_with_one_counter_for_each_step() {
        let random = &mut Random::seed_from_u64(0);
        let (mut tally, mut counts) = (Tally::new(2, 200), [0_u32; 264]);
        for _ in 0..500 {
            let mut steps = || random.random_range(0..=200)..random.random_range(0..=200);
            let (changed, asked, up) = (steps(), steps(), random.random());
            let wraps = changed.clone().any(|step| counts[step as usize] == if up { 7 } else { 0 });
            changed
                .clone()
                .for_each(|step| counts[step as usize] = (counts[step as usize] + if up { 1 } else { 7 }) % 8);
            assert_eq!(tally.count(1, changed, up), wraps);

            let window = (0..BITS).map(|bit| u64::from(counts[(asked.start + bit) as usize] > 0) << bit);
            assert_eq!(tally.window(1, asked.start), window.sum::<u64>());
            assert_eq!(tally.total(1, asked.clone()), asked.clone().map(|step| counts[step as usize]).sum::<u32>());
            assert_eq!(tally.total(0, asked), 0);
        }
    }
}
