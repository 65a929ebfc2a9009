use nearish_client::{CreateOptions, Equivalence, ErrorKind, Folding, Record, SearchOptions, Settings};
use nearish_proto::v1::{CreateCollectionRequest, collection_service_client::CollectionServiceClient};
use tonic::Code;

use super::{Running, assert_fails, assert_status, ids, words};

#[tokio::test]
async fn a_collection_is_made_listed_and_dropped() {
    let server = Running::start().await;
    let (drugs, towns) = (server.client.collection("drugs"), server.client.collection("towns"));
    towns.create(&CreateOptions::new()).await.unwrap();
    let made = drugs.create(&CreateOptions::new()).await.unwrap();
    assert_eq!((made.name.as_str(), made.records), ("drugs", 0));
    assert_eq!(made.settings.unwrap().fold(), Folding::Standard);
    assert_eq!(server.client.collections().await.unwrap(), ["drugs", "towns"]);
    assert_fails(drugs.create(&CreateOptions::new()).await, ErrorKind::AlreadyExists, &["drugs"]);

    drugs.drop().await.unwrap();
    assert_eq!(server.client.collections().await.unwrap(), ["towns"]);
    assert_fails(drugs.drop().await, ErrorKind::NotFound, &["drugs"]);
}

#[tokio::test]
async fn settings_are_kept_and_applied() {
    let server = Running::start().await;
    let genes = server.client.collection("genes");
    let equivalences = vec![Equivalence { from: "tumour".into(), to: "tumor".into() }];
    let settings = Settings { fold: Folding::Biomedical.into(), equivalences, ..Settings::default() };
    genes.create(&CreateOptions::new().settings(settings.clone())).await.unwrap();
    genes.put([Record::new("TNF", ["Tumour necrosis factor α"])]).await.unwrap();

    assert_eq!(genes.info().await.unwrap().settings, Some(settings));
    let result = genes.search("tumor necrosis factor alpha", &SearchOptions::new().max_edits(0)).await.unwrap();
    assert_eq!(ids(&result), ["TNF"]);
}

#[tokio::test]
async fn compaction_clears_deleted_records() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", words(["basil", "dill", "mint", "sage", "thyme"])).await;
    herbs.delete(["mint"]).await.unwrap();
    let info = herbs.compact().await.unwrap();
    assert_eq!((info.records, info.terms, info.deleted_records, info.unsealed_records), (4, 4, 0, 0));
}

#[tokio::test]
async fn an_unknown_collection_is_named_with_the_nearest() {
    let server = Running::start().await;
    server.loaded("drugs", words(["aspirin"])).await;
    let (typo, options) = (server.client.collection("drgus"), SearchOptions::new());
    let names = &["drgus", "drugs"];
    assert_fails(typo.info().await, ErrorKind::NotFound, names);
    assert_fails(typo.compact().await, ErrorKind::NotFound, names);
    assert_fails(typo.put(words(["x"])).await, ErrorKind::NotFound, names);
    assert_fails(typo.delete(["x"]).await, ErrorKind::NotFound, names);
    assert_fails(typo.get("x").await, ErrorKind::NotFound, names);
    assert_fails(typo.export().await, ErrorKind::NotFound, names);
    assert_fails(typo.search("x", &options).await, ErrorKind::NotFound, names);
    assert_fails(typo.search_batch([""; 0], &options).into_vec().await, ErrorKind::NotFound, names);
}

#[tokio::test]
async fn a_bad_name_or_folding_is_refused() {
    let server = Running::start().await;
    for name in ["", " ", "a\nb", &"é".repeat(50_000)] {
        assert_fails(server.client.collection(name).create(&CreateOptions::new()).await, ErrorKind::Invalid, &["name"]);
    }
    let settings = Some(Settings { fold: 99, ..Settings::default() });
    let request = CreateCollectionRequest { collection: "drugs".into(), settings, ..<_>::default() };
    let outcome = CollectionServiceClient::new(server.channel().await).create_collection(request).await;
    assert_status(outcome, Code::InvalidArgument, &["settings.fold", "99"]);
    assert!(server.client.collections().await.unwrap().is_empty());
}
