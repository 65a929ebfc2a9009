//! Corrects a batch of words.

use std::{collections::VecDeque, sync::Arc};

use nearish_index::Cancel;
use nearish_matching::{Correct, Correction, Corrections, Method, Speller};
use nearish_proto::v1::{CorrectOptions, CorrectRequest, CorrectResponse, CorrectResult, CorrectionMethod, Hit, Word};

use crate::{
    config::DEFAULT_LIMIT,
    convert::unknown,
    correctors::Corrector,
    services::{
        batch::{Batch, InParts},
        pages::Room,
        search::{check_count, check_length},
    },
    status::Result,
};

/// What a result's framing, flags and probabilities take, at most.
const FRAME_BYTES: usize = 64;

pub(super) struct WordBatch {
    corrector: Arc<Corrector>,
    words: Vec<Word>,
    options: Correct,
}

impl WordBatch {
    /// Whatever is wrong with a batch is found before its first result is sent.
    pub(super) fn check(corrector: Arc<Corrector>, request: CorrectRequest) -> Result<Self> {
        let options = options_from_wire(request.options.unwrap_or_default())?;
        Speller::check(&options)?;
        check_count("words", request.words.len())?;
        for (at, word) in request.words.iter().enumerate() {
            check_length(format_args!("words[{at}]"), &word.text)?;
            Speller::check_word(&word.text, &word.confidence)?;
        }
        Ok(Self { corrector, words: request.words, options })
    }
}

impl Batch for WordBatch {
    type Answer = Unsent;
    type Message = CorrectResponse;

    fn queries(&self) -> usize {
        self.words.len()
    }

    fn answer(&self, at: usize, cancel: &Cancel) -> Result<Unsent> {
        let Word { text, confidence } = &self.words[at];
        let Corrections { hits, exact, more, unknown, right_as_written } =
            self.corrector.speller.correct(text, confidence, &self.options, cancel)?;
        let frame = CorrectResult { exact, more, unknown, right_as_written, ..CorrectResult::default() };
        Ok(Unsent { hits: hits.into_iter().map(hit_to_wire).collect(), frame })
    }

    fn message(results: Vec<CorrectResult>) -> CorrectResponse {
        CorrectResponse { results }
    }
}

/// The rest of a word's hits.
pub(super) struct Unsent {
    hits: VecDeque<Hit>,
    /// The fields that every part repeats.
    frame: CorrectResult,
}

impl InParts for Unsent {
    type Part = CorrectResult;

    fn next_part(&mut self, room: &mut Room) -> Result<CorrectResult> {
        let fitting = self.hits.iter().take_while(|&hit| room.take(hit)).count();
        let hits = self.hits.drain(..fitting).collect();
        room.spend(FRAME_BYTES);
        Ok(CorrectResult { hits, continues: !self.is_sent(), ..self.frame })
    }

    fn is_sent(&self) -> bool {
        self.hits.is_empty()
    }
}

fn options_from_wire(CorrectOptions { method, limit, cover, error_rate }: CorrectOptions) -> Result<Correct> {
    let method = match CorrectionMethod::try_from(method) {
        Ok(CorrectionMethod::Edit) => Method::Edit,
        Ok(CorrectionMethod::CrossCorrelation) => Method::CrossCorrelation,
        Ok(CorrectionMethod::Probability) => Method::Probability,
        Ok(CorrectionMethod::Unspecified | CorrectionMethod::Bayes) => Method::Bayes,
        Ok(CorrectionMethod::BayesThinned) => Method::BayesThinned,
        Err(_) => return Err(unknown("options.method", method, "method")),
    };
    let limit = limit.or(cover.is_none().then_some(DEFAULT_LIMIT)).filter(|&limit| limit != 0);
    Ok(Correct { method, limit: limit.map(|limit| limit as usize), cover, error_rate })
}

fn hit_to_wire(Correction { id, text, label, weight, score, raw }: Correction) -> Hit {
    Hit { id, text, label, weight, score, raw, ..Hit::default() }
}
