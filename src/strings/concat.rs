//! Joining two strings, by parsing their seam again.

use super::blocks::Strings;
use super::parse_reader::{Direction, ParseReader};
use super::seams::{Checkpoint, Seam};
use super::text::{ParsedRun, Run, Text};
use crate::number::exponents::Exponent;

/// The state of a seam is remembered once in this many rounds.
const CHECKPOINT_ROUNDS: u32 = 16;

/// How many levels above a checkpoint the blocks that identify it lie. The rounds before the
/// checkpoint then nearly always stay inside those two blocks.
const MARGIN: u32 = 8;

impl Strings {
    /// `left` then `right`. Takes time logarithmic in their length, on average over the priorities.
    pub(crate) fn concat(&mut self, left: Text, right: Text) -> Text {
        if left == Text::EMPTY || right == Text::EMPTY {
            return Text(left.0 | right.0);
        }
        let ([left_stack, right_stack], [mut middle, mut sequence]) =
            std::mem::take(&mut self.seams.spare);
        let mut sides = [
            ParseReader::on_stack(left_stack, left, Direction::Backwards),
            ParseReader::on_stack(right_stack, right, Direction::Forwards),
        ];
        let mut passed = Vec::new();
        let mut round = self.descend(&mut sides, &mut middle, &mut passed);
        loop {
            if let Some((checkpoint, bases)) =
                passed.pop_if(|(checkpoint, _)| checkpoint.round == round)
            {
                self.remember(checkpoint, bases, &sides, &middle);
            }
            if let (&[Run { text, times: Exponent::ONE }], None, None) =
                (&middle[..], sides[0].top(), sides[1].top())
            {
                middle.clear();
                self.seams.spare = (sides.map(|side| side.stack), [middle, sequence]);
                return text;
            }
            sequence.clear();
            sides[0].take_block(self, round, &mut sequence);
            sequence.reverse();
            sequence.append(&mut middle);
            sides[1].take_block(self, round, &mut sequence);
            self.parse(&mut sequence, round, &mut middle);
            self.work += 1;
            round += 1;
        }
    }

    /// Opens both sides down to the latest checkpoint that is known, restores its state, and
    /// returns its round. `passed` gets the later ones, each with the entries below its two blocks.
    fn descend(
        &mut self,
        sides: &mut [ParseReader; 2],
        middle: &mut Vec<Run>,
        passed: &mut Vec<(Checkpoint, [usize; 2])>,
    ) -> u32 {
        let top = |side: &ParseReader| side.top().expect("neither side is empty");
        let levels = self.level(top(&sides[0]).text).max(self.level(top(&sides[1]).text));
        let mut round = levels.saturating_sub(MARGIN) / CHECKPOINT_ROUNDS * CHECKPOINT_ROUNDS;
        while round > 0 {
            for side in sides.iter_mut() {
                while side
                    .nearest_child(self)
                    .is_some_and(|child| self.level(child) >= round + MARGIN)
                {
                    side.open(self);
                }
                side.isolate(self);
            }
            let bases = [0, 1].map(|i| sides[i].stack.len() - 1);
            let checkpoint =
                Checkpoint { round, ends: [0, 1].map(|i| (top(&sides[i]).text, bases[i] == 0)) };
            if let Some(state) = self.seams.states.get(&checkpoint) {
                for (side, entries) in sides.iter_mut().zip(&state.sides) {
                    side.stack.pop();
                    side.stack.extend_from_slice(entries);
                }
                middle.extend_from_slice(&state.middle);
                break;
            }
            passed.push((checkpoint, bases));
            round -= CHECKPOINT_ROUNDS;
        }
        sides.iter_mut().for_each(|side| side.untouched = side.stack.len());
        round
    }

    /// Keeps the state, unless the rounds so far have read past one of the checkpoint's blocks.
    fn remember(
        &mut self,
        checkpoint: Checkpoint,
        bases: [usize; 2],
        sides: &[ParseReader; 2],
        middle: &[Run],
    ) {
        if (0..2).all(|i| sides[i].untouched >= bases[i]) {
            let sides = [0, 1].map(|i| Box::<[ParsedRun]>::from(&sides[i].stack[bases[i]..]));
            self.seams.entries += sides[0].len() + sides[1].len() + middle.len();
            self.seams.states.insert(checkpoint, Seam { sides, middle: middle.into() });
        }
    }

    /// One round on a sequence that starts and ends at cuts of that round.
    fn parse(&mut self, sequence: &mut Vec<Run>, round: u32, blocks: &mut Vec<Run>) {
        sequence.dedup_by(|next, run| {
            let same = next.text == run.text;
            if same {
                run.times = self.exponents.sum(run.times, next.times);
            }
            same
        });
        for runs in sequence.chunk_by(|a, b| priority(a.text, round) <= priority(b.text, round)) {
            blocks.push(Run { text: self.block(runs, round + 1), times: Exponent::ONE });
        }
    }
}

/// The finaliser of SplitMix64.
fn priority(text: Text, round: u32) -> u64 {
    let mut bits = u64::from(round) << 32 | u64::from(text.0);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
