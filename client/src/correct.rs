//! Training a collection's corrector, and correcting words and texts by it.

use std::mem;

use futures_util::{StreamExt, TryStreamExt, stream};
use nearish_proto::{
    limits::{CHUNK_BYTES, MESSAGE_BYTES},
    passages,
    v1::{CorrectRequest, CorrectResponse, CorrectTextRequest, ForgetTrainingRequest, TrainRequest},
};
use prost::Message;

use crate::{
    Client, Collection, CorrectOptions, CorrectResult, CorrectTextOptions, Error, Hit, Mended, Misspelling, Replies,
    Result, Trained, TrainingText, Word,
    batch::{Part, Response, answer_all},
    chunks::chunks,
    retry::repeated,
};

impl Collection {
    /// Learns errors from pairs and twin texts, and neighbouring words from clean texts. Whichever of the two it is
    /// given nothing for stays as it was, and so do both if it fails.
    pub async fn train(&self, pairs: Vec<Misspelling>, texts: Vec<TrainingText>) -> Result<Trained> {
        let mut messages = vec![TrainRequest { collection: self.name.clone(), ..TrainRequest::default() }];
        let mut chunks = chunks(stream::iter(pairs), Misspelling::encoded_len).boxed();
        while let Some(pairs) = chunks.next().await {
            messages.push(TrainRequest { pairs, ..TrainRequest::default() });
        }
        messages.extend(texts.into_iter().flat_map(text_in_parts));
        messages.push(TrainRequest { commit: true, ..TrainRequest::default() });
        let request = self.client.request(stream::iter(messages));
        Ok(self.client.correction_service().train(request).await?.into_inner())
    }

    /// Goes back to the built-in model, and gives whether the collection was trained.
    pub async fn forget_training(&self) -> Result<bool> {
        let request = ForgetTrainingRequest { collection: self.name.clone() };
        Ok(repeated!(self.client, correction_service().forget_training(request))?.forgotten)
    }

    /// Ranks the terms that a word may have been meant as.
    pub async fn correct(&self, word: impl Into<String>, options: &CorrectOptions) -> Result<CorrectResult> {
        let word = Word::new(word);
        let answer = self.correct_batch([word], options).into_vec().await?.pop();
        answer.map(|(_, result)| result).ok_or_else(|| Error::incomplete_reply("the result"))
    }

    /// Corrects any number of words, which may have confidences, on all of the server's threads. Each comes back with
    /// its result, in order. A blank word has no hits.
    pub fn correct_batch<'a>(
        &self,
        words: impl IntoIterator<Item = Word, IntoIter: Send + 'a>,
        options: &CorrectOptions,
    ) -> Replies<'a, (Word, CorrectResult)> {
        let (name, options) = (self.name.clone(), options.0);
        answer_all(self.client.clone(), stream::iter(words), Word::encoded_len, move |client, words| {
            let request = CorrectRequest { collection: name.clone(), words, options: Some(options) };
            async move { Ok(client.correction_service().correct(client.request(request)).await?.into_inner()) }
        })
    }

    /// Mends running text of any length.
    pub async fn correct_text(&self, text: &str, options: &CorrectTextOptions) -> Result<Mended> {
        let (mut mended, mut before) = (Mended::default(), 0);
        // An empty text is sent too, so that the server still checks the rest of the request.
        for piece in passages(text, MESSAGE_BYTES / 2).chain(text.is_empty().then_some("")) {
            let attempt = |client: Client| async move {
                let request =
                    CorrectTextRequest { collection: self.name.clone(), text: piece.into(), ..options.0.clone() };
                client
                    .correction_service()
                    .correct_text(client.request(request))
                    .await?
                    .into_inner()
                    .try_collect()
                    .await
            };
            let parts: Vec<_> = self.client.repeating(attempt).await?;
            for part in parts {
                mended.text += &part.text;
                for mut change in part.changes {
                    (change.start, change.end) = (before + change.start, before + change.end);
                    mended.changes.push(change);
                }
            }
            before += piece.chars().count() as u64;
        }
        Ok(mended)
    }
}

fn text_in_parts(mut opening: TrainingText) -> Vec<TrainRequest> {
    let part = |text, continues| TrainRequest { text: Some(text), continues, ..TrainRequest::default() };
    let (clean, noisy) = (mem::take(&mut opening.clean), opening.noisy.as_mut().map(mem::take).unwrap_or_default());
    let clean = passages(&clean, CHUNK_BYTES).map(TrainingText::new);
    let noisy = passages(&noisy, CHUNK_BYTES).map(|piece| TrainingText::default().with_noisy(piece));
    let parts = [opening].into_iter().chain(clean).chain(noisy).map(|text| part(text, true));
    parts.chain([part(TrainingText::default(), false)]).collect()
}

impl Response for CorrectResponse {
    type Part = CorrectResult;

    fn into_parts(self) -> Vec<CorrectResult> {
        self.results
    }
}

impl Part for CorrectResult {
    type Hit = Hit;

    fn continues(&self) -> bool {
        self.continues
    }

    fn hits(&mut self) -> &mut Vec<Hit> {
        &mut self.hits
    }
}
