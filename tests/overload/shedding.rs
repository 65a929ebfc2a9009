//! Each limit on load refuses by name, and frees its places again.

use std::time::Duration;

use nearish_client::{CompareOptions, ErrorKind, Folding, LoadOptions, Record};
use tokio::{
    io::AsyncWriteExt,
    time::{sleep, timeout},
};
use tonic::Code;

use super::{Busy, Calls, OPEN, PATIENCE, RUNNING, compare_endlessly, next_outcome, upload_and_stall};
use crate::api::{assert_fails, assert_status};

#[cfg(target_os = "linux")]
#[tokio::test]
async fn at_ten_times_its_capacity_it_sheds_and_stays_healthy_and_flat() {
    const CAPACITY: u64 = 8;
    const WAVES: u64 = 12;
    let (busy, mut memory) = (Busy::start(&["--max-calls", "8"]).await, Vec::new());
    for _ in 0..WAVES {
        let mut calls = Calls::new();
        for _ in 0..CAPACITY {
            let channel = busy.channel().await;
            (0..10).for_each(|_| drop(calls.spawn(compare_endlessly(channel.clone()))));
        }
        for _ in 0..9 * CAPACITY {
            assert_status(next_outcome(&mut calls).await, Code::ResourceExhausted, &["8 calls", "--max-calls"]);
        }
        busy.wait_for(RUNNING, CAPACITY).await;
        busy.assert_healthy().await;
        memory.push(busy.server.anonymous_mib());
        drop(calls);
        busy.wait_for(RUNNING, 0).await;
        busy.wait_for(OPEN, 0).await;
    }
    assert_eq!(busy.shed("calls").await, WAVES * 9 * CAPACITY);
    // A wave offers 80 MiB, of which 8 are taken. Keeping only those would add 64 MiB between the two ends.
    let [early, late] = [&memory[..4], &memory[8..]].map(|waves| *waves.iter().max().unwrap());
    println!("MiB at each wave: {memory:?}");
    assert!(late <= early + 32, "{memory:?}");
    busy.assert_searches().await;
}

#[tokio::test]
async fn the_rust_client_waits_out_an_overload() {
    let (busy, mut calls) = (Busy::start(&["--max-calls", "1"]).await, Calls::new());
    calls.spawn(compare_endlessly(busy.channel().await));
    busy.wait_for(RUNNING, 1).await;
    assert_fails(busy.client().await.collections().await, ErrorKind::Exhausted, &["--max-calls"]);
    let relieve = async {
        while busy.shed("calls").await < 3 {
            sleep(Duration::from_millis(10)).await;
        }
        drop(calls);
    };
    let patient = busy.client().await.with_retries(20);
    let (names, relieved) = tokio::join!(patient.collections(), timeout(PATIENCE, relieve));
    assert!(names.unwrap() == ["c"] && relieved.is_ok());
}

#[tokio::test]
async fn a_request_that_is_not_grpc_gets_429() {
    let (busy, mut calls) = (Busy::start(&["--max-calls", "1"]).await, Calls::new());
    calls.spawn(compare_endlessly(busy.channel().await));
    busy.wait_for(RUNNING, 1).await;
    let page = busy.get("/elsewhere").await;
    assert!(page.starts_with("HTTP/1.1 429") && page.contains("--max-calls"), "{page}");
}

#[tokio::test]
async fn uploads_share_a_limit_on_bytes_that_spares_searches() {
    let (busy, mut calls) = (Busy::start(&["--max-request-mib", "8"]).await, Calls::new());
    for _ in 0..2 {
        calls.spawn(upload_and_stall(busy.channel().await, 6));
    }
    assert_status(next_outcome(&mut calls).await, Code::ResourceExhausted, &["8 MiB", "--max-request-mib"]);
    assert!(busy.shed("request_bytes").await >= 1);
    busy.assert_searches().await;

    drop(calls);
    busy.wait_for("nearish_request_bytes", 0).await;
    let records = (0..6000).map(|number| Record::new(format!("{number:01000}"), ["term"]));
    busy.client().await.collection("d").load(records, &LoadOptions::new()).await.unwrap();
}

#[tokio::test]
async fn a_full_queue_refuses_the_next_job() {
    let busy = Busy::start(&["--max-queue", "1", "--max-long-jobs", "1"]).await;
    let (channel, mut calls) = (busy.channel().await, Calls::new());
    (0..8).for_each(|_| drop(calls.spawn(compare_endlessly(channel.clone()))));
    while !next_outcome(&mut calls).await.unwrap_err().message().contains("--max-queue") {}
    assert!(busy.shed("queue").await >= 1);
}

#[tokio::test]
async fn a_connection_past_the_limit_is_answered_only_about_health() {
    let busy = Busy::start(&["--max-connections", "2"]).await;
    // The one that asks for the figure is counted in it.
    busy.wait_for("nearish_connections", 1).await;
    let mut silent = Vec::new();
    for _ in 0..200 {
        silent.push(busy.socket().await);
    }
    let refused = compare_endlessly(busy.channel().await).await;
    assert_status(refused, Code::ResourceExhausted, &["2 connections", "--max-connections"]);
    busy.assert_healthy().await;
    assert_eq!(busy.shed("connections").await, 1);

    drop(silent);
    busy.wait_for("nearish_connections", 1).await;
    busy.client().await.compare([("a", "b")], &CompareOptions::new().fold(Folding::None)).await.unwrap();
}

#[tokio::test]
async fn a_key_is_checked_before_a_call_is_counted() {
    let busy = Busy::start(&["--max-connections", "2"]).await;
    busy.sandbox.run(&["keys", "create", "owner", "--role", "admin"]);
    let _seated = [busy.socket().await, busy.socket().await];
    assert_status(compare_endlessly(busy.channel().await).await, Code::Unauthenticated, &[]);
}

#[tokio::test]
async fn a_message_that_is_held_back_for_inspection_is_counted_as_it_comes() {
    let busy = Busy::start(&["--log-queries"]).await;
    let mut socket = busy.socket().await;
    let head = "POST /nearish.v1.SearchService/Search HTTP/1.1\r\nHost: localhost\r\n\
                Content-Type: application/grpc\r\nContent-Length: 2097157\r\n\r\n\0\0\x20\0\0";
    socket.write_all(&[head.as_bytes(), &vec![0; 1 << 20]].concat()).await.unwrap();
    busy.wait_for("nearish_request_bytes", 5 + (1 << 20) - (16 << 10)).await;
}
