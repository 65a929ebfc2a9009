//! Brute force on ASCII text. It shares no code with Nearish.

use std::{cmp::Ordering, path::PathBuf};

use anyhow::{Context, Result, bail, ensure};
use bench_harness::{Hit, Search, text};
use rapidfuzz::distance::{jaro_winkler, levenshtein, osa};
use serde::Deserialize;

/// Scores this close are a tie.
const TIE: f64 = 1e-9;

#[derive(Deserialize)]
pub struct Task {
    corpus: PathBuf,
    queries: Vec<String>,
    search: Search,
}

/// Each query's hits, best first. Past a limit come those that tie with the last, since any of them is right.
pub fn answers(Task { corpus, queries, search }: &Task) -> Result<Vec<Vec<Hit>>> {
    let corpus = text(corpus)?;
    ensure!(corpus.is_ascii() && queries.iter().all(|query| query.is_ascii()), "brute force reads only ASCII");
    let terms: Vec<&str> = corpus.lines().collect();
    let queries = queries.iter();
    let by_grams = |cut: fn(&str) -> Vec<u32>| {
        let grams: Vec<_> = terms.iter().map(|term| cut(term)).collect();
        let answer = |query: Vec<u32>| best(search, &terms, grams.iter().map(|term| jaccard(&query, term)));
        queries.clone().map(|query| answer(cut(query))).collect()
    };
    Ok(match search.metric.as_str() {
        "osa" => {
            let edits = search.max_edits.context("osa needs max_edits")?;
            queries.map(|query| within(query, &terms, edits as usize)).collect()
        }
        "levenshtein" => queries
            .map(|query| levenshtein::BatchComparator::new(query.bytes()))
            .map(|query| best(search, &terms, terms.iter().map(|term| query.normalized_similarity(term.bytes()))))
            .collect(),
        "jaro-winkler" => queries
            .map(|query| jaro_winkler::BatchComparator::new(query.bytes()))
            .map(|query| best(search, &terms, terms.iter().map(|term| query.similarity(term.bytes()))))
            .collect(),
        "jaccard:n=3" => by_grams(padded_trigrams),
        "trigram" => by_grams(word_trigrams),
        other => bail!("there is no brute force for the metric {other:?}"),
    })
}

fn within(query: &str, terms: &[&str], most: usize) -> Vec<Hit> {
    let scorer = osa::BatchComparator::new(query.bytes());
    let near = terms.iter().filter(|term| term.len().abs_diff(query.len()) <= most);
    let scored = near.map(|term| (term, scorer.distance(term.bytes())));
    let mut hits: Vec<_> = scored.filter(|&(_, edits)| edits <= most).collect();
    hits.sort_by_key(|&(_, edits)| edits);
    hits.into_iter().map(|(term, edits)| (term.to_string(), edits as f64)).collect()
}

fn best(search: &Search, terms: &[&str], scores: impl Iterator<Item = f64>) -> Vec<Hit> {
    let best_first = |a: &(&&str, f64), b: &(&&str, f64)| b.1.total_cmp(&a.1);
    let floor = search.min_score.unwrap_or(0.0) - TIE;
    let mut hits: Vec<_> = terms.iter().zip(scores).filter(|&(_, score)| score >= floor).collect();
    if let Some(limit) = search.limit.filter(|&limit| limit < hits.len()) {
        let last = hits.select_nth_unstable_by(limit - 1, best_first).1.1;
        hits.retain(|&(_, score)| score >= last - TIE);
    }
    hits.sort_by(best_first);
    hits.into_iter().map(|(term, score)| (term.to_string(), score)).collect()
}

fn trigrams(padded: &str) -> impl Iterator<Item = u32> {
    padded.as_bytes().windows(3).map(|gram| u32::from_be_bytes([0, gram[0], gram[1], gram[2]]))
}

/// Of the whole text, with two pads at each end. Sorted, with repeats.
fn padded_trigrams(text: &str) -> Vec<u32> {
    let mut grams: Vec<_> = trigrams(&format!("\0\0{text}\0\0")).collect();
    grams.sort_unstable();
    grams
}

/// Of each word, as in PostgreSQL. Sorted, once each.
fn word_trigrams(text: &str) -> Vec<u32> {
    let mut grams = Vec::new();
    for word in text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        grams.extend(trigrams(&format!("  {word} ")));
    }
    grams.sort_unstable();
    grams.dedup();
    grams
}

fn jaccard(a: &[u32], b: &[u32]) -> f64 {
    let (mut i, mut j, mut shared) = (0, 0, 0);
    while i < a.len() && j < b.len() {
        let order = a[i].cmp(&b[j]);
        shared += usize::from(order == Ordering::Equal);
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
    }
    shared as f64 / (a.len() + b.len() - shared).max(1) as f64
}
