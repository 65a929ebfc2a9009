//! `AnnotationService`.

use nearish_index::Cancel;
use nearish_matching::{Annotate, Annotator, Heuristic};
use nearish_proto::{
    limits::ANNOTATED_TEXT_BYTES,
    v1::{
        AnnotateOptions, AnnotateRequest, AnnotateResponse, AnnotateResult, Mention, MentionHeuristic,
        annotation_service_server::AnnotationService,
    },
};
use tonic::Request;

use super::{
    Reply, ReplyStream, Services,
    batch::Batch,
    search::check_count,
    unsent::{Frame, Unsent},
};
use crate::status::{Failure, Result};

#[tonic::async_trait]
impl AnnotationService for Services {
    type AnnotateStream = ReplyStream<AnnotateResponse>;

    async fn annotate(&self, request: Request<AnnotateRequest>) -> Reply<Self::AnnotateStream> {
        self.batched(request, |database, AnnotateRequest { collection, texts, options }| {
            let options = options_from_wire(options.unwrap_or_default());
            let annotator = Annotator::new(database.collection(&collection)?, options)?;
            check_count("texts", texts.len())?;
            match texts.iter().map(String::len).enumerate().find(|&(_, bytes)| bytes > ANNOTATED_TEXT_BYTES) {
                Some((at, bytes)) => Err(Failure::invalid(format!(
                    "texts[{at}] has {bytes} bytes, and the limit is {ANNOTATED_TEXT_BYTES}"
                ))),
                None => Ok(AnnotateBatch { annotator, texts }),
            }
        })
        .await
    }
}

struct AnnotateBatch {
    annotator: Annotator,
    texts: Vec<String>,
}

impl Batch for AnnotateBatch {
    type Answer = Unsent<AnnotateResult>;
    type Message = AnnotateResponse;

    fn queries(&self) -> usize {
        self.texts.len()
    }

    fn answer(&self, at: usize, cancel: &Cancel) -> Result<Self::Answer> {
        let mentions = self.annotator.annotate(&self.texts[at], cancel)?;
        Ok(Unsent::new(AnnotateResult::default(), mentions.into_iter().map(mention_to_wire).collect()))
    }

    fn message(results: Vec<AnnotateResult>) -> AnnotateResponse {
        AnnotateResponse { results }
    }
}

impl Frame for AnnotateResult {
    type Hit = Mention;

    fn around(&self, mentions: Vec<Mention>, continues: bool) -> Self {
        Self { mentions, continues }
    }
}

fn options_from_wire(wire: AnnotateOptions) -> Annotate {
    let mut options = Annotate::default();
    options.overlaps = wire.overlaps;
    options.no_typos = wire.no_typos;
    options.filters = wire.filters.into_iter().map(|filter| (filter.name, filter.value)).collect();
    options.fields = wire.fields;
    options.languages = wire.languages;
    options
}

fn mention_to_wire(mention: nearish_matching::Mention) -> Mention {
    let nearish_matching::Mention { start, end, text, id, term, label, score, heuristics, alternatives, .. } = mention;
    let heuristics = heuristics.into_iter().map(|heuristic| heuristic_to_wire(heuristic).into()).collect();
    Mention { start: start as u64, end: end as u64, text, id, term, label, score, heuristics, alternatives }
}

fn heuristic_to_wire(heuristic: Heuristic) -> MentionHeuristic {
    match heuristic {
        Heuristic::Typo => MentionHeuristic::Typo,
        Heuristic::WordOrder => MentionHeuristic::WordOrder,
        Heuristic::Plural => MentionHeuristic::Plural,
        Heuristic::Punctuation => MentionHeuristic::Punctuation,
        Heuristic::Numeral => MentionHeuristic::Numeral,
        Heuristic::Abbreviation => MentionHeuristic::Abbreviation,
        Heuristic::Ambiguous => MentionHeuristic::Ambiguous,
    }
}
