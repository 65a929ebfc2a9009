//! The largest things that a collection takes. Past one, the error names it.

/// The most characters in a term or a query.
pub const TEXT_CHARS: usize = 16_384;

/// The most bytes in a record's id. A term of any length can be its own id.
pub const ID_BYTES: usize = 4 * TEXT_CHARS;

/// The most bytes in the name of a collection, a field, a language, an attribute or a blob, and in a request id.
pub const NAME_BYTES: usize = 255;

/// The most bytes in a record, so that any record fits in one message.
pub const RECORD_BYTES: usize = 2 << 20;

/// The most terms in a record, and the most attribute values.
pub const RECORD_ITEMS: usize = 100_000;

/// How many of its latest request ids a collection remembers.
pub const REQUEST_IDS: usize = 65_536;
