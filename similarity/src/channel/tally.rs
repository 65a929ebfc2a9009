//! Counts of what true letters came out as.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{
    General, built_in,
    confidence::{ANY, Confidences},
    side::{self, LONGEST, Side},
    steps::steps,
};

/// The built-in general chances count as so many letters.
const TRUST: f32 = 500.0;

/// About how many letters a slip can choose from.
const CHOICES: f32 = 40.0;

/// What a [`Channel`](super::Channel) is made from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    /// How often each side stood in the true word of a slip.
    pub(super) sightings: FxHashMap<Side, f32>,
    /// How often each stood in the written word, and how often a letter there was right.
    pub(super) writings: FxHashMap<Side, f32>,
    pub(super) kept: FxHashMap<Side, f32>,
    pub(super) rules: FxHashMap<(Side, Side), f32>,
    slips: General,
    /// How many true letters there were, and how many were the second of a double.
    letters: [f32; 2],
    pub(super) confidences: Confidences,
}

impl Tally {
    /// Counts one word. `levels` is as for a reader. A word that is right teaches only those. The time is quadratic.
    pub fn add(&mut self, truth: &[char], written: &[char], levels: &[u8], weight: f32) {
        let (mut from, mut to) = (Vec::new(), Vec::new());
        side::mark(truth, &mut from);
        side::mark(written, &mut to);
        // Where each step starts, and how many slips came before it.
        let mut places = vec![(0, 0, 0)];
        for (a, b) in steps(&from, &to) {
            let (i, j, slips) = places[places.len() - 1];
            for (&letter, &level) in to[j..j + b].iter().zip(levels.get(j.wrapping_sub(1)..).unwrap_or_default()) {
                self.confidences.add(if a == 1 { from[i] } else { ANY }, letter, level, weight);
            }
            let is_slip = from[i..i + a] != to[j..j + b];
            let repeats =
                |word: &[u32], at: usize| word.get(at + 1) == Some(&word[at]) || at > 0 && word[at - 1] == word[at];
            *match (a, b) {
                (1, 1) => &mut self.slips.replace,
                (1, 0) if repeats(&from, i) => &mut self.slips.undouble,
                (1, 0) => &mut self.slips.delete,
                (0, 1) if repeats(&to, j) => &mut self.slips.double,
                (0, 1) => &mut self.slips.insert,
                _ => &mut self.slips.swap,
            } += if is_slip { weight } else { 0.0 };
            places.push((i + a, j + b, slips + usize::from(is_slip)));
        }
        if truth == written {
            return;
        }
        self.letters[0] += weight * truth.len() as f32;
        self.letters[1] += weight * truth.windows(2).filter(|pair| pair[0] == pair[1]).count() as f32;
        *self.sightings.entry(Side::default()).or_default() += weight * (truth.len() + 1) as f32;
        for letters in (1..=LONGEST).flat_map(|length| from.windows(length)) {
            *self.sightings.entry(Side::of(letters)).or_default() += weight;
        }
        for letters in (1..=LONGEST).flat_map(|length| to.windows(length)) {
            *self.writings.entry(Side::of(letters)).or_default() += weight;
        }
        for step in places.windows(2).filter(|step| step[0].2 == step[1].2) {
            *self.kept.entry(Side::of(&to[step[0].1..step[1].1])).or_default() += weight;
        }
        for (first, &(i, j, slips)) in places.iter().enumerate() {
            let ends = places[first + 1..].iter().take_while(|end| (end.0 - i).max(end.1 - j) <= LONGEST);
            // An insertion of several letters is known only beside a true one.
            for end in ends.filter(|end| end.2 > slips && (end.0 > i || end.1 == j + 1)) {
                *self.rules.entry((Side::of(&from[i..end.0]), Side::of(&to[j..end.1]))).or_default() += weight;
            }
        }
    }

    pub(super) fn general_chances(&self) -> General {
        let ([letters, doubles], seen, usual) = (self.letters, self.slips, built_in::GENERAL);
        let chance = |count: f32, usual: f32| (count + TRUST * usual) / (letters + TRUST);
        General {
            replace: chance(seen.replace / CHOICES, usual.replace),
            insert: chance(seen.insert / CHOICES, usual.insert),
            delete: chance(seen.delete, usual.delete),
            swap: chance(seen.swap, usual.swap),
            double: chance(seen.double, usual.double),
            undouble: ((seen.undouble + TRUST / 30.0 * usual.undouble) / (doubles + TRUST / 30.0)).min(1.0),
        }
    }

    /// How many rules were seen.
    pub fn rules(&self) -> usize {
        self.rules.len()
    }

    /// The slips that were seen most, with no letters of context: the true letters, the written ones, and the count.
    pub fn commonest(&self, most: usize) -> Vec<(String, String, f32)> {
        let bare = self.rules.iter().filter(|((truth, written), _)| truth.shared_ends(*written) == [0, 0]);
        let mut slips = Vec::from_iter(bare.map(|((truth, written), &count)| (truth.text(), written.text(), count)));
        slips.sort_by(|a, b| b.2.total_cmp(&a.2).then_with(|| (&a.0, &a.1).cmp(&(&b.0, &b.1))));
        slips.truncate(most);
        slips
    }

    /// A line for each count. This is stored, so [`from_text`](Self::from_text) must always read it.
    pub fn to_text(&self) -> String {
        let General { replace, insert, delete, swap, double, undouble } = self.slips;
        let [letters, doubles] = self.letters;
        let sides = [("seen", &self.sightings), ("wrote", &self.writings), ("kept", &self.kept)];
        let sightings = sides.into_iter().flat_map(|(name, counts)| {
            counts.iter().map(move |(side, count)| format!("{name} {} {count}", side.to_hex()))
        });
        let rules = self.rules.iter().map(|((a, b), count)| format!("rule {} {} {count}", a.to_hex(), b.to_hex()));
        let mut lines = Vec::from_iter(sightings.chain(rules));
        lines.sort_unstable();
        for ((truth, written), counts) in &self.confidences.0 {
            lines.push(counts.iter().fold(format!("levels {truth:x} {written:x}"), |mut line, count| {
                let _ = write!(line, " {count}");
                line
            }));
        }
        lines.push(format!("general {replace} {insert} {delete} {swap} {double} {undouble} {letters} {doubles}"));
        lines.join("\n")
    }

    /// `None` unless [`to_text`](Self::to_text) could have written it.
    pub fn from_text(text: &str) -> Option<Self> {
        let count = |word: &str| word.parse().ok().filter(|count: &f32| count.is_finite() && *count >= 0.0);
        let mut tally = Self::default();
        for line in text.lines() {
            let mut words = line.split(' ');
            match words.next()? {
                "seen" => drop(tally.sightings.insert(Side::from_hex(words.next()?)?, count(words.next()?)?)),
                "wrote" => drop(tally.writings.insert(Side::from_hex(words.next()?)?, count(words.next()?)?)),
                "kept" => drop(tally.kept.insert(Side::from_hex(words.next()?)?, count(words.next()?)?)),
                "rule" => {
                    let sides = (Side::from_hex(words.next()?)?, Side::from_hex(words.next()?)?);
                    tally.rules.insert(sides, count(words.next()?).filter(|&count| count > 0.0)?);
                }
                "levels" => {
                    let mut letter = || u32::from_str_radix(words.next()?, 16).ok();
                    let letters = (letter()?, letter()?);
                    tally.confidences.0.insert(letters, words.map(count).collect::<Option<Vec<_>>>()?.try_into().ok()?);
                }
                "general" => {
                    let counts: [f32; 8] = words.map(count).collect::<Option<Vec<_>>>()?.try_into().ok()?;
                    let [replace, insert, delete, swap, double, undouble, letters, doubles] = counts;
                    tally.slips = General { replace, insert, delete, swap, double, undouble };
                    tally.letters = [letters, doubles];
                }
                _ => return None,
            }
        }
        Some(tally)
    }
}
