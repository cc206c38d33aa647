//! The greatest modulus among the roots of an integer polynomial, by Graeffe's method.
//!
//! Let a_i be the coefficient of x^(n - i) in a monic polynomial, and B the greatest |a_i|^(1 / i).
//! Then that modulus lies between B / n and 2 B. Each step squares the roots, and so halves the error
//! in the logarithm. The coefficients are held with bounds on their errors, so the answer is proved.

use super::cost_of_product;
use super::decimal::logarithm;
use crate::Result;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

/// A coefficient below 2 to this power is known only to be that small, so no exponent overflows.
const LEAST_EXPONENT: i64 = -(1 << 40);

/// The numbers within `radius` of `middle`, times 2^`exponent`.
struct Ball {
    middle: BigInt,
    radius: BigUint,
    exponent: i64,
}

impl Ball {
    /// All its numbers are below 2 to this power in modulus.
    fn ceiling(&self) -> i64 {
        self.exponent + self.middle.bits().max(self.radius.bits()) as i64 + 1
    }

    fn is_surely_above(&self, exponent: i64) -> bool {
        let bits = self.middle.bits();
        self.radius.bits() + 2 <= bits && self.exponent + bits as i64 - 2 >= exponent
    }

    fn at(self, exponent: i64) -> Self {
        let (middle, radius) = match self.exponent - exponent {
            up @ 0.. => (self.middle << up, self.radius << up),
            down => (self.middle >> -down, (self.radius >> -down) + 2u8),
        };
        Self { middle, radius, exponent }
    }

    /// The sum of the products, each times its small factor. It keeps no digits far below its error.
    fn dot(terms: &[(i8, &Self, &Self)], precision: u64) -> Self {
        let size = |(_, a, b): &(i8, &Self, &Self)| a.ceiling() + b.ceiling() + 1;
        let greatest = terms.iter().map(size).max().unwrap_or(LEAST_EXPONENT);
        let unit = (greatest - precision as i64).max(LEAST_EXPONENT);
        let (mut middle, mut radius) = (BigInt::ZERO, BigUint::from(terms.len()));
        for &(factor, a, b) in terms.iter().filter(|term| size(term) > unit) {
            let error =
                (a.middle.magnitude() + &a.radius) * &b.radius + b.middle.magnitude() * &a.radius;
            let product = Self {
                middle: &a.middle * &b.middle * factor,
                radius: error * factor.unsigned_abs(),
                exponent: a.exponent + b.exponent,
            };
            let product = product.at(unit);
            (middle, radius) = (middle + product.middle, radius + product.radius);
        }
        let noise = radius.bits().saturating_sub(32) as i64;
        Self { middle, radius, exponent: unit }.at(unit + noise)
    }
}

/// What is known of the roots of greatest modulus.
pub(super) struct Dominant {
    /// Bounds on their modulus times 2^`bits`, which differ by less than one part in 2^(`bits` - 2).
    pub(super) bounds: [BigUint; 2],
    /// Whether there is proved to be just one, which is then real.
    pub(super) is_alone: bool,
}

/// The polynomial is monic, and has a root outside the unit circle. `check` is told the operations
/// on machine words.
pub(super) fn dominant(
    polynomial: &[BigInt],
    bits: u64,
    check: &impl Fn(u64) -> Result<()>,
) -> Result<Dominant> {
    let (steps, mut loss) = (bits + 16, 2);
    let (scale, is_alone) = loop {
        match roots_squared(polynomial, steps, loss, check)? {
            Some(found) => break found,
            None => loss *= 2,
        }
    };
    // The 2^steps-th power of the modulus is between 2^scale / 32 n and 2^scale * 2.
    let scale = (scale - 6u8 - polynomial.len().ilog2()).max(BigInt::ZERO).into_parts().1;
    let whole = u64::try_from(&scale >> steps).expect("a coefficient has that many bits");
    let (fraction, fine) = (scale - (BigUint::from(whole) << steps), steps + 32);
    let x = (fraction * logarithm(&(BigUint::one() << (fine + 1)), fine)) >> steps;
    // The series of e^x, rounded down.
    let (mut sum, mut term) = (BigUint::ZERO, BigUint::one() << fine);
    for k in 1u64.. {
        if term.is_zero() {
            break;
        }
        sum += &term;
        term = ((term * &x) >> fine) / k;
    }
    let low = (sum << whole) >> (fine - bits);
    let high = &low + (&low >> bits) + 2u8;
    Ok(Dominant { bounds: [low, high], is_alone })
}

/// Squares the roots so many times, and divides them by a power of two that brings B between 1 / 32
/// and 1. Gives the exponent of that, and whether one root is left far above the others. `None` if
/// the errors grow by more bits in a step than the `loss` that is allowed for.
fn roots_squared(
    polynomial: &[BigInt],
    steps: u64,
    loss: u64,
    check: &impl Fn(u64) -> Result<()>,
) -> Result<Option<(BigInt, bool)>> {
    let exact = |c: &BigInt| Ball {
        middle: c.clone(),
        radius: BigUint::ZERO,
        exponent: if c.is_zero() { LEAST_EXPONENT } else { 0 },
    };
    let (mut balls, degree) =
        (Vec::from_iter(polynomial.iter().rev().map(exact)), polynomial.len() - 1);
    let mut scale = BigInt::ZERO;
    for left in (0..steps).rev() {
        let mut next = vec![exact(&BigInt::one())];
        for i in 1..=degree {
            let term = |t: usize| {
                let factor = if t == 0 { 1 } else { [2, -2][t % 2] };
                (factor, &balls[i - t], &balls[i + t])
            };
            let terms = Vec::from_iter((0..=i.min(degree - i)).map(term));
            let bits = balls[i].middle.bits();
            check(terms.len() as u64 * cost_of_product(bits, bits))?;
            next.push(Ball::dot(&terms, loss * (left + 32)));
        }
        let roots = (1..).zip(&next[1..]).map(|(i, ball)| -(-ball.ceiling()).div_euclid(i));
        let shift = roots.max().expect("there is a root");
        (0..).zip(&mut next).for_each(|(i, ball)| ball.exponent -= i * shift);
        (balls, scale) = (next, scale * 2u8 + shift);
        if !(1..).zip(&balls[1..]).any(|(i, ball)| ball.is_surely_above(-5 * i)) {
            return Ok(None);
        }
    }
    // By Rouché's theorem, all roots but one are then below 2^-7.
    let is_alone = balls[1].is_surely_above(-5)
        && (2..).zip(&balls[2..]).all(|(i, ball)| ball.ceiling() <= -10 * i);
    Ok(Some((scale, is_alone)))
}
