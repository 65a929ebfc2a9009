//! Reads a training's stream to its end, learns from it, and stores the models.

use nearish_index::{Cancel, Database};
use nearish_matching::{ErrorModel, Learnt, Misspelling, Pairing, TextLesson, TextModel};
use nearish_proto::v1::{self, ErrorRule, LearntErrors, LearntText, TrainRequest, TrainResponse, TrainingText};
use prost::Message;
use tonic::{Code, Streaming};

use crate::{
    correctors::Correctors,
    services::search::check_length,
    status::{Failure, Result, quoted},
};

/// All of it is held in memory.
const MOST_BYTES: usize = 256 << 20;

/// What a pair or a text costs in memory beyond its own bytes.
const ITEM_OVERHEAD_BYTES: usize = 96;

/// What to learn from.
#[derive(Default)]
pub(super) struct Material {
    collection: String,
    pairs: Vec<Misspelling>,
    texts: Vec<TrainingText>,
    text_continues: bool,
    is_committed: bool,
}

impl Material {
    pub(super) async fn read(mut stream: Streaming<TrainRequest>) -> Result<Self> {
        let (mut material, mut bytes) = (Self::default(), 0);
        while let Some(message) = stream.message().await? {
            bytes += message.encoded_len() + (message.pairs.len() + 1) * ITEM_OVERHEAD_BYTES;
            if bytes > MOST_BYTES {
                let limit = MOST_BYTES >> 20;
                return Err(Failure::invalid(format!("the pairs and texts pass the limit of {limit} MiB")));
            }
            material.add(message)?;
        }
        if !material.is_committed {
            return Err(Failure::new(Code::Aborted, "the stream ended without `commit`, so nothing was learnt"));
        }
        Ok(material)
    }

    fn add(&mut self, TrainRequest { collection, pairs, text, continues, commit }: TrainRequest) -> Result<()> {
        if self.is_committed || (commit && continues) {
            return Err(Failure::invalid("nothing may follow a training's `commit`"));
        }
        if self.collection.is_empty() == collection.is_empty() {
            return Err(Failure::invalid("a training's first message must have `collection`, and no other may"));
        }
        self.collection += &collection;
        for v1::Misspelling { input, expected, count, confidence } in pairs {
            let at = self.pairs.len();
            check_length(format_args!("pairs[{at}].input"), &input)?;
            check_length(format_args!("pairs[{at}].expected"), &expected)?;
            self.pairs.push(Misspelling { input, expected, count: count.unwrap_or(1).into(), confidence });
        }
        match (text, self.texts.last_mut().filter(|_| self.text_continues)) {
            (Some(more), Some(text)) => {
                text.clean += &more.clean;
                if let Some(noisy) = more.noisy {
                    *text.noisy.get_or_insert_default() += &noisy;
                }
            }
            (Some(text), None) => self.texts.push(text),
            (None, None) if !continues => {}
            (None, _) => return Err(Failure::invalid("`continues` needs a `text`, in its message and in the next")),
        }
        (self.text_continues, self.is_committed) = (continues, commit);
        Ok(())
    }

    pub(super) fn train(self, database: &Database, correctors: &Correctors, cancel: &Cancel) -> Result<TrainResponse> {
        let Self { collection, mut pairs, texts, .. } = self;
        let collection = database.collection(&collection)?;
        if collection.info()?.settings.alphabet.is_some() {
            let name = quoted(collection.name());
            return Err(Failure::invalid(format!("the collection {name} holds sequences, and only terms are trained")));
        }
        if pairs.is_empty() && texts.is_empty() {
            return Err(Failure::invalid("there is nothing to learn from: give pairs or texts"));
        }
        let mut lesson = TextLesson::default();
        for (at, TrainingText { name, clean, noisy }) in texts.iter().enumerate() {
            let name = if name.is_empty() { &format!("texts[{at}]") } else { name };
            let added = lesson.add(clean, noisy.as_deref(), cancel);
            added.map_err(|error| Failure::from(error).in_field(format_args!("{name}")))?;
        }
        let (text, found_pairs) = lesson.finish();
        let text = (!texts.is_empty()).then_some(text);
        pairs.extend(found_pairs);
        let errors = (!pairs.is_empty()).then(|| ErrorModel::learn(&collection, &pairs, cancel)).transpose()?;
        cancel.check()?;
        correctors.store(&collection, errors.as_ref().map(|(model, _)| model), text.as_ref())?;
        Ok(TrainResponse { errors: errors.map(|(_, learnt)| errors_to_wire(learnt)), text: text.map(text_to_wire) })
    }
}

fn errors_to_wire(Learnt { pairs, passed_over, rules, commonest, held_out_top_1 }: Learnt) -> LearntErrors {
    let commonest = commonest.into_iter().map(|(expected, written, count)| ErrorRule { expected, written, count });
    LearntErrors { pairs, passed_over, rules, commonest: commonest.collect(), held_out_top_1 }
}

fn text_to_wire(model: TextModel) -> LearntText {
    let Pairing { paired, wrong, split, joined, unpaired } = model.pairing();
    LearntText { words: model.words(), neighbours: model.neighbours(), paired, wrong, split, joined, unpaired }
}
