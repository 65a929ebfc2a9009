//! A user's text in a message.

/// Enough of a value to know it by.
const SHOWN_CHARS: usize = 60;

/// In quotes, cut if it is long, and with its control characters escaped.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
