//! A request past a limit on its size is refused, and told the limit. Those of one service's options are with its tests.

use nearish_client::{AlignMode, AlignOptions, ErrorKind, LocateOptions, PairOptions, Record};
use nearish_proto::v1::{
    self, annotation_service_client::AnnotationServiceClient, correction_service_client::CorrectionServiceClient,
    entity_service_client::EntityServiceClient, evaluation_service_client::EvaluationServiceClient,
    linkage_service_client::LinkageServiceClient, record_service_client::RecordServiceClient,
    search_service_client::SearchServiceClient, sequence_service_client::SequenceServiceClient,
    transfer_service_client::TransferServiceClient,
};
use tokio_stream::{iter, once};
use tonic::Code::{InvalidArgument, OutOfRange};

use super::{Running, assert_fails, assert_status, sequences::genomes, words};

const MIB: usize = 1 << 20;

fn text(bytes: usize) -> String {
    "x".repeat(bytes)
}

#[tokio::test]
async fn messages() {
    let server = Running::start().await;
    let request = v1::SearchRequest { query: text(4 * MIB), ..<_>::default() };
    let outcome = SearchServiceClient::new(server.channel().await).search(request).await;
    assert_status(outcome, OutOfRange, &["too large", "4194309", "4194304"]);
    let request = v1::TransferRequest { target: text(4 * MIB), ..<_>::default() };
    let outcome = TransferServiceClient::new(server.channel().await).transfer(once(request)).await;
    assert_status(outcome, OutOfRange, &["too large", "4194304"]);
    let request = v1::AnnotateRequest { texts: vec![text(20 * MIB)], ..<_>::default() };
    let outcome = AnnotationServiceClient::new(server.channel().await).annotate(request).await;
    assert_status(outcome, OutOfRange, &["too large", "20971520"]);
}

#[tokio::test]
async fn records_and_names() {
    let server = Running::start().await;
    server.loaded("c", words(["mint"])).await;
    let mut stub = RecordServiceClient::new(server.channel().await);
    for (record, request_id, limit) in [
        (Record::new("a", [text(16_385)]), 0, "16384"),
        (Record::new(text(65_537), ["a"]), 0, "65536"),
        (Record::new("a", ["a"]).with_attribute(text(256), "a"), 0, "255"),
        (Record::new("a", ["a"]), 256, "255"),
        (Record::new("a", ["a"]).with_attribute("a", text(2 * MIB)), 0, "2097152"),
        (Record::new("a", vec!["a"; 100_001]), 0, "100000"),
        ((0..100_001).fold(Record::new("a", ["a"]), |it, at| it.with_attribute("a", at.to_string())), 0, "100000"),
        // Each ligature folds to three letters.
        (Record::new("a", ["ﬃ".repeat(6000)]), 0, "16384"),
    ] {
        let put = v1::PutRecordsRequest { collection: "c".into(), records: vec![record], request_id: text(request_id) };
        assert_status(stub.put_records(put).await, InvalidArgument, &[limit]);
    }
    let long_name = server.client.collection(text(256)).load(words(["mint"]), &<_>::default()).await;
    assert_fails(long_name, ErrorKind::Invalid, &["255"]);
    assert_fails(server.client.register_plugin("big", vec![0; 2 * MIB + 1]).await, ErrorKind::Invalid, &["2097152"]);
}

#[tokio::test]
async fn batches() {
    const TOO_MANY: usize = 100_001;
    let server = Running::start().await;
    server.loaded("c", words(["mint"])).await;
    let (channel, collection) = (server.channel().await, || "c".to_owned());
    let pairs = v1::CompareRequest { pairs: vec![<_>::default(); TOO_MANY], ..<_>::default() };
    let texts = v1::AnnotateRequest { collection: collection(), texts: vec![String::new(); TOO_MANY], options: None };
    let words = v1::CorrectRequest { collection: collection(), words: vec![<_>::default(); TOO_MANY], options: None };
    assert_status(SearchServiceClient::new(channel.clone()).compare(pairs).await, InvalidArgument, &["100000"]);
    assert_status(AnnotationServiceClient::new(channel.clone()).annotate(texts).await, InvalidArgument, &["100000"]);
    assert_status(CorrectionServiceClient::new(channel.clone()).correct(words).await, InvalidArgument, &["100000"]);

    let mut stub = EntityServiceClient::new(channel);
    let records =
        v1::MatchRecordsRequest { collection: collection(), records: vec![<_>::default(); 1001], limit: None };
    assert_status(stub.match_records(records).await, InvalidArgument, &["1001", "1000"]);
    let page = v1::ListReviewsRequest { collection: collection(), limit: Some(1001), ..<_>::default() };
    assert_status(stub.list_reviews(page).await, InvalidArgument, &["1001", "1000"]);
}

#[tokio::test]
async fn a_pair_to_align() {
    let (server, a) = (Running::start().await, "A".repeat(100_001));
    let request = v1::AlignPairRequest { a: a.clone(), b: "ACGT".into(), ..<_>::default() };
    let outcome = SequenceServiceClient::new(server.channel().await).align_pair(request).await;
    assert_status(outcome, InvalidArgument, &["100001", "100000"]);
    assert_fails(server.client.align_pair("ACGT", &a, &PairOptions::global()).await, ErrorKind::Invalid, &["100000"]);
}

#[tokio::test]
async fn patterns_and_exact_queries() {
    let (server, long) = (Running::start().await, "A".repeat(100_001));
    let genomes = genomes(&server, [Record::new("g", ["A".repeat(2_000_100)])]).await;
    let (exact, all) = (AlignOptions::new().mode(AlignMode::Exact), LocateOptions::new().overlaps(true).limit(0));
    assert_fails(genomes.align(&long, &exact).await, ErrorKind::Invalid, &["100000"]);
    assert_fails(genomes.locate(&long, &all).await, ErrorKind::Invalid, &["100000"]);
    assert_fails(genomes.locate("AAAA", &all).await, ErrorKind::Invalid, &["places", "2000000"]);
}

#[tokio::test]
async fn transfers() {
    let server = Running::start().await;
    let mut stub = TransferServiceClient::new(server.channel().await);
    let sections = |section, count| v1::TransferRequest { sections: vec![section; count], ..<_>::default() };
    let spans = v1::TransferSection { spans: vec![<_>::default(); 1_000_001], ..<_>::default() };
    let equivalences = vec![v1::Equivalence { from: "a".into(), to: "b".into() }; 100_001];
    for (message, times, limit) in [
        (sections(v1::TransferSection { text: text(MIB), ..<_>::default() }, 1), 33, "33554432"),
        (sections(<_>::default(), 1_000_001), 1, "sections than the limit of 1000000"),
        (sections(spans, 1), 5, "spans than the limit of 5000000"),
        (v1::TransferRequest { equivalences, ..<_>::default() }, 1, "equivalences than the limit of 100000"),
    ] {
        assert_status(stub.transfer(iter(std::iter::repeat_n(message, times))).await, InvalidArgument, &[limit]);
    }
}

#[tokio::test]
async fn evaluations() {
    let server = Running::start().await;
    let mut stub = EvaluationServiceClient::new(server.channel().await);
    let start = || v1::EvaluateStart { collection: "c".into(), total: 1000, ..<_>::default() };
    let examples = |expected| {
        let examples = vec![v1::Example { input: "a".into(), expected, count: None }];
        v1::EvaluateRequest { examples, ..<_>::default() }
    };
    for (start, rest, times, limit) in [
        (v1::EvaluateStart { total: 5_000_001, ..start() }, examples(vec![]), 0, "5000000"),
        (v1::EvaluateStart { metrics: vec!["osa".into(); 65], ..start() }, examples(vec![]), 0, "64"),
        (v1::EvaluateStart { limit: Some(1001), ..start() }, examples(vec![]), 0, "1 to 1000"),
        (start(), examples(vec![text(1); 1001]), 1, "1 to 1000"),
        (start(), examples(vec![text(16_384); 192]), 171, "512 MiB"),
    ] {
        let first = v1::EvaluateRequest { start: Some(start), ..<_>::default() };
        let messages = [first].into_iter().chain(std::iter::repeat_n(rest, times));
        assert_status(stub.evaluate(iter(messages)).await, InvalidArgument, &[limit]);
    }
}

#[tokio::test]
async fn trainings() {
    let server = Running::start().await;
    let first = v1::TrainRequest { collection: "c".into(), ..<_>::default() };
    let text = Some(v1::TrainingText { clean: text(2 * MIB), ..<_>::default() });
    let messages = [first].into_iter().chain(std::iter::repeat_n(v1::TrainRequest { text, ..<_>::default() }, 128));
    let outcome = CorrectionServiceClient::new(server.channel().await).train(iter(messages)).await;
    assert_status(outcome, InvalidArgument, &["256 MiB"]);
}

#[tokio::test]
async fn doubtful_pairs() {
    let server = Running::start().await;
    let options = Some(v1::LinkOptions { doubtful: 101, ..<_>::default() });
    let request = once(v1::DedupeRequest { options, ..<_>::default() });
    let outcome = LinkageServiceClient::new(server.channel().await).dedupe(request).await;
    assert_status(outcome, InvalidArgument, &["options.doubtful", "limit is 100"]);
}

#[tokio::test]
#[ignore = "it sends ten million rows, and then 2 GiB"]
async fn tables() {
    let server = Running::start().await;
    let mut stub = LinkageServiceClient::new(server.channel().await);
    let part = |columns, rows| v1::DedupeRequest { table: Some(v1::TablePart { columns, rows }), ..<_>::default() };
    let rows = |bytes, count| vec![v1::TableRow { id: text(1), values: vec![text(bytes)] }; count];
    for (rows, times, limit) in [(rows(0, 100_000), 101, "10000000"), (rows(MIB, 2), 1024, "2 GiB")] {
        let first = part(vec!["name".into()], Vec::new());
        let messages = [first].into_iter().chain(std::iter::repeat_n(part(Vec::new(), rows), times));
        assert_status(stub.dedupe(iter(messages)).await, InvalidArgument, &[limit]);
    }
}
