//! Look-ups of words and phrases, cheap enough to make several for each word of a running text.

use std::{borrow::Cow, sync::Arc};

use nearish_similarity::{Corpus, Folder, Score, Tokens};

use super::{Hit, Query, Scope, Search, admit::Target, matches::read_hit, top::Found};
use crate::{Result, derived::Phrases};

/// A collection's words and phrases at one instant. Hashes are those of [`nearish_similarity::phrase`].
pub struct Lexicon<'a> {
    scope: Scope<'a>,
    /// Each part's index, and which of its terms are wanted, if any are.
    parts: Vec<(Arc<Phrases>, Option<Target<'a>>)>,
}

impl<'a> Lexicon<'a> {
    pub(crate) fn new(scope: Scope<'a>, search: &'a Search) -> Result<Self> {
        search.validate(scope.views)?;
        let open = |place: usize| {
            scope.cancel.check()?;
            let part = &scope.views[place].part;
            let phrases =
                part.derived(Phrases::NAME, scope.need(), || Box::new(|part, _, out| Phrases::build(&part.keys, out)));
            Ok((phrases?, Target::new(scope.views, place, search, &Query { typed: "", folded: &[] })?))
        };
        Ok(Self { scope, parts: (0..scope.views.len()).map(open).collect::<Result<_>>()? })
    }

    /// How the collection folds text.
    pub fn folder(&self) -> &Folder {
        self.scope.folder
    }

    /// Whether any term has this folded word, be it a wanted term or not.
    pub fn has_word(&self, word: &[char]) -> bool {
        self.scope.corpus.terms_with(Tokens::Words, Tokens::of_word(word)) > 0
    }

    /// The other words of the collection that are within so many typos of this one, in order. Beyond one typo, the
    /// first letter must be right.
    pub fn words_near(&self, word: &[char], typos: usize) -> Result<Vec<Vec<char>>> {
        let mut words = Vec::new();
        for (phrases, _) in &self.parts {
            for near in phrases.near(word, typos)? {
                words.push(Vec::from_iter(near?.chars()));
            }
        }
        words.sort_unstable();
        words.dedup();
        words.retain(|near| near != word && self.has_word(near));
        Ok(words)
    }

    /// Whether this may be the hash of the beginning of a wanted term, or of a movable stem in one. It errs only by
    /// saying yes.
    pub fn leads_on(&self, hash: u32) -> Result<bool> {
        for (phrases, _) in self.parts.iter().filter(|(_, target)| target.is_some()) {
            if phrases.is_marked(hash)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The wanted terms with this hash, in no order and with no score. Of each spelling, the first `most` in the order
    /// of ties are among them. Phrases may share a hash by chance, so compare the texts.
    pub fn terms(&self, hash: u32, most: usize) -> Result<Vec<Hit<'static>>> {
        let mut hits = Vec::new();
        for (phrases, target) in &self.parts {
            let Some(target) = target else { continue };
            for key in phrases.keys(hash)?.filter(|&key| target.wants_key(key)) {
                read_terms(target, key, most, &mut hits)?;
            }
        }
        Ok(hits)
    }
}

fn read_terms(target: &Target<'_>, key: u32, most: usize, hits: &mut Vec<Hit<'static>>) -> Result<()> {
    let part = &target.view.part;
    for run in target.keys.runs(key as usize)? {
        let enough = hits.len().saturating_add(most);
        for &posting in run {
            if hits.len() == enough {
                break;
            }
            if target.admits(posting)? {
                let (record, term, preferred) = (posting.record, posting.term(), posting.preferred());
                let (score, weight) = (Score::default(), target.keys.weight(record)?);
                let found = Found { score, as_typed: false, weight, preferred, part: target.place, record, term };
                let hit = read_hit(&part.encoded(record)?, &found, |text| Cow::Owned(text.into()));
                hits.push(hit.ok_or_else(|| part.malformed())?);
            }
        }
    }
    Ok(())
}
