//! Weighs true words against one written word.
//!
//! Candidates share most of their runs of letters. So the rules of each run that fit the written word are found once.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{
    Channel,
    confidence::ANY,
    side::{self, LONGEST, Side},
};

/// A rule at one place of the written word.
#[derive(Clone, Copy)]
struct Fit {
    start: u32,
    end: u32,
    cost: f32,
}

/// What one true letter costs where no rule fits.
#[derive(Clone, Copy, Default)]
struct Row {
    /// Where its costs beside each written letter start among the pairings.
    pairings: usize,
    delete: f32,
}

/// One written word, ready to be weighed.
pub struct Reader<'a> {
    channel: &'a Channel,
    written: Vec<u32>,
    /// For each letter with the marks, or empty.
    levels: Vec<u8>,
    /// What the confidences add to a slip in all the letters before each place.
    doubts: Vec<f32>,
    /// For each letter, the cost of its being stray.
    strays: Vec<f32>,
    /// Each side of a rule that the written word has: its number, and where it is. In order of number.
    places: Vec<(u32, u32, u32)>,
    /// A bit for each such number.
    present: Vec<u64>,
    fitting: FxHashMap<Side, Range<usize>>,
    fits: Vec<Fit>,
    rows: FxHashMap<u32, Row>,
    pairings: Vec<f32>,
    truth: Vec<u32>,
    /// The last few rows of the table, in a ring.
    table: Vec<f32>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(channel: &'a Channel, word: &[char], levels: &[u8]) -> Self {
        let mut written = Vec::new();
        side::mark(word, &mut written);
        let levels = if levels.len() == word.len() { [&[0], levels, &[0]].concat() } else { Vec::new() };
        let (mut places, mut present) = (Vec::new(), vec![0; channel.written.len().div_ceil(64)]);
        for start in 0..=written.len() {
            for end in start..=written.len().min(start + channel.longest) {
                if let Some(&number) = channel.written.get(&Side::of(&written[start..end])) {
                    places.push((number, start as u32, end as u32));
                    present[number as usize / 64] |= 1 << (number % 64);
                }
            }
        }
        places.sort_unstable();
        let mut reader = Self {
            channel,
            table: vec![0.0; (LONGEST + 1) * (written.len() + 1)],
            written,
            levels,
            doubts: vec![0.0],
            strays: Vec::new(),
            places,
            present,
            fitting: FxHashMap::with_capacity_and_hasher(512, Default::default()),
            fits: Vec::with_capacity(1024),
            rows: FxHashMap::default(),
            pairings: Vec::new(),
            truth: Vec::new(),
        };
        for place in 0..reader.written.len() {
            let (doubt, general) = (reader.doubt(ANY, place), channel.general);
            let is_double = place > 0 && reader.written[place - 1] == reader.written[place];
            let cost = general.insert + reader.surprise(Side::default());
            reader.strays.push(doubt + if is_double { cost.min(general.double) } else { cost });
            reader.doubts.push(reader.doubts[place] + doubt);
        }
        let insertions = reader.fit(Side::default());
        for fit in reader.fits[insertions].iter().filter(|fit| fit.end == fit.start + 1) {
            reader.strays[fit.start as usize] = reader.strays[fit.start as usize].min(fit.cost);
        }
        reader
    }

    fn doubt(&self, truth: u32, place: usize) -> f32 {
        match self.levels.get(place) {
            Some(&level @ 1..) => self.channel.confidences.cost(truth, self.written[place], level),
            _ => 0.0,
        }
    }

    /// What the confidences add to a slip at a letter that is picked by chance.
    pub fn mean_doubt(&self) -> f32 {
        let letters = &self.doubts[1..self.doubts.len() - 1];
        let odds: f32 = letters.windows(2).map(|pair| (pair[0] - pair[1]).exp()).sum();
        if letters.len() > 1 { -(odds / (letters.len() - 1) as f32).ln() } else { 0.0 }
    }

    fn surprise(&self, truth: Side) -> f32 {
        self.channel.sources.get(&truth).map_or(0.0, |source| source.surprise)
    }

    /// Where among the fits those of some true letters are.
    #[inline]
    fn fit(&mut self, truth: Side) -> Range<usize> {
        if let Some(known) = self.fitting.get(&truth) {
            return known.clone();
        }
        let first = self.fits.len();
        let rules = self.channel.sources.get(&truth).map_or(0..0, |source| source.rules.clone());
        for rule in &self.channel.rules[rules] {
            if self.present[rule.written as usize / 64] >> (rule.written % 64) & 1 == 0 {
                continue;
            }
            let places = &self.places[self.places.partition_point(|place| place.0 < rule.written)..];
            for &(_, start, end) in places.iter().take_while(|place| place.0 == rule.written) {
                let [from, to] = [start + u32::from(rule.kept[0]), end - u32::from(rule.kept[1])].map(|at| at as usize);
                self.fits.push(Fit { start, end, cost: rule.cost + self.doubts[to] - self.doubts[from] });
            }
        }
        self.fitting.insert(truth, first..self.fits.len());
        first..self.fits.len()
    }

    /// A true letter's costs, with its rules of one letter worked in. Its other rules stay among the fits.
    #[inline]
    fn row(&mut self, letter: u32) -> Row {
        if let Some(&row) = self.rows.get(&letter) {
            return row;
        }
        let (side, general) = (Side::of(&[letter]), self.channel.general);
        let (fits, surprise, pairings) = (self.fit(side), self.surprise(side), self.pairings.len());
        let mut row = Row { pairings, delete: general.delete + surprise };
        self.pairings.resize(pairings + self.written.len(), general.replace + surprise);
        let mut kept = fits.start;
        for number in fits.clone() {
            let fit @ Fit { start, end, cost } = self.fits[number];
            match (end - start, start as usize) {
                (0, _) => row.delete = row.delete.min(cost),
                (1, place) => {
                    let plain = cost - (self.doubts[place + 1] - self.doubts[place]);
                    self.pairings[pairings + place] = self.pairings[pairings + place].min(plain);
                }
                _ => (self.fits[kept], kept) = (fit, kept + 1),
            }
        }
        for place in 0..self.written.len() {
            self.pairings[pairings + place] = match self.written[place] {
                other if other == letter => 0.0,
                other if other.max(letter) >= side::START => f32::INFINITY,
                _ => self.pairings[pairings + place] + self.doubt(letter, place),
            };
        }
        self.fitting.insert(side, fits.start..kept);
        self.rows.insert(letter, row);
        row
    }

    /// The cost of the likeliest way in which `truth` came out as the written word. It is 0 for that word itself.
    pub fn cost(&mut self, truth: &[char]) -> f32 {
        let mut letters = std::mem::take(&mut self.truth);
        side::mark(truth, &mut letters);
        let (width, general) = (self.written.len() + 1, self.channel.general);
        let at = |row: usize| row % (LONGEST + 1) * width;
        self.table[..width].fill(f32::INFINITY);
        self.table[0] = 0.0;
        for (row, &letter) in (1..).zip(&letters) {
            let Row { pairings, delete } = self.row(letter);
            let is_double = row > 1 && letters[row - 2] == letter;
            let delete = if is_double { delete.min(general.undouble) } else { delete };
            let (own, above) = (at(row), at(row - 1));
            self.table[own] = f32::INFINITY;
            for (place, pairing) in self.pairings[pairings..pairings + width - 1].iter().enumerate() {
                self.table[own + place + 1] =
                    least(self.table[above + place] + pairing, self.table[above + place + 1] + delete);
            }
            for length in 1..=self.channel.longest.min(row) {
                let (fits, from) = (self.fit(Side::of(&letters[row - length..row])), at(row - length));
                for fit in &self.fits[fits] {
                    let (start, end) = (from + fit.start as usize, own + fit.end as usize);
                    self.table[end] = least(self.table[end], self.table[start] + fit.cost);
                }
            }
            let before = if row > 1 { letters[row - 2] } else { ANY };
            for place in 2..width {
                let mut best = least(self.table[own + place], self.table[own + place - 1] + self.strays[place - 1]);
                if (self.written[place - 2] == letter) & (self.written[place - 1] == before) {
                    let doubt = (self.doubts[place] - self.doubts[place - 2]) / 2.0;
                    best = least(best, self.table[at(row - 2) + place - 2] + general.swap + doubt);
                }
                self.table[own + place] = best;
            }
        }
        let cost = if letters == self.written { 0.0 } else { self.table[at(letters.len()) + width - 1] };
        self.truth = letters;
        cost
    }
}

/// One instruction, which `f32::min` is not.
#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
