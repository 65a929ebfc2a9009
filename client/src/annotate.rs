//! Finds a collection's terms in running text.

use futures_util::stream;
use nearish_proto::{
    limits::ANNOTATED_TEXT_BYTES,
    v1::{AnnotateRequest, AnnotateResponse},
};

use crate::{
    AnnotateOptions, AnnotateResult, Collection, Error, ErrorKind, Mention, Replies, Result,
    batch::{Part, Response, answer_all},
    error::quoted,
};

impl Collection {
    /// Finds the collection's terms in a text. Offsets count its `char`s.
    ///
    /// ```no_run
    /// use nearish_client::AnnotateOptions;
    ///
    /// # async fn annotate(findings: nearish_client::Collection) -> nearish_client::Result<()> {
    /// for mention in findings.annotate("A chronic cuogh, and no asthma.", &AnnotateOptions::new()).await?.mentions {
    ///     println!("{}..{} {} {}", mention.start, mention.end, mention.id, mention.label);
    /// }
    /// # Ok(())
    /// # }
    /// ```
    pub async fn annotate(&self, text: impl Into<String>, options: &AnnotateOptions) -> Result<AnnotateResult> {
        let mut results = self.annotate_batch([text.into()], options).into_vec().await?;
        Ok(results.pop().ok_or_else(|| Error::incomplete_reply("the result"))?.1)
    }

    /// Annotates any number of texts, on all of the server's threads. Each comes back with its result, in order.
    pub fn annotate_batch<'a>(
        &self,
        texts: impl IntoIterator<Item = impl Into<String>, IntoIter: Send + 'a>,
        options: &AnnotateOptions,
    ) -> Replies<'a, (String, AnnotateResult)> {
        let (name, options) = (self.name.clone(), options.0.clone());
        answer_all(
            self.client.clone(),
            stream::iter(texts.into_iter().map(|text| -> String { text.into() })),
            String::len,
            move |client, texts| {
                let request = AnnotateRequest { collection: name.clone(), texts, options: Some(options.clone()) };
                async move {
                    request.texts.iter().try_for_each(|text| check_length(text))?;
                    Ok(client.annotation_service().annotate(client.request(request)).await?.into_inner())
                }
            },
        )
    }
}

/// The server would refuse a far longer message unread, and so could not say which text was at fault.
fn check_length(text: &str) -> Result<()> {
    if text.len() <= ANNOTATED_TEXT_BYTES {
        return Ok(());
    }
    let message =
        format!("the text {} has {} bytes, and the limit is {ANNOTATED_TEXT_BYTES}", quoted(text), text.len());
    Err(Error::new(ErrorKind::Invalid, message))
}

impl Response for AnnotateResponse {
    type Part = AnnotateResult;

    fn into_parts(self) -> Vec<AnnotateResult> {
        self.results
    }
}

impl Part for AnnotateResult {
    type Hit = Mention;

    fn continues(&self) -> bool {
        self.continues
    }

    fn hits(&mut self) -> &mut Vec<Mention> {
        &mut self.mentions
    }
}
