//! Finds a collection's terms in running text.

use futures_util::stream;
use nearish_proto::{
    limits::ANNOTATED_TEXT_BYTES,
    v1::{self, AnnotateRequest, AnnotateResponse},
};

use crate::{
    AnnotateResult, Collection, Error, ErrorKind, Mention, Replies, Result,
    batch::{Part, Response, answer_all},
    error::quoted,
};

/// What to look for in a text. With nothing set: the longest mentions of any term, despite typos.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct AnnotateOptions(v1::AnnotateOptions);

impl AnnotateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to keep the mentions that a longer one overlaps.
    pub fn overlaps(mut self, overlaps: bool) -> Self {
        self.0.overlaps = overlaps;
        self
    }

    /// Whether a word may be taken for a misspelling of another.
    pub fn typos(mut self, typos: bool) -> Self {
        self.0.no_typos = !typos;
        self
    }

    /// Finds only records with this attribute. Of the filters on one name any may pass, and every name must.
    pub fn filter(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.0.filters.push(v1::Filter { name: name.into(), value: value.into() });
        self
    }

    /// Finds only terms in this field, or in another that is named so.
    pub fn field(mut self, field: impl Into<String>) -> Self {
        self.0.fields.push(field.into());
        self
    }

    /// Finds only terms in this language, or in another that is named so.
    pub fn language(mut self, language: impl Into<String>) -> Self {
        self.0.languages.push(language.into());
        self
    }
}

impl Collection {
    /// Finds the collection's terms in a text. Offsets count its `char`s.
    ///
    /// ```no_run
    /// use nearish_client::AnnotateOptions;
    ///
    /// # async fn annotate(findings: nearish_client::Collection) -> nearish_client::Result<()> {
    /// for mention in findings.annotate("A chronic cuogh, and no asthma.", &AnnotateOptions::new()).await? {
    ///     println!("{}..{} {} {}", mention.start, mention.end, mention.id, mention.label);
    /// }
    /// # Ok(())
    /// # }
    /// ```
    pub async fn annotate(&self, text: impl Into<String>, options: &AnnotateOptions) -> Result<Vec<Mention>> {
        let mut results = self.annotate_batch([text.into()], options).into_vec().await?;
        Ok(results.pop().ok_or_else(|| Error::incomplete_reply("the result"))?.1.mentions)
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
