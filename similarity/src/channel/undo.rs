//! Runs the channel backwards, with no dictionary. A short word with two slips of several letters is far from its truth
//! by any count of edits, and yet near it once they are undone.

use rustc_hash::FxHashMap;

use super::{
    Tally,
    side::{self, LONGEST, Side},
};

/// A slip is undone if its written letters came from its true ones at least this often.
const LEAST_SHARE: f32 = 0.04;

/// So many guesses are kept at each place, and none that costs this much more than the best.
const BEAM: usize = 8;
const SPREAD: f32 = 3.0;

/// For some written letters, what they may stand for, at what cost. A letter may stand for itself.
pub(super) struct Undoing(FxHashMap<Side, Vec<(Side, f32)>>);

impl Undoing {
    pub fn new(tally: &Tally) -> Self {
        let mut ways: FxHashMap<Side, Vec<(Side, f32)>> = FxHashMap::default();
        for (&(truth, written), &count) in &tally.rules {
            let share = (count - 0.5) / (tally.writings.get(&written).unwrap_or(&0.0) + 2.0);
            if share >= LEAST_SHARE && written.len() > 0 && truth.shared_ends(written) == [0, 0] {
                ways.entry(written).or_default().push((truth, -share.ln()));
            }
        }
        for (&letter, &count) in tally.writings.iter().filter(|(side, _)| side.len() == 1) {
            let share = (tally.kept.get(&letter).unwrap_or(&0.0) + 0.5) / (count + 0.5);
            ways.entry(letter).or_default().push((letter, -share.ln()));
        }
        Self(ways)
    }

    /// The likeliest other spellings of a word, best first.
    pub fn guesses(&self, word: &[char]) -> Vec<String> {
        let mut marked = Vec::new();
        side::mark(word, &mut marked);
        let letters = &marked[1..marked.len() - 1];
        let mut beams: Vec<Vec<(f32, String)>> = vec![vec![(0.0, String::new())]];
        for end in 1..=letters.len() {
            let mut beam = Vec::new();
            for start in end.saturating_sub(LONGEST)..end {
                let written = Side::of(&letters[start..end]);
                let stranger = [(written, 0.0)];
                let ways = self.0.get(&written).map_or(&stranger[..usize::from(start + 1 == end)], Vec::as_slice);
                for (truth, cost) in ways {
                    let truth = truth.text();
                    beam.extend(
                        beams[start].iter().map(|(before, text)| (before + cost, [text.as_str(), &truth].concat())),
                    );
                }
            }
            beam.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
            let dearest = beam.first().map_or(0.0, |best| best.0 + SPREAD);
            let mut kept: Vec<(f32, String)> = Vec::new();
            for guess in beam.into_iter().take_while(|guess| guess.0 <= dearest) {
                if kept.len() < BEAM && kept.iter().all(|better| better.1 != guess.1) {
                    kept.push(guess);
                }
            }
            beams.push(kept);
        }
        let guesses = beams.pop().into_iter().flatten().map(|(_, text)| text);
        guesses.filter(|text| !text.chars().eq(word.iter().copied())).collect()
    }
}
