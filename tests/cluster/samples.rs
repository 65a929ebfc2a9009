//! Seeded records and searches, with few distinct words, so that ties are common.

use fastrand::Rng;
use nearish_client::{Collection, Generator, Record, SearchOptions};

const SYLLABLES: [&str; 10] = ["ka", "lin", "mü", "ro", "東", "sta", "é", "phen", "2", "ox"];

pub fn text(rng: &mut Rng) -> String {
    // The first syllables are the commoner, which gives words unlike rarities.
    let word = |rng: &mut Rng| {
        String::from_iter((0..rng.usize(1..4)).map(|_| SYLLABLES[rng.usize(..10).min(rng.usize(..10))]))
    };
    Vec::from_iter((0..rng.usize(1..4)).map(|_| word(rng))).join(" ")
}

pub fn record(rng: &mut Rng, number: usize) -> Record {
    let mut record = Record::new(id(number), Vec::from_iter((0..rng.usize(1..4)).map(|_| text(rng))));
    record.terms.dedup();
    record.terms[0].field = ["", "name"][rng.usize(..2)].into();
    record.with_weight(rng.u64(..3)).with_attribute("kind", ["herb", "薬"][rng.usize(..2)])
}

pub fn id(number: usize) -> String {
    format!("№{number}")
}

pub fn records(rng: &mut Rng, count: usize) -> Vec<Record> {
    (0..count).map(|number| record(rng, number)).collect()
}

/// One of each way in which a search picks, scores or cuts its hits.
pub fn searches() -> Vec<SearchOptions> {
    let by = |metric: &str| SearchOptions::new().metric(metric);
    vec![
        SearchOptions::new(),
        SearchOptions::new().limit(3).rerank_depth(5),
        SearchOptions::new().limit(0).min_score(0.6),
        SearchOptions::new().max_edits(2).limit(0),
        SearchOptions::new().max_edits(1).limit(4).include_spans(true).include_records(true),
        SearchOptions::new().prefix(true),
        SearchOptions::new().preset("lacp-dynamic"),
        by("jaro-winkler").field("name").filter("kind", "薬"),
        by("damerau").generator(Generator::Scan).same_numbers(true),
        by("tfidf"),
        by("soft-tfidf").limit(5),
        by("ngram-tfidf").min_score(0.3).limit(25),
        by("trigram").rerank("tfidf").rerank_depth(12),
        by("ngram-tfidf").rerank("osa").rerank_depth(7).limit(2),
    ]
}

/// Holds the cluster to a single node in every kind of search, and in its records.
pub async fn assert_alike(cluster: &Collection, single: &Collection, rng: &mut Rng) {
    for options in searches() {
        let query = text(rng);
        let (found, expected) = tokio::join!(cluster.search(&query, &options), single.search(&query, &options));
        assert_eq!(found.unwrap(), expected.unwrap(), "{query:?} with {options:?}");
    }
    assert_eq!(exported(cluster).await, exported(single).await);
}

pub async fn exported(collection: &Collection) -> Vec<Record> {
    collection.export().await.unwrap().into_vec().await.unwrap()
}
