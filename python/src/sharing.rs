//! One home for equal groups, however often they are made or unpickled, so that their values
//! meet without being copied.

use pyo3::Python;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The homes that are in use, by a hash. It keeps none of them alive.
pub struct Homes<T>(Mutex<Table<T>>);

struct Table<T> {
    homes: BTreeMap<u64, Weak<T>>,
    /// The size at which dead entries are next removed.
    sweep_at: usize,
}

impl<T> Homes<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Table { homes: BTreeMap::new(), sweep_at: 0 }))
    }

    /// The home under `hash` if it `fits`, and else a new one. The GIL keeps forks away meanwhile.
    pub fn get<E>(
        &self,
        (_, hash): (Python<'_>, u64),
        fits: impl FnOnce(&T) -> bool,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let table = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = table().homes.get(&hash).and_then(Weak::upgrade);
        if let Some(home) = known.filter(|home| fits(home)) {
            return Ok(home);
        }
        let (home, mut table) = (Arc::new(make()?), table());
        if table.homes.len() >= table.sweep_at {
            table.homes.retain(|_, home| home.strong_count() > 0);
            table.sweep_at = 2 * table.homes.len() + 16;
        }
        table.homes.insert(hash, Arc::downgrade(&home));
        Ok(home)
    }
}

/// A hash that is the same in every process.
pub fn hash_of(value: impl std::hash::Hash) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
