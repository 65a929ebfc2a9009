//! Seeded random text, in clusters of near spellings.

use fastrand::Rng;

pub struct Texts {
    pub rng: Rng,
    alphabets: Vec<Vec<char>>,
    stems: Vec<(usize, Vec<char>)>,
}

impl Texts {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut alphabets =
            Vec::from(["ab", "abcdE ", "etaoinshrdlucmfw  12", "aéñКот山川😀"].map(|a| a.chars().collect()));
        // More letters than a byte can code.
        alphabets.push(('\u{4e00}'..'\u{4f40}').collect::<Vec<char>>());
        // One length is so common that its bucket has several blocks.
        let lengths = [[8; 16], [1, 2, 3, 5, 5, 7, 7, 9, 9, 13, 13, 21, 21, 34, 64, 130]].concat();
        let stem = |rng: &mut Rng| {
            let alphabet = rng.usize(..alphabets.len());
            let letters: &[char] = &alphabets[alphabet];
            (alphabet, (0..lengths[rng.usize(..lengths.len())]).map(|_| letters[rng.usize(..letters.len())]).collect())
        };
        let stems = (0..200).map(|_| stem(&mut rng)).collect();
        Self { rng, alphabets, stems }
    }

    /// Phrases of a few short words, which often recur.
    pub fn phrases(seed: u64) -> Self {
        let mut texts = Self::new(seed);
        let rng = &mut texts.rng;
        let letters: Vec<char> = "aeioubcdknrst2жя山".chars().collect();
        let word = |rng: &mut Rng| Vec::from_iter((0..rng.usize(1..11)).map(|_| letters[rng.usize(..letters.len())]));
        let words: Vec<Vec<char>> = (0..40).map(|_| word(rng)).collect();
        let phrase =
            |rng: &mut Rng| Vec::from_iter((0..rng.usize(1..4)).map(|_| words[rng.usize(..40)].clone())).join(&' ');
        texts.stems = (0..200).map(|_| (0, phrase(rng))).collect();
        texts.alphabets = vec![[&letters[..], &[' ', '-']].concat()];
        texts
    }

    /// A text, or now and then its start.
    pub fn query(&mut self) -> String {
        let length = if self.rng.u8(..4) == 0 { self.rng.usize(1..9) } else { usize::MAX };
        self.next().trim().chars().take(length).collect()
    }

    pub fn next(&mut self) -> String {
        let (alphabet, mut text) = self.stems[self.rng.usize(..self.stems.len())].clone();
        let letters = &self.alphabets[alphabet];
        for _ in 0..self.rng.usize(..4) {
            let (place, letter) = (self.rng.usize(..text.len()), letters[self.rng.usize(..letters.len())]);
            match self.rng.u8(..5) {
                0 if text.len() > 1 => _ = text.remove(place),
                1 if place > 0 => text.swap(place - 1, place),
                2 => text.insert(place, letter),
                _ => text[place] = letter,
            }
        }
        let text = String::from_iter(text);
        if text.trim().is_empty() { self.next() } else { text }
    }
}
