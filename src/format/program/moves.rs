//! The syntax of single moves and of maps, and the checks that they are valid.

use crate::format::text::builder::Builder;
use crate::format::text::cursor::Cursor;
use crate::format::text::images::{Assignment, WrittenMap};
use crate::format::text::scope::Scope;
use crate::morphism::factor::{Compound, Compounds, Factor, MapFactor, Move};
use crate::morphism::substitution::Substitution;
use crate::quote::{Name, abridged};
use crate::{Document, Group, Result, Symbol};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The names of the moves.
pub(super) const MOVES: [&str; 6] = ["tv", "ltv", "pc", "inv", "sym", "inner"];

/// The most spellings that are remembered, and the longest.
const MOST_KNOWN: usize = 1 << 16;
const LONGEST_KNOWN: usize = 64;

/// A checked move, which any program over the group can use.
enum Valid {
    Move(Move),
    Permutation(Arc<[Vec<usize>]>),
}

impl Valid {
    #[inline]
    fn factor(&self, compounds: &mut Compounds) -> Factor {
        match self {
            Self::Move(step) => Factor::Move(*step),
            Self::Permutation(cycles) => compounds.add(Compound::Permutation(cycles.clone())),
        }
    }
}

/// Parses the moves of one group.
pub(super) struct MoveParser {
    pub(super) group: Arc<Group>,
    /// Spellings already found valid. A long program repeats a few of them.
    known: FxHashMap<Box<[u8]>, Valid>,
}

impl MoveParser {
    pub(super) fn new(group: Arc<Group>) -> Self {
        Self { group, known: FxHashMap::default() }
    }

    /// Takes the move at the cursor if it has been seen before.
    #[inline]
    pub(super) fn known(&self, cursor: &mut Cursor, compounds: &mut Compounds) -> Option<Factor> {
        let spelling = up_to_bracket(cursor.rest())?;
        let known = self.known.get(spelling)?;
        cursor.at += spelling.len();
        Some(known.factor(compounds))
    }

    /// The move `name`, one of [`MOVES`], which began at `start` and whose arguments come next.
    pub(super) fn call(
        &mut self,
        name: &str,
        start: usize,
        cursor: &mut Cursor,
        compounds: &mut Compounds,
    ) -> Result<Factor> {
        if cursor.peek() != Some('(') {
            return Err(cursor.expected("`(`"));
        }
        let arguments = Arguments(Scope::new(&self.group));
        if name == "inner" {
            let word = cursor.bracketed(&[")"], |cursor| self.word(cursor))?;
            return Ok(compounds.add(Compound::inner(word)?));
        }
        let checked = cursor.bracketed(&[")"], |cursor| match name {
            "tv" | "ltv" => arguments.transvection(name == "ltv", cursor),
            "pc" => arguments.conjugation(cursor),
            "inv" => arguments.inversion(cursor),
            _ => arguments.cycles(cursor),
        })?;
        let spelling = cursor.since(start);
        let valid = checked.map_err(|fault| {
            cursor.error(start, format!("{} is not valid: {fault}", abridged(spelling)))
        })?;
        let factor = valid.factor(compounds);
        // What `f.1` means depends on the text around it.
        if up_to_bracket(spelling) == Some(spelling.as_bytes())
            && !spelling.contains('.')
            && self.known.len() < MOST_KNOWN
        {
            self.known.insert(spelling.as_bytes().into(), valid);
        }
        Ok(factor)
    }

    /// A document of the word at the cursor.
    pub(super) fn word(&self, cursor: &mut Cursor) -> Result<Document> {
        Builder::document(&Scope::new(&self.group), cursor)
    }

    /// The map that `read` finds at the cursor, if it finds one. The identity is no compound.
    pub(super) fn map(
        &self,
        cursor: &mut Cursor,
        read: impl FnOnce(&mut Builder, &mut Cursor) -> Result<Option<WrittenMap>>,
    ) -> Result<Option<Option<Compound>>> {
        let (offset, scope) = (cursor.at, &Scope::new(&self.group));
        let mut builder = Builder::new(scope);
        let (written, grammar) = (read(&mut builder, cursor)?, builder.grammar);
        let assignments = match written {
            None => return Ok(None),
            Some(WrittenMap::Identity) => return Ok(Some(None)),
            Some(WrittenMap::Conjugation(by)) => {
                return Ok(Some(Some(Compound::Inner(Box::new((grammar, by.inverse()))))));
            }
            Some(WrittenMap::Assignments(assignments)) => assignments,
        };
        let mut moved: Vec<(usize, Vec<Symbol>)> = Vec::new();
        for Assignment { name, offset, symbols } in assignments {
            let g = scope.generator_or_position(&name).or(scope.sage_generator(&name, cursor)?);
            let g = g.ok_or_else(|| cursor.error(offset, scope.unknown(&name)))?;
            if moved.iter().any(|(earlier, _)| *earlier == g) {
                return Err(cursor.error(offset, format!("{} has two images", Name(&name))));
            }
            moved.push((g, symbols));
        }
        let forward = Arc::new(Substitution::new(&self.group, grammar, moved)?);
        Ok(Some(Some(MapFactor::compound(forward, Some(cursor.source_text().place(offset))))))
    }
}

/// The start of `text`, through its first `)`.
#[inline]
fn up_to_bracket(text: &str) -> Option<&[u8]> {
    let text = text.as_bytes();
    memchr::memchr(b')', &text[..text.len().min(LONGEST_KNOWN)]).map(|end| &text[..=end])
}

/// A move that is well formed, or why it is no automorphism.
type Checked<T> = std::result::Result<T, String>;

/// Parses what stands between a move's brackets.
struct Arguments<'a>(Scope<'a>);

impl Arguments<'_> {
    fn transvection(&self, left: bool, cursor: &mut Cursor) -> Result<Checked<Valid>> {
        let a = self.generator(cursor)?;
        cursor.expect(",")?;
        let (moved, by) = (a as u16, self.letter(cursor)?);
        let [a_name, b_name] = [a, by.index()].map(|g| self.name(g));
        Ok(match self.0.group.obstacle(a, by.index()).map(|c| self.name(c)) {
            _ if a == by.index() => Err(format!("{a_name} cannot be multiplied by itself")),
            Some(c) => Err(format!("{c} commutes with {a_name} but not with {b_name}")),
            None if left => Ok(Valid::Move(Move::Left { moved, by })),
            None => Ok(Valid::Move(Move::Right { moved, by })),
        })
    }

    fn conjugation(&self, cursor: &mut Cursor) -> Result<Checked<Valid>> {
        let by = self.letter(cursor)?;
        cursor.expect(",")?;
        let c = self.generator(cursor)?;
        let mut components = self.0.group.components(by.index()).iter();
        Ok(match components.position(|members| members.binary_search(&c).is_ok()) {
            Some(component) => Ok(Valid::Move(Move::Conjugate { component: component as u16, by })),
            None => Err(format!("{} is in the star of {}", self.name(c), self.name(by.index()))),
        })
    }

    fn inversion(&self, cursor: &mut Cursor) -> Result<Checked<Valid>> {
        Ok(Ok(Valid::Move(Move::Invert { moved: self.generator(cursor)? as u16 })))
    }

    fn cycles(&self, cursor: &mut Cursor) -> Result<Checked<Valid>> {
        let mut cycles = Vec::new();
        while cycles.is_empty() || cursor.eat(",") {
            // Refusing a cycle of one catches sym(a,b), which would silently be the identity.
            let wanted = "a cycle of two or more generators, as in sym(a b, c d e)";
            let letters = self.letters(cursor, wanted, |cycle| {
                cycle.len() > 1 && !cycle.iter().any(|letter| letter.is_inverse())
            })?;
            cycles.push(letters.into_iter().map(Symbol::index).collect());
        }
        Ok(self.check_symmetry(&cycles).map(|()| Valid::Permutation(cycles.into())))
    }

    fn check_symmetry(&self, cycles: &[Vec<usize>]) -> Checked<()> {
        let mut images = vec![None; self.0.group.rank()];
        for cycle in cycles {
            for (&g, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                if images[g].replace(next).is_some() {
                    return Err(format!("{} occurs twice", self.name(g)));
                }
            }
        }
        let (group, image) = (&self.0.group, |g: usize| images[g].unwrap_or(g));
        for &a in cycles.iter().flatten() {
            let breaks = |&b: &usize| group.adjacent(a, b) && !group.adjacent(image(a), image(b));
            if let Some(b) = (0..group.rank()).find(breaks) {
                let [a, b, c, d] = [a, b, image(a), image(b)].map(|g| self.name(g));
                return Err(format!("{a} and {b} commute, but their images {c} and {d} do not"));
            }
        }
        Ok(())
    }

    fn generator(&self, cursor: &mut Cursor) -> Result<usize> {
        let fits = |letters: &[Symbol]| matches!(letters, [only] if !only.is_inverse());
        Ok(self.letters(cursor, "one generator, not inverted", fits)?[0].index())
    }

    fn letter(&self, cursor: &mut Cursor) -> Result<Symbol> {
        let wanted = "one generator or its inverse; for a power, raise the whole move";
        Ok(self.letters(cursor, wanted, |letters| letters.len() == 1)?[0])
    }

    /// A word of plain letters that `fits`.
    fn letters(
        &self,
        cursor: &mut Cursor,
        wanted: &str,
        fits: impl Fn(&[Symbol]) -> bool,
    ) -> Result<Vec<Symbol>> {
        cursor.peek();
        let (start, mut builder) = (cursor.at, Builder::new(&self.0));
        let letters = builder.word(cursor)?;
        if builder.grammar.rule_count() > 0 || !fits(&letters) {
            return Err(cursor.error(start, format!("expected {wanted}")));
        }
        Ok(letters)
    }

    fn name(&self, g: usize) -> Name<'_> {
        Name(&self.0.group.names()[g])
    }
}
