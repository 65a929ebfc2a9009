//! `LinkageService`

use nearish_client::{ErrorKind, LinkOptions, Table, TableRow};
use nearish_proto::v1::{DedupeRequest, TablePart, linkage_service_client::LinkageServiceClient};
use tonic::Code;

use super::{Running, assert_fails, assert_status};
use crate::linkage::people;

const COLUMNS: [&str; 4] = ["first_name", "surname", "born", "phone"];

/// Each person as many times as `copies` says, one after the other.
fn rows(count: usize, copies: usize, id_bytes: usize) -> Vec<TableRow> {
    let people = people(count);
    let row = |at: usize| {
        let (person, [year, month, day]) = (&people[at / copies], people[at / copies].born);
        let values = vec![person.first.clone(), person.last.clone(), format!("{year}-{month}-{day}"), "unknown".into()];
        TableRow { id: format!("{at:0id_bytes$}"), values }
    };
    (0..count * copies).map(row).collect()
}

fn table(rows: Vec<TableRow>) -> Table {
    Table::new(COLUMNS.map(String::from).into(), rows)
}

#[tokio::test]
async fn tables_and_pairs_of_many_messages_arrive_whole() {
    let server = Running::start().await;
    let options = LinkOptions::new().evidence(true);
    let [left, right] = [1500, 5].map(|id_bytes| table(rows(3500, 1, id_bytes)));
    let linked = server.client.link(left, right, &options).await.unwrap();
    let pairs = linked.pairs.into_vec().await.unwrap();
    assert!(pairs.iter().map(|pair| [pair.left, pair.right]).eq((0..3500).map(|row| [row, row])));
    assert!(pairs.iter().all(|pair| pair.verdict.as_ref().unwrap().evidence.len() == linked.summary.columns.len()));
    assert_eq!(linked.summary.matches, 3500);
}

#[tokio::test]
async fn dedupe_sends_pairs_and_evidence_only_on_request() {
    let server = Running::start().await;
    for pairs in [false, true] {
        let options = LinkOptions::new().pairs(pairs);
        let linked = server.client.dedupe(table(rows(50, 2, 3)), &options).await.unwrap();
        assert_eq!(linked.entities, Vec::from_iter((0..100).map(|row| row - row % 2)));
        let sent = linked.pairs.into_vec().await.unwrap();
        assert_eq!((linked.summary.entities, sent.len()), (50, if pairs { 50 } else { 0 }));
        assert!(sent.iter().all(|pair| pair.verdict.as_ref().unwrap().evidence.is_empty()));
    }
}

#[tokio::test]
async fn a_placeholder_in_most_rows_does_not_pair_them_all() {
    let server = Running::start().await;
    let mut rows = rows(5000, 1, 4);
    rows.iter_mut().enumerate().for_each(|(at, row)| {
        row.values[3] = format!("555 {:07}", if at % 10 == 0 { at * 7919 % 9_999_991 } else { 1_234_567 });
    });
    let summary = server.client.dedupe(table(rows), &LinkOptions::new()).await.unwrap().summary;
    assert_eq!(summary.entities, 5000);
    assert!(summary.compared < 50 * 5000, "{}", summary.compared);
}

#[tokio::test]
async fn a_malformed_stream_is_refused() {
    let server = Running::start().await;
    let options = LinkOptions::new().one_to_one(true);
    let deduped = server.client.dedupe(table(rows(5, 1, 1)), &options).await;
    assert_fails(deduped, ErrorKind::Invalid, &["one_to_one"]);

    let part = |columns: &[&str], rows| {
        let table = Some(TablePart { columns: columns.iter().map(|&name| name.into()).collect(), rows });
        DedupeRequest { table, ..DedupeRequest::default() }
    };
    let options = DedupeRequest { options: Some(<_>::default()), ..DedupeRequest::default() };
    let mut stub = LinkageServiceClient::new(server.channel().await);
    for (messages, mention) in [
        (vec![], "no message has `table`"),
        (vec![part(&["name"], rows(1, 1, 1))], "row 1 has 4 values"),
        (vec![part(&COLUMNS, vec![]), part(&COLUMNS, vec![])], "first part"),
        (vec![part(&COLUMNS, vec![]), options], "first message"),
        (vec![part(&["x"; 1001], vec![])], "limit is 1000"),
    ] {
        assert_status(stub.dedupe(tokio_stream::iter(messages)).await, Code::InvalidArgument, &[mention]);
    }
}
