//! Reads `name:key=value,...`, and says what is wrong with it.

use std::{fmt::Display, ops::RangeInclusive, str::FromStr};

use crate::{Metric, metrics::edits::Edits};

/// A metric, parameter or folding that does not exist, or a value that it cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SpecError(pub(crate) String);

impl SpecError {
    pub(crate) fn unknown<'a>(what: &str, name: &str, valid: impl IntoIterator<Item = &'a str>) -> Self {
        let valid: Vec<&str> = valid.into_iter().collect();
        let shown: String = name.chars().take(100).collect();
        Self(match nearest(name, valid.iter().copied()) {
            Some(near) => format!("unknown {what} {shown:?}; did you mean {near:?}?"),
            None if valid.is_empty() => format!("unknown {what} {shown:?}; there are none"),
            None => format!("unknown {what} {shown:?}; the choices are {}", valid.join(", ")),
        })
    }
}

/// The valid name that `name` is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = |text: &str| text.chars().take(256).flat_map(char::to_lowercase).collect::<Vec<char>>();
    let name = lower(name);
    let closeness = |candidate: &[char]| {
        let begun = name.len() >= 3 && candidate.starts_with(&name);
        Edits::Osa.compare(&name, candidate).score.max(if begun { 0.5 } else { 0.0 })
    };
    let scored = valid.into_iter().map(|candidate| (closeness(&lower(candidate)), candidate));
    scored.filter(|(score, _)| *score >= 0.5).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}

/// A setting of a metric.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: &'static str,
    /// Its value when none is given.
    pub default: &'static str,
    /// What it does.
    pub help: &'static str,
}

/// A value for each of a metric's parameters.
pub(crate) struct Arguments<'a> {
    metric: &'a str,
    values: Vec<(&'a str, &'a str)>,
}

impl<'a> Arguments<'a> {
    pub fn parse(metric: &'a str, parameters: &[Parameter], given: &'a str) -> Result<Self, SpecError> {
        let mut values: Vec<(&str, &str)> = Vec::new();
        for pair in given.split(',').map(str::trim).filter(|pair| !pair.is_empty()) {
            let Some((name, value)) = pair.split_once('=').map(|(name, value)| (name.trim(), value.trim())) else {
                return Err(SpecError(format!("a parameter of {metric} must be name=value, not {pair:?}")));
            };
            if !parameters.iter().any(|parameter| parameter.name == name) {
                let names = parameters.iter().map(|parameter| parameter.name);
                return Err(SpecError::unknown(&format!("{metric} parameter"), name, names));
            }
            if values.iter().any(|(seen, _)| *seen == name) {
                return Err(SpecError(format!("the {metric} parameter {name} is given twice")));
            }
            values.push((name, value));
        }
        // A look-up takes the first, so defaults only fill gaps.
        values.extend(parameters.iter().map(|parameter| (parameter.name, parameter.default)));
        Ok(Self { metric, values })
    }

    pub fn text(&self, name: &str) -> &'a str {
        self.values.iter().find(|(key, _)| *key == name).map_or("", |(_, value)| value)
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<T, SpecError> {
        let text = self.text(name);
        let unknown = || SpecError::unknown(&format!("{} {name}", self.metric), text, choices.iter().map(|c| c.0));
        choices.iter().find(|(choice, _)| *choice == text).map(|(_, value)| *value).ok_or_else(unknown)
    }

    pub fn number<T: FromStr + PartialOrd + Display>(
        &self,
        name: &str,
        range: RangeInclusive<T>,
    ) -> Result<T, SpecError> {
        let text = self.text(name);
        text.parse().ok().filter(|value| range.contains(value)).ok_or_else(|| {
            let (metric, least, most) = (self.metric, range.start(), range.end());
            SpecError(format!("the {metric} parameter {name} must be a number from {least} to {most}, not {text:?}"))
        })
    }
}
