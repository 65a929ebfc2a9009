//! The ways in which each word of a text may be read.

use std::{collections::HashMap, rc::Rc};

use nearish_index::{Cancel, Lexicon, Result};
use nearish_similarity::phrase::{Kind, Stem};

use super::{
    definitions::{Definition, Definitions},
    english,
    text::{Gap, Text},
    typos::{self, Typo},
};

/// A longer run of letters is no word of any language, and is read only as it stands.
const LONGEST_WORD: usize = 64;

/// The fewest letters of a word that is joined or split.
const SHORTEST_COMPOUND: usize = 5;

/// A word as a term may have it.
pub(super) struct Spelling {
    pub letters: Vec<char>,
    pub stem: Stem,
    /// Whether some term that may be reordered has it.
    pub is_movable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    None,
    Typo(Typo),
    /// Two words are read as one.
    Join,
    /// One word is read as two.
    Split,
    /// An abbreviation is read as its long form.
    Expansion,
    /// A long form and its abbreviation in brackets are read as the long form alone.
    Definition,
}

#[derive(Clone)]
pub(super) struct Reading {
    pub spellings: Rc<[Spelling]>,
    /// How many words of the text it stands for.
    pub words: usize,
    pub change: Change,
}

/// Those that start at each word. Words that are spelled alike mostly share theirs.
pub(super) struct Readings(Vec<Rc<[Reading]>>);

impl Readings {
    pub fn of(
        text: &Text,
        definitions: &Definitions,
        lexicon: &Lexicon<'_>,
        typos: bool,
        cancel: &Cancel,
    ) -> Result<Self> {
        let reader = Reader { lexicon, typos };
        let mut known: HashMap<&[char], Rc<[Reading]>> = HashMap::new();
        let mut readings = Vec::with_capacity(text.len());
        for word in 0..text.len() {
            cancel.check()?;
            let letters = text.letters(word);
            let mut own = match known.get(letters) {
                Some(own) => own.clone(),
                None => known.entry(letters).or_insert(reader.alone(letters, text.kind(word))?.into()).clone(),
            };
            if let Some(joined) = reader.joined(text, word)? {
                own = own.iter().cloned().chain([joined]).collect();
            }
            readings.push(own);
        }
        for (words, definition) in definitions.uses() {
            cancel.check()?;
            if let Some(long) = definition.long.clone() {
                let expansion = reader.reading(long.map(|word| text.letters(word)), words.len(), Change::Expansion)?;
                readings[words.start] = readings[words.start].iter().cloned().chain([expansion]).collect();
            }
        }
        for Definition { short, long } in &definitions.all {
            cancel.check()?;
            if let Some(long) = long.as_ref().filter(|long| long.end == short.start) {
                let spelled = long.clone().map(|word| text.letters(word));
                let whole = reader.reading(spelled, short.end - long.start, Change::Definition)?;
                readings[long.start] = readings[long.start].iter().cloned().chain([whole]).collect();
            }
        }
        Ok(Self(readings))
    }

    /// None, after the last word.
    pub fn at(&self, word: usize) -> &[Reading] {
        self.0.get(word).map_or(&[], |readings| readings)
    }
}

struct Reader<'a> {
    lexicon: &'a Lexicon<'a>,
    typos: bool,
}

impl Reader<'_> {
    fn reading<'w>(
        &self,
        spelled: impl IntoIterator<Item = &'w [char]>,
        words: usize,
        change: Change,
    ) -> Result<Reading> {
        let spell = |letters: &[char]| {
            let stem = Stem::of(letters);
            let is_movable = stem.is_filler() || self.lexicon.leads_on(stem.movable())?;
            Ok(Spelling { letters: letters.into(), stem, is_movable })
        };
        Ok(Reading { spellings: spelled.into_iter().map(spell).collect::<Result<_>>()?, words, change })
    }

    /// The readings that a word has wherever it stands.
    fn alone(&self, word: &[char], kind: Kind) -> Result<Vec<Reading>> {
        let mut readings = vec![self.reading([word], 1, Change::None)?];
        if !matches!(kind, Kind::Letters | Kind::Katakana)
            || !(typos::SHORTEST..=LONGEST_WORD).contains(&word.len())
            || english::is_grammar(word)
        {
            return Ok(readings);
        }
        if word.len() >= SHORTEST_COMPOUND {
            for (left, right) in (1..word.len() - 2).map(|cut| word.split_at(cut)) {
                if self.has(right) && self.lexicon.has_word(left) {
                    readings.push(self.reading([left, right], 1, Change::Split)?);
                }
            }
        }
        if self.typos {
            let is_word = self.has(word);
            let most = if is_word || word.len() < typos::SHORTEST_WITH_TWO { 1 } else { 2 };
            for meant in self.lexicon.words_near(word, most)? {
                let typo = typos::weigh(word, &meant, is_word);
                if let Some(typo) = typo.filter(|_| Stem::of(&meant) != readings[0].spellings[0].stem) {
                    readings.push(self.reading([&meant[..]], 1, Change::Typo(typo))?);
                }
            }
        }
        Ok(readings)
    }

    /// This word and the next as one, if the collection has that.
    fn joined(&self, text: &Text, word: usize) -> Result<Option<Reading>> {
        let gap = text.gap_before(word + 1);
        if gap > Gap::Space || text.kind(word) != Kind::Letters || text.kind(word + 1) != Kind::Letters {
            return Ok(None);
        }
        let (left, right) = (text.letters(word), text.letters(word + 1));
        let whole = [left, right].concat();
        let is_compound = whole.len() >= SHORTEST_COMPOUND && self.has(&whole) && may_close_up(left, gap, right);
        is_compound.then(|| self.reading([&whole[..]], 2, Change::Join)).transpose()
    }

    /// Whether the collection has this word, with or without a last s.
    fn has(&self, word: &[char]) -> bool {
        self.lexicon.has_word(word) || word.strip_suffix(&['s']).is_some_and(|one| self.lexicon.has_word(one))
    }
}

/// Whether two words mean the same with no gap between them. "A trophy" and "the rapist" do not.
pub(super) fn may_close_up(left: &[char], gap: Gap, right: &[char]) -> bool {
    let is_half = |word: &[char]| word.len() >= 3 && !english::is_grammar(word);
    gap == Gap::Hyphen || gap == Gap::Space && is_half(left) && is_half(right)
}
