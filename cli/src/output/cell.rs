//! One value of a row.

use std::borrow::Cow;

use nearish_client::Span;

pub enum Cell<'a> {
    Text(Cow<'a, str>),
    /// A text with parts that a table highlights.
    Marked(&'a str, &'a [Span]),
    /// A text that a reader already knows from the rest of the row or from the command, so a table leaves it out.
    Implied(Cow<'a, str>),
    Count(u64),
    /// A table rounds it.
    Score(f64),
    /// A metric's own figure, which is often whole.
    Raw(f64),
}

impl<'a> Cell<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    pub fn implied_if(implied: bool, text: &'a str) -> Self {
        if implied { Self::Implied(text.into()) } else { Self::text(text) }
    }

    /// The value in full, with nothing escaped.
    pub fn plain(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) | Self::Implied(text) => Cow::Borrowed(text),
            Self::Marked(text, _) => Cow::Borrowed(text),
            Self::Count(count) => count.to_string().into(),
            Self::Score(number) | Self::Raw(number) => number.to_string().into(),
        }
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self, Self::Count(_) | Self::Score(_) | Self::Raw(_))
    }
}

/// The first characters of a text, and an ellipsis if it has more.
pub fn abridge(text: &str, shown_chars: usize) -> Cow<'_, str> {
    text.char_indices().nth(shown_chars).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}

/// Whether a character would break a line, command a terminal, or reorder the text around it.
pub fn is_disruptive(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells out such characters, as `\t` or `\u{1b}`.
pub fn escape(text: &str) -> Cow<'_, str> {
    escape_where(text, is_disruptive)
}

pub(super) fn escape_where(text: &str, needs_escape: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&needs_escape) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if needs_escape(character) { escaped.extend(character.escape_default()) } else { escaped.push(character) }
    }
    escaped.into()
}
