//! A list whose changes can be taken back.

use std::ops::Deref;

pub(super) struct Journaled<T> {
    items: Vec<T>,
    /// The items that have changed since the last commit, as they were then.
    originals: Vec<(usize, T)>,
}

impl<T> Deref for Journaled<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> FromIterator<T> for Journaled<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self { items: Vec::from_iter(items), originals: Vec::new() }
    }
}

impl<T: Clone> Journaled<T> {
    /// Adds an item for good.
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub fn edit(&mut self, index: usize) -> &mut T {
        if !self.edited().any(|edited| edited == index) {
            self.originals.push((index, self.items[index].clone()));
        }
        &mut self.items[index]
    }

    /// The positions of the items that may have changed since the last commit.
    pub fn edited(&self) -> impl Iterator<Item = usize> {
        self.originals.iter().map(|&(index, _)| index)
    }

    pub fn commit(&mut self) {
        self.originals.clear();
    }

    pub fn roll_back(&mut self) {
        self.originals.drain(..).for_each(|(index, item)| self.items[index] = item);
    }
}
