use std::error::Error;

use nearish_client::{ErrorKind, Folding, LoadOptions, Record, Settings};
use nearish_proto::v1::{
    LoadBatch, LoadCommit, LoadRecordsRequest, LoadStart, load_records_request::Step,
    record_service_client::RecordServiceClient,
};
use tonic::Code;

use super::{Running, assert_fails, assert_status, bulky, exported, labelled, words};

#[tokio::test]
async fn records_that_share_an_id_are_joined_across_messages() {
    let server = Running::start().await;
    let drugs = server.client.collection("drugs");
    let first = Record::new("asa", ["Aspirin"]).with_weight(9);
    let last = Record::new("asa", ["Acetylsalicylic acid", "Aspirin"]).with_weight(2);
    let loaded = drugs.load([first].into_iter().chain(bulky(600)).chain([last]), &LoadOptions::new()).await.unwrap();
    assert_eq!((loaded.records, loaded.terms, loaded.repeated_terms), (601, 602, 1));
    let joined = Record::new("asa", ["Aspirin", "Acetylsalicylic acid"]).with_weight(9);
    assert_eq!(drugs.get("asa").await.unwrap(), labelled(joined));
}

#[tokio::test]
async fn a_load_adds_unless_it_replaces() {
    let server = Running::start().await;
    server.loaded("herbs", words(["mint"])).await;
    let herbs = server.loaded("herbs", words(["sage"])).await;
    assert_eq!(exported(&herbs).await, words(["mint", "sage"]));

    let settings = Settings::new().with_fold(Folding::None);
    let adding = LoadOptions::new().settings(settings.clone());
    assert_fails(herbs.load(words(["dill"]), &adding).await, ErrorKind::Invalid, &["herbs"]);
    herbs.load(words(["dill"]), &adding.replace(true)).await.unwrap();
    assert_eq!(exported(&herbs).await, words(["dill"]));
    assert_eq!(herbs.info().await.unwrap().settings, Some(settings));
}

#[tokio::test]
async fn a_failed_reader_stores_nothing() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", words(["mint"])).await;
    for collection in [&herbs, &server.client.collection("new")] {
        let rows = bulky(2000).map(Ok).chain([Err(Box::<dyn Error>::from("line 2001 is unreadable"))]);
        let options = &LoadOptions::new().replace(true);
        let error = collection.load_stream(tokio_stream::iter(rows), options).await.unwrap_err();
        assert_eq!(error.to_string(), "line 2001 is unreadable");
    }

    let server = Running::start_in(server.stop().await, <_>::default()).await;
    assert_eq!(server.client.collections().await.unwrap(), ["herbs"]);
    assert_eq!(exported(&server.client.collection("herbs")).await, words(["mint"]));
}

#[tokio::test]
async fn a_refusal_ends_a_long_load_with_the_servers_reason() {
    let server = Running::start().await;
    let outcome = server.client.collection(" ").load(bulky(100_000), &LoadOptions::new()).await;
    assert_fails(outcome, ErrorKind::Invalid, &["collection name", "blank"]);

    let mut load = server.client.collection("herbs").start_load(&LoadOptions::new());
    load.add(Record::new("termless", [""; 0])).await.unwrap();
    for record in bulky(100_000) {
        if load.add(record).await.is_err() {
            break;
        }
    }
    assert_fails(load.add(Record::new("mint", ["mint"])).await, ErrorKind::Invalid, &["termless"]);
    assert_fails(load.commit().await, ErrorKind::Invalid, &["termless"]);
    assert!(server.client.collections().await.unwrap().is_empty());
}

#[tokio::test]
async fn steps_out_of_order_store_nothing() {
    let server = Running::start().await;
    let start = || Some(Step::Start(LoadStart { collection: "herbs".into(), ..LoadStart::default() }));
    let batch = || Some(Step::Batch(LoadBatch { records: words(["mint"]).into(), continues: false }));
    let commit = || Some(Step::Commit(LoadCommit::default()));
    let mut stub = RecordServiceClient::new(server.channel().await);
    for (steps, code, mention) in [
        (vec![], Code::InvalidArgument, "first message"),
        (vec![batch(), commit()], Code::InvalidArgument, "first message"),
        (vec![start(), batch()], Code::Aborted, "without `commit`"),
        (vec![start(), batch(), start(), commit()], Code::InvalidArgument, "one `start`"),
        (vec![start(), batch(), None, commit()], Code::InvalidArgument, "must set"),
        (vec![start(), batch(), commit(), batch()], Code::InvalidArgument, "last message"),
    ] {
        let messages = tokio_stream::iter(steps.into_iter().map(|step| LoadRecordsRequest { step }));
        assert_status(stub.load_records(messages).await, code, &[mention]);
    }
    assert!(server.client.collections().await.unwrap().is_empty());
}

#[tokio::test]
async fn a_record_may_outgrow_a_chunk_but_not_a_message() {
    let server = Running::start().await;
    let with_notes = |bytes| Record::new("big", ["big"]).with_attribute("notes", "x".repeat(bytes));
    let records = [Record::new("a", ["a"]), with_notes(2_000_000), Record::new("c", ["c"])];
    let big = server.loaded("big", records.clone()).await;
    assert!(exported(&big).await == records.map(labelled));
    for bytes in [3_000_000, 5_000_000] {
        assert_fails(big.load([with_notes(bytes)], &LoadOptions::new()).await, ErrorKind::Invalid, &["big", "bytes"]);
    }
}
