//! The largest things that a collection takes. Past one, the error names it.

use nearish_similarity::Folder;

/// The most characters in a term or a query, as written and once folded.
pub const TEXT_CHARS: usize = 16_384;

/// The most bytes in a record's id. A term of any length can be its own id.
pub const ID_BYTES: usize = 4 * TEXT_CHARS;

/// The most bytes in the name of a collection, a field, a language, an attribute or a blob, and in a request id.
pub const NAME_BYTES: usize = 255;

/// The most bytes in a record, so that any record fits in one message.
pub const RECORD_BYTES: usize = 2 << 20;

/// The most letters in a sequence of DNA or protein. They do not count towards a record's bytes.
pub const SEQUENCE_LETTERS: usize = 1 << 30;

/// The most bytes in a long text, which is folded whole.
pub const LONG_TEXT_BYTES: usize = 32 << 20;

/// The most letters in a query to align from seeds.
pub const QUERY_LETTERS: usize = 1_000_000;

/// The most letters in a query to align exactly, in a pattern to locate, and in each of a pair.
pub const PAIR_LETTERS: usize = nearish_similarity::sequence::LONGEST_EXACT_QUERY;

/// The most hits of one query in sequences.
pub const SEQUENCE_HITS: usize = 2_000_000;

/// The most terms in a record, and the most attribute values.
pub const RECORD_ITEMS: usize = 100_000;

/// How many of its latest request ids a collection remembers.
pub const REQUEST_IDS: usize = 65_536;

/// Fails, with the sizes, on a text that is too long as written or once folded, which can lengthen it many times.
pub(crate) fn check_text(text: &str, folder: &Folder) -> Result<(), String> {
    const SURELY_SHORT_BYTES: usize = 256;
    let within = |length: usize, when: &str| {
        if length <= TEXT_CHARS {
            Ok(())
        } else {
            Err(format!("{length} characters{when}, and the limit is {TEXT_CHARS}"))
        }
    };
    if text.len() <= SURELY_SHORT_BYTES {
        return Ok(());
    }
    within(text.chars().count(), "")?;
    within(folder.fold(text).len(), " once folded")
}
