//! The return words of ever longer prefixes of a ray.
//!
//! At each *stage* the leaves are spelled in the return words of a prefix u, which are numbered as the
//! ray meets them. A *step* lengthens u past the next place where a leaf leaves the ray. It cuts the
//! leaves before each letter that *stays* with the ray there, and the parts are the new return words.
//!
//! If those letters are rare, the parts are long. The step is then made in *rounds*. All but the last cut
//! before some other letters too, so each is a short substitution.

use super::feed::{Feed, Letter, Level};
use crate::Result;
use crate::flips::effort::Effort;
use num_bigint::BigUint;
use smallvec::SmallVec;

/// Items from here on are rules. The others are letters.
const FIRST_RULE: u32 = 1 << 30;

/// A rule of at most this many items is written out wherever it is used.
const SHORT_RULE: usize = 6;

/// A round's parts have at most this length for each letter, unless it can cut no more.
const LONG_PART: usize = 64;

type Short = SmallVec<[u32; 8]>;

/// A ray X with X = s1 t1(s2) t1 t2(s3) ..., where the t are the levels of a feed. The s are periodic,
/// and are given for some periods of the feed. If all are empty, the ray starts with 0 at every level.
pub(super) type Ray = Vec<Vec<Letter>>;

/// For two letters, how long their leaves stay together. Only the order within a row counts.
pub(super) type Depths = Vec<Vec<u32>>;

/// The steps along a ray: some, and then a cycle for ever.
pub(super) struct Steps {
    /// The first stage has the letters of the feed's top level, in this order.
    pub(super) first: Vec<Letter>,
    pub(super) before: Vec<Level>,
    pub(super) cycle: Feed,
    /// The levels of the cycle that start a step. The others are its further rounds.
    pub(super) stages: Vec<usize>,
    /// Those at the start of the cycle.
    pub(super) depths: Depths,
}

/// The letters of one level of the feed, spelled in those of a stage.
#[derive(Clone, PartialEq)]
struct State {
    /// Each uses only earlier ones.
    rules: Vec<Short>,
    codes: Vec<u32>,
    /// The part of the ray before the image of its tail at this level.
    head: u32,
    depths: Depths,
}

/// A rule's word, cut before the letters that stay.
#[derive(Default)]
struct Cut {
    front: Short,
    /// If there is a cut: the whole parts, as new items, and the last part.
    rest: Option<(Short, Short)>,
}

/// One round, as far as it has got.
#[derive(Default)]
struct Cutter {
    stays: Vec<bool>,
    /// By old rule.
    cuts: Vec<Cut>,
    parts: Vec<Short>,
    rules: Vec<Short>,
}

impl Cutter {
    fn letter(&mut self, part: Short) -> u32 {
        let known = self.parts.iter().position(|known| *known == part);
        known.unwrap_or_else(|| {
            self.parts.push(part);
            self.parts.len() - 1
        }) as u32
    }

    fn rule(&mut self, items: Short) -> u32 {
        self.rules.push(items);
        FIRST_RULE + self.rules.len() as u32 - 1
    }

    /// Cuts the next old rule. Returns the letters that it has copied.
    fn cut(&mut self, items: &[u32]) -> usize {
        let (mut front, mut whole, mut open, mut copied) = (None, Short::new(), Short::new(), 0);
        for &item in items {
            let inner = item.checked_sub(FIRST_RULE).map(|rule| rule as usize);
            inner.iter().for_each(|&rule| open.extend_from_slice(&self.cuts[rule].front));
            if inner
                .map_or_else(|| self.stays[item as usize], |rule| self.cuts[rule].rest.is_some())
            {
                copied += open.len();
                match front {
                    None => front = Some(std::mem::take(&mut open)),
                    Some(_) => whole.push(self.letter(std::mem::take(&mut open))),
                }
            }
            match inner.map(|rule| &self.cuts[rule].rest) {
                None => open.push(item),
                Some(None) => {}
                Some(Some((parts, last))) => {
                    whole.extend_from_slice(parts);
                    open.extend_from_slice(last);
                }
            }
        }
        if whole.len() > SHORT_RULE {
            whole = Short::from_slice(&[self.rule(whole)]);
        }
        copied += open.len() + items.len();
        self.cuts.push(match front {
            Some(front) => Cut { front, rest: Some((whole, open)) },
            None => Cut { front: open, rest: None },
        });
        copied
    }

    /// The length of the longest uncut word at an end of the last rule.
    fn longest_end(&self) -> usize {
        let ends =
            |cut: &Cut| cut.front.len().max(cut.rest.as_ref().map_or(0, |rest| rest.1.len()));
        self.cuts.last().map_or(0, ends)
    }

    fn of(&self, rule: u32) -> &Cut {
        &self.cuts[(rule - FIRST_RULE) as usize]
    }

    /// What comes before the first cut after each joint, if all the letters there agree on that.
    fn fronts(&self, codes: &[u32], level: &Level) -> Option<Vec<Option<Short>>> {
        let mut fronts = Vec::new();
        for (letter, cut) in codes.iter().map(|&code| self.of(code)).enumerate() {
            let joint = level.joints.get(letter).map_or(0, |joints| joints[0]);
            fronts.resize(fronts.len().max(joint + 1), None);
            cut.rest.as_ref()?;
            (*fronts[joint].get_or_insert_with(|| cut.front.clone()) == cut.front).then_some(())?;
        }
        Some(fronts)
    }

    /// The new rule for the parts that start in an old one, which comes before this `front`.
    fn close(&mut self, rule: u32, front: &Option<Short>) -> u32 {
        let Some((mut whole, mut last)) = self.of(rule).rest.clone() else {
            return self.rule(Short::new());
        };
        last.extend_from_slice(front.as_ref().expect("every letter is followed"));
        whole.push(self.letter(last));
        self.rule(whole)
    }
}

/// For each level of the ray's period, from the top, the letters in the order that its tail has them.
fn orders(feed: &Feed, ray: &Ray, effort: &Effort) -> Result<Vec<Vec<Letter>>> {
    let letters = |level: usize| {
        feed.levels[(level + feed.levels.len() - 1) % feed.levels.len()].images.len()
    };
    let mut orders = vec![Vec::new(); ray.len()];
    orders[0].extend(ray.iter().all(Vec::is_empty).then_some(0));
    loop {
        let is_last = orders[0].len() == letters(0);
        for level in (0..ray.len()).rev() {
            effort.spend(letters(level))?;
            let (images, mut is_seen) =
                (&feed.levels[level % feed.levels.len()].images, vec![false; letters(level)]);
            let below =
                orders[(level + 1) % ray.len()].iter().flat_map(|&letter| &images[letter as usize]);
            let is_new = |&letter: &Letter| !std::mem::replace(&mut is_seen[letter as usize], true);
            orders[level] = ray[level].iter().chain(below).copied().filter(is_new).collect();
        }
        if is_last {
            return Ok(orders);
        }
    }
}

impl Steps {
    /// The letters of the feed's top level have the `depths`.
    pub(super) fn along(feed: &Feed, depths: &Depths, ray: &Ray, effort: &Effort) -> Result<Self> {
        let orders = orders(feed, ray, effort)?;
        let (first, count) = (orders[0].clone(), orders[0].len());
        let number = |letter| {
            first.iter().position(|&own| own == letter).expect("the ray has every letter") as u32
        };
        let rules = (0..count as Letter)
            .map(|letter| Short::from_slice(&[number(letter)]))
            .chain([Short::new()])
            .collect();
        let mut items = FIRST_RULE..;
        let (codes, head) = (items.by_ref().take(count).collect(), items.start);
        let row = |&x: &Letter| first.iter().map(|&y| depths[x as usize][y as usize]).collect();
        let depths = first.iter().map(row).collect();
        let (mut state, mut depth) = (State { rules, codes, head, depths }, 0);
        let (mut steps, mut marks) = (Vec::new(), Vec::<(usize, usize, State)>::new());
        let mut stages = Vec::new();
        loop {
            stages.push(steps.len());
            steps.extend(state.step((feed, ray, &orders), &mut depth, effort)?);
            let is_again = |(_, then, known): &&(usize, usize, State)| {
                (depth - then) % ray.len() == 0 && depth > *then && *known == state
            };
            if let Some(&(start, then, _)) = marks.iter().find(is_again) {
                let (levels, power) =
                    (steps.split_off(start), feed.power * (depth - then) / feed.levels.len());
                return Ok(Self {
                    first,
                    before: steps,
                    cycle: Feed { levels, power },
                    stages: stages.iter().filter_map(|stage| stage.checked_sub(start)).collect(),
                    depths: state.depths,
                });
            }
            marks.extend(
                stages.len().is_power_of_two().then(|| (steps.len(), depth, state.clone())),
            );
        }
    }

    /// The steps to a stage, which is counted from the start of the cycle.
    pub(super) fn up_to(&self, stage: usize) -> impl Iterator<Item = &Level> {
        self.before.iter().chain(self.cycle.levels.iter().cycle().take(stage))
    }
}

impl State {
    /// Takes one step, and returns its rounds.
    fn step(
        &mut self,
        along: (&Feed, &Ray, &[Vec<Letter>]),
        depth: &mut usize,
        effort: &Effort,
    ) -> Result<Vec<Level>> {
        let least = self.depths[0][1..].iter().min().expect("no leaf is periodic");
        let row = self.depths[0].iter().zip(0..);
        let mut stays = Vec::from_iter(row.map(|(own, letter)| letter == 0 || own > least));
        let mut rounds = Vec::new();
        while stays.contains(&false) {
            // The choice depends only on the leaves, and not on the rules, so that the state recurs.
            let mut cuts = stays.clone();
            let images = loop {
                let mut others = (0..cuts.len()).filter(|&letter| !cuts[letter]);
                let further = others.nth(1).map(|second| others.next_back().unwrap_or(second));
                let most = further.map_or(usize::MAX, |_| LONG_PART * cuts.len());
                match (self.round(&cuts, most, along, depth, effort)?, further) {
                    (Some(images), _) => break images,
                    (None, further) => cuts[further.expect("only that sets a limit")] = true,
                }
            };
            stays = images.iter().map(|image| stays[image[0] as usize]).collect();
            rounds.push(Level { images, joints: Vec::new() });
        }
        self.deepen(&rounds);
        Ok(rounds)
    }

    /// Cuts before some letters, and returns the parts, unless one has more letters than `most`. It goes
    /// down as many levels as that needs.
    fn round(
        &mut self,
        stays: &[bool],
        most: usize,
        (feed, ray, orders): (&Feed, &Ray, &[Vec<Letter>]),
        depth: &mut usize,
        effort: &Effort,
    ) -> Result<Option<Vec<Vec<Letter>>>> {
        let mut cutter = Cutter { stays: stays.to_vec(), ..Cutter::default() };
        let (level, fronts) = loop {
            for rule in &self.rules[cutter.cuts.len()..] {
                effort.spend(cutter.cut(rule))?;
                if cutter.longest_end() > most {
                    return Ok(None);
                }
            }
            let level = &feed.levels[(*depth + feed.levels.len() - 1) % feed.levels.len()];
            if let Some(fronts) = cutter.fronts(&self.codes, level) {
                break (level, fronts);
            }
            self.descend(&feed.levels[*depth % feed.levels.len()], &ray[*depth % ray.len()]);
            *depth += 1;
        };
        let order = &orders[*depth % ray.len()];
        let front = |letter: usize, side: usize| {
            &fronts[level.joints.get(letter).map_or(0, |joints| joints[side])]
        };
        let head = cutter.close(self.head, front(order[0] as usize, 0));
        let codes = self
            .codes
            .iter()
            .enumerate()
            .map(|(x, &code)| cutter.close(code, front(x, 1)))
            .collect();
        if cutter.parts.iter().any(|part| part.len() > most) {
            return Ok(None);
        }
        (self.rules, self.codes, self.head) = (cutter.rules, codes, head);
        let parts = self.renumber(order, cutter.parts.len());
        Ok(Some(parts.iter().map(|&part| cutter.parts[part].to_vec()).collect()))
    }

    fn descend(&mut self, level: &Level, prefix: &[Letter]) {
        let Self { rules, codes, head, .. } = self;
        let mut product = |items: Short| {
            if let [only] = items[..] {
                return only;
            }
            rules.push(items);
            FIRST_RULE + rules.len() as u32 - 1
        };
        let code = |&letter: &Letter| codes[letter as usize];
        *head = product([*head].into_iter().chain(prefix.iter().map(code)).collect());
        *codes =
            level.images.iter().map(|image| product(image.iter().map(code).collect())).collect();
    }

    /// Numbers the letters as the ray meets them, and returns their old numbers.
    fn renumber(&mut self, order: &[Letter], count: usize) -> Vec<usize> {
        let (mut old, mut new, mut is_seen) =
            (Vec::new(), vec![None; count], vec![false; self.rules.len()]);
        let mut pending = Vec::from_iter(
            order.iter().rev().map(|&letter| self.codes[letter as usize]).chain([self.head]),
        );
        while old.len() < count {
            let item = pending.pop().expect("the ray has every letter");
            match item.checked_sub(FIRST_RULE).map(|rule| rule as usize) {
                Some(rule) if !std::mem::replace(&mut is_seen[rule], true) => {
                    pending.extend(self.rules[rule].iter().rev())
                }
                None if new[item as usize].is_none() => {
                    new[item as usize] = Some(old.len() as u32);
                    old.push(item as usize);
                }
                _ => {}
            }
        }
        for letter in self.rules.iter_mut().flatten().filter(|item| **item < FIRST_RULE) {
            *letter = new[*letter as usize].expect("it has been met");
        }
        old
    }

    /// Two new letters part at the first old letters that differ. Each is followed by one that stays.
    fn deepen(&mut self, rounds: &[Level]) {
        let (Level { images, .. }, rounds) = rounds.split_last().expect("some letter leaves");
        let mut lengths = Vec::<Vec<BigUint>>::new();
        for round in rounds {
            let sums = round.images.iter().map(|image| length(&lengths, image)).collect();
            lengths.push(sums);
        }
        let depth = |u: &Vec<Letter>, v: &Vec<Letter>| {
            let (shared, [x, y]) = parting(rounds, &lengths, [u, v]);
            (shared, self.depths[x][y])
        };
        let depths = Vec::from_iter(
            images.iter().map(|u| Vec::from_iter(images.iter().map(|v| depth(u, v)))),
        );
        // Ranks within a row keep the order of any two partings of one leaf.
        let ranks = |row: &Vec<(BigUint, u32)>| {
            let mut sorted = Vec::from_iter(row);
            sorted.sort_unstable();
            sorted.dedup();
            Vec::from_iter(
                row.iter().map(|own| sorted.partition_point(|&other| other < own) as u32),
            )
        };
        self.depths = depths.iter().map(ranks).collect();
    }
}

/// The old letters in a word, given the `lengths` of the letters after each round so far.
fn length(lengths: &[Vec<BigUint>], word: &[Letter]) -> BigUint {
    let sum = |lengths: &Vec<BigUint>| word.iter().map(|&letter| &lengths[letter as usize]).sum();
    lengths.last().map_or_else(|| word.len().into(), sum)
}

/// How many old letters two words share after some `rounds`, and the next of each, or 0 at its end.
fn parting(
    rounds: &[Level],
    lengths: &[Vec<BigUint>],
    words: [&[Letter]; 2],
) -> (BigUint, [usize; 2]) {
    let shared = words[0].iter().zip(words[1]).take_while(|(x, y)| x == y).count();
    let common = length(&lengths[..rounds.len()], &words[0][..shared]);
    let Some((last, earlier)) = rounds.split_last() else {
        return (common, words.map(|word| word.get(shared).map_or(0, |&letter| letter as usize)));
    };
    // Two parts differ at the latest in the letter after the shorter, so each round looks one further.
    let [u, v] = words.map(|word| {
        let letters = word[shared..].iter().take(rounds.len() + 1);
        Vec::from_iter(letters.flat_map(|&letter| &last.images[letter as usize]).copied())
    });
    let (more, letters) = parting(earlier, lengths, [&u, &v]);
    (common + more, letters)
}
