//! A text or a term, cut into words that remember how they were written.

use std::ops::Range;

use nearish_similarity::{
    Folded, Folder,
    phrase::{Kind, pieces},
};

/// What parts two words, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Nothing,
    /// Also a slash or an apostrophe.
    Hyphen,
    Space,
    Comma,
    /// Also a dash between clauses.
    Bracket,
    /// The end of a sentence or a clause.
    Stop,
    /// An empty line, or an end of the text.
    Break,
}

struct Word {
    chars: Range<usize>,
    kind: Kind,
    gap_before: Gap,
}

/// Words are named by their places, from 0.
pub(super) struct Text {
    original: Vec<char>,
    folded: Folded,
    words: Vec<Word>,
}

impl Text {
    pub fn new(text: &str, folder: &Folder) -> Self {
        let (original, folded) = (Vec::from_iter(text.chars()), folder.fold_mapped(text));
        let mut words: Vec<Word> = Vec::new();
        for piece in pieces(&folded.chars) {
            let gap_before = words.last().map_or(Gap::Break, |last| {
                let (end, start) = (last.chars.end, piece.chars.start);
                // The words of one equivalence all have the same source.
                let written = original.get(folded.sources[end - 1].end..folded.sources[start].start);
                gap(&folded.chars[end..start], written.unwrap_or_default())
            });
            words.push(Word { chars: piece.chars, kind: piece.kind, gap_before });
        }
        Self { original, folded, words }
    }

    /// How many words there are.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// A word, folded.
    pub fn letters(&self, word: usize) -> &[char] {
        &self.folded.chars[self.words[word].chars.clone()]
    }

    pub fn kind(&self, word: usize) -> Kind {
        self.words[word].kind
    }

    pub fn gap_before(&self, word: usize) -> Gap {
        self.words.get(word).map_or(Gap::Break, |word| word.gap_before)
    }

    /// The folded characters between this word and the one before. The place after the last word has some too.
    pub fn before(&self, word: usize) -> &[char] {
        let start = word.checked_sub(1).map_or(0, |last| self.words[last].chars.end);
        &self.folded.chars[start..self.words.get(word).map_or(self.folded.chars.len(), |word| word.chars.start)]
    }

    /// The folded characters from the first of some words to the last.
    pub fn folded(&self, words: &Range<usize>) -> &[char] {
        &self.folded.chars[self.chars(words)]
    }

    fn chars(&self, words: &Range<usize>) -> Range<usize> {
        self.words[words.start].chars.start..self.words[words.end - 1].chars.end
    }

    /// Where some words are in the original, with so many folded characters before them and after.
    pub fn span(&self, words: &Range<usize>, (before, after): (usize, usize)) -> Range<usize> {
        let chars = self.chars(words);
        self.folded.source(chars.start - before..chars.end + after)
    }

    pub fn original(&self) -> &[char] {
        &self.original
    }

    /// Some words as they were written.
    pub fn written(&self, words: &Range<usize>) -> &[char] {
        &self.original[self.span(words, (0, 0))]
    }

    /// Whether this word and the one before are letters and digits of one name, as in "BRCA1".
    pub fn is_glued(&self, word: usize) -> bool {
        let is_spaced = |word| matches!(self.kind(word), Kind::Letters | Kind::Number);
        let is_footnote = || matches!(self.written(&(word..word + 1)), ['¹' | '²' | '³' | '⁰' | '⁴'..='⁹', ..]);
        self.gap_before(word) == Gap::Nothing && is_spaced(word) && is_spaced(word - 1) && !is_footnote()
    }

    /// Whether a mention may start with this word.
    pub fn may_start(&self, word: usize) -> bool {
        let is_hangul = |word| self.kind(word) == Kind::Hangul;
        !(self.is_glued(word) || self.gap_before(word) == Gap::Nothing && is_hangul(word) && is_hangul(word - 1))
    }
}

fn gap(folded: &[char], written: &[char]) -> Gap {
    let line_ends = |end: char| written.iter().filter(|&&character| character == end).count();
    let of_character = |character: &char| match character {
        '.' | ';' | ':' | '!' | '?' | '|' | '•' | '…' | '。' | '؛' | '؟' | '۔' | '।' | '॥' => Gap::Stop,
        '(' | ')' | '[' | ']' | '{' | '}' | '\u{3008}'..='\u{301b}' => Gap::Bracket,
        ',' | '、' | '،' => Gap::Comma,
        _ if character.is_whitespace() => Gap::Space,
        _ => Gap::Hyphen,
    };
    match folded {
        [] => Gap::Nothing,
        _ if line_ends('\n').max(line_ends('\r')) > 1 || written.contains(&'\u{2029}') => Gap::Break,
        // A word that is broken at the end of a line.
        ['-', rest @ ..] if rest.iter().all(|space| space.is_whitespace()) && !written.contains(&'—') => Gap::Hyphen,
        _ => {
            let strongest = folded.iter().map(of_character).max().unwrap_or(Gap::Nothing);
            if folded.contains(&'-') { strongest.max(Gap::Bracket) } else { strongest }
        }
    }
}
