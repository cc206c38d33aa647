//! Hash buckets that stay in the cache.

use rustc_hash::FxHashMap;

/// The heads of hash chains, for keys that mention nodes. Entries count from 1.
///
/// A key's bucket lies in a short window that starts at its youngest node. Nodes that are used
/// together are close in age, so successive lookups land close together, where a plain hash
/// table would miss the cache every time. The table grows by appending, and never rehashes.
///
/// There are `SPREAD` buckets for each node, so that most lookups find an empty one.
#[derive(Default)]
pub(super) struct Buckets<const SPREAD: usize> {
    heads: Vec<u32>,
    /// The heads for keys whose windows are crowded, by their bits.
    overflow: FxHashMap<u64, u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bucket {
    InWindow(usize),
    Overflow(u64),
}

/// The index of a key's youngest node, and the key's bits or their hash.
#[derive(Clone, Copy)]
pub(super) struct Key(pub(super) usize, pub(super) u64);

/// The first window is a cache line. The second spreads the keys of one much-used node, and fits
/// the second-level cache. A few nodes can even be the youngest in millions of keys, so what does
/// not fit there goes to a plain hash table.
const WINDOWS: [usize; 2] = [16, 1 << 13];

/// For each window, the length of chain at which a key goes on to the next.
const CROWDED: [u32; 2] = [2, 4];

impl<const SPREAD: usize> Buckets<SPREAD> {
    /// The key's bucket in the first or the second window.
    #[inline]
    fn locate(Key(youngest, bits): Key, choice: usize) -> usize {
        let hash = bits.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let scaled = |hash: u64, range: usize| (((hash >> 32) * range as u64) >> 32) as usize;
        // Early nodes get narrow windows, so that a small document touches little memory.
        let (start, wide) = (SPREAD * youngest, (SPREAD * youngest + 64).min(WINDOWS[1]));
        match choice {
            0 => start + scaled(hash, WINDOWS[0]),
            _ => start + scaled((hash ^ hash >> 32).wrapping_mul(0x94d0_49bb_1331_11eb), wide),
        }
    }

    /// The key's entry, or else the bucket for a new one. `read` says whether an entry has the
    /// key, and gives the entry before it.
    #[inline]
    pub(super) fn find(&self, key: Key, read: impl Fn(u32) -> (bool, u32)) -> Result<u32, Bucket> {
        // The entry, or the length of the chain.
        let search = |head: Option<&u32>| {
            let (mut entry, mut length) = (head.copied().unwrap_or(0), 0);
            while entry != 0 {
                match read(entry) {
                    (true, _) => return Ok(entry),
                    (false, before) => (entry, length) = (before, length + 1),
                }
            }
            Err(length)
        };
        for (choice, crowded) in CROWDED.into_iter().enumerate() {
            let bucket = Self::locate(key, choice);
            match search(self.heads.get(bucket)) {
                Ok(entry) => return Ok(entry),
                Err(length) if length < crowded => return Err(Bucket::InWindow(bucket)),
                Err(_) => {}
            }
        }
        search(self.overflow.get(&key.1)).map_err(|_| Bucket::Overflow(key.1))
    }

    /// The bucket for a new entry with this key. `before` gives the entry before another.
    #[inline]
    pub(super) fn vacancy(&self, key: Key, before: impl Fn(u32) -> u32) -> Bucket {
        self.find(key, |entry| (false, before(entry))).expect_err("no entry is accepted")
    }

    /// Makes `entry` the newest in the bucket, and returns the one before it.
    #[inline]
    pub(super) fn push(&mut self, bucket: Bucket, entry: u32) -> u32 {
        match bucket {
            Bucket::InWindow(bucket) => {
                if bucket >= self.heads.len() {
                    self.heads.resize(bucket + 1 + bucket.min(WINDOWS[1]), 0);
                }
                std::mem::replace(&mut self.heads[bucket], entry)
            }
            Bucket::Overflow(bits) => self.set_overflow(bits, entry),
        }
    }

    /// Undoes the latest [`Buckets::push`], which gave `entry` this key and returned `before`.
    #[inline]
    pub(super) fn pop(&mut self, key: Key, entry: u32, before: u32) {
        let mut buckets = (0..CROWDED.len()).map(|choice| Self::locate(key, choice));
        match buckets.find(|&bucket| self.heads[bucket] == entry) {
            Some(bucket) => self.heads[bucket] = before,
            None => _ = self.set_overflow(key.1, before),
        }
    }

    /// Makes `entry` the head of a chain, and returns the one that was.
    #[cold]
    fn set_overflow(&mut self, bits: u64, entry: u32) -> u32 {
        let head = if entry == 0 {
            self.overflow.remove(&bits)
        } else {
            self.overflow.insert(bits, entry)
        };
        head.unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::{Buckets, Key};
    use std::cell::Cell;

    #[test]
    fn an_early_node_in_very_many_keys_keeps_lookups_short() {
        let (keys, reads) = (400_000, Cell::new(0));
        let key = |entry: u32| Key(5, entry.into());
        let (mut buckets, mut before) = (Buckets::<2>::default(), vec![0]);
        for entry in 1..=keys {
            let bucket = buckets.vacancy(key(entry), |other| before[other as usize]);
            before.push(buckets.push(bucket, entry));
        }
        for entry in (1..=keys).rev() {
            let read = |other: u32| {
                reads.set(reads.get() + 1);
                (other == entry, before[other as usize])
            };
            assert_eq!(buckets.find(key(entry), read), Ok(entry));
            if entry == keys {
                buckets.pop(key(entry), entry, before[entry as usize]);
                assert!(buckets.find(key(entry), read).is_err());
            }
        }
        assert!(reads.get() < 16 * keys);
    }
}
