//! Measuring metrics on labelled data, and fitting a collection's blend.

use futures_util::{StreamExt, stream};
use nearish_proto::v1::{EvaluateRequest, EvaluateStart, ForgetBlendRequest};
use prost::Message;

use crate::{
    Client, Collection, EvaluateOptions, Evaluated, Example, JudgedPair, Result, chunks::chunks, retry::repeated,
};

impl Collection {
    /// Searches for each example's input with each metric, and tells how well each found what was expected.
    pub async fn evaluate(&self, examples: Vec<Example>, options: &EvaluateOptions) -> Result<Evaluated> {
        let start = EvaluateStart { collection: self.name.clone(), ..options.0.clone() };
        self.client.evaluate(start, examples, |examples| EvaluateRequest { examples, ..<_>::default() }).await
    }

    /// Makes `blend` mean the default blend again, and gives whether one had been fitted.
    pub async fn forget_blend(&self) -> Result<bool> {
        let request = ForgetBlendRequest { collection: self.name.clone() };
        Ok(repeated!(self.client, evaluation_service().forget_blend(request))?.forgotten)
    }
}

impl Client {
    /// Tells how well each metric's score parts the matches from the non-matches.
    pub async fn evaluate_pairs(&self, pairs: Vec<JudgedPair>, options: &EvaluateOptions) -> Result<Evaluated> {
        self.evaluate(options.0.clone(), pairs, |pairs| EvaluateRequest { pairs, ..<_>::default() }).await
    }

    async fn evaluate<T: Message + 'static>(
        &self,
        start: EvaluateStart,
        items: Vec<T>,
        message: fn(Vec<T>) -> EvaluateRequest,
    ) -> Result<Evaluated> {
        let start = Some(EvaluateStart { total: items.len() as u64, ..start });
        let mut messages = vec![EvaluateRequest { start, ..EvaluateRequest::default() }];
        let mut chunks = chunks(stream::iter(items), T::encoded_len).boxed();
        while let Some(chunk) = chunks.next().await {
            messages.push(message(chunk));
        }
        Ok(self.evaluation_service().evaluate(self.request(stream::iter(messages))).await?.into_inner())
    }
}
