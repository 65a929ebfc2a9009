//! Proposes the ways to read a text: as it stands, and with each likely error undone.

use std::{collections::HashMap, ops::Range};

use nearish_index::{Cancel, Result};

use super::{
    Fault,
    case::recased,
    distance::WORD_CHARS,
    guards::{Setting, has_brackets, is_code},
    lattice::{Reading, Verdict},
    lexicon::{Entry, Lexicon},
    model::TextModel,
    tokens::{Token, could_continue, tied, unbroken, word_key},
};

/// The share of words that a line's end breaks, where any are.
const BROKEN_SHARE: f64 = 0.02;

// Each is taken from the logarithm of a change's odds.
const KNOWN_WORD: f64 = 1.0;
const COMPOUND: f64 = 5.0;
const FURTHER_JOIN: f64 = 3.0;
const EACH_REPEAT: f64 = 1.0;
const MOST_REPEATS: usize = 3;

/// About the fifty commonest words of a language have this share each.
const COMMON_SHARE: f64 = 0.002;

/// A word this short is near too many others to be corrected unless its neighbours agree.
const SHORT_CHARS: usize = 2;

pub(super) struct Reader<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    model: &'a TextModel,
    lexicon: Lexicon<'a>,
    /// Of each token, as it stands.
    entries: Vec<Entry>,
    times_written: HashMap<&'a str, usize>,
    readings: Vec<Reading>,
}

impl<'a> Reader<'a> {
    /// In order of their first token.
    pub fn read(
        text: &'a str,
        tokens: &'a [Token<'a>],
        model: &'a TextModel,
        mut lexicon: Lexicon<'a>,
        cancel: &Cancel,
    ) -> Result<Vec<Reading>> {
        let entries = tokens.iter().map(|token| lexicon.token(token)).collect::<Result<_>>()?;
        let mut reader =
            Self { text, tokens, model, lexicon, entries, times_written: HashMap::new(), readings: Vec::new() };
        for (at, token) in tokens.iter().enumerate() {
            *reader.times_written.entry(token.text).or_default() += 1;
            let verdict = if token.is_word && !token.is_number() { Verdict::Right } else { Verdict::Fixed };
            reader.add(at..at + 1, &[reader.entries[at]], 0.0, verdict);
        }
        let mut at = 0;
        while at < tokens.len() {
            cancel.check()?;
            at = if tokens[at].is_word { reader.propose_from(at)? } else { at + 1 };
        }
        reader.readings.sort_by_key(|reading| reading.tokens.start);
        Ok(reader.readings)
    }

    fn add(&mut self, tokens: Range<usize>, meant: &[Entry], log_writing: f64, verdict: Verdict) {
        let grams = meant.iter().map(|entry| entry.gram).collect();
        let is_novel = meant.iter().any(|entry| !entry.is_known);
        self.readings.push(Reading { tokens, grams, is_novel, log_writing, verdict });
    }

    /// Deals with the word at `at` and those that belong to it, and gives the place after them.
    fn propose_from(&mut self, at: usize) -> Result<usize> {
        let (tokens, group) = (self.tokens, tied(self.tokens, at));
        if is_code(&tokens[group.clone()], tokens[..at].last()) || has_brackets(tokens, &group) {
            return Ok(group.end);
        }
        let last = group.end - 1;
        if let Some(whole) = unbroken(tokens, last) {
            self.propose_unbroken(last..last + 3, &whole)?;
            return Ok(tied(tokens, last + 2).end);
        }
        if group.len() > 1 {
            self.propose_tied(group.clone())?;
        } else if !tokens[at].is_number() {
            self.propose_spellings(group.clone(), tokens[at].text, self.entries[at], 0.0)?;
            self.propose_parts(at)?;
            self.propose_whole(at)?;
        }
        Ok(group.end)
    }

    /// The pieces of a broken word are no words, so only the whole is corrected.
    fn propose_unbroken(&mut self, span: Range<usize>, whole: &str) -> Result<()> {
        let (entry, log_break) = (self.lexicon.word(whole)?, BROKEN_SHARE.ln());
        let is_mended = entry.is_known && !self.model.keeps_breaks();
        let verdict = if is_mended { Verdict::Wrong(Fault::Hyphenated, whole.into()) } else { Verdict::Right };
        self.add(span.clone(), &[entry], log_break, verdict);
        if !entry.is_known && self.has_unknown(span.clone()) && !self.model.keeps_breaks() {
            self.propose_spellings(span, whole, entry, log_break)?;
        }
        Ok(())
    }

    /// They may be a compound, or one word in which marks stand for letters.
    fn propose_tied(&mut self, group: Range<usize>) -> Result<()> {
        let tokens = self.tokens;
        let written = &self.text[tokens[group.start].start..tokens[group.end - 1].end()];
        let entry = self.lexicon.word(written)?;
        let is_compound = tokens[group.clone()].iter().all(|token| token.is_word || token.is_hyphen());
        if entry.is_known {
            self.add(group, &[entry], 0.0, Verdict::Right);
        } else if self.has_unknown(group.clone()) || !is_compound {
            self.propose_spellings(group.clone(), written, entry, 0.0)?;
            for at in group.step_by(2).filter(|_| is_compound) {
                if !self.entries[at].is_known {
                    self.propose_spellings(at..at + 1, tokens[at].text, self.entries[at], 0.0)?;
                }
            }
        }
        Ok(())
    }

    /// A known word is doubted only if it is a stranger to its neighbours, and another word is not.
    fn propose_spellings(&mut self, span: Range<usize>, written: &str, entry: Entry, log_layout: f64) -> Result<()> {
        let setting = Setting::new(written, &self.tokens[..span.start]);
        let needs_support = entry.is_known || written.chars().count() <= SHORT_CHARS;
        if !setting.is_open() || (needs_support && (self.model.neighbours() == 0 || self.fits(&span, entry))) {
            return Ok(());
        }
        let (key, doubt) = (word_key(written), self.doubt(setting, entry));
        for candidate in self.lexicon.candidates(&key)?.iter() {
            let Some(own_doubt) = Setting::doubt_of(&key, &word_key(&candidate.term)) else { continue };
            if !needs_support || self.fits(&span, candidate.entry) {
                let verdict =
                    Verdict::Wrong(Fault::Misspelt, recased(&candidate.term, written, setting.opens_sentence));
                let log_writing = candidate.log_garbling + log_layout - doubt - own_doubt;
                self.add(span.clone(), &[candidate.entry], log_writing, verdict);
            }
        }
        Ok(())
    }

    /// Reads an unknown word as several that lost their spaces.
    fn propose_parts(&mut self, at: usize) -> Result<()> {
        let (written, entry) = (self.tokens[at].text, self.entries[at]);
        let setting = Setting::new(written, &self.tokens[..at]);
        if entry.is_known || !setting.is_open() || written.contains(char::is_numeric) {
            return Ok(());
        }
        let log_join = self.model.log_share_of_errors(self.model.pairing.joined);
        for parts in self.lexicon.partings(written)? {
            let meant = parts.iter().map(|part| self.lexicon.word(part)).collect::<Result<Vec<_>>>()?;
            let further_joins = (parts.len() - 2) as f64 * (log_join - FURTHER_JOIN);
            // A new compound is made of rare words, and a lost space mostly follows or leads a common one.
            let is_usual = meant.iter().any(|part| part.gram.alone >= COMMON_SHARE)
                && meant
                    .iter()
                    .zip(&parts)
                    .all(|(part, text)| part.gram.alone >= COMMON_SHARE || text.chars().count() > SHORT_CHARS);
            let log_writing =
                log_join + further_joins - self.doubt(setting, entry) - if is_usual { 0.0 } else { COMPOUND };
            self.add(at..at + 1, &meant, log_writing, Verdict::Wrong(Fault::Joined, parts.join(" ")));
        }
        Ok(())
    }

    /// Reads a word and the next as one that a space split.
    fn propose_whole(&mut self, at: usize) -> Result<()> {
        let (span, head) = (at..at + 2, self.tokens[at].text);
        let is_tail = |next: &&Token| next.is_word && next.gap == " " && could_continue(head, next.text);
        let Some(tail) = self.tokens.get(at + 1).filter(is_tail) else { return Ok(()) };
        let whole = [head, tail.text].concat();
        let length = whole.chars().count();
        if length > WORD_CHARS || whole.contains(char::is_numeric) || tied(self.tokens, at + 1).len() > 1 {
            return Ok(());
        }
        let (entry, has_unknown) = (self.lexicon.word(&whole)?, self.has_unknown(span.clone()));
        let are_strangers = !self.model.has_pair(self.entries[at].gram, self.entries[at + 1].gram);
        let is_open = Setting::new(&whole, &self.tokens[..at]).is_open();
        if entry.is_known && is_open && (has_unknown || (are_strangers && self.fits(&span, entry))) {
            let log_split = self.model.log_share_of_errors(self.model.pairing.split) - ((length - 1) as f64).ln();
            let doubt = if has_unknown { 0.0 } else { KNOWN_WORD };
            self.add(span, &[entry], log_split - doubt, Verdict::Wrong(Fault::Split, whole));
        }
        Ok(())
    }

    /// Slips vary, so an unknown word that comes again is more likely meant.
    fn doubt(&self, setting: Setting, entry: Entry) -> f64 {
        let repeats = self.times_written.get(setting.written).map_or(0, |times| times - 1).min(MOST_REPEATS);
        setting.doubt() + if entry.is_known { KNOWN_WORD } else { EACH_REPEAT * repeats as f64 }
    }

    fn has_unknown(&self, span: Range<usize>) -> bool {
        self.entries[span].iter().any(|entry| !entry.is_known)
    }

    /// Whether a word was ever seen beside either neighbour of these tokens.
    fn fits(&self, span: &Range<usize>, entry: Entry) -> bool {
        self.entries[..span.start].last().is_some_and(|before| self.model.has_pair(before.gram, entry.gram))
            || self.entries.get(span.end).is_some_and(|after| self.model.has_pair(entry.gram, after.gram))
    }
}
