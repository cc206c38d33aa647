//! Simple braids: the positive ones in which no two strands cross twice.

/// A simple braid is held in place, so it has at most this many strands.
pub(crate) const MOST_STRANDS: usize = 32;

/// A simple braid, as its permutation. Crossings are numbered from 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Simple {
    /// Where the strand from each place ends, and where the strand to each place starts.
    ends: [u8; MOST_STRANDS],
    starts: [u8; MOST_STRANDS],
    strands: u8,
    crossings: u16,
}

impl Simple {
    pub(super) fn one(strands: usize) -> Self {
        let places = std::array::from_fn(|place| place as u8);
        Self { ends: places, starts: places, strands: strands as u8, crossings: 0 }
    }

    pub(super) fn crossing(strands: usize, place: usize) -> Self {
        let mut simple = Self::one(strands);
        simple.append(place);
        simple
    }

    pub(super) fn strands(&self) -> usize {
        self.strands.into()
    }

    /// The crossings that it has, and those that it lacks to be the half twist Δ.
    pub(super) fn lengths(&self) -> [usize; 2] {
        let own = usize::from(self.crossings);
        [own, self.strands() * (self.strands() - 1) / 2 - own]
    }

    fn append(&mut self, place: usize) {
        self.ends.swap(self.starts[place].into(), self.starts[place + 1].into());
        self.starts.swap(place, place + 1);
        self.crossings += 1;
    }

    /// Takes a crossing off its front, if it can start with that one.
    fn strip(&mut self, place: usize) -> bool {
        let has_it = self.ends[place] > self.ends[place + 1];
        if has_it {
            self.starts.swap(self.ends[place].into(), self.ends[place + 1].into());
            self.ends.swap(place, place + 1);
            self.crossings -= 1;
        }
        has_it
    }

    fn with_ends(&self, end: impl Fn(usize) -> u8, crossings: usize) -> Self {
        let mut other = Self { crossings: crossings as u16, ..*self };
        for place in 0..self.strands() {
            other.ends[place] = end(place);
            other.starts[usize::from(end(place))] = place as u8;
        }
        other
    }

    /// Its conjugate by Δ, if `flip`.
    pub(super) fn flipped_if(self, flip: bool) -> Self {
        let last = self.strands - 1;
        let end = |place: usize| last - self.ends[usize::from(last) - place];
        if flip { self.with_ends(end, self.lengths()[0]) } else { self }
    }

    /// What follows it in Δ.
    pub(super) fn complement(&self) -> Self {
        self.with_ends(|place| self.strands - 1 - self.starts[place], self.lengths()[1])
    }

    /// Moves all the crossings that it can take from the front of the `next` to its own end, and shows
    /// each to `moved`. Returns whether there were any.
    pub(super) fn draw_from(&mut self, next: &mut Self, mut moved: impl FnMut(usize)) -> bool {
        let (before, mut place) = (self.crossings, 0);
        while place + 1 < self.strands() {
            if self.starts[place] < self.starts[place + 1] && next.strip(place) {
                self.append(place);
                moved(place);
                place = place.saturating_sub(1);
            } else {
                place += 1;
            }
        }
        self.crossings > before
    }

    /// The same, which returns the crossings as a braid.
    pub(super) fn drawn_from(mut self, next: &mut Self) -> Self {
        let mut drawn = Self::one(self.strands());
        self.draw_from(next, |place| drawn.append(place));
        drawn
    }

    /// Its crossings, numbered from 1.
    pub(super) fn spelled(mut self) -> Vec<i64> {
        let mut crossings = Vec::new();
        Self::one(self.strands()).draw_from(&mut self, |place| crossings.push(place as i64 + 1));
        crossings
    }
}
