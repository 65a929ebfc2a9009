//! Carrying spans from one version of a text to another.

use std::iter;

use futures_util::{StreamExt, TryStreamExt, stream};
use nearish_proto::{limits::CHUNK_BYTES, v1::TransferRequest};
use prost::Message;

use crate::{Client, Equivalence, Error, Result, TransferSection, TransferredSpan, chunks::chunks};

/// A span takes at most 14 bytes.
const SPANS_PER_PART: usize = CHUNK_BYTES / 16;

impl Client {
    /// Places the spans of each section on the target, and tells what became of every one, in order. The
    /// `equivalences` add to the built-in ones. It fails if no section shares a passage with the target.
    pub async fn transfer(
        &self,
        sections: Vec<TransferSection>,
        target: &str,
        equivalences: Vec<Equivalence>,
    ) -> Result<Vec<TransferredSpan>> {
        let count: usize = sections.iter().map(|section| section.spans.len()).sum();
        let parts: Vec<_> = sections.into_iter().flat_map(|section| parts(&section)).collect();
        let sections = chunks(stream::iter(parts), Message::encoded_len)
            .map(|sections| TransferRequest { sections, ..<_>::default() });
        let equivalences = chunks(stream::iter(equivalences), Message::encoded_len)
            .map(|equivalences| TransferRequest { equivalences, ..<_>::default() });
        let mut messages: Vec<_> = equivalences.chain(sections).boxed().collect().await;
        messages.extend(pieces(target).map(|piece| TransferRequest { target: piece.into(), ..<_>::default() }));

        let attempt = |client: Client| {
            let request = client.request(stream::iter(messages.clone()));
            async move {
                let replies = client.transfer_service().transfer(request).await?.into_inner();
                replies.map_ok(|reply| reply.spans).try_concat().await
            }
        };
        let spans = self.repeating(attempt).await?;
        if spans.len() == count { Ok(spans) } else { Err(Error::incomplete_reply("an answer for each span")) }
    }
}

/// At least one part, each of which fits a message.
fn parts(section: &TransferSection) -> Vec<TransferSection> {
    let (mut texts, mut spans) = (pieces(&section.text).peekable(), section.spans.chunks(SPANS_PER_PART).peekable());
    let mut parts = Vec::new();
    loop {
        let (text, some_spans) = (texts.next().unwrap_or_default(), spans.next().unwrap_or_default());
        let has_more = texts.peek().is_some() || spans.peek().is_some();
        let mut part = TransferSection::new(text, some_spans.iter().copied());
        part.continues = has_more || section.continues;
        parts.push(part);
        if !has_more {
            return parts;
        }
    }
}

fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    iter::from_fn(move || {
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(CHUNK_BYTES));
        (!piece.is_empty()).then_some(piece)
    })
}
