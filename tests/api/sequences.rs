//! Sequences: their parts on the wire, and `SequenceService`.

use std::time::Duration;

use nearish_client::{
    AlignMode, AlignOptions, Alphabet, Collection, ErrorKind, LoadOptions, LocateOptions, PairOptions, Record,
    SequenceQuery, Settings, Strand,
};
use nearish_proto::v1::{
    self, AlignRequest, ExportRecordsRequest, GetRecordRequest, LoadBatch, LoadCommit, LoadRecordsRequest, LoadStart,
    LocateRequest, load_records_request::Step, record_service_client::RecordServiceClient,
    sequence_service_client::SequenceServiceClient,
};
use tempfile::TempDir;
use tokio::time::timeout;
use tokio_stream::StreamExt;
use tonic::Code;

use super::{Running, assert_fails, assert_status, exported, labelled, threads};
use crate::sequences::{random_dna, reverse_complement};

fn written_in(alphabet: Alphabet) -> LoadOptions {
    LoadOptions::new().settings(Settings::new().with_alphabet(alphabet))
}

pub(super) async fn genomes(server: &Running, records: impl IntoIterator<Item = Record>) -> Collection {
    let collection = server.client.collection("genomes");
    collection.load(records, &written_in(Alphabet::Dna)).await.unwrap();
    collection
}

#[tokio::test]
async fn a_stock_client_reads_a_long_sequence_in_parts() {
    let server = Running::start().await;
    let long = labelled(Record::new("chr", ["N".repeat(5 << 20)]).with_attribute("description", "unknown"));
    let records = [labelled(Record::new("a", ["AC"])), long.clone(), labelled(Record::new("z", [""]))];
    let genomes = genomes(&server, records.clone()).await;
    assert!(genomes.get("chr").await.unwrap() == long && exported(&genomes).await == records);
    assert_eq!(genomes.info().await.unwrap().letters, (5 << 20) + 2);

    let (mut stub, collection) = (RecordServiceClient::new(server.channel().await), || "genomes".to_owned());
    let whole = stub.get_record(GetRecordRequest { collection: collection(), id: "chr".into() }).await;
    assert_status(whole, Code::OutOfRange, &["\"chr\"", "ExportRecords"]);
    let request = ExportRecordsRequest { collection: collection(), ids: vec!["chr".into()] };
    let parts: Vec<_> = stub.export_records(request).await.unwrap().into_inner().map(Result::unwrap).collect().await;
    assert_eq!(parts.iter().position(|part| !part.continues), Some(parts.len() - 1));
    assert!(String::from_iter(parts.iter().map(|part| part.records[0].label())) == long.label());
    let unknown = stub.export_records(ExportRecordsRequest { collection: collection(), ids: vec!["no".into()] }).await;
    assert_status(unknown, Code::NotFound, &["\"no\""]);
}

#[tokio::test]
async fn a_sequence_whose_parts_do_not_add_up_stores_nothing() {
    let server = Running::start().await;
    let part = |id, continues| Step::Batch(LoadBatch { records: vec![Record::new(id, ["AC"])], continues });
    for parts in
        [vec![part("a", true)], vec![part("a", true), part("b", false)], vec![part("a", false), part("a", false)]]
    {
        let settings = Some(Settings::new().with_alphabet(Alphabet::Dna));
        let start = Step::Start(LoadStart { collection: "c".into(), settings, ..<_>::default() });
        let steps = [vec![start], parts, vec![Step::Commit(LoadCommit::default())]].concat();
        let messages = tokio_stream::iter(steps).map(|step| LoadRecordsRequest { step: Some(step) });
        let outcome = RecordServiceClient::new(server.channel().await).load_records(messages).await;
        assert_status(outcome, Code::InvalidArgument, &["\"a\""]);
    }
    for (options, limit) in [(written_in(Alphabet::Text), "33554432"), (LoadOptions::new(), "16384")] {
        let endless = Record::new("a", ["x".repeat(33 << 20)]);
        assert_fails(
            server.client.collection("c").load([endless], &options).await,
            ErrorKind::Invalid,
            &["\"a\"", limit],
        );
    }
    assert!(server.client.collections().await.unwrap().is_empty());
}

#[tokio::test]
async fn a_batch_of_several_requests_keeps_its_order() {
    let (server, genome) = (Running::start().await, random_dna(20_000, 7));
    let genomes = genomes(&server, [Record::new("g", [&genome])]).await;
    let queries = (0..1500).map(|at| SequenceQuery::new(at.to_string(), reverse_complement(&genome[at..at + 400])));
    let options = AlignOptions::new().mode(AlignMode::Fast).evalue(1e-30);
    let answers = genomes.align_batch(queries, &options).into_vec().await.unwrap();
    assert_eq!(answers.len(), 1500);
    for ((query, result), at) in answers.iter().zip(0..) {
        assert!(query.id == at.to_string() && result.query == query.id);
        assert!(result.hits.iter().map(|hit| (hit.start, hit.strand())).eq([(at, Strand::Minus)]), "{result:?}");
    }
}

#[tokio::test]
async fn a_long_result_comes_in_parts() {
    const COPIES: usize = 5000;
    let (server, unit) = (Running::start().await, random_dna(40, 8));
    let genomes = genomes(&server, (0..COPIES).map(|copy| Record::new(format!("{copy:01000}"), [&unit]))).await;
    let (queries, mut stub) =
        (vec![SequenceQuery::new("q", &unit); 2], SequenceServiceClient::new(server.channel().await));
    let request = LocateRequest { collection: "genomes".into(), queries, options: None };
    let messages = stub.locate(request).await.unwrap().into_inner();
    let parts = messages.map(|message| message.unwrap().results).collect::<Vec<_>>().await.concat();
    assert!(parts.len() > 2 && parts.iter().filter(|part| !part.continues).count() == 2);
    assert_eq!(parts.iter().map(|part| part.hits.len()).sum::<usize>(), 2 * COPIES);

    assert_eq!(genomes.locate(&unit, &LocateOptions::new()).await.unwrap().hits.len(), COPIES);
    let all = AlignOptions::new().min_score(80).max_seed_repeats(COPIES as u32).include_rows(true);
    let hits = genomes.align(&unit, &all).await.unwrap().hits;
    assert!(hits.len() == COPIES && hits.iter().all(|hit| hit.rows.as_ref().unwrap().subject == unit));
}

#[tokio::test]
async fn a_fault_in_a_batch_is_named_before_any_result() {
    let server = Running::start().await;
    let genomes = genomes(&server, [Record::new("g", ["GATTACA"])]).await;
    let mut stub = SequenceServiceClient::new(server.channel().await);
    let request = |id: &str, options| {
        let queries = vec![SequenceQuery::new("", "GATTACA"), SequenceQuery::new(id, "MEEPQ")];
        AlignRequest { collection: "genomes".into(), queries, options }
    };
    assert_status(stub.align(request("p53", None)).await, Code::InvalidArgument, &["p53"]);
    assert_status(stub.align(request("", None)).await, Code::InvalidArgument, &["queries[1]"]);
    assert_status(stub.align(request(&"x".repeat(70_000), None)).await, Code::InvalidArgument, &["queries[1].id"]);
    let unknown_mode = Some(v1::AlignOptions { mode: 9, ..<_>::default() });
    assert_status(stub.align(request("", unknown_mode)).await, Code::InvalidArgument, &["options.mode"]);
    let too_long = genomes.align("A".repeat(5 << 20), &AlignOptions::new()).await;
    assert_fails(too_long, ErrorKind::Invalid, &["5242880", "1000000"]);
}

#[tokio::test]
async fn a_deadline_or_a_caller_that_leaves_stops_an_alignment() {
    let server = Running::start_in(TempDir::new().unwrap(), threads(1)).await;
    let genomes = genomes(&server, [Record::new("g", [random_dna(3_000_000, 9)])]).await;
    // Six hundred billion cells, for the only thread.
    let (query, exact) = (random_dna(100_000, 10), AlignOptions::new().mode(AlignMode::Exact));
    let hurried = server.client.clone().with_timeout(Duration::from_millis(500)).collection("genomes");
    assert_fails(hurried.align(&query, &exact).await, ErrorKind::DeadlineExceeded, &["deadline"]);
    assert!(timeout(Duration::from_millis(500), genomes.align(&query, &exact)).await.is_err());

    let client = server.client.clone().with_timeout(Duration::from_secs(10));
    let aligned = client.align_pair("GATTACCCAG", "GATTACAG", &PairOptions::global()).await.unwrap();
    assert_eq!((aligned.alphabet(), aligned.alignment.unwrap().score), (Alphabet::Dna, 7));
}
