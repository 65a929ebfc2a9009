//! Linking two tables, and deduping one.

use std::fmt;

use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use nearish_proto::v1::{DedupeRequest, LinkRequest, TablePart};
use prost::Message;

use crate::{Client, Error, Label, LinkOptions, LinkSummary, LinkedPair, Replies, Result, TableRow, chunks::chunks};

/// A table to send. Its rows are made as they are sent, so it need not be held twice.
pub struct Table {
    columns: Vec<String>,
    rows: Box<dyn Iterator<Item = TableRow> + Send>,
}

/// What a run of linkage found. Rows count from 0, in the order in which they were sent.
#[derive(Debug)]
#[non_exhaustive]
pub struct Linked {
    /// The model, the counts and the notes.
    pub summary: LinkSummary,
    /// As many of the most doubtful pairs as were asked for.
    pub doubtful: Vec<LinkedPair>,
    /// For each row of a deduped table, the row with the least id in its entity.
    pub entities: Vec<u32>,
    /// The pairs that were asked for, in order of their ids.
    pub pairs: Replies<'static, LinkedPair>,
}

impl Table {
    /// The id is not one of the `columns`.
    pub fn new(columns: Vec<String>, rows: impl IntoIterator<Item = TableRow, IntoIter: Send + 'static>) -> Self {
        Self { columns, rows: Box::new(rows.into_iter()) }
    }

    fn parts(self) -> impl Stream<Item = Option<TablePart>> {
        let mut columns = Some(self.columns);
        chunks(stream::iter(self.rows), Message::encoded_len)
            .map(move |rows| Some(TablePart { columns: columns.take().unwrap_or_default(), rows }))
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Table").field("columns", &self.columns).finish_non_exhaustive()
    }
}

impl Client {
    /// Finds the rows of `right` that are the same as rows of `left`. Nothing is stored.
    pub async fn link(&self, left: Table, right: Table, options: &LinkOptions) -> Result<Linked> {
        let messages = stream::iter([LinkRequest { options: Some(options.wire.clone()), ..<_>::default() }])
            .chain(left.parts().map(|left| LinkRequest { left, ..<_>::default() }))
            .chain(right.parts().map(|right| LinkRequest { right, ..<_>::default() }))
            .chain(in_parts(options.labels.clone()).map(|labels| LinkRequest { labels, ..<_>::default() }))
            .boxed();
        let mut replies = self.linkage_service().link(self.request(messages)).await?.into_inner();
        let first = replies.message().await?.unwrap_or_default();
        let summary = first.summary.ok_or_else(|| Error::incomplete_reply("a summary"))?;
        let pairs = pairs(first.pairs, replies.map_ok(|reply| reply.pairs));
        Ok(Linked { summary, doubtful: first.doubtful, entities: Vec::new(), pairs })
    }

    /// Sorts the rows of a table into entities. Nothing is stored.
    pub async fn dedupe(&self, table: Table, options: &LinkOptions) -> Result<Linked> {
        let messages = stream::iter([DedupeRequest { options: Some(options.wire.clone()), ..<_>::default() }])
            .chain(table.parts().map(|table| DedupeRequest { table, ..<_>::default() }))
            .chain(in_parts(options.labels.clone()).map(|labels| DedupeRequest { labels, ..<_>::default() }))
            .boxed();
        let mut replies = self.linkage_service().dedupe(self.request(messages)).await?.into_inner();
        let mut whole = replies.message().await?.unwrap_or_default();
        while whole.pairs.is_empty()
            && let Some(reply) = replies.message().await?
        {
            whole.entities.extend(reply.entities);
            whole.pairs = reply.pairs;
        }
        let summary = whole.summary.ok_or_else(|| Error::incomplete_reply("a summary"))?;
        let pairs = pairs(whole.pairs, replies.map_ok(|reply| reply.pairs));
        Ok(Linked { summary, doubtful: whole.doubtful, entities: whole.entities, pairs })
    }
}

fn in_parts(labels: Vec<Label>) -> impl Stream<Item = Vec<Label>> {
    chunks(stream::iter(labels), Message::encoded_len)
}

fn pairs(
    first: Vec<LinkedPair>,
    later: impl Stream<Item = Result<Vec<LinkedPair>, tonic::Status>> + Send + 'static,
) -> Replies<'static, LinkedPair> {
    let pages = stream::iter([Ok(first)]).chain(later.map_err(Error::from));
    Replies::new(pages.map_ok(|pairs| stream::iter(pairs).map(Ok)).try_flatten())
}
