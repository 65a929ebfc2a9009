//! A word as it was read.

use nearish_index::{Error, Result, quoted};
use nearish_similarity::Folder;

pub(super) struct Word<'a> {
    pub written: &'a str,
    pub folded: Vec<char>,
    /// The confidence in each folded letter, or none.
    pub levels: Vec<u8>,
}

pub(super) fn check_confidence(word: &str, confidence: &str) -> Result<()> {
    let (digits, characters) = (confidence.chars().count(), word.chars().count());
    let fault = match confidence.chars().find(|digit| !('1'..='9').contains(digit)) {
        Some(stray) => format!("has {stray:?}, and takes the digits 1 to 9"),
        None if digits != 0 && digits != characters => format!("has {digits} digits for {characters} characters"),
        None => return Ok(()),
    };
    Err(Error::Invalid(format!("the confidence {} of {} {fault}", quoted(confidence), quoted(word))))
}

impl<'a> Word<'a> {
    pub fn new(folder: &Folder, written: &'a str, confidence: &str) -> Result<Self> {
        check_confidence(written, confidence)?;
        if confidence.is_empty() {
            return Ok(Self { written, folded: folder.fold(written), levels: Vec::new() });
        }
        let folded = folder.fold_mapped(written);
        let level = |source| confidence.as_bytes().get(source).and_then(|digits: &[u8]| digits.iter().min());
        let levels = folded.sources.into_iter().map(|source| level(source).map_or(9, |digit| digit - b'0')).collect();
        Ok(Self { written, folded: folded.chars, levels })
    }
}

pub(super) fn is_capitalised(text: &str) -> bool {
    text.chars().next().is_some_and(char::is_uppercase)
}
