//! The sizes that clients and servers agree on.

/// The largest request that a server takes, and the largest reply that a stock gRPC client does.
pub const MESSAGE_BYTES: usize = 4 << 20;

/// The size at which a stream's message is sent: large enough to hide the cost of a message, and small enough that
/// both ends work at once.
pub const CHUNK_BYTES: usize = 256 << 10;

/// The most characters in a term or a query.
pub const TEXT_CHARS: usize = 16_384;

/// The most letters in a sequence of DNA or protein.
pub const SEQUENCE_LETTERS: usize = 1 << 30;

/// The most bytes in a long text.
pub const LONG_TEXT_BYTES: usize = 32 << 20;

/// The most bytes in a text to annotate.
pub const ANNOTATED_TEXT_BYTES: usize = 16 << 20;

/// The largest request to annotate. A text travels whole, since an abbreviation holds all through it.
pub const ANNOTATE_MESSAGE_BYTES: usize = ANNOTATED_TEXT_BYTES + MESSAGE_BYTES;

/// The most letters in any query of sequences.
pub const QUERY_LETTERS: usize = 1_000_000;

/// The most queries in a batch, or pairs in a comparison.
pub const BATCH_ITEMS: usize = 100_000;

/// The most records to match against entities in one request, and the most items in a page of members or of reviews.
pub const ENTITY_ITEMS: usize = 1000;

/// The HTTP/2 window that a client should give its whole connection. Each stream's own window bounds memory; were this
/// one small, replies that wait their turn could fill it, and stall the reply that is being read.
pub const CONNECTION_WINDOW_BYTES: u32 = 1 << 30;

/// The most columns in a table to link or dedupe.
pub const TABLE_COLUMNS: usize = 1000;

/// The most shards of a collection.
pub const SHARDS: u32 = 256;
