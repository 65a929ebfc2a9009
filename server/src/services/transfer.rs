//! `TransferService`

use futures_util::{StreamExt, stream};
use nearish_matching::{Placement, Section};
use nearish_proto::{
    limits::{CHUNK_BYTES, LONG_TEXT_BYTES},
    v1::{
        Equivalence, Span, TransferOutcome, TransferRequest, TransferResponse, TransferSection, TransferredSpan,
        transfer_service_server::TransferService,
    },
};
use tonic::{Request, Response, Streaming};

use super::{Reply, ReplyStream, Services};
use crate::{
    call::cancel_of,
    status::{Failure, Result, quoted},
};

const MOST_SECTIONS: usize = 1_000_000;
const MOST_SPANS: usize = 5_000_000;
const MOST_EQUIVALENCES: usize = 100_000;
const SPELLING_CHARS: usize = 100;

/// A placed span takes at most 16 bytes.
const SPANS_PER_MESSAGE: usize = CHUNK_BYTES / 16;

#[tonic::async_trait]
impl TransferService for Services {
    type TransferStream = ReplyStream<TransferResponse>;

    async fn transfer(&self, request: Request<Streaming<TransferRequest>>) -> Reply<Self::TransferStream> {
        let cancel = cancel_of(&request);
        let Received { sections, target, equivalences, .. } = Received::read(request.into_inner()).await?;
        let job = self
            .workers
            .compute(&cancel, move |cancel| Ok(nearish_matching::transfer(&sections, &target, &equivalences, cancel)?));
        let messages = stream::iter(job.await?).map(to_wire).chunks(SPANS_PER_MESSAGE);
        Ok(Response::new(messages.map(|spans| Ok(TransferResponse { spans })).boxed()))
    }
}

fn to_wire(placement: Placement) -> TransferredSpan {
    let (outcome, place) = match placement {
        Placement::Same(place) => (TransferOutcome::Same, Some(place)),
        Placement::Changed(place) => (TransferOutcome::Changed, Some(place)),
        Placement::Missing => (TransferOutcome::Missing, None),
        Placement::Ambiguous => (TransferOutcome::Ambiguous, None),
    };
    let span = place.map(|place| Span { start: place.start as u32, end: place.end as u32 });
    TransferredSpan { outcome: outcome.into(), span }
}

#[derive(Default)]
struct Received {
    sections: Vec<Section>,
    target: String,
    equivalences: Vec<(String, String)>,
    source_bytes: usize,
    spans: usize,
    is_in_section: bool,
}

impl Received {
    async fn read(mut stream: Streaming<TransferRequest>) -> Result<Self> {
        let mut received = Self::default();
        while let Some(message) = stream.message().await? {
            received.target += &message.target;
            message.sections.into_iter().for_each(|section| received.add_section(section));
            message.equivalences.into_iter().try_for_each(|equivalence| received.add_equivalence(equivalence))?;
            received.check_limits()?;
        }
        if received.is_in_section {
            return Err(Failure::invalid("the last section has `continues` set, and nothing follows it"));
        }
        Ok(received)
    }

    fn add_section(&mut self, TransferSection { text, spans, continues }: TransferSection) {
        self.source_bytes += text.len();
        self.spans += spans.len();
        let spans = spans.into_iter().map(|span| span.start as usize..span.end as usize);
        match self.sections.last_mut().filter(|_| self.is_in_section) {
            Some(section) => {
                section.text += &text;
                section.spans.extend(spans);
            }
            None => self.sections.push(Section { text, spans: spans.collect() }),
        }
        self.is_in_section = continues;
    }

    fn add_equivalence(&mut self, Equivalence { from, to }: Equivalence) -> Result<()> {
        if [&from, &to].iter().any(|side| !(1..=SPELLING_CHARS).contains(&side.chars().count())) {
            let (from, to) = (quoted(&from), quoted(&to));
            let message = format!("each side of the equivalence {from} = {to} needs 1 to {SPELLING_CHARS} characters");
            return Err(Failure::invalid(message));
        }
        self.equivalences.push((from, to));
        Ok(())
    }

    fn check_limits(&self) -> Result<()> {
        let limits = [
            ("bytes in the source's text", self.source_bytes, LONG_TEXT_BYTES),
            ("bytes in the target", self.target.len(), LONG_TEXT_BYTES),
            ("sections", self.sections.len(), MOST_SECTIONS),
            ("spans", self.spans, MOST_SPANS),
            ("equivalences", self.equivalences.len(), MOST_EQUIVALENCES),
        ];
        match limits.into_iter().find(|(_, count, limit)| count > limit) {
            Some((things, _, limit)) => {
                Err(Failure::invalid(format!("there are more {things} than the limit of {limit}")))
            }
            None => Ok(()),
        }
    }
}
