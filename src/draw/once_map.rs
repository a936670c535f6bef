//! A map whose values are computed on first use.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A thread-safe map that computes each value once.
///
/// A thread waits only if another thread is computing the value for the same key.
pub(super) struct OnceMap<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for OnceMap<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> OnceMap<K, V> {
    /// Returns the value for `key`, and calls `compute` if there is none yet.
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(cells.entry(key).or_default());
        drop(cells);
        cell.get_or_init(compute).clone()
    }

    /// Returns a map with the values that are computed by now and that `keep` accepts.
    pub fn filtered(&self, mut keep: impl FnMut(&K, &V) -> bool) -> Self
    where
        K: Clone,
    {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        cells.retain(|key, cell| cell.get().is_some_and(|value| keep(key, value)));
        Self(Mutex::new(cells))
    }
}
