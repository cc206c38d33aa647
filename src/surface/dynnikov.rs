//! Whether a braid is trivial, by Dynnikov's coordinates.
//!
//! The braid acts on a pair of integers for each strand, and only the trivial braid fixes the pairs
//! (0, 1). See Dehornoy, "Efficient solutions to the braid isotopy problem" (2008), section 3. A
//! crossing costs a few additions. The numbers grow with the word, so the time is quadratic, but
//! while they are short nothing is quicker.

use super::twist::Twist;
use crate::{Options, Result};
use num_bigint::BigInt;
use num_traits::Signed;
use std::mem::{swap, take};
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
        let backwards = || word.act(true, || Ok(()));
        let spawn = || std::thread::Builder::new().spawn_scoped(scope, backwards).ok();
        let helper = (word.length >= FEWEST_SHARED).then(spawn).flatten();
        let front = word.act(false, || limits.check_interruption());
        (front, helper.map_or_else(backwards, |helper| helper.join().expect("it only adds")))
    });
    Ok(front?.zip(back?).map(|(front, back)| front == back))
}

type Pair = [BigInt; 2];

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
    fn act(&self, backwards: bool, check: impl Fn() -> Result<()>) -> Result<Option<Vec<Pair>>> {
        let mut pairs = vec![[BigInt::ZERO, BigInt::from(1u8)]; self.strands];
        let (mut spare, mut done) = (BigInt::ZERO, 0);
        loop {
            let batch = self.take(backwards, BATCH.max(self.strands));
            if batch.is_empty() {
                return Ok(Some(pairs));
            }
            for place in 0..batch.len() {
                let crossing = batch[if backwards { batch.len() - 1 - place } else { place }];
                let [left, right, ..] = &mut pairs[crossing.index.into()..] else {
                    unreachable!("a crossing has two strands")
                };
                cross([left, right], crossing.inverted != backwards, &mut spare);
            }
            done += batch.len() as u64;
            let bits = pairs.iter().map(|pair| pair[1].bits()).max().unwrap_or(0);
            let at_middle = bits * (self.length as u64 / 2).max(done) / done;
            let checked = check();
            if checked.is_err() || bits > TELLING_BITS && at_middle > MOST_BITS {
                self.take(backwards, usize::MAX);
                return checked.map(|()| None);
            }
        }
    }
}

/// An inverse crossing is a crossing between two changes of the signs of a and c.
#[inline]
fn cross([[a, b], [c, d]]: [&mut Pair; 2], inverted: bool, spare: &mut BigInt) {
    let mirror = |a: &mut BigInt, c: &mut BigInt| {
        if inverted {
            (*a, *c) = (-take(a), -take(c));
        }
    };
    mirror(a, c);
    cross_positively([a, b, c, d], spare);
    mirror(a, c);
}

/// With x+ = max(x, 0), x- = min(x, 0) and z = a - b- - c + d+, the pairs (a, b) and (c, d) become
/// (max(a + b+, c + b), d - z+) and (min(c + d-, a + d), b + z+).
///
/// The signs settle each maximum, so only the sums that are kept are worked out.
#[inline]
fn cross_positively([a, b, c, d]: [&mut BigInt; 4], z: &mut BigInt) {
    let (b_is_negative, d_is_positive) = (b.is_negative(), d.is_positive());
    let (mut a_stays, mut c_stays) = (false, false);
    if b_is_negative || d_is_positive || a > c {
        z.clone_from(a);
        *z -= &*c;
        // The first maximum is a + b+ if a - c - b- is not negative, and the minimum is c + d- if
        // a - c + d+ is not.
        a_stays = !z.is_negative() || b_is_negative && z.magnitude() <= b.magnitude();
        c_stays = !z.is_negative() || d_is_positive && z.magnitude() <= d.magnitude();
        if b_is_negative && (a_stays || d_is_positive) {
            *z -= &*b;
        }
        if d_is_positive && (c_stays || b_is_negative) {
            *z += &*d;
        }
    } else {
        z.assign_from_slice(num_bigint::Sign::NoSign, &[]);
    }
    match (a_stays, c_stays) {
        (true, true) => {}
        (true, false) => c.clone_from(a),
        (false, true) => a.clone_from(c),
        (false, false) => swap(a, c),
    }
    if !a_stays || !b_is_negative {
        *a += &*b;
    }
    if !c_stays || !d_is_positive {
        *c += &*d;
    }
    if z.is_positive() {
        *b += &*z;
        *d -= &*z;
    }
    swap(b, d);
}
