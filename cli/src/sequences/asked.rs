//! The queries of a command, and the loop that has them answered.

use std::iter;
use std::path::Path;
use std::sync::mpsc::{self, Receiver};

use nearish_client::{Alphabet, Replies, SequenceQuery};
use nearish_formats::{Options, Query, SequenceQueries, Source};

use super::Report;
use crate::failure::{Failure, Result};
use crate::output::warning;
use crate::pipes;
use crate::progress::Progress;

pub enum Asked {
    One(String),
    File(Box<(Source, Options)>),
}

type Queries = Box<dyn Iterator<Item = SequenceQuery> + Send>;

/// What was read from the file. Only a `Sent` gets a reply.
enum Read {
    Sent { has_id: bool },
    Blank(String),
    Failed(nearish_formats::Error),
}

impl Asked {
    /// A pipe's writer may need the data directory, so it is waited for before that is taken.
    pub fn file(path: &Path, options: Options) -> Result<Self> {
        let mut source = pipes::open(path)?;
        source.await_opening()?;
        Ok(Self::File(Box::new((source, options))))
    }

    pub fn is_batch(&self) -> bool {
        matches!(self, Self::File(_))
    }

    pub async fn answer<R: Report>(
        self,
        alphabet: Alphabet,
        mut report: R,
        ask: impl FnOnce(Queries) -> Replies<'static, (SequenceQuery, R::Found)>,
    ) -> Result {
        match self {
            Self::One(letters) => {
                let replies = ask(Box::new(iter::once(SequenceQuery::new("", letters))));
                for (query, found) in replies.into_vec().await.map_err(Failure::of_arguments)? {
                    report.print(if R::IS_NAMED_BY_LETTERS { &query.letters } else { "query" }, &found)?;
                }
                report.finish()
            }
            Self::File(file) => {
                let (source, options) = *file;
                let name = source.name().to_owned();
                let (log, read) = mpsc::channel();
                let queries = SequenceQueries::new(source, &options, alphabet)?.filter_map(move |query| {
                    let (read, query) = to_send(query);
                    log.send(read).ok().and(query)
                });
                print_all(&name, ask(Box::new(queries)), &read, report).await
            }
        }
    }
}

/// If the file turns out to be unreadable, the queries before that point are still answered.
async fn print_all<R: Report>(
    file: &str,
    mut replies: Replies<'static, (SequenceQuery, R::Found)>,
    read: &Receiver<Read>,
    mut report: R,
) -> Result {
    let progress = Progress::results("Searching", None);
    let (mut any_answered, mut unreadable) = (false, None);
    loop {
        let reply = replies.try_next().await.map_err(Failure::of_arguments)?;
        // Reading is ahead of the replies, so this catches up only as far as the query that was answered.
        let has_id = loop {
            match read.try_recv() {
                Ok(Read::Sent { has_id }) => break has_id,
                Ok(Read::Blank(id)) => report.print(if R::IS_NAMED_BY_LETTERS { "" } else { &id }, &<_>::default())?,
                Ok(Read::Failed(error)) => unreadable = Some(error),
                Err(_) => break false,
            }
        };
        let Some((query, found)) = reply else { break };
        report.print(if R::IS_NAMED_BY_LETTERS && !has_id { &query.letters } else { &query.id }, &found)?;
        any_answered = true;
        progress.advance();
    }
    drop(progress);
    report.finish()?;
    if !any_answered && unreadable.is_none() {
        warning(&format!("there are no queries in {file}"));
    }
    unreadable.map_or(Ok(()), |error| Err(error.into()))
}

fn to_send(query: std::result::Result<Query, nearish_formats::Error>) -> (Read, Option<SequenceQuery>) {
    let Query { id, line, letters } = match query {
        Ok(query) => query,
        Err(error) => return (Read::Failed(error), None),
    };
    let (has_id, id) = (id.is_some(), id.unwrap_or_else(|| format!("line_{line}")));
    if letters.is_empty() {
        (Read::Blank(id), None)
    } else {
        (Read::Sent { has_id }, Some(SequenceQuery { id, letters }))
    }
}
