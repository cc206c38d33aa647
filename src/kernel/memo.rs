//! A memo that forgets what is cheap to work out again.

use super::archive::Archive;
use super::handle::{Mentions, Trace};
use crate::meter::Tuning;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// The buckets for each entry. Most lookups then find an empty one, and read no entry.
const SPREAD: usize = 4;

/// An empty bucket looks like one whose newest entry was forgotten long ago.
const NEVER: u32 = 1 << 31;

/// The answers to subproblems: the latest in a ring, and those of long comparisons in an archive.
///
/// Most work asks only for recent answers, and the ring stays in the cache. Work that goes back
/// further costs one long comparison, and is served from the archive after that.
pub(super) struct Memo<K, V> {
    /// The entry with the serial number n is at n modulo the ring's length, a power of two.
    ring: Vec<Entry<K, V>>,
    /// The serial number of the newest entry in each bucket.
    heads: Vec<u32>,
    /// The next serial number. It may wrap around.
    serial: u32,
    /// The serial number at which the current comparison began.
    began: u32,
    archive: Archive<K, V>,
    /// The most entries in the ring.
    most: usize,
    /// A comparison's answers after this many are kept for good.
    long: u32,
}

#[derive(Clone, Copy)]
struct Entry<K, V> {
    key: K,
    value: V,
    /// The serial number of the entry before it in its bucket.
    before: u32,
}

impl<K: Eq + Hash + Mentions, V: Mentions> Memo<K, V> {
    pub(super) fn new(tuning: &Tuning) -> Self {
        let most = tuning.memo_entries.next_power_of_two();
        Self {
            ring: Vec::with_capacity(most.min(128)),
            heads: vec![NEVER; SPREAD * most.min(128)],
            serial: 0,
            began: 0,
            archive: Archive::default(),
            most,
            long: tuning.long_comparison,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.ring.len() + self.archive.len()
    }

    #[inline]
    pub(super) fn begin_comparison(&mut self) {
        self.began = self.serial;
    }

    /// Whether the comparison has grown long. Its answers then go to the archive.
    #[inline]
    fn is_archiving(&self) -> bool {
        self.serial.wrapping_sub(self.began) >= self.long
    }

    #[inline]
    fn bucket(&self, key: K) -> usize {
        FxBuildHasher.hash_one(key) as usize & (self.heads.len() - 1)
    }

    #[inline]
    fn room(&self) -> usize {
        self.heads.len() / SPREAD
    }

    #[inline]
    pub(super) fn get(&mut self, key: K) -> Option<V> {
        let (mut serial, mut newer_age) = (self.heads[self.bucket(key)], 0);
        loop {
            let age = self.serial.wrapping_sub(serial) as usize;
            if age <= newer_age || age > self.ring.len() {
                return self.archive.get(key);
            }
            let entry = self.ring[serial as usize & (self.room() - 1)];
            if entry.key == key {
                // An answer that is still in use is written again before it is lost.
                if age > self.most / 4 && !self.is_archiving() {
                    self.insert(key, entry.value);
                }
                return Some(entry.value);
            }
            (serial, newer_age) = (entry.before, age);
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, key: K, value: V) {
        if self.is_archiving() {
            return self.archive.insert(key, value);
        }
        self.insert_in_ring(key, value);
    }

    /// [`Memo::insert`] for an answer that is not worth keeping for good.
    #[inline]
    pub(super) fn insert_in_ring(&mut self, key: K, value: V) {
        if self.ring.len() == self.room() && self.room() < self.most {
            self.rebuild(self.most.min(4 * self.room()));
        }
        let (bucket, place) = (self.bucket(key), self.serial as usize & (self.room() - 1));
        let entry =
            Entry { key, value, before: std::mem::replace(&mut self.heads[bucket], self.serial) };
        match self.ring.get_mut(place) {
            Some(oldest) => *oldest = entry,
            None => self.ring.push(entry),
        }
        self.serial = self.serial.wrapping_add(1);
    }

    /// Shows `visit` every trace in the memo that a collection could drop or move.
    pub(super) fn for_each_trace(&self, mut visit: impl FnMut(Trace)) {
        let mut visit = |trace| {
            visit(trace);
            trace
        };
        for (key, value) in
            self.ring.iter().map(|entry| (entry.key, entry.value)).chain(self.archive.unsettled())
        {
            key.renamed(&mut visit);
            value.renamed(&mut visit);
        }
    }

    /// Follows a collection, which keeps the order of the traces that it renames.
    pub(super) fn rename(&mut self, mut rename: impl FnMut(Trace) -> Trace) {
        for entry in &mut self.ring {
            (entry.key, entry.value) =
                (entry.key.renamed(&mut rename), entry.value.renamed(&mut rename));
        }
        self.rebuild(self.room());
        self.archive.rename(&mut rename);
    }

    /// Numbers the ring's entries from zero, oldest first, and lists them in new buckets.
    #[cold]
    fn rebuild(&mut self, room: usize) {
        let oldest = self.serial as usize % self.ring.len().max(1);
        self.ring.rotate_left(oldest);
        self.heads.clear();
        self.heads.resize(SPREAD * room, NEVER);
        for serial in 0..self.ring.len() {
            let bucket = self.bucket(self.ring[serial].key);
            self.ring[serial].before = std::mem::replace(&mut self.heads[bucket], serial as u32);
        }
        self.began = self.began.wrapping_sub(self.serial).wrapping_add(self.ring.len() as u32);
        self.serial = self.ring.len() as u32;
    }
}
