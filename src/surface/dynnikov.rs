//! Whether a braid is trivial, by Dynnikov's coordinates.
//!
//! The braid acts on a pair of integers for each strand, and only the trivial braid fixes the pairs
//! (0, 1). See Dehornoy, "Efficient solutions to the braid isotopy problem" (2008), section 3. A
//! crossing costs a few additions. The numbers grow with the word, so the time is quadratic, but
//! while they are short nothing is quicker.

use super::coordinates::{Pair, act};
use super::twist::Twist;
use crate::{Options, Result};
use std::sync::Mutex;

/// The crossings that are taken at a time, between two looks at the numbers.
const BATCH: usize = 256;

/// Fewer crossings than this are not worth a second thread.
const FEWEST_SHARED: usize = 1 << 12;

/// With numbers of more bits at the middle of the word, the compressed action is the quicker.
const MOST_BITS: u64 = 200_000;

/// Numbers with fewer bits say little about how fast they grow.
const TELLING_BITS: u64 = 1 << 11;

/// Whether the product of the `crossings` is trivial, or `None` if the numbers would grow too long.
///
/// A product u v is trivial exactly if u and v^-1 act alike. So two threads start at its two ends,
/// and work until they meet.
pub(crate) fn is_trivial(
    strands: usize,
    crossings: &[Twist],
    limits: &Options,
) -> Result<Option<bool>> {
    let word = Word { strands, length: crossings.len(), unread: Mutex::new(crossings) };
    let (front, back) = std::thread::scope(|scope| {
        let backwards = || word.pairs(true, || Ok(()));
        let spawn = || std::thread::Builder::new().spawn_scoped(scope, backwards).ok();
        let helper = (word.length >= FEWEST_SHARED).then(spawn).flatten();
        let front = word.pairs(false, || limits.check_interruption());
        (front, helper.map_or_else(backwards, |helper| helper.join().expect("it only adds")))
    });
    Ok(front?.zip(back?).map(|(front, back)| front.iter().zip(&back).all(|(p, q)| p.equals(q))))
}

struct Word<'a> {
    strands: usize,
    length: usize,
    unread: Mutex<&'a [Twist]>,
}

impl<'a> Word<'a> {
    /// The next few crossings from one end.
    fn take(&self, backwards: bool, most: usize) -> &'a [Twist] {
        let mut unread = self.unread.lock().expect("no holder panics");
        let count = most.min(unread.len());
        let (front, back) = unread.split_at(if backwards { unread.len() - count } else { count });
        *unread = if backwards { front } else { back };
        if backwards { back } else { front }
    }

    /// The pairs under all that is left at one end, inverted if that is the back.
    fn pairs(&self, backwards: bool, check: impl Fn() -> Result<()>) -> Result<Option<Vec<Pair>>> {
        let mut pairs = vec![Pair::start(); self.strands];
        let mut done = 0;
        loop {
            let batch = self.take(backwards, BATCH.max(self.strands));
            if batch.is_empty() {
                return Ok(Some(pairs));
            }
            match backwards {
                true => act(&mut pairs, batch.iter().rev().map(|twist| twist.inverse_if(true))),
                false => act(&mut pairs, batch.iter().copied()),
            }
            done += batch.len() as u64;
            let bits = pairs.iter().map(Pair::bits).max().unwrap_or(0);
            let at_middle = bits * (self.length as u64 / 2).max(done) / done;
            let checked = check();
            if checked.is_err() || bits > TELLING_BITS && at_middle > MOST_BITS {
                self.take(backwards, usize::MAX);
                return checked.map(|()| None);
            }
        }
    }
}
