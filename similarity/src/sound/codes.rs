//! The classic phonetic codes, by way of `rphonetic`.

use std::sync::LazyLock;

use rphonetic::{
    Cologne, DaitchMokotoffSoundex, DaitchMokotoffSoundexBuilder, DoubleMetaphone, Encoder, Metaphone, Nysiis, Soundex,
};

use crate::{Coder, Folder, Folding};

/// No name is longer, and some encoders take quadratic time.
const LONGEST_WORD: usize = 64;

static DAITCH_MOKOTOFF: LazyLock<DaitchMokotoffSoundex> =
    LazyLock::new(|| DaitchMokotoffSoundexBuilder::default().build().expect("the embedded rules are well formed"));

#[derive(Clone, Copy)]
pub(crate) enum Code {
    Soundex,
    Metaphone,
    DoubleMetaphone,
    Nysiis,
    Cologne,
    DaitchMokotoff,
}

/// The word in the letters a to z, which is all that the encoders are safe on. A word with a digit or a letter of
/// another script has no such spelling: dropping those would make B6 sound like B12.
fn plain_spelling(word: &[char]) -> Option<String> {
    let written: String = Some(word).filter(|word| word.len() <= LONGEST_WORD)?.iter().collect();
    let folded = Folder::new(Folding::Standard).fold(&written);
    (!folded.is_empty() && folded.iter().all(char::is_ascii_lowercase)).then(|| folded.into_iter().collect())
}

fn metaphone(word: &str) -> String {
    let code = Metaphone::new(None).encode(word);
    // The encoder loses the W of `why`, as it takes Y for no vowel.
    if word.starts_with("wh") && !code.starts_with('W') { format!("W{code}") } else { code }
}

impl Coder for Code {
    /// The number must rise whenever a word's codes change, as they may with any release of `rphonetic`.
    fn name(&self) -> &str {
        match self {
            Self::Soundex => "soundex-1",
            Self::Metaphone => "metaphone-1",
            Self::DoubleMetaphone => "double-metaphone-1",
            Self::Nysiis => "nysiis-1",
            Self::Cologne => "cologne-1",
            Self::DaitchMokotoff => "daitch-mokotoff-1",
        }
    }

    fn codes(&self, word: &[char]) -> Vec<String> {
        let Some(word) = plain_spelling(word) else { return Vec::new() };
        let mut codes = match self {
            Self::Soundex => vec![Soundex::default().encode(&word)],
            Self::Metaphone => vec![metaphone(&word)],
            Self::DoubleMetaphone => {
                let both = DoubleMetaphone::new(None).double_metaphone(&word);
                vec![both.primary(), both.alternate()]
            }
            Self::Nysiis => vec![Nysiis::new(false).encode(&word)],
            Self::Cologne => vec![Cologne.encode(&word)],
            Self::DaitchMokotoff => DAITCH_MOKOTOFF.inner_soundex(&word, true),
        };
        // Two silent words do not sound alike.
        codes.retain(|code| !code.trim().is_empty());
        codes.sort_unstable();
        codes.dedup();
        codes
    }
}
