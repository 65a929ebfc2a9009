//! The records that a blend scores. A search with a high floor is cheap, so a lower one runs only if that finds little.

use super::Blend;
use crate::{Shortlist, metric};

/// A metric, how many records it picks, its floor, and how many found before make it needless.
type Tier = (&'static str, usize, f64, usize);

const ALWAYS: usize = usize::MAX;

const FOR_A_PHRASE: &[Tier] = &[("jaccard", 20, 0.5, ALWAYS), ("jaccard", 30, 0.2, 3), ("jaccard", 30, 0.01, 1)];

/// One typo can leave a short word with no trigram intact, so edits lead.
const FOR_A_WORD: &[Tier] =
    &[("osa", 20, 0.6, ALWAYS), ("jaccard", 10, 0.3, ALWAYS), ("osa", 20, 0.3, 5), ("jaccard", 20, 0.01, 1)];

/// The query's own lists come first, so that a rewriting only ever adds records.
pub(super) fn shortlists(query: &[char], rewritten: Option<Vec<char>>) -> Vec<Shortlist> {
    let tiers = |text| if Blend::is_one_word(text) { FOR_A_WORD } else { FOR_A_PHRASE };
    let list = |&(name, depth, floor, unless_found): &Tier| {
        Some(Shortlist { name, metric: metric(name).ok()?, depth, floor, unless_found, query: None })
    };
    let for_rewritten = rewritten.as_ref().and_then(|_| list(&("jaccard", 10, 0.4, ALWAYS)));
    let for_rewritten = for_rewritten.map(|list| Shortlist { name: "rewritten", query: rewritten, ..list });
    tiers(query).iter().filter_map(list).chain(for_rewritten).collect()
}
