use nearish_client::{CompareOptions, ErrorKind, Folding, SearchOptions};
use nearish_index::Database;
use nearish_proto::v1::{CompareRequest, search_service_client::SearchServiceClient};
use tonic::Code;

use super::{Running, assert_fails, assert_status, threads, words};

/// A server whose collection `herbs` holds this fitted blend.
async fn fitted_with(spec: &str) -> Running {
    let server = Running::start().await;
    server.loaded("herbs", words(["lemon balm", "lemon grass"])).await;
    let data = server.stop().await;
    let database = Database::open(data.path()).unwrap();
    database.collection("herbs").unwrap().set_blob("blend", Some(spec.as_bytes())).unwrap();
    database.close();
    Running::start_in(data, threads(1)).await
}

#[tokio::test]
async fn a_fitted_blend_is_its_collections_default() {
    const FITTED: &str = "blend:edits=1000,letters=500";
    let server = fitted_with(FITTED).await;
    let (herbs, unfitted) = (server.client.collection("herbs"), words(["lemon balm", "lemon grass"]));
    let unfitted = server.loaded("unfitted", unfitted).await;
    assert_eq!(herbs.info().await.unwrap().fitted_blend, FITTED);

    let by = |metric| SearchOptions::new().metric(metric);
    let expected = unfitted.search("lemmon gras", &by(FITTED)).await.unwrap().hits;
    assert_ne!(unfitted.search("lemmon gras", &by("")).await.unwrap().hits, expected);
    for metric in ["", "blend"] {
        assert_eq!(herbs.search("lemmon gras", &by(metric)).await.unwrap().hits, expected);
        assert_eq!(
            herbs.compare([("lemmon gras", "lemon grass")], &CompareOptions::new().metric(metric)).await.unwrap()[0]
                .score,
            expected[0].score
        );
    }
}

#[tokio::test]
async fn an_unusable_fitted_blend_says_so_and_spares_other_metrics() {
    let server = fitted_with("blend:retired=1").await;
    let herbs = server.client.collection("herbs");
    let refused = herbs.search("lemon", &SearchOptions::new()).await;
    assert_fails(refused, ErrorKind::FailedPrecondition, &["herbs", "fit it again", "retired"]);
    assert_eq!(herbs.search("lemon", &SearchOptions::new().prefix(true)).await.unwrap().hits.len(), 2);
}

#[tokio::test]
async fn a_comparison_cannot_override_its_collections_folding() {
    let server = Running::start().await;
    server.loaded("herbs", words(["mint"])).await;
    let request = CompareRequest { collection: "herbs".into(), fold: Folding::None.into(), ..<_>::default() };
    let outcome = SearchServiceClient::new(server.channel().await).compare(request).await;
    assert_status(outcome, Code::InvalidArgument, &["fold", "collection"]);
}
