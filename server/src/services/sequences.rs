//! `SequenceService`.

use nearish_index::{Aligner, Cancel, Locator, Pair, align_pair, limits::ID_BYTES};
use nearish_proto::v1::{
    AlignPairRequest, AlignPairResponse, AlignRequest, AlignResponse, AlignResult, Alignment, LocateRequest,
    LocateResponse, LocateResult, Occurrence, SequenceQuery, sequence_service_server::SequenceService,
};
use tonic::Request;

use super::{
    Reply, ReplyStream, Services,
    batch::Batch,
    search::check_count,
    unsent::{Frame, Unsent},
};
use crate::{
    convert::{
        folding_from_wire,
        sequence::{
            align_from_wire, alignment_to_wire, alphabet_from_wire, alphabet_to_wire, locate_from_wire,
            occurrence_to_wire, scores_from_wire,
        },
    },
    status::{Failure, Result},
};

#[tonic::async_trait]
impl SequenceService for Services {
    type AlignStream = ReplyStream<AlignResponse>;

    async fn align(&self, request: Request<AlignRequest>) -> Reply<Self::AlignStream> {
        self.batched(request, |database, AlignRequest { collection, queries, options }| {
            let aligner = database.collection(&collection)?.aligner(align_from_wire(options.unwrap_or_default())?)?;
            check_queries(&queries, |name, letters| aligner.check(name, letters))?;
            Ok(AlignBatch { aligner, queries })
        })
        .await
    }

    type LocateStream = ReplyStream<LocateResponse>;

    async fn locate(&self, request: Request<LocateRequest>) -> Reply<Self::LocateStream> {
        self.batched(request, |database, LocateRequest { collection, queries, options }| {
            let locator = database.collection(&collection)?.locator(locate_from_wire(options.unwrap_or_default())?)?;
            check_queries(&queries, |name, letters| locator.check(name, letters))?;
            Ok(LocateBatch { locator, queries })
        })
        .await
    }

    async fn align_pair(&self, request: Request<AlignPairRequest>) -> Reply<AlignPairResponse> {
        self.compute(request, |_, request, cancel| {
            let options = Pair {
                local: request.local,
                alphabet: alphabet_from_wire("alphabet", request.alphabet)?,
                scores: scores_from_wire(request.scores),
                folding: folding_from_wire("fold", request.fold)?,
            };
            let (alignment, alphabet) = align_pair(&request.a, &request.b, &options, cancel)?;
            let alphabet = alphabet_to_wire(Some(alphabet)).into();
            Ok(AlignPairResponse { alignment: Some(alignment_to_wire(alignment)), alphabet })
        })
        .await
    }
}

/// Whatever is wrong with a batch is found before its first result is sent.
fn check_queries(queries: &[SequenceQuery], check: impl Fn(&str, &str) -> nearish_index::Result<()>) -> Result<()> {
    check_count("queries", queries.len())?;
    for (at, SequenceQuery { id, letters }) in queries.iter().enumerate() {
        if id.len() > ID_BYTES {
            let bytes = id.len();
            return Err(Failure::invalid(format!("queries[{at}].id has {bytes} bytes, and the limit is {ID_BYTES}")));
        }
        check(id, letters).map_err(|error| match error {
            _ if id.is_empty() && queries.len() > 1 => Failure::from(error).in_field(format_args!("queries[{at}]")),
            _ => error.into(),
        })?;
    }
    Ok(())
}

struct AlignBatch {
    aligner: Aligner,
    queries: Vec<SequenceQuery>,
}

impl Batch for AlignBatch {
    type Answer = Unsent<AlignResult>;
    type Message = AlignResponse;

    fn queries(&self) -> usize {
        self.queries.len()
    }

    fn answer(&self, at: usize, cancel: &Cancel) -> Result<Self::Answer> {
        let SequenceQuery { id, letters } = &self.queries[at];
        let found = self.aligner.align(id, letters, cancel)?;
        let frame = AlignResult {
            query: id.clone(),
            query_length: found.query_length as u64,
            exact: found.exact,
            more: found.more,
            capped: found.capped,
            ..AlignResult::default()
        };
        Ok(Unsent::new(frame, found.hits.into_iter().map(alignment_to_wire).collect()))
    }

    fn message(results: Vec<AlignResult>) -> AlignResponse {
        AlignResponse { results }
    }
}

struct LocateBatch {
    locator: Locator,
    queries: Vec<SequenceQuery>,
}

impl Batch for LocateBatch {
    type Answer = Unsent<LocateResult>;
    type Message = LocateResponse;

    fn queries(&self) -> usize {
        self.queries.len()
    }

    fn answer(&self, at: usize, cancel: &Cancel) -> Result<Self::Answer> {
        let SequenceQuery { id, letters } = &self.queries[at];
        let found = self.locator.locate(id, letters, cancel)?;
        let frame = LocateResult { query: id.clone(), more: found.more, scanned: found.scanned, ..<_>::default() };
        Ok(Unsent::new(frame, found.hits.into_iter().map(occurrence_to_wire).collect()))
    }

    fn message(results: Vec<LocateResult>) -> LocateResponse {
        LocateResponse { results }
    }
}

impl Frame for AlignResult {
    type Hit = Alignment;

    fn around(&self, hits: Vec<Alignment>, continues: bool) -> Self {
        Self { hits, continues, ..self.clone() }
    }
}

impl Frame for LocateResult {
    type Hit = Occurrence;

    fn around(&self, hits: Vec<Occurrence>, continues: bool) -> Self {
        Self { hits, continues, ..self.clone() }
    }
}
