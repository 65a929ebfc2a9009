//! The metric that a search's options imply: `prefix`, `max_edits` and some generators each fit only a few.

use nearish_proto::v1::{Generator, SearchOptions};

use super::{DEFAULT_METRIC, EDIT_METRIC, split};
use crate::status::{Failure, Result, quoted};

const WORD_METRIC: &str = "words";
const PHONETIC_METRIC: &str = "double-metaphone";

/// A search's metric, with the options that are its parameters folded in.
#[derive(Debug, PartialEq)]
pub(crate) struct Implied {
    pub(crate) spec: String,
    /// The most edits of the whole term, unless they became typos for each word.
    pub(crate) max_edits: Option<u32>,
}

impl Implied {
    pub(crate) fn by(options: &SearchOptions) -> Result<Self> {
        let given = if options.metric.trim().is_empty() { default_metric(options) } else { &options.metric };
        let mut parameters: Vec<String> = match split(given) {
            (WORD_METRIC, parameters) => {
                parameters.split(',').filter(|pair| !pair.is_empty()).map(Into::into).collect()
            }
            _ if !options.prefix => return Ok(Self { spec: given.into(), max_edits: options.max_edits }),
            ("osa" | "damerau", "") => Vec::new(),
            ("levenshtein", "") => vec!["swaps=false".into()],
            _ => {
                return Err(Failure::invalid(format!(
                    "prefix needs the metric words, osa, damerau or levenshtein, not {}; to order its hits by another, \
                     rerank them",
                    quoted(given)
                )));
            }
        };
        if options.prefix {
            set(&mut parameters, "prefix", "prefix", "true")?;
        }
        if let Some(edits) = options.max_edits {
            set(&mut parameters, "max_edits", "typos", &edits.to_string())?;
        }
        let spec = format!("{WORD_METRIC}:{}", parameters.join(","));
        Ok(Self { spec: spec.trim_end_matches(':').into(), max_edits: None })
    }
}

fn default_metric(options: &SearchOptions) -> &'static str {
    match options.generator() {
        _ if options.prefix => WORD_METRIC,
        Generator::Words => WORD_METRIC,
        _ if options.max_edits.is_some() => EDIT_METRIC,
        Generator::Neighbourhood | Generator::BkTree => EDIT_METRIC,
        Generator::Phonetic => PHONETIC_METRIC,
        Generator::Unspecified | Generator::Scan | Generator::Ngram => DEFAULT_METRIC,
    }
}

/// Gives a parameter the value that an option stands for, unless the spec says otherwise.
fn set(parameters: &mut Vec<String>, option: &str, name: &str, value: &str) -> Result<()> {
    match parameters.iter().filter_map(|pair| pair.split_once('=')).find(|(key, _)| key.trim() == name) {
        None => parameters.push(format!("{name}={value}")),
        Some((_, given)) if given.trim() == value => {}
        Some((_, given)) => {
            let given = quoted(given.trim());
            return Err(Failure::invalid(format!(
                "{option} means {name}={value}, but the metric {WORD_METRIC} is given {given} for {name}"
            )));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn implied(metric: &str, prefix: bool, max_edits: Option<u32>) -> Option<(String, Option<u32>)> {
        let options = SearchOptions { metric: metric.into(), prefix, max_edits, ..SearchOptions::default() };
        Implied::by(&options).ok().map(|implied| (implied.spec, implied.max_edits))
    }

    #[test]
    fn options_choose_the_metric_and_its_parameters() {
        for (metric, prefix, edits, spec, edits_left) in [
            ("", false, None, DEFAULT_METRIC, None),
            ("", false, Some(2), "osa", Some(2)),
            ("", true, None, "words:prefix=true", None),
            ("damerau", true, Some(1), "words:prefix=true,typos=1", None),
            ("levenshtein", true, None, "words:swaps=false,prefix=true", None),
            ("words", false, None, "words", None),
            ("words:typos=1", false, Some(1), "words:typos=1", None),
        ] {
            assert_eq!(implied(metric, prefix, edits), Some((spec.into(), edits_left)));
        }
    }

    #[test]
    fn options_that_contradict_the_metric_are_refused() {
        assert_eq!(implied("jaro", true, None), None);
        assert_eq!(implied("words:prefix=false", true, None), None);
        assert_eq!(implied("words:typos=2", false, Some(1)), None);
    }
}
