//! Numbers ground facts and actions.

use rustc_hash::FxHashMap;

use super::schema::Key;

/// Keys in the order of their arrival.
#[derive(Clone, Debug, Default)]
pub(super) struct Set {
    pub list: Vec<Key>,
    positions: FxHashMap<Key, usize>,
}

impl Set {
    /// The key's position, which is the last if it is new.
    pub fn insert(&mut self, key: Key) -> usize {
        *self.positions.entry(key).or_insert_with_key(|key| {
            self.list.push(key.clone());
            self.list.len() - 1
        })
    }

    pub fn position(&self, key: &Key) -> Option<usize> {
        self.positions.get(key).copied()
    }
}
