//! GAP's `StraightLineProgram( lines, inputs )`.
//!
//! Such a program works on a list of slots, which starts as the inputs. A line `[i, m, j, n...]`
//! appends slot i to the m, times slot j to the n, and so on. A line `[[...], k]` puts such a
//! product in slot k. A last line `[[...], [...]...]` gives several results; without one, the
//! result is the last product.

use super::cursor::Cursor;
use super::lists::entries;
use crate::{Grammar, Result, Symbol};
use num_bigint::{BigInt, Sign};
use std::collections::BTreeMap;

pub(super) const NAMES: [&str; 2] = ["StraightLineProgram", "StraightLineProgramNC"];

/// A program with its slots resolved. The values are the inputs, and then the products.
pub(super) struct StraightLines {
    inputs: usize,
    /// Each is a product of powers of earlier values.
    products: Vec<Vec<(usize, BigInt)>>,
    /// How many of the last products are results.
    pub(super) results: usize,
}

/// The numbers of a product, and where they are written.
struct Numbers(usize, Vec<BigInt>);

enum SlotLine {
    Append(Numbers),
    Replace(Numbers, usize),
    Return(Vec<Numbers>),
}

impl StraightLines {
    /// Parses the arguments at the cursor. The inputs are the first of `rank` generators.
    pub(super) fn parse(cursor: &mut Cursor, rank: usize) -> Result<Self> {
        let start = cursor.at;
        let (lines, inputs) = cursor.bracketed(&[")"], |cursor| {
            let lines = entries(cursor, line)?;
            Ok((lines, cursor.eat(",").then(|| slot(cursor)).transpose()?))
        })?;
        let fault = |cause: &str| Err(cursor.error(start, cause));
        let Some((_, earlier)) = lines.split_last() else {
            return fault("the straight-line program has no lines");
        };
        if earlier.iter().any(|line| matches!(line, SlotLine::Return(_))) {
            return fault("only the last line of a straight-line program can be a list of results");
        }
        if inputs.is_none() && earlier.iter().any(|line| matches!(line, SlotLine::Append(_))) {
            return fault("the straight-line program appends, so it needs its number of inputs");
        }
        let inputs = inputs.unwrap_or(rank);
        if inputs > rank {
            return fault(&format!("there are {inputs} inputs, but only {rank} generators"));
        }
        let mut program = Self { inputs, products: Vec::new(), results: 1 };
        let mut slots: BTreeMap<usize, usize> = (0..inputs).map(|g| (g + 1, g)).collect();
        for line in lines {
            let (numbers, slot) = match line {
                SlotLine::Append(numbers) => {
                    (numbers, slots.keys().next_back().map_or(1, |k| k + 1))
                }
                SlotLine::Replace(numbers, slot) => (numbers, slot),
                SlotLine::Return(results) => {
                    program.results = results.len();
                    for numbers in results {
                        program.add(numbers, &slots, cursor)?;
                    }
                    break;
                }
            };
            slots.insert(slot, program.add(numbers, &slots, cursor)?);
        }
        Ok(program)
    }

    /// Adds a product, and returns its place among the values.
    fn add(
        &mut self,
        Numbers(offset, numbers): Numbers,
        slots: &BTreeMap<usize, usize>,
        cursor: &Cursor,
    ) -> Result<usize> {
        let (mut numbers, mut product) = (numbers.into_iter(), Vec::new());
        while let Some(slot) = numbers.next() {
            let value = usize::try_from(slot).ok().and_then(|slot| slots.get(&slot));
            let empty = || cursor.error(offset, "this line uses a slot that holds nothing yet");
            let odd = || cursor.error(offset, "this line is not made of slots and their exponents");
            product.push((*value.ok_or_else(empty)?, numbers.next().ok_or_else(odd)?));
        }
        self.products.push(product);
        Ok(self.inputs + self.products.len() - 1)
    }

    /// Adds its rules, and returns its results.
    pub(super) fn build(self, grammar: &mut Grammar) -> Result<Vec<Symbol>> {
        let mut values: Vec<Symbol> = (0..self.inputs).map(Symbol::new).collect();
        let mut factors = Vec::new();
        for product in self.products {
            factors.clear();
            for (value, exponent) in product {
                let (sign, times) = exponent.into_parts();
                let base = values[value].inverse_if(sign == Sign::Minus);
                factors.push(grammar.raised(base, times)?);
            }
            values.push(grammar.single(&factors)?);
        }
        Ok(values.split_off(values.len() - self.results))
    }
}

fn line(cursor: &mut Cursor) -> Result<SlotLine> {
    let mut ahead = *cursor;
    ahead.eat("[");
    ahead.skip_lines();
    if !matches!(ahead.peek(), Some('[' | ']')) {
        return numbers(cursor).map(SlotLine::Append);
    }
    let mut target = None;
    let mut products = Vec::new();
    entries(cursor, |cursor| {
        match cursor.peek() {
            _ if target.is_some() => return Err(cursor.expected("`]`")),
            Some('0'..='9') if products.len() == 1 => target = Some(slot(cursor)?),
            _ => products.push(numbers(cursor)?),
        }
        Ok(())
    })?;
    Ok(match target {
        Some(slot) => SlotLine::Replace(products.remove(0), slot),
        None => SlotLine::Return(products),
    })
}

fn numbers(cursor: &mut Cursor) -> Result<Numbers> {
    cursor.peek();
    Ok(Numbers(cursor.at, entries(cursor, Cursor::integer)?))
}

/// A count from 1, small enough to be counted on from.
fn slot(cursor: &mut Cursor) -> Result<usize> {
    cursor.peek();
    let start = cursor.at;
    let number = u32::try_from(cursor.integer()?).ok().filter(|&number| number > 0);
    let cause = || cursor.error(start, format!("expected a number from 1 to {}", u32::MAX));
    number.map(|number| number as usize).ok_or_else(cause)
}
