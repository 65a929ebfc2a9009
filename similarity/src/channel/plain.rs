//! The reader's plain twin: every step is priced afresh at every cell of a whole table.

use fastrand::Rng;

use super::{
    Channel, Tally,
    confidence::ANY,
    side::{self, LONGEST, Side},
};

struct Plain<'a> {
    channel: &'a Channel,
    truth: Vec<u32>,
    written: Vec<u32>,
    levels: &'a [u8],
}

impl Plain<'_> {
    /// What its confidence adds to a slip at a written letter. The marks have none.
    fn doubt(&self, truth: u32, place: usize) -> f32 {
        let level = place.checked_sub(1).and_then(|place| self.levels.get(place));
        level.map_or(0.0, |&level| self.channel.confidences.cost(truth, self.written[place], level))
    }

    /// The cheapest single step in which the `a` true letters from `i` came out as the `b` written ones from `j`.
    fn step(&self, (i, a): (usize, usize), (j, b): (usize, usize)) -> f32 {
        let (channel, general) = (self.channel, self.channel.general);
        let (truth, written) = (&self.truth[i..i + a], &self.written[j..j + b]);
        let source = channel.sources.get(&Side::of(truth));
        let surprise = source.map_or(0.0, |source| source.surprise);
        let doubts = |places: std::ops::Range<usize>| places.map(|place| self.doubt(ANY, place)).sum::<f32>();
        let is_double = |word: &[u32], at: usize| word[at - 1] == word[at];

        let mut costs = Vec::new();
        match (truth, written) {
            ([x], [y]) if x == y => costs.push(0.0),
            _ if truth.iter().chain(written).any(|&letter| letter >= side::START) => {}
            (&[x], [_]) => costs.push(general.replace + surprise + self.doubt(x, j)),
            ([_], []) => {
                costs.push(general.delete + surprise);
                costs.extend(is_double(&self.truth, i).then_some(general.undouble));
            }
            ([], [_]) => {
                costs.push(general.insert + surprise + self.doubt(ANY, j));
                costs.extend(is_double(&self.written, j).then(|| general.double + self.doubt(ANY, j)));
            }
            ([w, x], [y, z]) if (w, x) == (z, y) => costs.push(general.swap + doubts(j..j + 2) / 2.0),
            _ => {}
        }
        let rules = source.map_or(&[][..], |source| &channel.rules[source.rules.clone()]);
        for rule in rules.iter().filter(|rule| channel.written.get(&Side::of(written)) == Some(&rule.written)) {
            let changed = j + usize::from(rule.kept[0])..j + b - usize::from(rule.kept[1]);
            costs.push(rule.cost + if (a, b) == (1, 1) { self.doubt(truth[0], j) } else { doubts(changed) });
        }
        costs.into_iter().fold(f32::INFINITY, f32::min)
    }
}

fn cost(channel: &Channel, truth: &[char], written: &[char], levels: &[u8]) -> f32 {
    if truth == written {
        return 0.0;
    }
    let mut plain = Plain { channel, truth: Vec::new(), written: Vec::new(), levels };
    side::mark(truth, &mut plain.truth);
    side::mark(written, &mut plain.written);
    let (rows, columns) = (plain.truth.len(), plain.written.len());
    let mut table = vec![vec![f32::INFINITY; columns + 1]; rows + 1];
    table[0][0] = 0.0;
    for (i, j) in (0..=rows).flat_map(|i| (0..=columns).map(move |j| (i, j))) {
        for (a, b) in (0..=LONGEST.min(i)).flat_map(|a| (0..=LONGEST.min(j)).map(move |b| (a, b))).skip(1) {
            table[i][j] = table[i][j].min(table[i - a][j - b] + plain.step((i - a, a), (j - b, b)));
        }
    }
    table[rows][columns]
}

fn word(rng: &mut Rng, letters: &[char]) -> Vec<char> {
    (0..rng.usize(..9)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn garbled(rng: &mut Rng, letters: &[char], word: &[char]) -> Vec<char> {
    let mut word = word.to_vec();
    for _ in 0..rng.usize(..4) {
        let (place, letter) = (rng.usize(..=word.len()), letters[rng.usize(..letters.len())]);
        match rng.u8(..5) {
            0 if place < word.len() => drop(word.remove(place)),
            1 if place < word.len() => word[place] = letter,
            2 if place < word.len() => word.insert(place, word[place]),
            3 if place + 1 < word.len() => word.swap(place, place + 1),
            _ => word.insert(place, letter),
        }
    }
    word
}

fn levels(rng: &mut Rng, word: &[char]) -> Vec<u8> {
    if rng.bool() { Vec::new() } else { word.iter().map(|_| rng.u8(1..=9)).collect() }
}

#[test]
fn the_reader_gives_the_plain_costs() {
    let rng = &mut Rng::with_seed(1);
    for (alphabet, lessons) in [("rnmphfeckl1", 0), ("ab", 20), ("rnmeé\u{301}к山😀\0\u{10ffff} ", 300)] {
        let (letters, mut tally) = (&Vec::from_iter(alphabet.chars()), Tally::default());
        for _ in 0..lessons {
            let truth = word(rng, letters);
            let written = garbled(rng, letters, &truth);
            tally.add(&truth, &written, &levels(rng, &written), 0.2 + 3.0 * rng.f32());
        }
        for channel in (1..=LONGEST).map(|longest| Channel::new(&tally, longest)) {
            for _ in 0..40 {
                let written = word(rng, letters);
                let levels = levels(rng, &written);
                let mut reader = channel.reader(&written, &levels);
                for round in 0..12 {
                    let truth = if round % 4 == 0 { word(rng, letters) } else { garbled(rng, letters, &written) };
                    let (fast, plain) = (reader.cost(&truth), cost(&channel, &truth, &written, &levels));
                    assert!((fast - plain).abs() < 1e-3, "{truth:?} as {written:?} {levels:?}: {fast}, not {plain}");
                }
            }
        }
    }
}
