//! Mends a text as a batch of passages.

use std::{mem, sync::Arc};

use nearish_index::Cancel;
use nearish_matching::{Change, Fault, Mended};
use nearish_proto::{
    passages,
    v1::{self, CorrectTextRequest, CorrectTextResponse, TextChange},
};
use prost::Message;

use crate::{
    correctors::Corrector,
    services::{
        batch::{Batch, InParts},
        pages::Room,
    },
    status::Result,
};

/// About two pages: enough words to tell how noisy they are, and few enough that other calls soon get their turn.
const PASSAGE_BYTES: usize = 8 << 10;

pub(super) struct TextBatch {
    corrector: Arc<Corrector>,
    /// Each with the number of characters before it.
    passages: Vec<(usize, String)>,
    error_rate: Option<f64>,
}

impl TextBatch {
    pub(super) fn check(corrector: Arc<Corrector>, request: &CorrectTextRequest) -> Result<Self> {
        corrector.mender(request.error_rate)?;
        let passages = passages(&request.text, PASSAGE_BYTES).scan(0, |chars, passage| {
            Some((mem::replace(chars, *chars + passage.chars().count()), passage.to_owned()))
        });
        Ok(Self { corrector, passages: passages.collect(), error_rate: request.error_rate })
    }
}

impl Batch for TextBatch {
    type Answer = CorrectTextResponse;
    type Message = CorrectTextResponse;

    fn queries(&self) -> usize {
        self.passages.len()
    }

    fn answer(&self, at: usize, cancel: &Cancel) -> Result<CorrectTextResponse> {
        let (before, passage) = &self.passages[at];
        let Mended { text, changes } = self.corrector.mender(self.error_rate)?.mend(passage, cancel)?;
        let changes = changes.into_iter().map(|change| change_to_wire(change, *before)).collect();
        Ok(CorrectTextResponse { text, changes })
    }

    fn message(passages: Vec<CorrectTextResponse>) -> CorrectTextResponse {
        let text = passages.iter().map(|passage| passage.text.as_str()).collect();
        CorrectTextResponse { text, changes: passages.into_iter().flat_map(|passage| passage.changes).collect() }
    }
}

/// A passage is far smaller than a message, so it is always one part.
impl InParts for CorrectTextResponse {
    type Part = Self;

    fn next_part(&mut self, room: &mut Room) -> Result<Self> {
        room.spend(self.encoded_len());
        Ok(mem::take(self))
    }

    fn is_sent(&self) -> bool {
        self.text.is_empty()
    }
}

fn change_to_wire(Change { span, from, to, fault, probability, edits }: Change, before: usize) -> TextChange {
    let fault = match fault {
        Fault::Misspelt => v1::Fault::Misspelt,
        Fault::Split => v1::Fault::Split,
        Fault::Joined => v1::Fault::Joined,
        Fault::Hyphenated => v1::Fault::Hyphenated,
    };
    let (start, end) = ((before + span.start) as u64, (before + span.end) as u64);
    TextChange { start, end, from, to, fault: fault.into(), probability, edits }
}
