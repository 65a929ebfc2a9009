//! Lasko's cross-correlation of letters. A term's own peak may be so broad that two shared letters match it, so there
//! is no bound worth an index.

use std::sync::Arc;

use crate::{Definition, Metric, Score};

pub(crate) const CROSS_CORRELATION: Definition = Definition {
    name: "cross-correlation",
    summary: "How sharply the matching letters peak as one text slides along the other. For words after OCR.",
    parameters: &[],
    build: |_| Ok(Arc::new(CrossCorrelation)),
};

struct CrossCorrelation;

/// The height of the correlation's peak, over one more than its standard deviation.
fn sharpness(a: &[char], b: &[char]) -> f64 {
    let (mut height, mut total, mut first_moment, mut second_moment) = (0, 0, 0, 0);
    for shift in 1..a.len() + b.len() {
        crate::interrupt::before_row(a.len().min(b.len()));
        let (a, b) = (&a[shift.saturating_sub(b.len())..], &b[b.len().saturating_sub(shift)..]);
        let (matches, shift) = (a.iter().zip(b).filter(|(a, b)| a == b).count() as u128, shift as u128);
        height = height.max(matches);
        total += matches;
        first_moment += matches * shift;
        second_moment += matches * shift * shift;
    }
    let width = ((total * second_moment - first_moment * first_moment) as f64).sqrt() / total.max(1) as f64;
    height as f64 / (1.0 + width)
}

impl Metric for CrossCorrelation {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        let raw = sharpness(query, term);
        Score { score: if raw > 0.0 { (raw / sharpness(term, term)).min(1.0) } else { f64::from(query == term) }, raw }
    }
}
