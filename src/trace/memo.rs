//! A memo that forgets what has not been asked for lately.

use super::Trace;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// A key or a value that names nodes of the arena.
pub(super) trait Mentions {
    fn traces(&mut self) -> impl Iterator<Item = &mut Trace>;
}

impl Mentions for [Trace; 2] {
    fn traces(&mut self) -> impl Iterator<Item = &mut Trace> {
        self.iter_mut()
    }
}

/// The entries that a memo may hold before it first forgets one.
const INITIAL_ROOM: usize = 1 << 14;

/// The buckets for each entry. Most lookups then find an empty one, and read no entry.
const SPREAD: usize = 8;

/// The latest answers to subproblems, in a ring. An old answer that is used is written again.
///
/// Most work asks only for recent answers, and then the ring stays in the cache. Work that goes
/// back further shows itself by long comparisons, and the ring grows in proportion to those.
pub(super) struct Memo<K, V> {
    /// The entry with the serial number n is at n modulo the ring's length, a power of two.
    entries: Vec<Entry<K, V>>,
    /// The serial number of the newest entry in each bucket.
    heads: Vec<u32>,
    /// The next serial number. It may wrap around.
    serial: u32,
    room: usize,
    /// The steps of long comparisons since the ring last grew.
    strain: u64,
}

#[derive(Clone, Copy)]
struct Entry<K, V> {
    key: K,
    value: V,
    /// The serial number of the entry before it in its bucket.
    before: u32,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self::with_ring(64, INITIAL_ROOM)
    }
}

impl<K, V> Memo<K, V> {
    fn with_ring(ring: usize, room: usize) -> Self {
        // An empty bucket looks like one whose newest entry was forgotten long ago.
        Self {
            entries: Vec::with_capacity(ring),
            heads: vec![1 << 31; SPREAD * ring],
            serial: 0,
            room,
            strain: 0,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Notes that a comparison was long, perhaps for want of a forgotten answer.
    pub(super) fn report_strain(&mut self, steps: u64) {
        if self.entries.len() == self.room {
            self.strain += steps;
            if self.strain > self.room as u64 / 4 {
                (self.room, self.strain) = ((2 * self.room).min(1 << 30), 0);
            }
        }
    }
}

impl<K: Copy + Eq + Hash + Mentions, V: Copy + Mentions> Memo<K, V> {
    #[inline]
    fn bucket(&self, key: K) -> usize {
        FxBuildHasher.hash_one(key) as usize & (self.heads.len() - 1)
    }

    #[inline]
    fn ring(&self) -> usize {
        self.heads.len() / SPREAD
    }

    #[inline]
    pub(super) fn get(&mut self, key: K) -> Option<V> {
        let (mut serial, mut newer_age) = (self.heads[self.bucket(key)], 0);
        loop {
            let age = self.serial.wrapping_sub(serial) as usize;
            if age <= newer_age || age > self.entries.len() {
                return None;
            }
            let entry = self.entries[serial as usize & (self.ring() - 1)];
            if entry.key == key {
                if age > self.room / 4 {
                    self.insert(key, entry.value);
                }
                return Some(entry.value);
            }
            (serial, newer_age) = (entry.before, age);
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, key: K, value: V) {
        if self.entries.len() == self.ring() && self.ring() < self.room {
            self.rebuild((4 * self.ring()).min(self.room), |_| {});
        }
        let bucket = self.bucket(key);
        let entry =
            Entry { key, value, before: std::mem::replace(&mut self.heads[bucket], self.serial) };
        let place = self.serial as usize & (self.ring() - 1);
        match self.entries.get_mut(place) {
            Some(oldest) => *oldest = entry,
            None => self.entries.push(entry),
        }
        self.serial = self.serial.wrapping_add(1);
    }

    /// Shows `visit` every trace that the memo names.
    pub(super) fn for_each_trace(&mut self, mut visit: impl FnMut(Trace)) {
        for entry in &mut self.entries {
            entry.key.traces().chain(entry.value.traces()).for_each(|trace| visit(*trace));
        }
    }

    /// Lets `rename` change every trace that the memo names.
    pub(super) fn rename(&mut self, rename: impl Fn(&mut Trace)) {
        self.rebuild(self.ring(), rename);
    }

    #[cold]
    fn rebuild(&mut self, ring: usize, rename: impl Fn(&mut Trace)) {
        let oldest = self.serial as usize % self.entries.len().max(1);
        self.entries.rotate_left(oldest);
        self.entries.reserve_exact(ring - self.entries.len());
        self.heads.clear();
        self.heads.resize(SPREAD * ring, 1 << 31);
        for serial in 0..self.entries.len() {
            let entry = &mut self.entries[serial];
            entry.key.traces().chain(entry.value.traces()).for_each(&rename);
            let bucket = self.bucket(self.entries[serial].key);
            self.entries[serial].before = std::mem::replace(&mut self.heads[bucket], serial as u32);
        }
        self.serial = self.entries.len() as u32;
    }
}
