//! No reply of one message passes the 4 MiB that a stock client takes.

use std::collections::BTreeMap;

use nearish_client::{MatchOptions, Record};
use nearish_proto::v1::{MatchRecordsRequest, RecordFields, entity_service_client::EntityServiceClient};
use tonic::Code;

use super::Busy;
use crate::{
    api::assert_status,
    entities::{COLUMNS, built, person},
};

#[tokio::test]
async fn a_reply_that_would_is_refused_and_the_client_asks_for_less() {
    let busy = Busy::start_in(built(), &[]).await;
    let people = busy.client().await.collection("c");
    let fields = BTreeMap::from_iter(COLUMNS.map(String::from).into_iter().zip(person(500, 0)));
    let mut with_notes = fields.clone();
    with_notes.extend((0..60).map(|number| (format!("note {number}"), "x".repeat(16_000))));
    for id in ["a", "b", "c", "d", "e"] {
        people.resolve(Some(id), with_notes.clone(), &MatchOptions::new().limit(1)).await.unwrap();
    }
    let members: Vec<Record> = people.entity_of("a").await.unwrap().records;
    assert_eq!(Vec::from_iter(members.iter().map(|record| &record.id)), ["a", "b", "c", "d", "e"]);

    let records = vec![RecordFields { fields: fields.clone() }; 8];
    let request = MatchRecordsRequest { collection: "c".into(), records, limit: Some(1) };
    let mut stub = EntityServiceClient::new(busy.channel().await).max_decoding_message_size(usize::MAX);
    assert_status(stub.match_records(request).await, Code::OutOfRange, &["the reply has", "4194304"]);
    assert_eq!(people.match_records(vec![fields; 8], &MatchOptions::new().limit(1)).into_vec().await.unwrap().len(), 8);
}
