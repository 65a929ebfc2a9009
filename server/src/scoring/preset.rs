//! The three modes of Rudniy's spell checker (2014): LACP, within a window of lengths and under a threshold.

use std::ops::RangeInclusive;

use nearish_proto::v1::SearchOptions;

use super::split;
use crate::status::{Failure, Result, quoted};

/// A search keeps a score that equals its floor, and the checker does not. This is above the search's allowance for
/// rounding, and below the gap between any LACP score and a tenth.
const STRICTLY: f64 = 1e-7;

const STATIC: Preset = Preset { alpha: Some(1), shorter: 3, longer: 3, threshold: 0.1 };

#[derive(Clone, Copy)]
pub(crate) struct Preset {
    /// `None` in the dynamic mode, where it and the window grow with the query.
    alpha: Option<usize>,
    shorter: usize,
    longer: usize,
    threshold: f64,
}

impl Preset {
    /// Sets the metric and the floor that `options.preset` stands for, if there is one.
    pub(crate) fn expand(options: &mut SearchOptions) -> Result<Option<Self>> {
        if options.preset.is_empty() {
            return Ok(None);
        }
        let preset = Self::parse(&options.preset)?;
        let rivals = [
            ("metric", !options.metric.is_empty()),
            ("min_score", options.min_score.is_some()),
            ("max_edits", options.max_edits.is_some()),
            ("min_length", options.min_length.is_some()),
            ("max_length", options.max_length.is_some()),
            ("prefix", options.prefix),
            ("rerank", !options.rerank.is_empty()),
        ];
        if let Some((rival, _)) = rivals.into_iter().find(|&(_, is_set)| is_set) {
            let message = format!("a preset chooses the metric, the floor and the lengths, so it cannot take {rival}");
            return Err(Failure::invalid(message));
        }
        options.metric = preset.alpha.map_or("lacp:alpha=auto".into(), |alpha| format!("lacp:alpha={alpha}"));
        options.min_score = Some((1.0 - preset.threshold + STRICTLY).min(1.0));
        Ok(Some(preset))
    }

    /// The lengths of term that the paper's formula 5, 7 or 8 admits.
    pub(crate) fn lengths(self, query: &str) -> RangeInclusive<usize> {
        let length = query.trim().chars().count().max(1);
        // Whole numbers are under a fraction just when they are under its ceiling.
        let growth = if self.alpha.is_none() { length.div_ceil(10) } else { 0 };
        length.saturating_sub(self.shorter + growth) + 1..=length + self.longer + growth - 1
    }

    fn parse(spec: &str) -> Result<Self> {
        match split(spec) {
            ("lacp-dynamic", "") => Ok(Self { alpha: None, ..STATIC }),
            ("lacp-static", "") => Ok(STATIC),
            ("lacp-custom", parameters) => {
                parameters.split(',').filter(|pair| !pair.is_empty()).try_fold(STATIC, Self::with)
            }
            _ => Err(Failure::invalid(format!(
                "unknown preset {}; the choices are lacp-dynamic, lacp-static, and lacp-custom with any parameters",
                quoted(spec)
            ))),
        }
    }

    fn with(self, parameter: &str) -> Result<Self> {
        let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
        let whole = value.trim().parse().ok().filter(|number| (1..=15).contains(number));
        let threshold = value.trim().parse().ok().filter(|&number| number > 0.0 && number <= 1.0);
        let changed = match name.trim() {
            "alpha" => whole.map(|alpha| Self { alpha: Some(alpha), ..self }),
            "shorter" => whole.map(|shorter| Self { shorter, ..self }),
            "longer" => whole.map(|longer| Self { longer, ..self }),
            "threshold" => threshold.map(|threshold| Self { threshold, ..self }),
            _ => None,
        };
        changed.ok_or_else(|| {
            Failure::invalid(format!(
                "lacp-custom cannot take {}: it has alpha, shorter and longer, each from 1 to 15, and a threshold over \
                 0 and up to 1",
                quoted(parameter)
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_are_those_of_the_formulas() {
        let lengths = |spec, length| Preset::parse(spec).unwrap().lengths(&"x".repeat(length));
        assert_eq!(lengths("lacp-dynamic", "Ischemia".len()), 5..=11);
        for (query, term) in (1..60).flat_map(|query| (0..80).map(move |term| (query, term))) {
            let (s, t) = (query as f64, term as f64);
            let within = |below: f64, above: f64| (s - below).max(0.0) < t && t < s + above;
            assert_eq!(lengths("lacp-dynamic", query).contains(&term), within(s / 10.0 + 3.0, s / 10.0 + 3.0));
            assert_eq!(lengths("lacp-static", query).contains(&term), within(3.0, 3.0));
            assert_eq!(lengths("lacp-custom:shorter=1,longer=7", query).contains(&term), within(1.0, 7.0));
        }
    }
}
