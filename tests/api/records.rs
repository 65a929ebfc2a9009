use std::collections::BTreeSet;

use nearish_client::{ErrorKind, Record, SearchOptions, Term};
use nearish_proto::v1::{PutRecordsRequest, record_service_client::RecordServiceClient};
use tokio::task::JoinSet;
use tonic::Code;

use super::{Running, assert_fails, assert_status, bulky, exported, ids, threads, words};

#[tokio::test]
async fn a_record_comes_back_whole_after_a_restart() {
    let server = Running::start().await;
    let mut record = Record::new("D008575", ["Meniere disease"]).with_weight(u64::MAX).with_attribute("tree", "C09");
    record.terms.push(Term {
        text: "メニエール病".into(),
        field: "name".into(),
        language: "ja".into(),
        preferred: true,
    });
    server.loaded("mesh", []).await.put([record.clone()]).await.unwrap();

    let server = Running::start_in(server.stop().await, threads(1)).await;
    let mesh = server.client.collection("mesh");
    assert_eq!(mesh.get("D008575").await.unwrap(), record);
    assert_eq!(exported(&mesh).await, [record]);
}

#[tokio::test]
async fn writes_are_searchable_at_once() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", words(["mint"])).await;
    let stored = herbs.put(words(["hint"])).await.unwrap();
    let deleted = herbs.delete(["mint", "sage"]).await.unwrap();
    assert!(deleted.sequence_number > stored.sequence_number);
    assert_eq!(deleted.missing, ["sage"]);
    assert_eq!(ids(&herbs.search("lint", &SearchOptions::new().max_edits(1)).await.unwrap()), ["hint"]);
    assert_fails(herbs.get("mint").await, ErrorKind::NotFound, &["herbs", "mint"]);
}

#[tokio::test]
async fn a_retried_write_is_applied_once() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", []).await;
    let once = herbs.with_request_id("first-put");
    let first = once.put(words(["mint"])).await.unwrap();
    herbs.delete(["mint"]).await.unwrap();
    assert_eq!(once.put(words(["mint"])).await.unwrap(), first);
    assert_eq!(exported(&herbs).await, []);
}

#[tokio::test]
async fn concurrent_writes_each_get_a_sequence_number() {
    let server = Running::start().await;
    let numbers = server.loaded("numbers", []).await;
    let mut puts = JoinSet::new();
    for number in 0..300 {
        let numbers = numbers.clone();
        puts.spawn(async move { numbers.put(words([&number.to_string()])).await.unwrap().sequence_number });
    }
    assert_eq!(BTreeSet::from_iter(puts.join_all().await).len(), 300);
    assert_eq!(numbers.info().await.unwrap().records, 300);
}

#[tokio::test]
async fn a_bad_write_stores_nothing() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", []).await;
    assert_fails(herbs.put([]).await, ErrorKind::Invalid, &["records is empty"]);
    assert_fails(herbs.delete([""; 0]).await, ErrorKind::Invalid, &["ids is empty"]);
    let termless = [Record::new("mint", ["mint"]), Record::new("sage", [""; 0])];
    assert_fails(herbs.put(termless).await, ErrorKind::Invalid, &["sage"]);
    assert_fails(herbs.put(bulky(5000)).await, ErrorKind::Invalid, &["4194304", "load"]);

    let oversized = PutRecordsRequest { collection: "herbs".into(), records: bulky(5000).collect(), ..<_>::default() };
    let outcome = RecordServiceClient::new(server.channel().await).put_records(oversized).await;
    assert_status(outcome, Code::OutOfRange, &["4194304"]);
    assert_eq!(exported(&herbs).await, []);
}
