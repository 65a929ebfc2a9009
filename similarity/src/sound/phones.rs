//! The sounds of the International Phonetic Alphabet, and the cost of hearing one for another.

use std::sync::LazyLock;

use unicode_normalization::char::is_combining_mark;

use super::english::pronounce;
use crate::{kernel::UNIT, words};

/// A row for each manner: how open it is, whether it is nasal or lateral, and its sounds. Those are a voiceless and a
/// voiced one at each place: bilabial, labiodental, dental, alveolar, postalveolar, retroflex, palatal, velar, uvular,
/// pharyngeal and glottal.
const CONSONANTS: [(usize, bool, bool, &str); 8] = [
    (0, false, false, "pb .. .. td .. ʈɖ cɟ kɡ qɢ .. ʔ."),
    (0, true, false, ".m .ɱ .. .n .. .ɳ .ɲ .ŋ .ɴ .. .."),
    (1, false, false, "ɸβ fv θð sz ʃʒ ʂʐ çʝ xɣ χʁ ħʕ hɦ"),
    (1, false, true, ".. .. .. ɬɮ .. .. .. .. .. .. .."),
    (2, false, false, ".ʙ .ⱱ .. .ɾ .. .ɽ .. .. .ʀ .. .."),
    (3, false, false, "ʍw .ʋ .. .r .. .ɻ .j .ɰ .. .. .."),
    (3, false, true, ".. .. .. .l .. .ɭ .ʎ .ʟ .. .. .."),
    (2, false, true, ".. .. .. .ɺ .. .. .. .. .. .. .."),
];

/// A row for each height, from close to open: an unrounded and a rounded vowel at the front, centre and back.
const VOWELS: [&str; 7] = ["iy ɨʉ ɯu", "ɪʏ .. .ʊ", "eø ɘɵ ɤo", ".. ə. ..", "ɛœ ɜɞ ʌɔ", "æ. ɐ. ..", "aɶ .. ɑɒ"];

/// Other ways to write sounds of the tables.
const ALIASES: [(char, &str); 11] = [
    ('g', "ɡ"),
    ('ɹ', "r"),
    ('ɫ', "l"),
    ('ɕ', "ʃ"),
    ('ʑ', "ʒ"),
    ('ɚ', "ər"),
    ('ɝ', "ɜr"),
    ('ʧ', "tʃ"),
    ('ʤ', "dʒ"),
    ('ʦ', "ts"),
    ('ʣ', "dz"),
];

#[derive(Clone, Copy)]
enum Features {
    Consonant { openness: usize, nasal: bool, lateral: bool, place: usize, voiced: bool },
    Vowel { height: usize, backness: usize, rounded: bool },
}

impl Features {
    /// A sum of distances, each cut off at a limit, so it keeps the triangle rule.
    fn distance(self, other: Self) -> usize {
        let differ = |a: bool, b: bool| usize::from(a != b);
        let sum = match (self, other) {
            (
                Self::Consonant { openness, nasal, lateral, place, voiced },
                Self::Consonant { openness: o, nasal: n, lateral: l, place: p, voiced: v },
            ) => {
                let manner = 250 * openness.abs_diff(o).min(2) + 400 * differ(nasal, n) + 300 * differ(lateral, l);
                manner + 150 * place.abs_diff(p).min(3) + 200 * differ(voiced, v)
            }
            (Self::Vowel { height, backness, rounded }, Self::Vowel { height: h, backness: b, rounded: r }) => {
                50 * height.abs_diff(h) + 100 * backness.abs_diff(b) + 100 * differ(rounded, r)
            }
            _ => UNIT,
        };
        sum.min(UNIT)
    }
}

/// A row's letters, each with its column and whether it is the second of its pair.
fn cells(row: &str) -> impl Iterator<Item = (char, usize, bool)> {
    let pairs = row.split(' ').enumerate();
    let cells = pairs.flat_map(|(column, pair)| pair.chars().zip([false, true]).map(move |(c, nth)| (c, column, nth)));
    cells.filter(|cell| cell.0 != '.')
}

/// The sounds, sorted by letter.
static SOUNDS: LazyLock<Vec<(char, Features)>> = LazyLock::new(|| {
    let mut sounds = Vec::new();
    for (openness, nasal, lateral, row) in CONSONANTS {
        let features = |place, voiced| Features::Consonant { openness, nasal, lateral, place, voiced };
        sounds.extend(cells(row).map(|(letter, place, voiced)| (letter, features(place, voiced))));
    }
    for (height, row) in VOWELS.into_iter().enumerate() {
        let features = |backness, rounded| Features::Vowel { height, backness, rounded };
        sounds.extend(cells(row).map(|(letter, backness, rounded)| (letter, features(backness, rounded))));
    }
    sounds.sort_unstable_by_key(|(letter, _)| *letter);
    sounds
});

/// A sound by its place in the tables, or a character that is none.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Phone {
    Known(u8),
    Other(char),
}

impl Phone {
    fn of(letter: char) -> Self {
        SOUNDS
            .binary_search_by_key(&letter, |(letter, _)| *letter)
            .map_or(Self::Other(letter), |at| Self::Known(at as u8))
    }
}

/// The cost of one sound for another, from 0 to [`UNIT`].
pub(crate) fn distances() -> impl Fn(&Phone, &Phone) -> usize + Copy {
    static TABLE: LazyLock<Vec<u16>> =
        LazyLock::new(|| SOUNDS.iter().flat_map(|(_, a)| SOUNDS.iter().map(|(_, b)| a.distance(*b) as u16)).collect());
    let (table, width) = (&TABLE[..], SOUNDS.len());
    move |a, b| match (*a, *b) {
        (Phone::Known(a), Phone::Known(b)) => table[usize::from(a) * width + usize::from(b)].into(),
        _ => UNIT * usize::from(a != b),
    }
}

/// Stress, length and the like, which are left out.
fn is_detail(letter: char) -> bool {
    matches!(letter, '\u{2b0}'..='\u{2ff}') || is_combining_mark(letter)
}

/// Whether the letter shows that its word is in IPA. Those that ordinary spelling uses too show nothing.
fn marks_ipa(letter: char) -> bool {
    matches!(letter, '\u{250}'..='\u{2af}' | 'ˈ' | 'ˌ' | 'ː' | 'θ' | 'ð' | 'ŋ' | 'æ')
}

/// The sounds of a text, at most two a character, in place of what `phones` held. A text between slashes is IPA, and
/// so is any word with a letter of the IPA's own. The rest is English.
pub(crate) fn transcribe(text: &[char], phones: &mut Vec<Phone>) {
    phones.clear();
    let mut say = |letter: char| match ALIASES.iter().find(|(alias, _)| *alias == letter) {
        Some((_, sounds)) => phones.extend(sounds.chars().map(Phone::of)),
        None if is_detail(letter) => {}
        None => phones.push(Phone::of(letter)),
    };
    for word in words(text) {
        if matches!(text, ['/', .., '/']) || word.iter().copied().any(marks_ipa) {
            word.iter().copied().for_each(&mut say);
        } else {
            pronounce(word, &mut say);
        }
    }
}
