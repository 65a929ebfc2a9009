//! A part's words as a part of their own, so that the search which finds near terms also finds near words.

use std::sync::Arc;

use super::{Part, Store, View};
use crate::{
    Cancel, Reading, Record, Result,
    derived::{Derived, Need, Words},
    keys::{self, KeyBuilder, Keys},
    storage::{BlockFile, Decoder, Format},
};

/// A word as a record, whose number is the word's.
pub(super) fn encoded(words: &Words, word: u32) -> Result<Vec<u8>> {
    let (word, mut out) = (words.word(word)?, Vec::new());
    Record::new(word, [word]).encode(&mut out);
    Ok(out)
}

impl Derived for Keys {
    const FORMAT: Format = keys::FORMAT;

    fn open(file: &Arc<BlockFile>, directory: &mut Decoder<'_>) -> Result<Self> {
        Self::decode(file.clone(), directory, 0)
    }
}

impl Part {
    pub fn words(self: &Arc<Self>, need: Need<'_>) -> Result<Arc<Words>> {
        self.derived(Words::NAME, need, || Box::new(|part, _, out| Words::build(&part.keys, out)))
    }

    pub fn vocabulary(self: &Arc<Self>, need: Need<'_>) -> Result<View> {
        let words = self.words(need)?;
        let keys = self.derived("vocabulary", need, || {
            Box::new(|part, scratch, out| {
                let words = part.words(Need::patient(scratch))?;
                let mut keys = KeyBuilder::new(Reading::plain()).for_rows_alone();
                for word in 0..words.len() {
                    keys.add(&encoded(&words, word)?).ok_or_else(|| part.malformed())?;
                }
                keys.write(out, 0, &Cancel::default())
            })
        })?;
        Ok(View::new(Self::new(Store::Vocabulary(words), keys)))
    }
}
