//! `TransferService`

use std::time::Duration;

use nearish_client::{Equivalence, ErrorKind, Span, TransferOutcome, TransferSection};
use nearish_proto::v1::{TransferRequest, transfer_service_client::TransferServiceClient};
use tonic::Code;

use super::{Running, assert_fails, assert_status};

fn section(text: &str, spans: impl IntoIterator<Item = (u32, u32)>) -> TransferSection {
    let spans = spans.into_iter().map(|(start, end)| Span { start, end }).collect();
    TransferSection { text: text.into(), spans, continues: false }
}

/// Random letters of four bytes each.
fn book(letters: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..letters).map(|_| rng.char('\u{20000}'..'\u{20100}')).collect()
}

#[tokio::test]
async fn each_span_of_each_section_gets_its_outcome() {
    let server = Running::start().await;
    let sections = vec![section("no such words", [(0, 2)]), section("😀 TGF-β binds the receptor", [(2, 7), (18, 26)])];
    let placed = server.client.transfer(sections, "TGF-beta binds the recepter", Vec::new()).await.unwrap();
    let outcomes = Vec::from_iter(placed.iter().map(|one| (one.outcome(), one.span.map(|span| span.start..span.end))));
    let (same, changed) = ((TransferOutcome::Same, Some(0..8)), (TransferOutcome::Changed, Some(19..27)));
    assert_eq!(outcomes, [(TransferOutcome::Missing, None), same, changed]);
}

#[tokio::test]
async fn texts_and_spans_may_each_pass_4_mib() {
    const LETTERS: u32 = 1_100_000;
    let (server, text) = (Running::start().await, book(LETTERS as usize));
    let spans = || (0..LETTERS).step_by(2).map(|start| (start, start + 1));
    let placed =
        server.client.transfer(vec![section(&text, spans())], &format!("I. {text}"), Vec::new()).await.unwrap();
    let moved = spans().map(|(start, end)| Some(Span { start: start + 3, end: end + 3 }));
    assert!(placed.iter().map(|one| one.span).eq(moved));
}

#[tokio::test]
async fn a_transfer_ends_at_its_deadline() {
    let (server, text) = (Running::start().await, book(1_000_000));
    let client = server.client.clone().with_timeout(Duration::from_millis(5));
    let outcome = client.transfer(vec![section(&text, [(0, 1)])], &format!("I. {text}"), Vec::new()).await;
    assert_fails(outcome, ErrorKind::DeadlineExceeded, &["deadline"]);
}

#[tokio::test]
async fn a_bad_request_is_refused_with_its_cause() {
    let server = Running::start().await;
    let (client, cough) = (&server.client, |span| vec![section("a cough", []), section("a cough", [(0, 1), span])]);
    for span in [(2, 8), (3, 2)] {
        let outcome = client.transfer(cough(span), "A cough", Vec::new()).await;
        assert_fails(outcome, ErrorKind::Invalid, &["sections[1].spans[1]", "7 characters"]);
    }
    let blank = vec![Equivalence { from: "tussis".into(), to: String::new() }];
    assert_fails(client.transfer(cough((2, 7)), "A cough", blank).await, ErrorKind::Invalid, &["tussis", "1 to 100"]);
    let outcome = client.transfer(cough((2, 7)), &" ".repeat(33 << 20), Vec::new()).await;
    assert_fails(outcome, ErrorKind::Invalid, &["target", "33554432"]);

    let sections = vec![TransferSection { continues: true, ..section("a cough", []) }];
    let request = tokio_stream::iter([TransferRequest { sections, target: "a cough".into(), ..<_>::default() }]);
    let outcome = TransferServiceClient::new(server.channel().await).transfer(request).await;
    assert_status(outcome, Code::InvalidArgument, &["continues"]);
}
