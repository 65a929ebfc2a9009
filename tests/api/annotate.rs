//! `AnnotationService`.

use std::time::Duration;

use nearish_client::{AnnotateOptions, ErrorKind, MentionHeuristic};
use nearish_proto::{
    limits::{ANNOTATED_TEXT_BYTES, MESSAGE_BYTES},
    v1::{AnnotateRequest, annotation_service_client::AnnotationServiceClient},
};
use tonic::Code;

use super::{Running, assert_fails, assert_status, bulky, words};

fn request(texts: Vec<String>) -> AnnotateRequest {
    AnnotateRequest { collection: "c".into(), texts, options: None }
}

#[tokio::test]
async fn a_batch_is_answered_in_order_and_each_text_has_its_own_abbreviations() {
    let server = Running::start().await;
    let collection = server.loaded("c", words(["Wilson disease"])).await;
    let texts = ["Wilson disease (WD)", "WD", "", "wilson diseese"].repeat(200);
    let results = collection.annotate_batch(texts.clone(), &AnnotateOptions::new()).into_vec().await.unwrap();
    assert_eq!(Vec::from_iter(results.iter().map(|(text, _)| text.as_str())), texts);
    assert_eq!(Vec::from_iter(results.iter().map(|(_, result)| result.mentions.len())), [2, 0, 0, 1].repeat(200));
    assert_eq!(Vec::from_iter(results[0].1.mentions[1].heuristics()), [MentionHeuristic::Abbreviation]);
}

#[tokio::test]
async fn mentions_beyond_one_message_come_in_parts() {
    let server = Running::start().await;
    let (collection, text) = (server.loaded("c", bulky(1)).await, "term 0. ".repeat(5000));
    let mut stock = AnnotationServiceClient::new(server.channel().await);
    let (mut replies, mut parts) =
        (stock.annotate(request(vec![text.clone()])).await.unwrap().into_inner(), Vec::new());
    while let Some(reply) = replies.message().await.unwrap() {
        parts.extend(reply.results);
    }
    assert!(parts.len() > 1 && parts.iter().rposition(|part| part.continues) == Some(parts.len() - 2));
    let mentions = collection.annotate(text, &AnnotateOptions::new()).await.unwrap().mentions;
    assert!(mentions.iter().map(|mention| mention.start).eq((0..5000).map(|place| 8 * place)));
    assert_eq!(Vec::from_iter(parts.into_iter().flat_map(|part| part.mentions)), mentions);
}

#[tokio::test]
async fn a_text_may_be_longer_than_other_messages_up_to_its_limit() {
    let server = Running::start().await;
    let (collection, options) = (server.loaded("c", words(["cough"])).await, AnnotateOptions::new());
    let mentions = collection.annotate(" ".repeat(MESSAGE_BYTES) + "cough", &options).await.unwrap().mentions;
    assert_eq!(mentions[0].start, MESSAGE_BYTES as u64);

    let too_long = " ".repeat(ANNOTATED_TEXT_BYTES + 1);
    assert_fails(collection.annotate(&too_long, &options).await, ErrorKind::Invalid, &["16777216"]);
    let refused =
        AnnotationServiceClient::new(server.channel().await).annotate(request(vec![String::new(), too_long])).await;
    assert_status(refused, Code::InvalidArgument, &["texts[1]", "16777216"]);
}

#[tokio::test]
async fn a_deadline_ends_a_long_text() {
    let server = Running::start().await;
    server.loaded("c", words(["cough"])).await;
    let hurried = server.client.clone().with_timeout(Duration::from_millis(100)).collection("c");
    let outcome = hurried.annotate("cough ".repeat(500_000), &AnnotateOptions::new()).await;
    assert_fails(outcome.map(|mentions| mentions.mentions.len()), ErrorKind::DeadlineExceeded, &[]);
}
