//! What the dictionary and the clean texts together know of a word. Each is looked up once.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use nearish_index::{Cancel, Result};
use nearish_similarity::Folder;

use super::{
    distance::WORD_CHARS,
    model::{Gram, TextModel},
    tokens::{Token, is_accent, word_key},
};
use crate::{Correct, Speller};

/// How many corrections of a word its neighbours choose among.
const CANDIDATES: usize = 6;

/// The most words that are taken to have run together.
const MOST_PARTS: usize = 3;

// The shares of all tokens, where no text has taught them.
const NUMBER_OR_MARK: f64 = 0.02;
const HYPHEN: f64 = 0.01;
const OTHER_TIE: f64 = 1e-4;

// New words are stranger than those of the dictionary, from which the chance of their letters is learnt. So what the
// logarithm of that chance falls short of the first is forgiven by the second.
const STRANGE: f64 = -18.0;
const FORGIVEN_STRANGENESS: f64 = 0.33;

/// Keeps the logarithms finite, however strange a word is.
const LEAST_SHARE: f64 = 1e-200;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub gram: Gram,
    pub is_known: bool,
}

pub(super) struct Candidate {
    pub term: String,
    pub entry: Entry,
    pub log_garbling: f64,
}

pub(super) struct Lexicon<'a> {
    speller: &'a Speller,
    folder: &'a Folder,
    model: &'a TextModel,
    cancel: &'a Cancel,
    entries: HashMap<String, Entry>,
    candidates: HashMap<String, Rc<[Candidate]>>,
}

impl<'a> Lexicon<'a> {
    pub fn new(speller: &'a Speller, folder: &'a Folder, model: &'a TextModel, cancel: &'a Cancel) -> Self {
        Self { speller, folder, model, cancel, entries: HashMap::new(), candidates: HashMap::new() }
    }

    pub fn token(&mut self, token: &Token) -> Result<Entry> {
        let share = match token {
            _ if token.is_word && !token.is_number() => return self.word(token.text),
            _ if token.is_hyphen() => HYPHEN,
            _ if token.is_tie => OTHER_TIE,
            _ => NUMBER_OR_MARK,
        };
        Ok(Entry { gram: self.model.gram(&token.key(), share), is_known: true })
    }

    pub fn word(&mut self, word: &str) -> Result<Entry> {
        let key = word_key(word);
        if let Some(&entry) = self.entries.get(&key) {
            return Ok(entry);
        }
        let is_word = key.chars().nth(WORD_CHARS).is_none();
        let log_share = if is_word { self.speller.log_share(&key, self.cancel)? } else { None };
        let is_known = log_share.is_some() || self.model.has(&key);
        let mut gram = self.model.gram(&key, log_share.map_or(0.0, f64::exp));
        if !is_known && is_word {
            let log_novelty = self.speller.log_novelty(&key);
            gram.alone = (log_novelty + FORGIVEN_STRANGENESS * (STRANGE - log_novelty).max(0.0)).exp();
        }
        gram.alone = gram.alone.max(LEAST_SHARE);
        Ok(*self.entries.entry(key).or_insert(Entry { gram, is_known }))
    }

    /// The likeliest other terms that a word, in lower case, may have been meant as.
    pub fn candidates(&mut self, key: &str) -> Result<Rc<[Candidate]>> {
        if let Some(known) = self.candidates.get(key) {
            return Ok(known.clone());
        }
        let options = Correct { limit: Some(CANDIDATES), ..Correct::default() };
        let (mut found, mut seen) = (Vec::new(), HashSet::from([self.folder.fold(key)]));
        for hit in self.speller.correct(key, "", &options, self.cancel)?.hits {
            let log_garbling = self.speller.log_garbling(key, &hit.text);
            if log_garbling.is_finite() && seen.insert(self.folder.fold(&word_key(&hit.text))) {
                found.push(Candidate { entry: self.word(&hit.text)?, term: hit.text, log_garbling });
            }
        }
        Ok(self.candidates.entry(key.into()).or_insert(found.into()).clone())
    }

    /// Every way to cut an unknown word into a few known ones.
    pub fn partings<'w>(&mut self, word: &'w str) -> Result<Vec<Vec<&'w str>>> {
        let (mut done, mut begun) = (Vec::new(), vec![(Vec::new(), word)]);
        while let Some((parts, rest)) = begun.pop() {
            for (cut, _) in rest.char_indices().skip(1).filter(|&(_, next)| !is_accent(next)) {
                let (head, tail) = rest.split_at(cut);
                if !self.word(head)?.is_known {
                    continue;
                }
                let parts = [&parts[..], &[head]].concat();
                if self.word(tail)?.is_known {
                    done.push([&parts[..], &[tail]].concat());
                } else if parts.len() + 1 < MOST_PARTS {
                    begun.push((parts, tail));
                }
            }
        }
        Ok(done)
    }
}
