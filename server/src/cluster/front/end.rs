//! Finds where a collection's log ends, so that a read has every write that was acknowledged before it.

use std::{pin::pin, sync::Arc, time::Duration};

use futures_util::future::{Either, OptionFuture, select};
use nearish_index::{Error, Result};
use tokio::time::timeout;

use crate::cluster::collection::Collection;

impl Collection {
    /// Where its log ends. It fails with [`Error::Overtaken`] only if the collection has moved on to another log.
    pub(super) async fn end(&self) -> Result<u64> {
        match self.log.end_patiently().await {
            Err(Error::Overtaken) => self
                .node()?
                .confirm(self)
                .await
                .and(Err(Error::Unavailable("JetStream has lost this collection's log".into()))),
            end => end,
        }
    }

    /// Does a search as of the log's end, or gives none if that is not at hand. To save a round trip it starts at the
    /// likely end, and starts again if the leader names another.
    pub(super) async fn at_end<F: Future>(
        self: &Arc<Self>,
        mut search: impl FnMut(u64) -> F,
    ) -> Result<Option<F::Output>> {
        let mut asked = pin!(self.end_if_at_hand());
        let end = match self.log.likely_end() {
            None => asked.await?,
            Some(likely) => match select(asked.as_mut(), pin!(search(likely))).await {
                Either::Left((Ok(Some(end)), early)) if end == likely => return Ok(Some(early.await)),
                Either::Left((end, _)) => end?,
                Either::Right((found, asked)) => match asked.await? {
                    Some(end) if end == likely => return Ok(Some(found)),
                    end => end,
                },
            },
        };
        Ok(OptionFuture::from(end.map(search)).await)
    }

    /// A search goes on without the end rather than wait for a leader.
    async fn end_if_at_hand(self: &Arc<Self>) -> Result<Option<u64>> {
        let node = self.node()?;
        if !self.log.is_in_touch() {
            // So that a node with no replica to poll the log finds out when it is back.
            let this = self.clone();
            let probe = node.tasks.spawn(async move { this.log.end().await });
            return Ok(timeout(Duration::from_millis(20), probe).await.ok().and_then(|end| end.ok()?.ok()));
        }
        match self.log.end().await {
            Err(Error::Overtaken) if node.refresh_once().await.is_ok() && !self.is_current() => Err(Error::Overtaken),
            end => Ok(end.ok()),
        }
    }
}
