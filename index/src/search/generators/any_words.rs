//! The word generator for metrics that add up what each of the query's words finds.

use std::{ops::Range, sync::Arc};

use nearish_similarity::{Clause, Near};

use super::KeySet;
use crate::{
    Result, Search,
    derived::{Need, Sounds, Typos, Words},
    part::Part,
    search::{Scope, admit::Target, probe::Probe},
};

/// So many keys are scored between two looks at the floor.
const BATCH: usize = 64;

pub(in crate::search) fn search<'a>(
    scope: &Scope<'_>,
    probe: &mut Probe<'a>,
    target: &Target<'a>,
    clauses: &[Clause],
    ceiling: &dyn Fn(f64) -> f64,
) -> Result<()> {
    let words = target.view.part.words(scope.need())?;
    let mut gains: Vec<(u32, f64)> = Vec::new();
    for clause in clauses {
        let mut found = Vec::new();
        for (run, counts) in near_words(scope, &target.view.part, &words, clause)? {
            words.keys_with(&[run], |keys| found.extend(keys.iter().map(|&key| (key, clause.weight * counts))))?;
        }
        probe.spend(found.len())?;
        combine(&mut found, f64::max);
        gains.extend(found);
        combine(&mut gains, |a, b| a + b);
    }

    let mut seen = KeySet::new(target.keys.len());
    gains.iter().for_each(|&(key, _)| seen.insert(key));
    gains.retain(|&(_, gain)| ceiling(gain) >= probe.top.floor());
    gains.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut keys = Vec::new();
    for batch in gains.chunks(BATCH) {
        keys.clear();
        keys.extend(batch.iter().filter(|(_, gain)| ceiling(*gain) >= probe.top.floor()).map(|(key, _)| key));
        if keys.is_empty() {
            break;
        }
        keys.sort_unstable();
        probe.score_keys(target, &keys)?;
    }

    // Keys that have none of the words matter only if the top is not full of better ones.
    let best_of_rest = ceiling(0.0);
    for bucket in target.fields().flatten() {
        if best_of_rest < probe.top.floor() {
            break;
        }
        keys.clear();
        keys.extend(bucket.numbers().filter(|&key| !seen.contains(key)));
        if best_of_rest > 0.0 { probe.score_keys(target, &keys) } else { probe.offer_zeros(target, bucket, &keys) }?;
    }
    Ok(())
}

/// Sorts by key, and leaves one gain for each.
fn combine(gains: &mut Vec<(u32, f64)>, join: impl Fn(f64, f64) -> f64) {
    // They come in sorted runs, which a stable sort only merges.
    gains.sort_by_key(|&(key, _)| key);
    gains.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            kept.1 = join(kept.1, later.1);
        }
        same
    });
}

/// The words of the part that count for a clause, each with how much.
fn near_words(scope: &Scope<'_>, part: &Arc<Part>, words: &Words, clause: &Clause) -> Result<Vec<(Range<u32>, f64)>> {
    let same = || words.near(Typos { word: &clause.word, most: 0, prefix: false });
    match &clause.near {
        Near::Same => Ok(same()?.into_iter().map(|run| (run, 1.0)).collect()),
        Near::Sounds(coder) => {
            let sounds = part.derived::<Sounds>(&Sounds::name(&**coder), scope.need(), || {
                let coder = coder.clone();
                Box::new(move |part, scratch, out| Sounds::build(&*part.words(Need::patient(scratch))?, &*coder, out))
            })?;
            let mut runs = same()?;
            for code in coder.codes(&clause.word) {
                runs.extend(sounds.words_with(&code)?.map(|word| word..word.saturating_add(1)));
            }
            Ok(runs.into_iter().map(|run| (run, 1.0)).collect())
        }
        Near::Similar { metric, least, base } => {
            let vocabulary = [part.vocabulary(scope.need())?];
            let search = Search { limit: None, min_score: Some(*least), ..Search::new(metric.clone()) };
            let found = Scope { views: &vocabulary, ..*scope }.near_words(&clause.word, &search)?;
            Ok(found
                .into_iter()
                .map(|found| (found.record..found.record + 1, (found.score.score - base).max(0.0)))
                .collect())
        }
    }
}
