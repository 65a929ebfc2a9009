//! Lists records by their attributes, from the bitmaps that filters use.

use roaring::RoaringBitmap;

use super::Collection;
use crate::{Record, Result, part::View};

impl Collection {
    /// How many records have all of these attribute values.
    pub fn count_with(&self, attributes: &[(&str, &str)]) -> Result<u64> {
        self.mending(|snapshot| snapshot.views.iter().map(|view| Ok(having(view, attributes)?.len())).sum())
    }

    /// The first records that have all of these attribute values, in order of id, of those whose id comes after `after`.
    pub fn records_with(&self, attributes: &[(&str, &str)], after: &str, limit: usize) -> Result<Vec<Record>> {
        self.mending(|snapshot| {
            let mut found = Vec::new();
            for view in snapshot.views.iter() {
                let records = having(view, attributes)?;
                if !records.is_empty() {
                    for record in records.range(view.part.first_after(after.as_bytes())?..).take(limit) {
                        found.push((view.part.id(record)?, view, record));
                    }
                }
            }
            found.sort_unstable_by_key(|&(id, ..)| id);
            found.into_iter().take(limit).map(|(_, view, record)| view.part.record(record)).collect()
        })
    }
}

fn having(view: &View, attributes: &[(&str, &str)]) -> Result<RoaringBitmap> {
    let mut all: Option<RoaringBitmap> = None;
    for (name, value) in attributes {
        let Some(records) = view.part.keys.records_with(name, value)? else { return Ok(RoaringBitmap::new()) };
        all = Some(all.map_or_else(|| &*records - &*view.deleted, |all| all & &*records));
    }
    Ok(all.unwrap_or_default())
}
