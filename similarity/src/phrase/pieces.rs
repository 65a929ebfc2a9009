//! Cuts folded text into the pieces of which a phrase is made.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

/// What a piece is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A run of letters, in a script that has spaces between its words.
    Letters,
    /// A run of digits, with any points and commas among them.
    Number,
    /// A run of katakana, which spells one borrowed word.
    Katakana,
    /// One syllable of Korean, whose words take their particles with no space.
    Hangul,
    /// One character, with its marks, of a script that has no spaces.
    Unspaced,
    /// A sign that means something, such as `+`, `%` or an emoji.
    Symbol,
}

/// A word, or as much of one as its script shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// Its place in the text.
    pub chars: Range<usize>,
    /// What it is made of.
    pub kind: Kind,
}

/// The pieces of a text. Between them are white space, punctuation and each possessive `'s`.
pub fn pieces(text: &[char]) -> impl Iterator<Item = Piece> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, kind) = (next..text.len()).find_map(|at| Some((at, kind_of(text[at])?)))?;
        let end = (start + 1..text.len()).find(|&at| !continues(kind, text, at)).unwrap_or(text.len());
        let is_possessive = kind == Kind::Letters
            && matches!(text[end..], ['\'' | '’', 's' | 'S', ..])
            && text.get(end + 2).is_none_or(|&after| !matches!(kind_of(after), Some(Kind::Letters | Kind::Number)));
        next = if is_possessive { end + 2 } else { end };
        Some(Piece { chars: start..end, kind })
    })
}

#[inline]
fn kind_of(character: char) -> Option<Kind> {
    Some(match character {
        'a'..='z' | 'A'..='Z' => Kind::Letters,
        '0'..='9' => Kind::Number,
        '+' | '#' | '%' | '&' | '<' | '=' | '>' | '@' | '$' => Kind::Symbol,
        '\0'..='\u{a1}' | '«' | '·' | '»' | '¿' | '\u{ad}' | '\u{2000}'..='\u{206f}' | '\u{feff}' => return None,
        '،' | '؛' | '؟' | '۔' | '।' | '॥' | '・' | '\u{3000}'..='\u{3004}' | '\u{3008}'..='\u{301f}' => {
            return None;
        }
        '\u{30a1}'..='\u{30ff}' | '\u{31f0}'..='\u{31ff}' | '\u{ff66}'..='\u{ff9f}' => Kind::Katakana,
        '\u{ac00}'..='\u{d7a3}' => Kind::Hangul,
        '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{309f}' | '\u{3400}'..='\u{9fff}' => Kind::Unspaced,
        '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}' => Kind::Unspaced,
        _ if character.is_numeric() => Kind::Number,
        // Thai, Lao, Burmese and Khmer.
        '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' => Kind::Unspaced,
        _ if character.is_alphabetic() => Kind::Letters,
        _ => Kind::Symbol,
    })
}

/// Whether the character at this place belongs to the piece before it.
#[inline]
fn continues(kind: Kind, text: &[char], at: usize) -> bool {
    let character = text[at];
    let is_alike = |character: char| kind_of(character) == Some(kind);
    !character.is_ascii() && is_combining_mark(character)
        || match kind {
            Kind::Letters | Kind::Katakana => is_alike(character),
            Kind::Number if matches!(character, '.' | ',') => text.get(at + 1).copied().is_some_and(is_alike),
            Kind::Number => is_alike(character),
            // Thai and Lao write some vowels before their consonant, and some after it.
            Kind::Unspaced => {
                matches!(text[at - 1], 'เ'..='ไ' | 'ເ'..='ໄ') && is_alike(character)
                    || matches!(character, 'ะ' | 'า' | 'ำ' | 'ະ' | 'າ' | 'ຳ')
            }
            Kind::Hangul | Kind::Symbol => false,
        }
}
