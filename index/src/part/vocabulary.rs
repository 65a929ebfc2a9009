//! A part's words as a part of their own, so that the search which finds near terms also finds near words.

use std::sync::Arc;

use super::{Part, Store, View};
use crate::{
    Cancel, Reading, Record, Result,
    derived::{Derived, Words},
    keys::{self, KeyBuilder, Keys},
    storage::{BlockFile, Decoder, Format, Scratch},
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
    pub fn words(&self, scratch: &Scratch) -> Result<Arc<Words>> {
        self.shelf.get(&self.keys, Words::NAME, scratch, |out| Words::build(&self.keys, out))
    }

    pub fn vocabulary(&self, scratch: &Scratch) -> Result<View> {
        let words = self.words(scratch)?;
        let keys = self.shelf.get(&self.keys, "vocabulary", scratch, |out| {
            let mut keys = KeyBuilder::new(Reading::plain()).for_rows_alone();
            for word in 0..words.len() {
                keys.add(&encoded(&words, word)?).ok_or_else(|| self.malformed())?;
            }
            keys.write(out, 0, &Cancel::default())
        })?;
        Ok(View::new(Self::new(Store::Vocabulary(words), keys)))
    }
}
