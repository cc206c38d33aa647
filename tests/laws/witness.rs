//! Judging compressed words without the engine and without spelling them out.

use raag_slp::{Document, Rule, Symbol};

/// The value of each word, where `letter` gives those of letters and `one` is neutral.
fn fold<T: Clone>(
    document: &Document,
    one: T,
    letter: impl Fn(Symbol) -> T,
    times: impl Fn(&T, &T) -> T,
) -> Vec<T> {
    let both_ways =
        |generator| [letter(Symbol::new(generator)), letter(Symbol::new(generator).inverse())];
    let mut values: Vec<[T; 2]> = (0..document.group().rank()).map(both_ways).collect();
    let product = |values: &[[T; 2]], symbols: &[Symbol], invert: bool| {
        let factors = symbols
            .iter()
            .map(|symbol| &values[symbol.index()][usize::from(symbol.is_inverse() != invert)]);
        let join = |product: T, factor| {
            if invert { times(factor, &product) } else { times(&product, factor) }
        };
        factors.fold(one.clone(), join)
    };
    for rule in document.grammar().rules() {
        values.push([false, true].map(|invert| match rule {
            Rule::Product(factors) => product(&values, factors, invert),
            Rule::Power(base, exponent) => {
                // Each value here repeats after 2^64 copies, and is neutral only for none.
                let exponent = u128::from(exponent.iter_u64_digits().next().unwrap_or(0))
                    + (u128::from(exponent.bits() > 64) << 64);
                let base = product(&values, &[base], invert);
                (0..128 - exponent.leading_zeros()).rev().fold(one.clone(), |power, bit| {
                    let square = times(&power, &power);
                    if exponent >> bit & 1 == 1 { times(&square, &base) } else { square }
                })
            }
        }));
    }
    document.words().iter().map(|word| product(&values, &word.symbols, false)).collect()
}

/// Whether no product puts a letter next to its inverse. Powers must be of letters.
pub fn is_reduced(document: &Document) -> bool {
    #[derive(Clone)]
    struct Ends {
        reduced: bool,
        first: u64,
        inverses_of_last: u64,
        passing: u64,
    }
    let group = document.group();
    let bit = |letter: Symbol| 1 << (2 * letter.index() + usize::from(letter.is_inverse()));
    let letter = |letter: Symbol| Ends {
        reduced: true,
        first: bit(letter),
        inverses_of_last: bit(letter.inverse()),
        passing: (0..group.rank())
            .filter(|&g| group.adjacent(g, letter.index()))
            .map(|g| 3 << (2 * g))
            .sum(),
    };
    let times = |u: &Ends, v: &Ends| Ends {
        reduced: u.reduced && v.reduced && u.inverses_of_last & v.first == 0,
        first: u.first | v.first & u.passing,
        inverses_of_last: v.inverses_of_last | u.inverses_of_last & v.passing,
        passing: u.passing & v.passing,
    };
    let one = Ends { reduced: true, first: 0, inverses_of_last: 0, passing: u64::MAX };
    fold(document, one, letter, times).iter().all(|ends| ends.reduced)
}

/// Matrices modulo 2^64 for groups of rank below 8. A generator adds to its own coordinate a
/// mixture of the others that it does not commute with, and of the last. Powers must be of letters.
pub fn matrices(document: &Document) -> Vec<[[u64; 8]; 8]> {
    let one: [[u64; 8]; 8] = std::array::from_fn(|i| std::array::from_fn(|j| u64::from(i == j)));
    let letter = |letter: Symbol| {
        let (group, g, mut matrix) = (document.group(), letter.index(), one);
        let mut rng = fastrand::Rng::with_seed(g as u64);
        for h in (0..group.rank()).filter(|&h| h != g && !group.adjacent(g, h)).chain([7]) {
            let entry = rng.u64(..) | 1;
            matrix[g][h] = if letter.is_inverse() { entry.wrapping_neg() } else { entry };
        }
        matrix
    };
    let times = |a: &[[u64; 8]; 8], b: &[[u64; 8]; 8]| {
        let mut product = [[0u64; 8]; 8];
        for (row, factors) in product.iter_mut().zip(a) {
            for (factor, other) in factors.iter().zip(b) {
                row.iter_mut()
                    .zip(other)
                    .for_each(|(sum, entry)| *sum = sum.wrapping_add(factor.wrapping_mul(*entry)));
            }
        }
        product
    };
    fold(document, one, letter, times)
}
