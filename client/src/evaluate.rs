//! Measuring metrics on labelled data, and fitting a collection's blend.

use futures_util::{StreamExt, stream};
use nearish_proto::v1::{EvaluateRequest, EvaluateStart, ForgetBlendRequest};
use prost::Message;

use crate::{Client, Collection, Evaluated, Example, Folding, JudgedPair, Result, chunks::chunks, retry::repeated};

/// What to measure on a collection.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EvaluateOptions {
    /// The metrics, as a search names them. With none, one of each family is tried, unless `fit` is set.
    pub metrics: Vec<String>,
    /// How many hits a search may have: the k of recall at k. Default: 10.
    pub limit: Option<u32>,
    /// Whether to learn a blend from the examples. It is stored unless it does worse than the default on held-out ones.
    pub fit: bool,
}

impl Collection {
    /// Searches for each example's input with each metric, and tells how well each found what was expected.
    pub async fn evaluate(&self, examples: Vec<Example>, options: EvaluateOptions) -> Result<Evaluated> {
        let EvaluateOptions { metrics, limit, fit } = options;
        let start = EvaluateStart { collection: self.name.clone(), metrics, limit, fit, ..EvaluateStart::default() };
        self.client.evaluate(start, examples, |examples| EvaluateRequest { examples, ..<_>::default() }).await
    }

    /// Makes `blend` mean the default blend again, and gives whether one had been fitted.
    pub async fn forget_blend(&self) -> Result<bool> {
        let request = ForgetBlendRequest { collection: self.name.clone() };
        Ok(repeated!(self.client, evaluation_service().forget_blend(request))?.forgotten)
    }
}

impl Client {
    /// Tells how well each metric's score parts the matches from the non-matches. With no metrics, one of each family
    /// is tried.
    pub async fn evaluate_pairs(
        &self,
        pairs: Vec<JudgedPair>,
        metrics: Vec<String>,
        folding: Folding,
    ) -> Result<Evaluated> {
        let start = EvaluateStart { metrics, fold: folding.into(), ..EvaluateStart::default() };
        self.evaluate(start, pairs, |pairs| EvaluateRequest { pairs, ..<_>::default() }).await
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
