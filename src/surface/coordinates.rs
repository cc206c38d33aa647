//! The two integers that [Dynnikov's coordinates](super::dynnikov) give a strand, and a crossing.
//!
//! Once a few signs are known, a crossing is a linear map of four integers. Their digits are signed
//! and have room to grow, so the map is applied to each digit alone, in one loop with no carries and
//! no branches. A library's integers would take a pass for each addition.

use super::twist::Twist;
use std::cmp::Ordering;

/// The digit at place k counts 2^(k `BASE_BITS`) times.
const BASE_BITS: u32 = 42;

/// A crossing multiplies the greatest digit by at most 5. So after this many since the last carry,
/// the digits are below 2^60, and no sum of a few of them overflows.
const CROSSINGS_PER_CARRY: u8 = 8;

/// What the digits after some place can add up to, in units of that place, is less than this.
const DECISIVE: u64 = 1 << (61 - BASE_BITS);

/// Two integers with equally many digits, the lowest first.
#[derive(Clone)]
pub(super) struct Pair {
    numbers: [Vec<i64>; 2],
    /// The longest chain of crossings behind them since their digits were carried.
    crossings: u8,
}

impl Pair {
    /// (0, 1)
    pub(super) fn start() -> Self {
        Self { numbers: [vec![0], vec![1]], crossings: 0 }
    }

    fn len(&self) -> usize {
        self.numbers[0].len()
    }

    /// About the size of the greater number.
    pub(super) fn bits(&self) -> u64 {
        self.len() as u64 * u64::from(BASE_BITS)
    }

    pub(super) fn equals(&self, other: &Self) -> bool {
        let digit = |number: &[i64], place| number.get(place).copied().unwrap_or(0);
        self.numbers.iter().zip(&other.numbers).all(|(x, y)| {
            sign(x.len().max(y.len()), |place| digit(x, place) - digit(y, place)).is_eq()
        })
    }

    /// Crosses this strand with the next, whose pair is `other`.
    #[inline(always)]
    fn cross(&mut self, other: &mut Self, inverted: bool) {
        for pair in [&mut *self, &mut *other] {
            if pair.crossings == CROSSINGS_PER_CARRY {
                pair.carry();
            }
        }
        let (len, crossings) = (self.len().max(other.len()), self.crossings.max(other.crossings));
        (self.crossings, other.crossings) = (crossings + 1, crossings + 1);
        let ([a, b], [c, d]) = (&mut self.numbers, &mut other.numbers);
        for number in [&mut *a, &mut *b, &mut *c, &mut *d] {
            if number.len() < len {
                number.resize(len, 0);
            }
        }
        // With the length known, the compiler leaves out the loops.
        match (len, inverted) {
            (1, true) => cross::<-1>(&mut a[..1], b, c, d),
            (1, false) => cross::<1>(&mut a[..1], b, c, d),
            (_, true) => cross::<-1>(a, b, c, d),
            (_, false) => cross::<1>(a, b, c, d),
        }
    }

    /// Brings the digits down to about half the base, and drops the zeros in front.
    #[inline(always)]
    fn carry(&mut self) {
        for number in &mut self.numbers {
            let mut carry = 0;
            for digit in number.iter_mut() {
                let high = (*digit + (1 << (BASE_BITS - 1))) >> BASE_BITS;
                (*digit, carry) = (*digit - (high << BASE_BITS) + carry, high);
            }
            number.push(carry);
        }
        while self.len() > 1 && self.numbers.iter().all(|number| number.last() == Some(&0)) {
            self.numbers.iter_mut().for_each(|number| _ = number.pop());
        }
        self.crossings = 0;
    }
}

/// Acts on the `pairs` by each crossing in turn. It is compiled again for wider vectors, where the
/// processor has them.
pub(super) fn act(pairs: &mut [Pair], crossings: impl Iterator<Item = Twist>) {
    #[inline(always)]
    fn in_turn(pairs: &mut [Pair], crossings: impl Iterator<Item = Twist>) {
        for crossing in crossings {
            let [left, right, ..] = &mut pairs[crossing.index.into()..] else {
                unreachable!("a crossing has two strands")
            };
            left.cross(right, crossing.inverted);
        }
    }
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn widely(pairs: &mut [Pair], crossings: impl Iterator<Item = Twist>) {
            in_turn(pairs, crossings)
        }
        // SAFETY: the processor has the feature.
        return unsafe { widely(pairs, crossings) };
    }
    in_turn(pairs, crossings)
}

/// The sign of the number with `len` digits. It reads from the top, as far as it must.
#[inline(always)]
fn sign(len: usize, digit: impl Fn(usize) -> i64) -> Ordering {
    let mut leading = 0i64;
    for place in (0..len).rev() {
        leading = (leading << BASE_BITS) + digit(place);
        if leading.unsigned_abs() > DECISIVE {
            break;
        }
    }
    leading.cmp(&0)
}

/// Write x+ for max(x, 0) and x- for min(x, 0). With u = a - c - b-, v = a - c + d+ and z = u + d+,
/// the pairs (a, b) and (c, d) become (c + b + u+, d - z+) and (a + d - v+, b + z+). The inverse
/// crossing, whose `SIGN` is -1, does that to -a and -c.
#[inline(always)]
fn cross<const SIGN: i64>(a: &mut [i64], b: &mut [i64], c: &mut [i64], d: &mut [i64]) {
    let len = a.len();
    let (b, c, d) = (&mut b[..len], &mut c[..len], &mut d[..len]);
    let mask = |sign: Ordering| -i64::from(sign.is_gt());
    let (b_negative, d_positive) = (mask(sign(len, |k| -b[k])), mask(sign(len, |k| d[k])));
    let sums = |a: i64, b: i64, c: i64, d: i64| {
        let (gap, b_minus, d_plus) = (SIGN * (a - c), b & b_negative, d & d_positive);
        [gap - b_minus, gap + d_plus, gap - b_minus + d_plus]
    };
    let positive = |sum: usize| mask(sign(len, |k| sums(a[k], b[k], c[k], d[k])[sum]));
    // z is u or v unless b is negative and d positive, and it is never less than either.
    let u_positive = positive(0);
    let v_positive = if b_negative | d_positive == 0 { u_positive } else { positive(1) };
    let is_open = b_negative & d_positive & !(u_positive | v_positive) != 0;
    let z_positive = if is_open { positive(2) } else { u_positive | v_positive };
    for k in 0..len {
        let [u, v, z] = sums(a[k], b[k], c[k], d[k]);
        (a[k], c[k]) =
            (c[k] + SIGN * (b[k] + (u & u_positive)), a[k] + SIGN * (d[k] - (v & v_positive)));
        (b[k], d[k]) = (d[k] - (z & z_positive), b[k] + (z & z_positive));
    }
}

#[cfg(test)]
mod tests {
    use super::{BASE_BITS, Pair};
    use num_bigint::BigInt;

    #[test]
    fn crossings_follow_the_formula_on_whole_integers() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (plus, minus) =
            (|x: &BigInt| x.max(&BigInt::ZERO).clone(), |x: &BigInt| x.min(&BigInt::ZERO).clone());
        for strands in 2..8 {
            let mut pairs = vec![Pair::start(); strands];
            let mut plain = vec![[BigInt::ZERO, BigInt::from(1)]; strands];
            // Alternating braids grow fastest. On the way back, the leading digits cancel.
            let mut word = Vec::from_iter((0..1500).map(|_| {
                let at = rng.usize(..strands - 1);
                (at, if strands % 2 == 0 { at.is_multiple_of(2) } else { rng.bool() })
            }));
            word.extend(word.clone().into_iter().rev().map(|(at, inverted)| (at, !inverted)));
            for (at, inverted) in word {
                let [left, right, ..] = &mut pairs[at..] else { unreachable!() };
                left.cross(right, inverted);
                let sign = if inverted { -1 } else { 1 };
                let [[a, b], [c, d]] =
                    [at, at + 1].map(|k| [&plain[k][0] * sign, plain[k][1].clone()]);
                let z = plus(&(&a - minus(&b) - &c + plus(&d)));
                plain[at] = [(&a + plus(&b)).max(&c + &b) * sign, &d - &z];
                plain[at + 1] = [(&c + minus(&d)).min(&a + &d) * sign, &b + &z];
                let value = |digits: &Vec<i64>| {
                    digits
                        .iter()
                        .rev()
                        .fold(BigInt::ZERO, |high, digit| (high << BASE_BITS) + digit)
                };
                assert_eq!(pairs[at].numbers.each_ref().map(value), plain[at]);
                assert_eq!(pairs[at + 1].numbers.each_ref().map(value), plain[at + 1]);
            }
            assert!(pairs.iter().all(|pair| pair.equals(&Pair::start())));
        }
    }
}
