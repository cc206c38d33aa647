//! Sorting many maps into classes, with few comparisons.

use super::map::Map;
use super::mapping_class::MappingClass;
use crate::Result;
use crate::morphism::triviality::Triviality;
use crate::pieces::matching::hash_of;
use rustc_hash::FxHashMap;

/// When two maps are in one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// If they are equal.
    Equal,
    /// If they are conjugate.
    Conjugate,
}

/// A hash on which related items agree.
type Key<'a, T> = &'a dyn Fn(&T) -> Result<u64>;

/// For each item, the place of the first that is related to it. A later key is taken only of items that
/// share the earlier ones with two others, since one comparison costs less than two keys. An item that
/// fails takes no part.
fn classes<T>(
    items: &[T],
    keys: &[Key<T>],
    are_related: impl Fn(&T, &T) -> Result<bool>,
) -> Vec<Result<usize>> {
    let mut firsts = Vec::from_iter((0..items.len()).map(Ok));
    let (mut crowds, mut few) = (vec![Vec::from_iter(0..items.len())], Vec::new());
    for key in keys {
        let mut finer = FxHashMap::<_, Vec<usize>>::default();
        for (crowd, place) in
            crowds.iter().enumerate().flat_map(|(k, all)| all.iter().map(move |&p| (k, p)))
        {
            match key(&items[place]) {
                Ok(key) => finer.entry((crowd, key)).or_default().push(place),
                Err(error) => firsts[place] = Err(error),
            }
        }
        crowds = finer.into_values().filter(|crowd| crowd.len() > 1).collect();
        few.extend(crowds.extract_if(.., |crowd| crowd.len() == 2));
    }
    for crowd in crowds.into_iter().chain(few) {
        let mut leaders = Vec::new();
        for place in crowd {
            for &leader in &leaders {
                match are_related(&items[place], &items[leader]) {
                    Ok(false) => {}
                    Ok(true) => {
                        firsts[place] = Ok(leader);
                        break;
                    }
                    // A later leader may still be related, and is known not to be related to this one.
                    Err(error) => firsts[place] = Err(error),
                }
            }
            leaders.extend(firsts[place].as_ref().ok().filter(|&&first| first == place));
        }
    }
    firsts
}

impl Map {
    /// For each map, the place of the first that is equal to it, or conjugate to it. It takes about linear
    /// time. Conjugacy is always in Out, and equality is if `outer`. Maps of different groups are unrelated.
    ///
    /// A map that meets a limit has its error, and is not the first of any other.
    pub fn classes(maps: &[Self], relation: Relation, outer: bool) -> Vec<Result<usize>> {
        let modulo = Triviality::new(None, outer || relation == Relation::Conjugate);
        let share_group = |f: &Self, g: &Self| f.context().group() == g.context().group();
        match relation {
            Relation::Equal => classes(maps, &[&|f| f.equality_key(modulo)], |f, g| {
                Ok(share_group(f, g) && f.compare(g, outer)?.is_yes())
            }),
            Relation::Conjugate => {
                let keys: [Key<Self>; 2] = [&|f| f.conjugacy_key(modulo), &Self::finer_key];
                classes(maps, &keys, |f, g| Ok(share_group(f, g) && f.conjugator(g)?.is_yes()))
            }
        }
    }

    /// The images' matrices, or in Out the traces of some products of those.
    pub(super) fn equality_key(&self, modulo: Triviality) -> Result<u64> {
        let (images, mut key) = (self.spelled()?, Vec::new());
        for mut matrices in modulo.representations(self.context().group())? {
            let images = images.pull_back(&mut matrices)?;
            key.push(if modulo.is_outer {
                hash_of(images.traces())
            } else {
                hash_of(images.generators())
            });
        }
        Ok(hash_of(key))
    }

    fn conjugacy_key(&self, modulo: Triviality) -> Result<u64> {
        self.free_power(modulo)?.invariants(modulo).map(hash_of)
    }
}

impl MappingClass {
    /// As [`Map::classes`], where `outer` works modulo the twist about the boundary.
    pub fn classes(all: &[Self], relation: Relation, outer: bool) -> Vec<Result<usize>> {
        let share_surface = |f: &Self, g: &Self| f.surface() == g.surface();
        match relation {
            Relation::Equal => {
                classes(all, &[&|f| f.action().equality_key(f.modulo(outer))], |f, g| {
                    Ok(share_surface(f, g) && f.compare(g, outer)?.is_yes())
                })
            }
            Relation::Conjugate => {
                let cheap = |f: &Self| f.action().conjugacy_key(f.modulo(outer));
                let whole = |f: &Self| f.form_key(outer);
                classes(all, &[&cheap, &whole], |f, g| {
                    Ok(share_surface(f, g) && f.conjugator(g, outer)?.is_yes())
                })
            }
        }
    }
}
