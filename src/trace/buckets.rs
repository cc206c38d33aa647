//! Hash buckets that stay in the cache.

/// The heads of hash chains, for keys that mention nodes of the arena.
///
/// A key's bucket lies in a short window that starts at its youngest node. Work moves through the
/// arena from old nodes to new, so successive lookups land close together, where a plain hash
/// table would miss the cache every time. The table grows by appending, and never rehashes.
///
/// There are `SPREAD` buckets for each node, so that most lookups find an empty one.
#[derive(Default)]
pub(super) struct Buckets<const SPREAD: usize> {
    heads: Vec<u32>,
}

/// The widest window: it spreads the keys of one much-used node, and fits the second-level cache.
const WINDOW: usize = 1 << 13;

impl<const SPREAD: usize> Buckets<SPREAD> {
    /// The bucket of a key whose youngest node has the index `youngest`.
    #[inline]
    pub(super) fn locate(youngest: usize, key: u64) -> usize {
        // Early nodes get narrow windows, so that a small document touches little memory.
        let window = (SPREAD * youngest + 64).min(WINDOW) as u64;
        SPREAD * youngest
            + (((key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * window) >> 32) as usize
    }

    /// The newest entry in the bucket, or 0.
    #[inline]
    pub(super) fn head(&self, bucket: usize) -> u32 {
        self.heads.get(bucket).copied().unwrap_or(0)
    }

    /// Makes `entry` the newest in the bucket, and returns the one before it.
    #[inline]
    pub(super) fn push(&mut self, bucket: usize, entry: u32) -> u32 {
        if bucket >= self.heads.len() {
            self.heads.resize(bucket + 1 + bucket.min(WINDOW), 0);
        }
        std::mem::replace(&mut self.heads[bucket], entry)
    }
}
