//! Searches inside long sequences.

use futures_util::stream;
use nearish_proto::{
    limits::QUERY_LETTERS,
    v1::{AlignPairRequest, AlignRequest, AlignResponse, LocateRequest, LocateResponse},
};
use prost::Message;

use crate::{
    AlignOptions, AlignResult, AlignedPair, Alignment, Client, Collection, Error, ErrorKind, LocateOptions,
    LocateResult, Occurrence, PairOptions, Replies, Result, SequenceQuery,
    batch::{Part, Response, answer_all},
    error::quoted,
    retry::repeated,
};

impl Collection {
    /// Finds where parts of a query are like parts of the stored sequences.
    ///
    /// ```no_run
    /// use nearish_client::{AlignMode, AlignOptions};
    ///
    /// # async fn align(genomes: nearish_client::Collection) -> nearish_client::Result<()> {
    /// let options = AlignOptions::new().mode(AlignMode::Fast).evalue(1e-5);
    /// for hit in genomes.align("GATTACAGATTACCAGGATTTACCCAGATTACA", &options).await?.hits {
    ///     println!("{} {}..{} {}", hit.id, hit.start, hit.end, hit.cigar);
    /// }
    /// # Ok(())
    /// # }
    /// ```
    pub async fn align(&self, query: impl Into<String>, options: &AlignOptions) -> Result<AlignResult> {
        only_result(self.align_batch([SequenceQuery::new("", query)], options)).await
    }

    /// Aligns any number of queries, on all of the server's threads. Each comes back with its result, in order.
    pub fn align_batch<'a>(
        &self,
        queries: impl IntoIterator<Item = SequenceQuery, IntoIter: Send + 'a>,
        options: &AlignOptions,
    ) -> Replies<'a, (SequenceQuery, AlignResult)> {
        let (name, options) = (self.name.clone(), options.clone());
        answer_all(self.client.clone(), stream::iter(queries), SequenceQuery::encoded_len, move |client, queries| {
            let request = AlignRequest { collection: name.clone(), queries, options: Some(options.0.clone()) };
            async move {
                check_lengths(&request.queries)?;
                Ok(client.sequence_service().align(client.request(request)).await?.into_inner())
            }
        })
    }

    /// Finds every place where a whole pattern occurs within some edits.
    pub async fn locate(&self, pattern: impl Into<String>, options: &LocateOptions) -> Result<LocateResult> {
        only_result(self.locate_batch([SequenceQuery::new("", pattern)], options)).await
    }

    /// Locates any number of patterns, on all of the server's threads. Each comes back with its result, in order.
    pub fn locate_batch<'a>(
        &self,
        patterns: impl IntoIterator<Item = SequenceQuery, IntoIter: Send + 'a>,
        options: &LocateOptions,
    ) -> Replies<'a, (SequenceQuery, LocateResult)> {
        let (name, options) = (self.name.clone(), options.0);
        answer_all(self.client.clone(), stream::iter(patterns), SequenceQuery::encoded_len, move |client, queries| {
            let request = LocateRequest { collection: name.clone(), queries, options: Some(options) };
            async move {
                check_lengths(&request.queries)?;
                Ok(client.sequence_service().locate(client.request(request)).await?.into_inner())
            }
        })
    }
}

impl Client {
    /// The best alignment of two strings, with its rows, and the alphabet that they were read in.
    /// The first is in the query's place.
    pub async fn align_pair(
        &self,
        a: impl Into<String>,
        b: impl Into<String>,
        options: &PairOptions,
    ) -> Result<AlignedPair> {
        let request = AlignPairRequest { a: a.into(), b: b.into(), ..options.0.clone() };
        Ok(repeated!(self, sequence_service().align_pair(request))?)
    }
}

async fn only_result<T>(replies: Replies<'_, (SequenceQuery, T)>) -> Result<T> {
    let (_, result) = replies.into_vec().await?.pop().ok_or_else(|| Error::incomplete_reply("the result"))?;
    Ok(result)
}

/// The server would refuse the message of a whole genome unread, and so could not say which query was at fault.
fn check_lengths(queries: &[SequenceQuery]) -> Result<()> {
    for query in queries.iter().filter(|query| query.letters.len() > QUERY_LETTERS) {
        let letters = query.letters.chars().count();
        if letters > QUERY_LETTERS {
            let name = quoted(if query.id.is_empty() { &query.letters } else { &query.id });
            let message = format!("the query {name} has {letters} letters, and the limit is {QUERY_LETTERS}");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
    }
    Ok(())
}

impl Response for AlignResponse {
    type Part = AlignResult;

    fn into_parts(self) -> Vec<AlignResult> {
        self.results
    }
}

impl Part for AlignResult {
    type Hit = Alignment;

    fn continues(&self) -> bool {
        self.continues
    }

    fn hits(&mut self) -> &mut Vec<Alignment> {
        &mut self.hits
    }
}

impl Response for LocateResponse {
    type Part = LocateResult;

    fn into_parts(self) -> Vec<LocateResult> {
        self.results
    }
}

impl Part for LocateResult {
    type Hit = Occurrence;

    fn continues(&self) -> bool {
        self.continues
    }

    fn hits(&mut self) -> &mut Vec<Occurrence> {
        &mut self.hits
    }
}
