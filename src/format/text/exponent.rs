//! Exponents: whole numbers, superscripts, and arithmetic in brackets.

use super::cursor::{Cursor, starts_number};
use super::source_text::is_space;
use crate::format::decimal;
use crate::limits::{MAX_COMPUTED_BITS, MAX_COMPUTED_BITS_IN_ALL};
use crate::quote::starts_name;
use crate::{Error, Result};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

const MINUS: &[&str] = &["-", "−", "–"];
const MULTIPLIED: &[&str] = &["*", "·", "⋅", "×", "\\cdot", "\\times"];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A number this small takes little more room than its text, so it is not counted.
const UNCOUNTED_BITS: u64 = 4096;

/// What a factor is raised to.
pub(crate) enum Raised {
    Number(BigInt),
    /// A `^` that no number follows. The cursor is after it.
    Other,
}

impl Cursor<'_> {
    /// `^n`, `**n`, `^(n)`, `^{n}` or superscripts, if one of them comes next.
    #[inline]
    pub(crate) fn exponent(&mut self) -> Result<Option<Raised>> {
        match self.peek() {
            Some('^' | '*') if self.eat("^") || self.eat("**") => self.raised().map(Some),
            Some(c) if c == '⁻' || SUPERSCRIPTS.contains(&c) => self.superscripts().map(Some),
            _ => Ok(None),
        }
    }

    /// Refuses a second exponent, which GAP refuses too: it could be read in two ways.
    pub(crate) fn refuse_second_exponent(&mut self) -> Result<()> {
        self.peek();
        let start = self.at;
        if self.eat("^") || self.eat("**") || self.exponent()?.is_some() {
            return Err(self.error(start, "x^y^z is ambiguous: write (x^y)^z, or x^(y^z)"));
        }
        Ok(())
    }

    /// A whole number in digits, with or without a sign.
    pub(crate) fn integer(&mut self) -> Result<BigInt> {
        let sign = self.sign();
        let magnitude = self.natural()?.ok_or_else(|| self.expected("a number"))?;
        Ok(BigInt::from_biguint(sign, magnitude))
    }

    fn raised(&mut self) -> Result<Raised> {
        if self.bare_minus() {
            return Ok(Raised::Number(-BigInt::one()));
        }
        let is_number = self.starts_number();
        if is_number { self.signed(Self::primary).map(Raised::Number) } else { Ok(Raised::Other) }
    }

    /// Takes the sign in `s^-` or `s^{-}`, which papers write for an inverse. `a^-b` is not that:
    /// it may be the inverse of a conjugate.
    fn bare_minus(&mut self) -> bool {
        let mut ahead = *self;
        let is_braced = ahead.eat("{");
        let is_bare = ahead.eat_any(MINUS)
            && if is_braced {
                ahead.eat("}")
            } else {
                let is_apart = !ahead.rest().starts_with(|c| starts_name(c) || "([{".contains(c));
                is_apart && !{ ahead }.starts_number() && !ahead.rest().starts_with('>')
            };
        if is_bare {
            *self = ahead;
        }
        is_bare
    }

    fn starts_number(&mut self) -> bool {
        match self.peek() {
            Some('(' | '{') => opens_arithmetic(self.rest()),
            next => next.is_some_and(starts_number),
        }
    }

    fn superscripts(&mut self) -> Result<Raised> {
        let start = self.at;
        let sign = if self.eat("⁻") { Sign::Minus } else { Sign::Plus };
        let raised = self.take_while(|c| SUPERSCRIPTS.contains(&c)).chars();
        let values = raised.filter_map(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
        let digits: String = values.map(|value| char::from(b'0' + value as u8)).collect();
        let digits = if digits.is_empty() { "1" } else { &digits };
        let magnitude =
            decimal::parse(digits).map_err(|error| self.source_text().locate(start, error))?;
        Ok(Raised::Number(BigInt::from_biguint(sign, magnitude)))
    }

    fn sign(&mut self) -> Sign {
        if self.eat_any(MINUS) {
            return Sign::Minus;
        }
        self.eat("+");
        Sign::Plus
    }

    fn signed(&mut self, unsigned: fn(&mut Self) -> Result<BigInt>) -> Result<BigInt> {
        let sign = self.sign();
        unsigned(self).map(|value| if sign == Sign::Minus { -value } else { value })
    }

    fn primary(&mut self) -> Result<BigInt> {
        match self.closer("({") {
            Some(closer) => self.bracketed(&[closer], Self::sum),
            None => self.natural()?.map(BigInt::from).ok_or_else(|| self.expected("a number")),
        }
    }

    fn sum(&mut self) -> Result<BigInt> {
        let mut sum = self.term()?;
        while matches!(self.peek(), Some('+' | '-' | '−' | '–')) {
            let (offset, term) = (self.at, self.term()?);
            self.allow(offset, sum.bits().max(term.bits()))?;
            sum += term;
        }
        Ok(sum)
    }

    fn term(&mut self) -> Result<BigInt> {
        let mut value = self.signed(Self::power)?;
        loop {
            let divides = self.peek() == Some('/');
            let offset = self.at;
            if !(self.eat("/") || self.eat_any(MULTIPLIED)) {
                return Ok(value);
            }
            let other = self.signed(Self::power)?;
            self.allow(offset, value.bits() + if divides { 0 } else { other.bits() })?;
            value = match divides {
                false => value * other,
                true if !other.is_zero() && value.is_multiple_of(&other) => value / other,
                true => return Err(self.error(offset, "this quotient is not a whole number")),
            };
        }
    }

    fn power(&mut self) -> Result<BigInt> {
        let base = self.primary()?;
        self.peek();
        let offset = self.at;
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        let times = self.signed(Self::primary)?;
        self.refuse_second_exponent()?;
        if base.magnitude().is_one() || times.is_zero() {
            return Ok(if times.is_odd() { base } else { BigInt::one() });
        }
        if times.is_negative() {
            return Err(self.error(offset, "this power is not a whole number"));
        }
        if base.is_zero() {
            return Ok(base);
        }
        // The conversions saturate, and only sizes far past the limit reach that.
        let float = base.magnitude().to_f64().filter(|float| float.is_finite());
        let log = float.map_or(base.bits() as f64, f64::log2);
        let times = times.to_u32().unwrap_or(u32::MAX);
        self.allow(offset, (log * f64::from(times)) as u64)?;
        Ok(base.pow(times))
    }

    /// Checks the size of a result before it is computed.
    fn allow(&self, offset: usize, bits: u64) -> Result<()> {
        let total = &self.source_text().computed_bits;
        total.set(total.get().saturating_add(if bits > UNCOUNTED_BITS { bits } else { 0 }));
        let cause = if bits > MAX_COMPUTED_BITS {
            format!("this number would be past the limit of {MAX_COMPUTED_BITS} computed bits")
        } else if total.get() > MAX_COMPUTED_BITS_IN_ALL {
            format!("the computed numbers are past the limit of {MAX_COMPUTED_BITS_IN_ALL} bits")
        } else {
            return Ok(());
        };
        Err(self.source_text().locate(offset, Error::limit(cause)))
    }
}

/// Whether the bracket that starts `text` holds a number, and not a word to conjugate by. A word
/// has no sign or digit at its start, but for the empty word, as in `((1) a)`.
fn opens_arithmetic(text: &str) -> bool {
    let is_blank = |c: char| is_space(c) || c == '\n';
    let inner = text.trim_start_matches(|c| matches!(c, '(' | '{') || is_blank(c));
    if !inner.starts_with(starts_number) {
        return false;
    }
    let is_one = inner.strip_prefix('1').map(|rest| rest.trim_start_matches(is_blank));
    if !is_one.is_some_and(|rest| rest.starts_with([')', '*', '^'])) {
        return true;
    }
    // Only the factors of a word stand side by side with no sign between them.
    let (mut depth, mut last, mut after_operand) = (0, ' ', false);
    for c in text.chars() {
        let starts_operand = matches!(c, '(' | '{') || c.is_ascii_digit() && !last.is_ascii_digit();
        if after_operand && starts_operand {
            return false;
        }
        after_operand = matches!(c, ')' | '}' | '0'..='9') || after_operand && is_blank(c);
        last = c;
        match c {
            '(' | '{' => depth += 1,
            ')' | '}' if depth == 1 => return true,
            ')' | '}' => depth -= 1,
            '*' | '/' | '^' => {}
            _ if starts_number(c) || is_blank(c) => {}
            _ => return false,
        }
    }
    true
}
