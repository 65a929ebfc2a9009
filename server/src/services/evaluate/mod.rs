//! `EvaluationService`. An evaluation keeps to one thread of the pool, so that its timings compare and searches go on.

mod receive;
mod reply;

use std::sync::Arc;

use nearish_index::{Cancel, Collection};
use nearish_matching::{Cases, Evaluation, Example, JudgedPair, JudgedPairs};
use nearish_proto::v1::{
    EvaluateRequest, EvaluateResponse, EvaluateStart, Fit, ForgetBlendRequest, ForgetBlendResponse,
    evaluation_service_server::EvaluationService,
};
use nearish_similarity::{Blend, Folder, Metric};
use tonic::{Request, Response, Streaming};

use self::receive::Received;
use super::{Reply, Services};
use crate::{
    call::cancel_of,
    convert::folding_from_wire,
    scoring::{FITTED_BLEND, Scoring},
    status::Result,
    workers::Lane,
};

/// Beside `blend`, one metric of each family.
const USUAL_METRICS: [&str; 7] = ["osa", "jaro-winkler", "bi-sim", "lacp", "jaccard", "ngram-tfidf", "soft-tfidf"];
const DEFAULT_BLEND: &str = "blend (default)";
const HELD_OUT_BLEND: &str = "blend (fitted, held out)";
const DEFAULT_LIMIT: u32 = 10;

type Named = (String, Arc<dyn Metric>);

#[tonic::async_trait]
impl EvaluationService for Services {
    async fn evaluate(&self, request: Request<Streaming<EvaluateRequest>>) -> Reply<EvaluateResponse> {
        let (cancel, database, scoring) = (cancel_of(&request), self.database.clone(), self.scoring.clone());
        let Received { start, examples, pairs } = Received::read(request.into_inner()).await?;
        let job = self.workers.compute_in(Lane::Bulk, &cancel, move |cancel| match &*start.collection {
            "" => on_pairs(&scoring, &start, pairs, cancel),
            name => on_examples(&scoring, &database.collection(name)?, &start, examples, cancel),
        });
        Ok(Response::new(job.await?))
    }

    async fn forget_blend(&self, request: Request<ForgetBlendRequest>) -> Reply<ForgetBlendResponse> {
        self.block(request, |database, request, _| {
            let collection = database.collection(&request.collection)?;
            let forgotten = collection.blob(FITTED_BLEND).is_some();
            if forgotten {
                collection.set_blob(FITTED_BLEND, None)?;
            }
            Ok(ForgetBlendResponse { forgotten })
        })
        .await
    }
}

fn on_pairs(
    scoring: &Scoring,
    start: &EvaluateStart,
    pairs: Vec<JudgedPair>,
    cancel: &Cancel,
) -> Result<EvaluateResponse> {
    let metrics = metrics(scoring, start, None)?;
    let pairs = JudgedPairs::new(pairs, &Folder::new(folding_from_wire("fold", start.fold)?), cancel)?;
    let mut response = try_each(metrics, |metric| pairs.evaluate(metric, cancel))?;
    (response.total, response.attainable) = (pairs.total(), pairs.matches());
    Ok(response)
}

fn on_examples(
    scoring: &Scoring,
    collection: &Arc<Collection>,
    start: &EvaluateStart,
    examples: Vec<Example>,
    cancel: &Cancel,
) -> Result<EvaluateResponse> {
    let metrics = metrics(scoring, start, Some(collection))?;
    let cases = Cases::new(collection.clone(), examples, start.limit.unwrap_or(DEFAULT_LIMIT) as usize, cancel)?;
    let mut response = try_each(metrics, |metric| cases.evaluate(metric, cancel))?;
    response.total = cases.total();
    response.attainable = cases.total() - cases.unreachable().map(|(_, count)| count).sum::<u64>();
    response.first_missing =
        cases.unreachable().next().map(|(names, _)| reply::cut(&names.join("|"))).unwrap_or_default();
    if start.fit {
        let fitted = nearish_matching::fit(&cases, cancel)?;
        let (spec, gain) = (fitted.blend.to_string(), fitted.gain());
        let stored = gain >= 0.0;
        if stored {
            cancel.check()?;
            collection.set_blob(FITTED_BLEND, Some(spec.as_bytes()))?;
        }
        response.fit = Some(Fit { spec, rewrites: fitted.blend.rewrites.len() as u32, gain, stored });
        response.evaluations.push(reply::evaluation(DEFAULT_BLEND.into(), fitted.default));
        response.evaluations.push(reply::evaluation(HELD_OUT_BLEND.into(), fitted.held_out));
    }
    Ok(response)
}

/// All are resolved before any is tried, so that a slip in the last is found at once.
fn metrics(scoring: &Scoring, start: &EvaluateStart, collection: Option<&Collection>) -> Result<Vec<Named>> {
    let named = |spec: &str| -> Result<Named> { Ok((spec.to_owned(), scoring.resolve(spec, collection)?.metric)) };
    if start.fit || !start.metrics.is_empty() {
        return start.metrics.iter().map(|spec| named(spec)).collect();
    }
    let mut metrics = vec![named(FITTED_BLEND)?];
    if collection.is_some_and(|collection| collection.blob(FITTED_BLEND).is_some()) {
        metrics.push((DEFAULT_BLEND.into(), Arc::new(Blend::default())));
    }
    metrics.into_iter().map(Ok).chain(USUAL_METRICS.map(named)).collect()
}

fn try_each(
    metrics: Vec<Named>,
    evaluate: impl Fn(&Arc<dyn Metric>) -> nearish_index::Result<Evaluation>,
) -> Result<EvaluateResponse> {
    let mut response = EvaluateResponse::default();
    for (name, metric) in metrics {
        response.evaluations.push(reply::evaluation(name, evaluate(&metric)?));
    }
    Ok(response)
}
