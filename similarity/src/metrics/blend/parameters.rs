//! A blend as a spec, and back.

use std::{fmt, sync::Arc};

use super::{Blend, Rewrites, Weights};
use crate::{Definition, Parameter, SpecError, spec::Arguments};

const HEAVIEST: f64 = 1e6;

/// The weights, in the order of the features, and then the rewrites.
const PARAMETERS: &[Parameter] = &[
    Parameter {
        name: "query-words",
        default: "18/5",
        help: "the weight, for a phrase / for one word, of the share of the query's words that the term has",
    },
    Parameter { name: "term-words", default: "22/5", help: "of the share of the term's words that the query has" },
    Parameter { name: "numbers", default: "8/0", help: "of both shares at once, if the numbers are the same" },
    Parameter { name: "start", default: "4/5", help: "of the first three letters" },
    Parameter { name: "letters", default: "8/20", help: "of the indel score" },
    Parameter { name: "edits", default: "5/35", help: "of the osa score" },
    Parameter { name: "trigrams", default: "32/12", help: "of the trigrams in common, by rarity" },
    Parameter { name: "sound", default: "3/18", help: "of the osa score of the consonants" },
    Parameter {
        name: "rewrite",
        default: "",
        help: "folded words to try in place of the query's: mi>heart attack|the>",
    },
];

pub(crate) const BLEND: Definition = Definition {
    name: "blend",
    summary: "A mix of words, trigrams, edits and sound, in which rare words count more. Good on anything untuned.",
    parameters: PARAMETERS,
    build: |arguments| Ok(Arc::new(Blend::from_arguments(arguments)?)),
};

impl Blend {
    fn from_arguments(arguments: &Arguments<'_>) -> Result<Self, SpecError> {
        let (mut for_phrase, mut for_word) = (Weights::default(), Weights::default());
        for ((phrase, word), Parameter { name, .. }) in for_phrase.iter_mut().zip(&mut for_word).zip(PARAMETERS) {
            let text = arguments.text(name);
            let read = |part: &str| part.trim().parse().ok().filter(|weight| (0.0..=HEAVIEST).contains(weight));
            let (first, second) = text.split_once('/').unwrap_or((text, text));
            (*phrase, *word) = read(first).zip(read(second)).ok_or_else(|| {
                SpecError(format!(
                    "the blend parameter {name} must be a number from 0 to {HEAVIEST}, or two as in 5/35, not {text:?}"
                ))
            })?;
        }
        if [for_phrase, for_word].contains(&Weights::default()) {
            return Err(SpecError("a blend needs a weight over 0, both for a phrase and for one word".into()));
        }
        Ok(Self { for_phrase, for_word, rewrites: Arc::new(Rewrites::parse(arguments.text("rewrite"))?), corpus: None })
    }
}

impl Default for Blend {
    fn default() -> Self {
        let defaults = Arguments::parse(BLEND.name, PARAMETERS, "");
        defaults.and_then(|defaults| Self::from_arguments(&defaults)).expect("the defaults are constants")
    }
}

/// The spec that builds this blend.
impl fmt::Display for Blend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let weights = PARAMETERS.iter().zip(self.for_phrase).zip(self.for_word);
        let weights = weights.map(|((parameter, phrase), word)| format!("{}={phrase}/{word}", parameter.name));
        write!(formatter, "{}:{}", BLEND.name, Vec::from_iter(weights).join(","))?;
        if self.rewrites.is_empty() { Ok(()) } else { write!(formatter, ",rewrite={}", self.rewrites) }
    }
}
