//! What the default ranking promises.

use std::sync::Arc;

use nearish_similarity::{Blend, Corpus, Metric, Tokens, metric};

fn chars(text: &str) -> Vec<char> {
    text.chars().collect()
}

fn score(spec: &str, query: &str, term: &str) -> f64 {
    metric(spec).unwrap().compare(&chars(query), &chars(term)).score
}

#[test]
fn only_the_query_itself_scores_one() {
    let by_words = "blend:start=0,letters=0,edits=0,sound=0,rewrite=renal>kidney";
    for spec in ["blend", by_words] {
        for text in ["", "!", "a", "renal failure", "東京"] {
            assert_eq!(score(spec, text, text), 1.0);
        }
        for term in ["failure renal", "renal  failure", "renal renal failure", "kidney failure"] {
            assert!(score(spec, "renal failure", term) < 1.0, "{spec} {term}");
        }
    }
}

#[test]
fn it_prefers_what_a_person_would() {
    for (query, better, worse) in [
        ("asprin", "aspirin", "spring"),
        ("fosforus", "phosphorus", "fortuitous"),
        ("infarction myocardial", "myocardial infarction", "infarction cerebral"),
        ("diabetes type 1", "diabetis type 1", "diabetes type 2"),
        ("diabetes type ii", "diabetes type 2", "diabetes type i"),
        ("j smith", "smith, john", "a smithers"),
        ("granite works", "works, granite valley", "grange woods"),
        ("marble", "marbel", "marbel garbles"),
    ] {
        assert!(score("blend", query, better) > score("blend", query, worse), "{query}");
    }
}

#[test]
fn a_rare_word_counts_for_more() {
    struct SyndromeIsCommon;
    impl Corpus for SyndromeIsCommon {
        fn terms(&self) -> u64 {
            1000
        }
        fn terms_with(&self, kind: Tokens, token: u64) -> u64 {
            if kind.distinct(&chars("syndrome")).contains(&token) { 900 } else { 1 }
        }
    }
    let prefers_the_name = |blend: &dyn Metric| {
        let score = |term| blend.compare(&chars("rett syndrome"), &chars(term)).score;
        score("rett disease") > score("down syndrome")
    };
    assert!(!prefers_the_name(&Blend::default()));
    assert!(prefers_the_name(&*Blend::default().in_corpus(Arc::new(SyndromeIsCommon)).unwrap()));
}

#[test]
fn a_huge_collection_tries_a_high_floor_first_and_still_falls_back() {
    struct OfSize(u64);
    impl Corpus for OfSize {
        fn terms(&self) -> u64 {
            self.0
        }
        fn terms_with(&self, _: Tokens, _: u64) -> u64 {
            1
        }
    }
    for query in ["word", "two words"] {
        let lists = |terms| Blend::default().in_corpus(Arc::new(OfSize(terms))).unwrap().shortlists(&chars(query));
        let (small, huge) = (lists(1000), lists(10_000_000));
        assert!(huge[0].floor > small[0].floor);
        assert!(huge.last().is_some_and(|last| last.floor < 0.05 && last.unless_found == 1));
    }
}

#[test]
fn the_longest_rewrite_applies_once_and_is_searched_for() {
    let blend = metric("blend:rewrite=a>b|b>c|a t>ataxia|the>").unwrap();
    let rewritten = |query| blend.shortlists(&chars(query)).into_iter().find_map(|list| list.query);
    assert_eq!(rewritten("the a-t, a b"), Some(chars("ataxia b c")));
    assert_eq!((rewritten("at"), rewritten("the")), (None, None));
    assert!(blend.compare(&chars("a-t"), &chars("ataxia")).score > 0.98);
}

#[test]
fn a_blend_survives_being_written_as_a_spec() {
    let mut blend = Blend::default();
    (blend.for_phrase[0], blend.for_word[5]) = (0.25, 7.5);
    Arc::make_mut(&mut blend.rewrites).insert(&chars("st."), &chars("saint, the"));
    for (query, term) in [("st john", "saint johns"), ("jonh", "john")] {
        assert_eq!(score(&blend.to_string(), query, term), blend.compare(&chars(query), &chars(term)).score);
    }
}

#[test]
fn a_bad_parameter_is_named() {
    let no_weight = "query-words=0,term-words=0,start=0,letters=0,edits=0,trigrams=0,sound=0";
    for (parameters, part) in [
        ("edits=-1", "edits must be a number"),
        ("edits=1/nan", "\"1/nan\""),
        ("rewrite=tumour", "from>to"),
        ("rewrite=>x", "1 to 4 words"),
        ("rewrite=a>b|a>c", "same words"),
        (no_weight, "over 0"),
    ] {
        let message = metric(&format!("blend:{parameters}")).err().unwrap().to_string();
        assert!(message.contains(part), "{message}");
    }
}
