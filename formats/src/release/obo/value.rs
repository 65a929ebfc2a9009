//! The text of an OBO value, without its escapes, modifiers and comment.

use crate::error::Problem;
use crate::limits;
use crate::release::Name;

const SCOPES: [&str; 4] = ["EXACT", "BROAD", "NARROW", "RELATED"];

pub(super) struct Value<'a> {
    pub(super) text: String,
    rest: &'a str,
}

impl<'a> Value<'a> {
    /// Real names have a `!` or braces, so only those after white space start a comment or modifiers.
    pub(super) fn plain(value: &'a str) -> Self {
        let after_space = |place: &usize| value[..*place].ends_with([' ', '\t']);
        let mut in_quotes = false;
        let comment = unescaped(value).find(|&(place, byte)| {
            in_quotes = if byte == b'"' { !in_quotes && value[place + 1..].contains('"') } else { in_quotes };
            byte == b'!' && !in_quotes && after_space(&place)
        });
        let value = value[..comment.map_or(value.len(), |(place, _)| place)].trim_end();
        let braces = unescaped(value).filter(|&(_, byte)| byte == b'{').map(|(place, _)| place);
        let modifiers = braces.filter(after_space).find(|&place| is_modifiers(&value[place..]));
        let (text, rest) = value.split_at(modifiers.unwrap_or(value.len()));
        Self { text: unescape(text.trim_end()), rest }
    }

    /// A synonym may have a quote that is not escaped, so the closing one is known by what follows it.
    pub(super) fn quoted(value: &'a str) -> Result<Self, Problem> {
        let malformed = || Problem::expected("a synonym in quotes", value);
        let inside = value.strip_prefix('"').ok_or_else(malformed)?;
        let quotes = || unescaped(inside).filter(|&(_, byte)| byte == b'"').map(|(place, _)| place);
        let closes = |place: &usize| {
            let rest = &inside[place + 1..];
            let next = rest.trim_start();
            let is_known = next.starts_with(['[', '{', '!']) || SCOPES.iter().any(|scope| next.starts_with(scope));
            next.is_empty() || (next.len() < rest.len() && is_known)
        };
        let end = quotes().find(closes).or_else(|| quotes().next()).ok_or_else(malformed)?;
        Ok(Self { text: unescape(&inside[..end]), rest: &inside[end + 1..] })
    }

    pub(super) fn into_name(self, kind: fn(&str) -> Name) -> Result<Name, Problem> {
        limits::check_text(&self.text)?;
        let modifiers = self.rest.rsplit_once('{').map_or("", |(_, modifiers)| modifiers);
        let mut pairs = modifiers.split([',', '}']).filter_map(|pair| pair.split_once('='));
        let language = pairs.find(|(key, _)| matches!(key.trim(), "lang" | "language" | "xml:lang"));
        Ok(kind(&self.text).in_language(language.map_or("", |(_, tag)| tag.trim().trim_matches('"'))))
    }
}

/// Such as `{source="MONDO"}`, but not `{2-[(C=O)methyl]}`.
fn is_modifiers(braced: &str) -> bool {
    let is_key = |character: char| character.is_ascii_alphanumeric() || "_-:/.#".contains(character);
    let key = braced[1..].trim_start();
    braced.ends_with('}')
        && key.starts_with(char::is_alphabetic)
        && key.trim_start_matches(is_key).trim_start().starts_with('=')
}

/// The places of the bytes that are no part of an escape.
fn unescaped(value: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut escaped = false;
    value.bytes().enumerate().filter(move |&(_, byte)| {
        let was_escaped = escaped;
        escaped = !was_escaped && byte == b'\\';
        !was_escaped && !escaped
    })
}

fn unescape(text: &str) -> String {
    let (mut plain, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(character) = characters.next() {
        plain.push(match (character == '\\').then(|| characters.next()).flatten() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            escaped => escaped.unwrap_or(character),
        });
    }
    plain
}
