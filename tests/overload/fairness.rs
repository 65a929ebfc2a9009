//! Long work lets searches by, and stops when it is no longer wanted.

use std::time::Duration;

use nearish_client::{JudgedPair, Record, SearchOptions};
use nearish_proto::v1::{
    BatchSearchRequest, EvaluateRequest, EvaluateStart, evaluation_service_client::EvaluationServiceClient,
    search_service_client::SearchServiceClient,
};
use tonic::{Code, Request, Status, transport::Channel};

use super::{Busy, Calls, OPEN, RUNNING, compare_endlessly, endless, next_outcome};
use crate::api::assert_status;

const IN_BULK: &str = r#"nearish_queued_jobs{lane="bulk"}"#;

async fn evaluate_endlessly(channel: Channel) -> Result<(), Status> {
    let pair = |(at, pair): (usize, nearish_proto::v1::Pair)| JudgedPair { a: pair.a, b: pair.b, same: at == 0 };
    let pairs = Vec::from_iter(endless().pairs.into_iter().enumerate().map(pair));
    let start = EvaluateStart { total: pairs.len() as u64, metrics: vec!["damerau".into(); 8], ..<_>::default() };
    let request = EvaluateRequest { start: Some(start), pairs, ..<_>::default() };
    EvaluationServiceClient::new(channel).evaluate(tokio_stream::once(request)).await.map(drop)
}

#[tokio::test]
async fn a_search_ends_while_long_calls_still_run_and_wait() {
    let (busy, mut calls) = (Busy::start(&["--max-long-jobs", "8"]).await, Calls::new());
    let channel = busy.channel().await;
    (0..4).for_each(|_| drop(calls.spawn(compare_endlessly(channel.clone()))));
    (0..10).for_each(|_| drop(calls.spawn(evaluate_endlessly(channel.clone()))));
    busy.wait_for(RUNNING, 4 + 1).await;
    busy.wait_for(IN_BULK, 9).await;
    busy.assert_searches().await;
    assert!(calls.try_join_next().is_none());

    drop(calls);
    for series in [OPEN, RUNNING, IN_BULK] {
        busy.wait_for(series, 0).await;
    }
}

#[tokio::test]
async fn with_no_room_for_long_jobs_they_are_shed_and_not_the_search() {
    let (busy, mut calls) = (Busy::start(&["--max-long-jobs", "2"]).await, Calls::new());
    let channel = busy.channel().await;
    (0..12).for_each(|_| drop(calls.spawn(compare_endlessly(channel.clone()))));
    // Two go on as long jobs, and the last has the thread until the search needs it.
    for refusal in 0..10 {
        if refusal == 9 {
            busy.assert_searches().await;
        }
        assert_status(next_outcome(&mut calls).await, Code::ResourceExhausted, &["2 long jobs", "--max-long-jobs"]);
    }
    assert_eq!((busy.shed("long_jobs").await, calls.try_join_next().is_none()), (10, true));
}

#[tokio::test]
async fn a_batch_of_slow_queries_moves_to_the_bulk_lane() {
    let busy = Busy::start(&[]).await;
    let collection = busy.client().await.collection("c");
    collection.put([Record::new("long", ["xy".repeat(8000)])]).await.unwrap();
    collection.search("x", &SearchOptions::new().metric("osa")).await.unwrap();
    let options = Some(nearish_proto::v1::SearchOptions { metric: "damerau".into(), ..<_>::default() });
    let request = BatchSearchRequest { collection: "c".into(), queries: vec!["yzx".repeat(1000); 1000], options };
    let _unread = SearchServiceClient::new(busy.channel().await).batch_search(request).await.unwrap();
    busy.wait_for(IN_BULK, 3).await;
    busy.assert_searches().await;
}

#[tokio::test]
async fn a_deadline_or_a_dropped_client_frees_the_worker() {
    let (busy, mut calls) = (Busy::start(&[]).await, Calls::new());
    // With half the work and a head start, this would end before any call that was not stopped.
    let (mut yardstick, mut stub) = (endless(), SearchServiceClient::new(busy.channel().await));
    yardstick.pairs.truncate(16);
    calls.spawn(async move { stub.compare(yardstick).await.map(drop) });
    busy.wait_for(RUNNING, 1).await;

    let mut hurried = Request::new(endless());
    hurried.set_timeout(Duration::from_millis(500));
    assert!(SearchServiceClient::new(busy.channel().await).compare(hurried).await.is_err());
    busy.wait_for(RUNNING, 1).await;

    let dropped = calls.spawn(compare_endlessly(busy.channel().await));
    busy.wait_for(RUNNING, 2).await;
    dropped.abort();
    busy.wait_for(RUNNING, 1).await;
    assert_eq!(busy.figure(r#"nearish_grpc_calls_total{method="nearish.v1.SearchService/Compare",code="OK""#).await, 0);
}
