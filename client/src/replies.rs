//! The stream that long answers arrive in.

use std::{
    fmt,
    pin::Pin,
    task::{Context, Poll, ready},
};

use futures_util::{Stream, StreamExt, TryStreamExt, stream::BoxStream};

use crate::Result;

/// Items that arrive one by one. It ends after its first error, and dropping it stops the server's work.
///
/// Use it as a [`Stream`], or through its own two methods, which need no trait in scope.
#[must_use = "replies do nothing until they are read"]
pub struct Replies<'a, T>(Option<BoxStream<'a, Result<T>>>);

impl<'a, T> Replies<'a, T> {
    pub(crate) fn new(items: impl Stream<Item = Result<T>> + Send + 'a) -> Self {
        Self(Some(items.boxed()))
    }

    /// The next item, or `None` after the last.
    pub async fn try_next(&mut self) -> Result<Option<T>> {
        self.next().await.transpose()
    }

    /// All the remaining items.
    pub async fn into_vec(self) -> Result<Vec<T>> {
        self.try_collect().await
    }
}

impl<T> Stream for Replies<'_, T> {
    type Item = Result<T>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let Some(items) = &mut self.0 else { return Poll::Ready(None) };
        let item = ready!(items.poll_next_unpin(context));
        if !matches!(item, Some(Ok(_))) {
            self.0 = None;
        }
        Poll::Ready(item)
    }
}

impl<T> fmt::Debug for Replies<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Replies").finish_non_exhaustive()
    }
}
