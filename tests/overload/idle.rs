//! Clients that go quiet lose their places.

use nearish_client::{LoadOptions, Record};
use nearish_proto::v1::{ExportRecordsRequest, record_service_client::RecordServiceClient};
use tokio::{io::AsyncReadExt, time::timeout};
use tokio_stream::StreamExt;
use tonic::Code;

use super::{Busy, Calls, OPEN, PATIENCE, RUNNING, compare_endlessly, upload_and_stall};
use crate::api::assert_status;

const IMPATIENT: [&str; 2] = ["--idle-seconds", "1"];

#[tokio::test]
async fn a_silent_connection_is_closed_and_one_that_awaits_an_answer_is_not() {
    let (busy, mut calls) = (Busy::start(&IMPATIENT).await, Calls::new());
    calls.spawn(compare_endlessly(busy.channel().await));
    busy.wait_for(RUNNING, 1).await;
    for _ in 0..3 {
        timeout(PATIENCE, busy.socket().await.read_to_end(&mut Vec::new())).await.unwrap().unwrap();
    }
    assert!(calls.try_join_next().is_none());
}

#[tokio::test]
async fn an_upload_that_stalls_is_ended() {
    let busy = Busy::start(&IMPATIENT).await;
    let outcome = timeout(PATIENCE, upload_and_stall(busy.channel().await, 2)).await.unwrap();
    assert_status(outcome, Code::DeadlineExceeded, &["sent nothing", "--idle-seconds"]);
    busy.wait_for("nearish_request_bytes", 0).await;
}

#[tokio::test]
async fn a_reply_that_is_not_read_is_ended() {
    let busy = Busy::start(&["--idle-seconds", "2"]).await;
    let records = (0..8000).map(|number| Record::new(format!("{number:01000}"), ["term"]));
    busy.client().await.collection("d").load(records, &LoadOptions::new()).await.unwrap();
    let request = ExportRecordsRequest { collection: "d".into(), ids: Vec::new() };
    let unread = RecordServiceClient::new(busy.channel().await).export_records(request).await.unwrap().into_inner();
    busy.wait_for(OPEN, 0).await;
    let outcome = unread.collect::<Result<Vec<_>, _>>().await;
    assert_status(outcome, Code::DeadlineExceeded, &["read nothing", "--idle-seconds"]);
}
