//! Finding terms in running text.

mod abbreviations;
mod collections;
mod guesses;
mod offsets;

use nearish_index::{Cancel, Record};
use nearish_matching::{Annotate, Annotator, Mention};

use crate::Scratch;

/// A record for each term, with the term as its id.
fn terms(terms: &[&str]) -> Scratch {
    Scratch::with(terms.iter().map(|&term| Record::new(term, [term])))
}

impl Scratch {
    /// Also checks that each span is where it says.
    fn annotate(&self, text: &str, options: Annotate) -> Vec<Mention> {
        let annotator = Annotator::new(self.collection.clone(), options).unwrap();
        let mentions = annotator.annotate(text, &Cancel::default()).unwrap();
        let chars = Vec::from_iter(text.chars());
        for mention in &mentions {
            assert_eq!(String::from_iter(&chars[mention.start..mention.end]), mention.text);
            assert!(mention.score > 0.0 && mention.score <= 1.0, "{mention:?}");
        }
        mentions
    }

    fn mentions(&self, text: &str) -> Vec<Mention> {
        self.annotate(text, Annotate::default())
    }

    /// Each mention as `text=id`.
    fn found(&self, text: &str) -> Vec<String> {
        named(&self.mentions(text))
    }

    #[track_caller]
    fn assert_finds_nothing(&self, texts: &[&str]) {
        for text in texts {
            assert_eq!(self.found(text), [""; 0], "{text}");
        }
    }
}

fn named(mentions: &[Mention]) -> Vec<String> {
    mentions.iter().map(|mention| format!("{}={}", mention.text, mention.id)).collect()
}

fn options(set: impl FnOnce(&mut Annotate)) -> Annotate {
    let mut options = Annotate::default();
    set(&mut options);
    options
}
