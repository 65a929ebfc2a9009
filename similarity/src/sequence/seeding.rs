//! The words that are stored for a sequence, and those that are looked up for a query.

use super::{Alphabet, Letter, Scheme};
use crate::SpecError;

/// A word of protein is looked up with every word that scores so many bits beside it.
const NEAR_BITS: f64 = 8.1;
const FAST_NEAR_BITS: f64 = 12.0;
/// A word of rare letters would have thousands. It goes no further than this under its own score.
const MOST_BITS_LOST: f64 = 9.0;
const MOST_NEAR_WORDS: usize = 2048;

const TEXT_KEY_BITS: u32 = 22;

/// How an alphabet's sequences are cut into words. A stored index depends on all of it.
#[derive(Clone, Copy, Debug)]
pub struct Words {
    alphabet: Alphabet,
    /// How many letters a word has.
    pub length: usize,
    /// A sequence is stored with the word at every so-manieth place from its start.
    pub stride: usize,
}

impl Words {
    /// For DNA, every other word of 10 letters finds each run of 11, as blastn does, in half the room.
    pub fn of(alphabet: Alphabet) -> Self {
        let (length, stride) = match alphabet {
            Alphabet::Dna => (10, 2),
            Alphabet::Protein => (5, 1),
            Alphabet::Text => (4, 1),
        };
        Self { alphabet, length, stride }
    }

    /// Any run of so many plain letters holds a stored word.
    pub fn sure_run(self) -> usize {
        self.length + self.stride - 1
    }

    /// Every key is less than this.
    pub fn keys(self) -> u32 {
        if self.alphabet == Alphabet::Text { 1 << TEXT_KEY_BITS } else { self.alphabet.plain().pow(self.length as u32) }
    }

    /// The key of the word that these letters start with, if they are enough and all plain. Words of text share keys.
    #[inline(always)]
    pub fn key<L: Letter>(self, letters: &[L]) -> Option<u32> {
        #[inline(always)]
        fn number<L: Letter, const LENGTH: usize>(letters: &[L], base: u32) -> Option<u32> {
            let word = letters.first_chunk::<LENGTH>()?;
            let is_plain = word.iter().fold(true, |all, letter| all & (letter.code() < base));
            is_plain.then(|| word.iter().fold(0, |key, letter| key * base + letter.code()))
        }
        match self.alphabet {
            Alphabet::Dna => number::<L, 10>(letters, 4),
            Alphabet::Protein => number::<L, 5>(letters, 20),
            Alphabet::Text => {
                let mix = |hash: u64, letter: &L| (hash ^ u64::from(letter.code())).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                Some((letters.get(..self.length)?.iter().fold(0, mix) >> (64 - TEXT_KEY_BITS)) as u32)
            }
        }
    }
}

/// How hard a seeded search looks. Its thresholds are set in bits, mostly as BLAST's are, so that they suit any scores.
#[derive(Clone, Debug)]
pub struct Seeding {
    pub(super) words: Words,
    /// Words are looked up at every so-manieth place of the query.
    step: usize,
    /// What an ungapped stretch must score to be extended with gaps.
    pub(super) trigger: i32,
    pub(super) ungapped_drop: i32,
    pub(super) trial_drop: i32,
    pub(super) narrow_drop: i32,
    pub(super) final_drop: i32,
    near: Option<Near>,
}

#[derive(Clone, Debug)]
struct Near {
    floor: i32,
    most_lost: i32,
    /// For each letter, every letter with its score beside it, best first.
    partners: Vec<Vec<(i32, u32)>>,
}

impl Seeding {
    /// Fails on scores under which unrelated sequences would align from end to end.
    pub fn new(scheme: &Scheme, fast: bool) -> Result<Self, SpecError> {
        let bits_a_point = scheme.bits_a_point().ok_or_else(|| {
            let fault = "with these scores, unrelated letters lose nothing on average or no letters gain";
            SpecError(format!("{fault}, so seeds mean nothing: use the exact mode, or a harsher mismatch"))
        })?;
        let points = |bits: f64| (bits / bits_a_point).round().clamp(1.0, 4000.0) as i32;
        let (step, [trigger, ungapped, trial, narrow, last]) = match (scheme.alphabet, fast) {
            // An odd step meets stored words at even and odd places by turns, and so finds every run of 27.
            (Alphabet::Dna, true) => (9, [32.0, 20.0, 30.0, 44.0, 100.0]),
            (Alphabet::Text, true) => (3, [32.0, 20.0, 30.0, 44.0, 100.0]),
            (Alphabet::Dna | Alphabet::Text, false) => (1, [28.0, 20.0, 30.0, 44.0, 100.0]),
            (Alphabet::Protein, _) => (1, [16.0, 6.5, 15.5, 32.0, 32.0]),
        };
        let near = (scheme.alphabet == Alphabet::Protein).then(|| {
            let letters = 0..scheme.alphabet.plain() as u8;
            let partners_of = |own| {
                let mut partners =
                    Vec::from_iter(letters.clone().map(|other| (scheme.score(own, other), other.into())));
                partners.sort_unstable_by(|a, b| b.cmp(a));
                partners
            };
            let floor = points(if fast { FAST_NEAR_BITS } else { NEAR_BITS });
            Near { floor, most_lost: points(MOST_BITS_LOST), partners: letters.clone().map(partners_of).collect() }
        });
        Ok(Self {
            words: Words::of(scheme.alphabet),
            step,
            trigger: points(trigger),
            ungapped_drop: points(ungapped),
            trial_drop: points(trial).max(scheme.gap(4) as i32),
            narrow_drop: points(narrow).max(scheme.gap(16) as i32),
            final_drop: points(last).max(scheme.gap(16) as i32),
            near,
        })
    }

    /// The places of a query at which words are looked up.
    pub fn places(&self, query_length: usize) -> impl Iterator<Item = usize> + use<> {
        (0..(query_length + 1).saturating_sub(self.words.length)).step_by(self.step)
    }

    /// Adds the keys to look up for the word that these letters start with. Its own comes first.
    #[inline]
    pub fn keys<L: Letter>(&self, letters: &[L], keys: &mut Vec<u32>) {
        let Some(own) = self.words.key(letters) else { return };
        keys.push(own);
        if let Some(near) = &self.near {
            let word: [&[(i32, u32)]; 5] = std::array::from_fn(|place| &*near.partners[letters[place].code() as usize]);
            let best: i32 = word.iter().map(|partners| partners[0].0).sum();
            let end = keys.len() + MOST_NEAR_WORDS;
            add_near(&word, 0, (best - near.floor).min(near.most_lost), &mut |key| {
                keys.extend((key != own).then_some(key));
                keys.len() < end
            });
        }
    }
}

/// Hands over each word that starts as `key` does, and whose other letters lose at most `spare` beside the best
/// choices. Stops, and gives `false`, once `take` does.
fn add_near(rest: &[&[(i32, u32)]], key: u32, spare: i32, take: &mut impl FnMut(u32) -> bool) -> bool {
    let Some((partners, rest)) = rest.split_first() else { return true };
    let choices = partners.iter().map(|&(score, letter)| (key * 20 + letter, spare - (partners[0].0 - score)));
    choices
        .take_while(|&(_, spare)| spare >= 0)
        .all(|(key, spare)| if rest.is_empty() { take(key) } else { add_near(rest, key, spare, take) })
}
