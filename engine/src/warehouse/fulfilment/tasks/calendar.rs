//! When a station is taken, with one bit per step.

use crate::warehouse::Step;

const WORD: Step = u64::BITS;

#[derive(Clone, Default)]
pub(super) struct Calendar(Vec<u64>);

impl Calendar {
    /// The first step from `earliest` on that begins `length` free steps.
    #[inline]
    pub fn first_fit(&self, earliest: Step, length: Step) -> Step {
        let mut start = earliest;
        loop {
            let taken = self.window(start);
            let free = taken.trailing_zeros();
            if free >= length {
                return start;
            }
            if free < WORD {
                start += free + (taken >> free).trailing_ones();
                continue;
            }
            match (start + WORD..start + length).rfind(|&step| self.window(step) & 1 == 1) {
                Some(step) => start = step + 1,
                None => return start,
            }
        }
    }

    /// The steps from `start` on, as far as a word reaches.
    #[inline]
    fn window(&self, start: Step) -> u64 {
        let word = |index: Step| u128::from(self.0.get(index as usize).copied().unwrap_or(0));
        ((word(start / WORD + 1) << WORD | word(start / WORD)) >> (start % WORD)) as u64
    }

    /// Takes `length` free steps from `start` on, or frees as many taken ones.
    #[inline]
    pub fn toggle(&mut self, mut start: Step, length: Step) {
        let end = start + length;
        if self.0.len() <= (end / WORD) as usize {
            self.0.resize((end / WORD) as usize + 1, 0);
        }
        while start < end {
            let count = (end - start).min(WORD - start % WORD);
            self.0[(start / WORD) as usize] ^= u64::MAX >> (WORD - count) << (start % WORD);
            start += count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_first_gap_that_is_long_enough() {
        let mut calendar = Calendar::default();
        calendar.toggle(2, 60);
        calendar.toggle(65, 70);
        calendar.toggle(230, 1);
        assert_eq!([2, 3, 4, 95, 96].map(|length| calendar.first_fit(0, length)), [0, 62, 135, 135, 231]);
        calendar.toggle(65, 70);
        assert_eq!(calendar.first_fit(1, 100), 62);
    }
}
