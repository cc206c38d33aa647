//! Hash tables that stay in the cache.

use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// The heads of hash chains, for keys that mention nodes of the arena.
///
/// A key's bucket lies in a short window that starts at its youngest node. Work moves through the
/// arena from old nodes to new, so successive lookups land close together, where a plain hash
/// table would miss the cache every time. The table grows by appending, and never rehashes.
#[derive(Default)]
pub(crate) struct Buckets {
    heads: Vec<u32>,
}

/// The widest window: it spreads the keys of one much-used node, and fits the second-level cache.
const WINDOW: usize = 1 << 13;

impl Buckets {
    /// The bucket of a key whose youngest node has the index `youngest`.
    #[inline]
    pub(crate) fn locate(youngest: usize, key: u64) -> usize {
        // Early nodes get narrow windows, so that a small document touches little memory.
        let window = (youngest + 64).min(WINDOW) as u64;
        youngest + (((key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * window) >> 32) as usize
    }

    /// The newest entry in the bucket, or 0.
    #[inline]
    pub(crate) fn head(&self, bucket: usize) -> u32 {
        self.heads.get(bucket).copied().unwrap_or(0)
    }

    /// Makes `entry` the newest in the bucket, and returns the one before it.
    #[inline]
    pub(crate) fn push(&mut self, bucket: usize, entry: u32) -> u32 {
        if bucket >= self.heads.len() {
            self.heads.resize(bucket + 1 + bucket.min(WINDOW), 0);
        }
        std::mem::replace(&mut self.heads[bucket], entry)
    }
}

/// The answers to subproblems, in [`Buckets`].
pub(super) struct Memo<K, V> {
    buckets: Buckets,
    /// Each key and value, and the entry before it in its bucket. Entries count from 1.
    entries: Vec<(K, V, u32)>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { buckets: Buckets::default(), entries: Vec::new() }
    }
}

impl<K: Copy + Eq + Hash, V: Copy> Memo<K, V> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The newest value of the key, whose youngest node has the index `youngest`.
    #[inline]
    pub(super) fn get(&self, youngest: usize, key: K) -> Option<V> {
        let mut entry = self.buckets.head(Buckets::locate(youngest, FxBuildHasher.hash_one(key)));
        while let Some(&(found, value, before)) = self.entries.get((entry as usize).wrapping_sub(1))
        {
            if found == key {
                return Some(value);
            }
            entry = before;
        }
        None
    }

    #[inline]
    pub(super) fn insert(&mut self, youngest: usize, key: K, value: V) {
        let bucket = Buckets::locate(youngest, FxBuildHasher.hash_one(key));
        let before = self.buckets.push(bucket, self.entries.len() as u32 + 1);
        self.entries.push((key, value, before));
    }
}
