//! Which of a part's terms may be hits at all. This is settled before a hit can raise the score to beat.

use std::sync::Arc;

use roaring::RoaringBitmap;

use super::Search;
use crate::{
    Result,
    keys::{Keys, Posting},
    part::View,
};

/// A part under search.
pub(super) struct Target<'a> {
    pub place: u32,
    pub view: &'a View,
    pub keys: &'a Keys,
    /// For each filtered attribute, the records with each of its wanted values.
    filters: Vec<Vec<Arc<RoaringBitmap>>>,
    languages: &'a [String],
}

impl<'a> Target<'a> {
    /// `None` if nothing in the part can pass.
    pub fn new(views: &'a [View], place: usize, search: &'a Search) -> Result<Option<Self>> {
        let (view, languages) = (&views[place], &search.languages[..]);
        let keys = &view.part.keys;
        if !languages.is_empty()
            && !languages.iter().any(|wanted| wanted.is_empty() || keys.languages().contains(wanted))
        {
            return Ok(None);
        }
        let mut by_name = std::collections::BTreeMap::<&str, Vec<_>>::new();
        for (name, value) in &search.filters {
            by_name.entry(name).or_default().extend(keys.records_with(name, value)?);
        }
        let filters: Vec<_> = by_name.into_values().collect();
        Ok((!filters.iter().any(Vec::is_empty)).then_some(Self { place: place as u32, view, keys, filters, languages }))
    }

    #[inline]
    pub fn admits(&self, posting: Posting) -> Result<bool> {
        let record = posting.record;
        if self.view.deleted.contains(record)
            || !self.filters.iter().all(|any| any.iter().any(|with| with.contains(record)))
        {
            return Ok(false);
        }
        if self.languages.is_empty() {
            return Ok(true);
        }
        self.view.part.read(record, |view| {
            let language = view.term(posting.term() as usize)?.language;
            Some(self.languages.iter().any(|wanted| wanted == language))
        })
    }
}
