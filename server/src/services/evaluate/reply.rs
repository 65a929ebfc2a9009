//! An evaluation as it is sent.

use nearish_matching::{Evaluation, Miss, Ranking};
use nearish_proto::v1;

/// Keeps the misses of the most metrics within one message.
const SHOWN_CHARS: usize = 200;

pub(super) fn evaluation(metric: String, Evaluation { ranking, separation, mean_time }: Evaluation) -> v1::Evaluation {
    v1::Evaluation {
        metric,
        ranking: ranking.map(|Ranking { top_1, recall_at_k, mean_reciprocal_rank, misses }| v1::Ranking {
            top_1,
            recall_at_k,
            mrr: mean_reciprocal_rank,
            misses: misses.into_iter().map(miss).collect(),
        }),
        ap: separation.average_precision,
        ap_11: separation.eleven_point_precision,
        best_f1: separation.best_f1,
        threshold: separation.threshold,
        curve: separation.curve,
        microseconds: mean_time.as_nanos() as f64 / 1000.0,
    }
}

fn miss(Miss { input, expected, found, count }: Miss) -> v1::Miss {
    let (id, text) = found.unwrap_or_default();
    v1::Miss {
        input: cut(&input),
        expected: cut(&expected.join("|")),
        found_id: cut(&id),
        found_text: cut(&text),
        count,
    }
}

pub(super) fn cut(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
