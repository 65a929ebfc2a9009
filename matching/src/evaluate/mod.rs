//! How well a metric does on labelled data.

mod cases;
mod pairs;
mod separation;
mod tally;

use std::time::Duration;

pub(crate) use cases::Case;
pub use cases::{Cases, Example};
pub use pairs::{JudgedPair, JudgedPairs};
pub use separation::Separation;
pub(crate) use tally::Tally;
pub use tally::{Miss, Ranking};

/// One metric's results.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// Where searches put the right record. Judged pairs have none.
    pub ranking: Option<Ranking>,
    /// How well a threshold on the score parts right from wrong: of each search's first hit, or of each pair.
    pub separation: Separation,
    /// The mean time of a search or a comparison, on one thread.
    pub mean_time: Duration,
}
