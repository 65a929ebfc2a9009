//! Reads an evaluation's stream to its end, and checks it.

use nearish_matching::{Example, JudgedPair};
use nearish_proto::v1::{self, EvaluateRequest, EvaluateStart, Folding};
use prost::Message;
use tonic::{Code, Streaming};

use crate::{
    services::search::check_length,
    status::{Failure, Result},
};

// The data is held in memory while each metric is tried.
const MOST_ITEMS: u64 = 5_000_000;
const MOST_BYTES: usize = 512 << 20;

const MOST_EXPECTED: usize = 1000;
const MOST_METRICS: usize = 64;
const LARGEST_LIMIT: u32 = 1000;

/// What a text costs in memory beyond its own bytes.
const TEXT_OVERHEAD_BYTES: usize = 32;

pub(super) struct Received {
    pub start: EvaluateStart,
    pub examples: Vec<Example>,
    pub pairs: Vec<JudgedPair>,
}

impl Received {
    pub(super) async fn read(mut stream: Streaming<EvaluateRequest>) -> Result<Self> {
        let mut next = stream.message().await?;
        let start = next.as_mut().and_then(|first| first.start.take());
        let start = start.ok_or_else(|| Failure::invalid("an evaluation's first message must have `start`"))?;
        check_start(&start)?;
        let (mut received, mut bytes) = (Self { start, examples: Vec::new(), pairs: Vec::new() }, 0);
        while let Some(message) = next {
            let expected: usize = message.examples.iter().map(|example| example.expected.len()).sum();
            bytes += message.encoded_len() + expected * TEXT_OVERHEAD_BYTES;
            if bytes > MOST_BYTES {
                let limit = MOST_BYTES >> 20;
                return Err(Failure::invalid(format!("the labelled data passes the limit of {limit} MiB")));
            }
            received.add(message)?;
            next = stream.message().await?;
        }
        let (count, total) = (received.count(), received.start.total);
        if count < total {
            let message = format!("the stream ended after {count} of the {total} items that start.total promised");
            return Err(Failure::new(Code::Aborted, message));
        }
        Ok(received)
    }

    fn count(&self) -> u64 {
        (self.examples.len() + self.pairs.len()) as u64
    }

    fn add(&mut self, message: EvaluateRequest) -> Result<()> {
        let has_collection = !self.start.collection.is_empty();
        if message.start.is_some() {
            return Err(Failure::invalid("an evaluation has one `start`"));
        }
        let misplaced = if has_collection { message.pairs.len() } else { message.examples.len() };
        if misplaced > 0 {
            return Err(Failure::invalid("examples need start.collection, and judged pairs must have none"));
        }
        for v1::Example { input, expected, count } in message.examples {
            let (at, names) = (self.examples.len(), expected.len());
            check_length(format_args!("examples[{at}].input"), &input)?;
            if !(1..=MOST_EXPECTED).contains(&names) {
                let message = format!("examples[{at}].expected has {names} values, and needs 1 to {MOST_EXPECTED}");
                return Err(Failure::invalid(message));
            }
            expected.iter().try_for_each(|name| check_length(format_args!("examples[{at}].expected"), name))?;
            self.examples.push(Example { input, expected, count: count.unwrap_or(1) });
        }
        for v1::JudgedPair { a, b, same } in message.pairs {
            let at = self.pairs.len();
            check_length(format_args!("pairs[{at}].a"), &a)?;
            check_length(format_args!("pairs[{at}].b"), &b)?;
            self.pairs.push(JudgedPair { a, b, is_match: same });
        }
        if self.count() > self.start.total {
            return Err(Failure::invalid(format!("start.total is {}, but more items came", self.start.total)));
        }
        Ok(())
    }
}

fn check_start(start: &EvaluateStart) -> Result<()> {
    let (total, metrics, has_collection) = (start.total, start.metrics.len(), !start.collection.is_empty());
    let problem = if total > MOST_ITEMS {
        format!("there are {total} examples or pairs, and the limit is {MOST_ITEMS}")
    } else if metrics > MOST_METRICS {
        format!("there are {metrics} metrics, and the limit is {MOST_METRICS}")
    } else if start.metrics.iter().any(|spec| spec.trim().is_empty()) {
        "a metric's name is blank".into()
    } else if let Some(limit) = start.limit.filter(|limit| !(1..=LARGEST_LIMIT).contains(limit)) {
        format!("limit must be from 1 to {LARGEST_LIMIT}, not {limit}")
    } else if !has_collection && (start.fit || start.limit.is_some()) {
        "fit and limit need a collection".into()
    } else if has_collection && start.fold != i32::from(Folding::Unspecified) {
        "fold must be unset with a collection, which has its own".into()
    } else {
        return Ok(());
    };
    Err(Failure::invalid(problem))
}
