//! Which of a part's terms may be hits at all. This is settled before a hit can raise the score to beat.

use std::{collections::BTreeMap, sync::Arc};

use nearish_similarity::numbers;
use roaring::RoaringBitmap;

use super::{Query, Search};
use crate::{
    Result,
    keys::{Bucket, Keys, Posting},
    part::View,
    record::TermView,
};

/// A part under search.
pub(super) struct Target<'a> {
    pub place: u32,
    pub view: &'a View,
    pub keys: &'a Keys,
    search: &'a Search,
    /// For each filtered attribute, the records with each of its wanted values.
    filters: Vec<Vec<Arc<RoaringBitmap>>>,
    /// Whether a term must be read to be admitted.
    reads_terms: bool,
    /// The query's numbers, if a hit must have the same.
    pub numbers: Option<Vec<String>>,
}

impl<'a> Target<'a> {
    /// `None` if nothing in the part can pass.
    pub fn new(views: &'a [View], place: usize, search: &'a Search, query: &Query<'_>) -> Result<Option<Self>> {
        let (view, languages) = (&views[place], &search.languages);
        let keys = &*view.part.keys;
        if !languages.is_empty()
            && !languages.iter().any(|wanted| wanted.is_empty() || keys.languages().contains(wanted))
        {
            return Ok(None);
        }
        let mut filters = Vec::new();
        if !search.filters.is_empty() {
            let mut by_name = BTreeMap::<&str, Vec<_>>::new();
            for (name, value) in &search.filters {
                by_name.entry(name).or_default().extend(keys.records_with(name, value)?);
            }
            filters.extend(by_name.into_values());
        }
        let reads_terms = !languages.is_empty() || search.min_length.is_some() || search.max_length.is_some();
        let numbers = search.same_numbers.then(|| numbers(query.folded));
        Ok((!filters.iter().any(Vec::is_empty)).then_some(Self {
            place: place as u32,
            view,
            keys,
            search,
            filters,
            reads_terms,
            numbers,
        }))
    }

    /// The buckets of each wanted field, in order of length.
    pub fn fields(&self) -> impl Iterator<Item = &'a [Bucket]> + use<'a> {
        let (keys, search) = (self.keys, self.search);
        keys.fields().iter().filter(|field| search.wants_field(&field.name)).map(|field| keys.buckets(field))
    }

    pub fn keys_wanted(&self) -> usize {
        self.fields().filter_map(|buckets| Some(buckets.last()?.numbers().end as usize - buckets[0].first_key)).sum()
    }

    #[inline]
    pub fn wants_key(&self, key: u32) -> bool {
        let holds = |buckets: &[Bucket]| {
            buckets.last().is_some_and(|last| (buckets[0].first_key as u32..last.numbers().end).contains(&key))
        };
        self.search.fields.is_empty() || self.fields().any(holds)
    }

    pub fn admits_text(&self, folded: &[char]) -> bool {
        self.numbers.as_ref().is_none_or(|wanted| *wanted == numbers(folded))
    }

    pub fn admits_term(&self, term: TermView<'_>) -> bool {
        let Search { languages, min_length, max_length, .. } = self.search;
        !self.reads_terms
            || (languages.is_empty() || languages.iter().any(|wanted| wanted == term.language))
                && (min_length.unwrap_or(0)..=max_length.unwrap_or(usize::MAX)).contains(&term.text.chars().count())
    }

    #[inline]
    pub fn admits(&self, posting: Posting) -> Result<bool> {
        let record = posting.record;
        if self.view.deleted.contains(record)
            || !self.filters.iter().all(|any| any.iter().any(|with| with.contains(record)))
        {
            return Ok(false);
        }
        if !self.reads_terms {
            return Ok(true);
        }
        self.view.part.read(record, |view| Some(self.admits_term(view.term(posting.term() as usize)?)))
    }
}
