use nearish_client::{CompareOptions, ErrorKind, Folding, Generator, Record, SearchOptions, Span, Term};
use nearish_proto::v1::{self, BatchSearchRequest, SearchRequest, search_service_client::SearchServiceClient};
use tonic::Code;

use super::{Running, assert_fails, assert_status, ids, labelled, words};

#[tokio::test]
async fn hits_come_best_first_with_their_scores() {
    let server = Running::start().await;
    let carts = server.loaded("carts", words(["chars", "card", "cart", "zebra"])).await;
    let result = carts.search("cart", &SearchOptions::new().max_edits(2)).await.unwrap();
    let scores: Vec<_> = result.hits.iter().map(|hit| (hit.id.as_str(), hit.raw, hit.score)).collect();
    assert_eq!(scores, [("cart", 0.0, 1.0), ("card", 1.0, 0.75), ("chars", 2.0, 0.6)]);
    assert!(result.exact && !result.more && result.explain.is_none());
    let over_floor = SearchOptions::new().metric("osa").min_score(0.75);
    assert_eq!(ids(&carts.search("cart", &over_floor).await.unwrap()), ["cart", "card"]);

    let request = SearchRequest {
        collection: "carts".into(),
        query: "cart".into(),
        options: Some(v1::SearchOptions { max_edits: Some(2), ..<_>::default() }),
    };
    let unary = SearchServiceClient::new(server.channel().await).search(request).await.unwrap();
    assert_eq!(unary.into_inner().result, Some(result));
}

#[tokio::test]
async fn the_limit_is_ten_unless_set_and_zero_is_all() {
    let server = Running::start().await;
    let rooms = server.loaded("rooms", (10..40).flat_map(|number| words([&format!("room {number}")]))).await;
    let near = SearchOptions::new().max_edits(2);
    for (options, hits, more) in
        [(near.clone(), 10, true), (near.clone().limit(3), 3, true), (near.limit(0), 30, false)]
    {
        let result = rooms.search("room 10", &options).await.unwrap();
        assert_eq!((result.hits.len(), result.more), (hits, more));
    }
}

#[tokio::test]
async fn fields_languages_and_filters_narrow_a_search() {
    let server = Running::start().await;
    let record = |id: &str, field: &str, language: &str| {
        let term = Term { field: field.into(), language: language.into(), ..Term::new("Paris") };
        Record { id: id.into(), terms: vec![term], ..Record::default() }.with_attribute("code", id)
    };
    let places = server
        .loaded("places", [record("a", "name", "en"), record("b", "town", "en"), record("c", "town", "fr")])
        .await;
    for (options, expected) in [
        (SearchOptions::new().field("town"), ["b", "c"]),
        (SearchOptions::new().language("en"), ["a", "b"]),
        (SearchOptions::new().filter("code", "a").filter("code", "c"), ["a", "c"]),
    ] {
        assert_eq!(ids(&places.search("pariss", &options).await.unwrap()), expected);
    }
}

#[tokio::test]
async fn extras_come_on_request() {
    let server = Running::start().await;
    let record = Record::new("1", ["Vertigo", "😀 Ménière"]).with_weight(7);
    let signs = server.loaded("signs", [record.clone()]).await;
    let options =
        SearchOptions::new().generator(Generator::Scan).explain(true).include_spans(true).include_records(true);
    let result = signs.search("😀 menixre", &options).await.unwrap();
    let (hit, explain) = (&result.hits[0], result.explain.unwrap());
    assert_eq!((hit.text.as_str(), hit.label.as_str(), hit.weight), ("😀 Ménière", "Vertigo", 7));
    assert_eq!(hit.differences, [Span { start: 6, end: 7 }]);
    assert_eq!(hit.matched, [Span { start: 0, end: 6 }, Span { start: 7, end: 9 }]);
    assert_eq!(hit.record, Some(labelled(record)));
    assert_eq!((explain.generator(), explain.keys), (Generator::Scan, 2));
}

#[tokio::test]
async fn bad_options_are_named_singly_and_in_a_batch() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", words(["mint"])).await;
    for (options, mentions) in [
        (SearchOptions::new().metric("levenstein"), &["levenstein", "levenshtein"][..]),
        (SearchOptions::new().min_score(1.5), &["1.5"]),
        (SearchOptions::new().min_score(f64::NAN), &["NaN"]),
        (SearchOptions::new().metric("jaro").max_edits(1), &["max_edits", "edit metric"]),
        (v1::SearchOptions { generator: 42, ..<_>::default() }.into(), &["options.generator", "42"]),
    ] {
        assert_fails(herbs.search("mint", &options).await, ErrorKind::Invalid, mentions);
        assert_fails(herbs.search_batch([""; 0], &options).into_vec().await, ErrorKind::Invalid, mentions);
    }
}

#[tokio::test]
async fn bad_queries_are_named_with_the_limit() {
    let server = Running::start().await;
    let (herbs, options) = (server.loaded("herbs", words(["mint"])).await, SearchOptions::new().metric("osa"));
    let (longest, too_long) = ("é".repeat(16_384), "é".repeat(16_385));
    assert!(herbs.search(longest, &options).await.unwrap().exact);
    assert_fails(herbs.search(" \t", &options).await, ErrorKind::Invalid, &["query is blank"]);
    assert_fails(herbs.search(&too_long, &options).await, ErrorKind::Invalid, &["query", "16385", "16384"]);
    let batch = herbs.search_batch(["mint", &too_long], &options).into_vec().await;
    assert_fails(batch, ErrorKind::Invalid, &["queries[1]", "16385", "16384"]);

    let request =
        BatchSearchRequest { collection: "herbs".into(), queries: vec![String::new(); 100_001], options: None };
    let outcome = SearchServiceClient::new(server.channel().await).batch_search(request).await;
    assert_status(outcome, Code::InvalidArgument, &["queries", "100001", "100000"]);
}

#[tokio::test]
async fn pairs_are_compared_in_order() {
    let server = Running::start().await;
    let pairs = [("to", "out"), ("Naïve", "naive"), ("ab", "ba"), ("", "")];
    for (metric, folding, expected) in [
        ("", Folding::Unspecified, [3.0, 0.0, 1.0, 0.0]),
        ("damerau", Folding::Case, [2.0, 1.0, 1.0, 0.0]),
        ("levenshtein", Folding::None, [3.0, 2.0, 2.0, 0.0]),
    ] {
        let comparisons =
            server.client.compare(pairs, &CompareOptions::new().metric(metric).fold(folding)).await.unwrap();
        assert_eq!(comparisons.iter().map(|comparison| comparison.raw).collect::<Vec<_>>(), expected, "{metric}");
    }

    let many = (0..110_000).map(|number| ("", "x".repeat(number % 3)));
    let comparisons =
        server.client.compare(many, &CompareOptions::new().metric("levenshtein").fold(Folding::None)).await.unwrap();
    assert!(comparisons.iter().map(|comparison| comparison.raw as usize).eq((0..110_000).map(|number| number % 3)));

    assert_fails(
        server.client.compare(pairs, &CompareOptions::new().metric("jarro").fold(Folding::None)).await,
        ErrorKind::Invalid,
        &["jarro", "jaro"],
    );
    let swelling = server.client.compare([("ﷺ".repeat(1000), "b")], &CompareOptions::new()).await;
    assert_fails(swelling, ErrorKind::Invalid, &["pairs[0].a", "18000", "16384"]);
    let too_long = [("a", "b".repeat(16_385))];
    assert_fails(
        server.client.compare(too_long, &CompareOptions::new().fold(Folding::None)).await,
        ErrorKind::Invalid,
        &["pairs[0].b", "16384"],
    );
}
