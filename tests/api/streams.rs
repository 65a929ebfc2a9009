//! Replies that take many messages.

use nearish_client::{Record, SearchOptions};
use nearish_proto::v1::{
    self, BatchSearchRequest, ExportRecordsRequest, SearchRequest, StreamSearchRequest,
    record_service_client::RecordServiceClient, search_service_client::SearchServiceClient,
};
use tempfile::TempDir;
use tokio::sync::mpsc;
use tokio_stream::{StreamExt, wrappers::ReceiverStream};
use tonic::Code;

use super::{Running, assert_status, bulky, exported, ids, threads, words};

/// Enough bulky records to pass 4 MiB.
const MANY: usize = 4500;

#[tokio::test]
async fn a_stock_client_reads_replies_of_over_4_mib() {
    let server = Running::start().await;
    server.loaded("bulk", bulky(MANY)).await;
    let (collection, query) = (|| "bulk".to_owned(), || "term".to_owned());
    let all = || Some(v1::SearchOptions { metric: "osa".into(), limit: Some(0), ..<_>::default() });
    let mut stub = SearchServiceClient::new(server.channel().await);

    let unary = stub.search(SearchRequest { collection: collection(), query: query(), options: all() }).await;
    assert_status(unary, Code::OutOfRange, &["4500", "4194304", "StreamSearch"]);

    let request = StreamSearchRequest { collection: collection(), query: query(), options: all() };
    let messages = stub.stream_search(request).await.unwrap().into_inner();
    let parts: Vec<_> = messages.map(|message| message.unwrap().result.unwrap()).collect().await;
    assert_eq!(parts.iter().position(|part| !part.continues), Some(parts.len() - 1));
    assert_eq!(parts.iter().map(|part| part.hits.len()).sum::<usize>(), MANY);

    let request = BatchSearchRequest { collection: collection(), queries: vec![query(); 2], options: all() };
    let messages = stub.batch_search(request).await.unwrap().into_inner();
    let parts = messages.map(|message| message.unwrap().results).collect::<Vec<_>>().await.concat();
    assert_eq!(parts.iter().filter(|part| !part.continues).count(), 2);
    assert_eq!(parts.iter().map(|part| part.hits.len()).sum::<usize>(), 2 * MANY);

    let mut stub = RecordServiceClient::new(server.channel().await);
    let messages = stub
        .export_records(ExportRecordsRequest { collection: collection(), ids: Vec::new() })
        .await
        .unwrap()
        .into_inner();
    let records = messages.map(|message| message.unwrap().records).collect::<Vec<_>>().await.concat();
    assert!(records.into_iter().eq(bulky(MANY)));
}

#[tokio::test]
async fn the_client_joins_the_parts_of_long_results() {
    let server = Running::start().await;
    let bulk = server.loaded("bulk", bulky(700)).await;
    let (queries, all) = (["term 1", "", "term 22", "term 333", " "], SearchOptions::new().metric("osa").limit(0));
    let answers = bulk.search_batch(queries, &all).into_vec().await.unwrap();
    assert_eq!(answers.iter().map(|(_, result)| result.hits.len()).collect::<Vec<_>>(), [700, 0, 700, 700, 0]);
    for (query, result) in answers.into_iter().filter(|(_, result)| !result.hits.is_empty()) {
        assert_eq!(result.hits[0].text, query);
        assert!(result == bulk.search(query, &all).await.unwrap());
    }
}

#[tokio::test]
async fn a_batch_of_several_requests_keeps_its_order() {
    let server = Running::start().await;
    let numbers = server.loaded("numbers", (0..997).flat_map(|number| words([&format!("n{number}")]))).await;
    let queries = || (0..30_000).map(|number| format!("n{}", number % 997));
    let answers = numbers.search_batch(queries(), &SearchOptions::new().max_edits(0)).into_vec().await.unwrap();
    assert!(answers.iter().map(|(query, _)| query.clone()).eq(queries()));
    assert!(answers.iter().all(|(query, result)| ids(result) == [query]));
}

#[tokio::test]
async fn a_query_is_answered_before_the_next_is_known() {
    let server = Running::start().await;
    let herbs = server.loaded("herbs", words(["mint", "sage"])).await;
    let (ask, queries) = mpsc::channel(1);
    let mut answers = herbs.search_stream(ReceiverStream::new(queries), &SearchOptions::new().limit(1));
    for (query, expected) in [("mintt", "mint"), ("sgae", "sage")] {
        ask.send(query.to_owned()).await.unwrap();
        assert_eq!(ids(&answers.try_next().await.unwrap().unwrap().1), [expected]);
    }
    drop(ask);
    assert_eq!(answers.try_next().await, Ok(None));
}

#[tokio::test]
async fn readers_that_stall_hold_up_nobody_and_keep_their_snapshots() {
    let server = Running::start_in(TempDir::new().unwrap(), threads(1)).await;
    let bulk = server.loaded("bulk", bulky(MANY)).await;
    let mut stalled = Vec::new();
    for _ in 0..4 {
        stalled.push(bulk.export().await.unwrap());
    }
    bulk.put([Record::new("late", ["late"])]).await.unwrap();
    assert_eq!(exported(&bulk).await.len(), MANY + 1);
    for export in stalled.into_iter().rev() {
        assert_eq!(export.into_vec().await.unwrap().len(), MANY);
    }
}
