//! The records that a blend scores.

use super::Blend;
use crate::{Shortlist, metric};

/// A metric, how many records it picks, its floor, and how many found before make it needless.
type Tier = (&'static str, usize, f64, usize);

const ALWAYS: usize = usize::MAX;

/// From this many terms, a low floor costs milliseconds, and is tried only if a high one finds nothing.
const MANY_TERMS: u64 = 500_000;

const ANY_TRIGRAM: Tier = ("jaccard", 10, 0.01, 1);
const PHRASE_AMONG_FEW: &[Tier] = &[("jaccard", 30, 0.1, ALWAYS), ANY_TRIGRAM];
const PHRASE_AMONG_MANY: &[Tier] = &[("jaccard", 10, 0.55, ALWAYS), ("jaccard", 10, 0.25, 1), ANY_TRIGRAM];

// One typo can leave a short word with no trigram intact, so edits lead.
const WORD_AMONG_FEW: &[Tier] = &[("osa", 20, 0.3, ALWAYS), ("jaccard", 10, 0.15, ALWAYS), ANY_TRIGRAM];
const WORD_AMONG_MANY: &[Tier] =
    &[("osa", 10, 0.65, ALWAYS), ("jaccard", 10, 0.3, ALWAYS), ("osa", 10, 0.5, 1), ANY_TRIGRAM];

const REWRITTEN: Tier = ("jaccard", 10, 0.4, ALWAYS);

/// The query's own lists come first, so that a rewriting only ever adds records.
pub(super) fn shortlists(query: &[char], rewritten: Option<Vec<char>>, terms: u64) -> Vec<Shortlist> {
    let tiers = match (Blend::is_one_word(query), terms < MANY_TERMS) {
        (false, true) => PHRASE_AMONG_FEW,
        (false, false) => PHRASE_AMONG_MANY,
        (true, true) => WORD_AMONG_FEW,
        (true, false) => WORD_AMONG_MANY,
    };
    let for_rewritten =
        rewritten.and_then(|text| Some(Shortlist { name: "rewritten", query: Some(text), ..list(&REWRITTEN)? }));
    tiers.iter().filter_map(list).chain(for_rewritten).collect()
}

fn list(&(name, depth, floor, unless_found): &Tier) -> Option<Shortlist> {
    Some(Shortlist { name, metric: metric(name).ok()?, depth, floor, unless_found, query: None })
}
