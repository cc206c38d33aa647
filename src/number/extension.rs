//! Polynomials over a prime field, modulo one of them.

use super::residues::PrimeField;
use super::squaring::power_under;
use crate::Result;

/// The ring F_p\[x\] / (modulus). An element is its coefficients, from the constant up.
pub(crate) struct Extension {
    field: PrimeField,
    /// The coefficients of x^n, where n is the degree.
    top: Vec<u32>,
}

impl Extension {
    /// The `modulus` is monic, and its degree is at least 2 and less than the prime.
    pub(crate) fn new(field: PrimeField, modulus: &[u32]) -> Self {
        let top = modulus[..modulus.len() - 1].iter().map(|&c| field.negative(c)).collect();
        Self { field, top }
    }

    /// Whether the ring is a field, and each of x, x^2, ..., x^`most` lies in no proper subfield.
    ///
    /// If the modulus has distinct factors of the degrees d, then the Frobenius map y -> y^p has the
    /// characteristic polynomial ∏(x^d - 1). If it has a repeated factor, the map is singular.
    pub(crate) fn is_generated_by_powers(
        &self,
        most: usize,
        mut check: impl FnMut() -> Result<()>,
    ) -> Result<bool> {
        let degree = self.top.len();
        let image = self.power_of_x(self.field.prime());
        let powers =
            std::iter::successors(Some(self.one()), |last| Some(self.product(last, &image)));
        let frobenius = Vec::from_iter(powers.take(degree));
        let mut cycle = vec![0; degree + 1];
        (cycle[0], cycle[degree]) = (self.field.negative(1), 1);
        if self.field.characteristic(frobenius.clone(), &mut check)? != cycle {
            return Ok(false);
        }
        // The subfield of degree e is what the e-th power of the Frobenius map fixes.
        let mut conjugate = self.times_x(self.one());
        for e in 1..=degree / 2 {
            conjugate = self.combination(&conjugate, &frobenius);
            let (mut own, mut moved) = (self.one(), self.one());
            for _ in (0..most).filter(|_| degree.is_multiple_of(e)) {
                check()?;
                (own, moved) = (self.times_x(own), self.product(&moved, &conjugate));
                if own == moved {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn one(&self) -> Vec<u32> {
        (0..self.top.len()).map(|place| u32::from(place == 0)).collect()
    }

    fn times_x(&self, mut element: Vec<u32>) -> Vec<u32> {
        element.rotate_right(1);
        let overflow = std::mem::take(&mut element[0]);
        self.field.add_multiple(&mut element, overflow, &self.top);
        element
    }

    fn product(&self, left: &[u32], right: &[u32]) -> Vec<u32> {
        let coefficients = left.iter().rev().skip_while(|&&coefficient| coefficient == 0);
        coefficients.fold(vec![0; left.len()], |sum, &coefficient| {
            let mut sum = self.times_x(sum);
            self.field.add_multiple(&mut sum, coefficient, right);
            sum
        })
    }

    fn power_of_x(&self, exponent: u32) -> Vec<u32> {
        let x = self.times_x(self.one());
        power_under((x, self.one()), &exponent.into(), |long, short| self.product(&short, &long))
    }

    fn combination(&self, coefficients: &[u32], elements: &[Vec<u32>]) -> Vec<u32> {
        let mut sum = vec![0; self.top.len()];
        for (&coefficient, element) in coefficients.iter().zip(elements) {
            self.field.add_multiple(&mut sum, coefficient, element);
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_generated(prime: u32, modulus: &[u32], most: usize) -> bool {
        let ring = Extension::new(PrimeField::new(prime), modulus);
        ring.is_generated_by_powers(most, || Ok(())).unwrap()
    }

    /// A field with 7^4 elements has (7^4 - 7^2) / 4 minimal polynomials of degree 4. The square of
    /// a root lies in the subfield exactly if the polynomial is even, as (7^2 - 1) / 4 of them are.
    #[test]
    fn the_quartics_that_pass_are_as_many_as_gauss_counts() {
        let quartic = |n: u32| [n % 7, n / 7 % 7, n / 49 % 7, n / 343, 1];
        let count = |most| (0..2401).filter(|&n| is_generated(7, &quartic(n), most)).count();
        assert_eq!([count(1), count(2)], [588, 588 - 12]);
    }
}
