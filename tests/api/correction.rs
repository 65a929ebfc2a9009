//! `CorrectionService`.

use nearish_client::{CorrectOptions, ErrorKind, Record, TrainingText, Word};
use nearish_proto::v1::{TrainRequest, correction_service_client::CorrectionServiceClient};
use tonic::Code;

use super::{Running, assert_fails, assert_status, words};

#[tokio::test]
async fn a_training_that_is_cut_short_or_out_of_order_stores_nothing() {
    let server = Running::start().await;
    let collection = server.loaded("c", words(["cart"])).await;
    let text = Some(TrainingText { clean: "a cart".into(), ..TrainingText::default() });
    let first = TrainRequest { collection: "c".into(), text, ..TrainRequest::default() };
    let commit = TrainRequest { commit: true, ..TrainRequest::default() };
    let mut stub = CorrectionServiceClient::new(server.channel().await);
    for (messages, code, word) in [
        (vec![first.clone()], Code::Aborted, "commit"),
        (vec![commit.clone()], Code::InvalidArgument, "collection"),
        (vec![TrainRequest { continues: true, ..first.clone() }, commit.clone()], Code::InvalidArgument, "continues"),
        (vec![first, commit.clone(), commit], Code::InvalidArgument, "follow"),
    ] {
        assert_status(stub.train(tokio_stream::iter(messages)).await, code, &[word]);
    }
    assert_fails(collection.train(Vec::new(), Vec::new()).await, ErrorKind::Invalid, &["nothing to learn"]);
    assert!(!collection.forget_training().await.unwrap());
}

#[tokio::test]
async fn texts_and_hits_may_fill_many_messages() {
    let server = Running::start().await;
    let records = ('a'..='t').map(|last| Record::new(last.to_string().repeat(60_000), [format!("car{last}")]));
    let collection = server.loaded("c", records).await;
    let clean = format!("a cart{}", " ".repeat(50_000)).repeat(100);
    let trained = collection.train(Vec::new(), vec![TrainingText { clean, ..TrainingText::default() }]).await;
    assert_eq!(trained.unwrap().text.unwrap().words, 200);

    let options = &CorrectOptions::new().limit(0);
    assert_eq!(collection.correct("carz", options).await.unwrap().hits.len(), 20);
    let unfit = Word { text: "carz".into(), confidence: "99".into() };
    assert_fails(collection.correct_batch([unfit], options).into_vec().await, ErrorKind::Invalid, &["carz"]);
}
