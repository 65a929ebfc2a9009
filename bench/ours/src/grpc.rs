//! Calls to a running server: empty ones, single searches and a batch.

use std::time::Instant;

use anyhow::{Context, Result};
use bench_harness::{Hit, Timed, Workload};
use nearish_client::{Client, SearchResult};
use nearish_proto::v1::{SearchOptions, SearchRequest, search_service_client::SearchServiceClient};
use serde::{Deserialize, Serialize};
use tonic::transport::Endpoint;
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};

use crate::COLLECTION;

#[derive(Deserialize)]
pub struct Task {
    /// On loopback.
    port: u16,
    edits: u32,
    workload: Workload,
}

#[derive(Serialize)]
pub struct Outcome {
    empty: Timed,
    single: Timed,
    /// For all of the queries.
    batch_seconds: f64,
    batch_hits: Vec<Vec<Hit>>,
}

pub fn time(Task { port, edits, workload }: &Task) -> Result<Outcome> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let url = format!("http://127.0.0.1:{port}");
    let options = SearchOptions { metric: "osa".into(), max_edits: Some(*edits), limit: Some(0), ..Default::default() };

    let channel = runtime.block_on(Endpoint::try_from(url.clone())?.connect())?;
    let (mut health, mut service) = (HealthClient::new(channel.clone()), SearchServiceClient::new(channel));
    let empty = workload
        .warm_up_and_time(|_| Ok(runtime.block_on(health.check(HealthCheckRequest::default()))?), |_| Ok(Vec::new()))?;
    let single = workload.warm_up_and_time(
        |query| {
            let options = Some(options.clone());
            let request = SearchRequest { collection: COLLECTION.into(), query: query.into(), options };
            runtime.block_on(service.search(request))?.into_inner().result.context("a reply has no result")
        },
        |result| Ok(describe(result)),
    )?;

    let (queries, options) = (workload.queries()?, options.into());
    runtime.block_on(async {
        let collection = Client::connect(&url).await?.collection(COLLECTION);
        collection.search_batch(workload.warm_up_queries()?, &options).into_vec().await?;
        let (started, mut batch_hits) = (Instant::now(), Vec::new());
        let mut replies = collection.search_batch(queries, &options);
        while let Some((_, result)) = replies.try_next().await? {
            if batch_hits.len() < workload.sample {
                batch_hits.push(describe(result));
            }
        }
        Ok(Outcome { empty, single, batch_seconds: started.elapsed().as_secs_f64(), batch_hits })
    })
}

fn describe(result: SearchResult) -> Vec<Hit> {
    result.hits.into_iter().map(|hit| (hit.id, hit.raw)).collect()
}
