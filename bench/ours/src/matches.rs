//! Live matches of single records, over gRPC.

use std::{collections::BTreeMap, time::Instant};

use anyhow::Result;
use nearish_client::{Client, MatchOptions};
use nearish_proto::v1::MatchOutcome;
use serde::{Deserialize, Serialize};

use crate::COLLECTION;

#[derive(Deserialize)]
pub struct Task {
    /// On loopback.
    port: u16,
    records: Vec<BTreeMap<String, String>>,
}

#[derive(Serialize)]
pub struct Timed {
    seconds: f64,
    /// The id of the record that it matches.
    matched: Option<String>,
}

pub fn time(Task { port, records }: Task) -> Result<Vec<Timed>> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let collection = Client::connect(&format!("http://127.0.0.1:{port}")).await?.collection(COLLECTION);
        let mut all = Vec::new();
        for fields in records {
            let started = Instant::now();
            let found = collection.match_record(fields, &MatchOptions::new()).await?;
            let seconds = started.elapsed().as_secs_f64();
            let best = found.candidates.first().filter(|_| found.outcome() == MatchOutcome::Match);
            all.push(Timed { seconds, matched: best.and_then(|best| Some(best.record.as_ref()?.id.clone())) });
        }
        Ok(all)
    })
}
