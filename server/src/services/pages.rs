//! Replies of any length, made a message at a time.
//!
//! Each message is one job on the pool, queued when the one before it is sent. So a slow reader holds no thread, and
//! a long reply takes turns with other calls.

use futures_util::{StreamExt, TryStreamExt, stream};
use nearish_index::{Cancel, Database};
use nearish_proto::limits::CHUNK_BYTES;
use prost::Message;
use tonic::{Request, Response};

use super::{Reply, ReplyStream, Services};
use crate::{
    call::cancel_of,
    status::{Failure, Result},
    workers::Lane,
};

/// The tag and length that go before an item in a message, at most.
const FRAMING_BYTES: usize = 5;

/// The rest of a reply. It has at least one page, which may be empty.
pub(crate) trait Pages: Sized + Send + 'static {
    type Page: Send + 'static;

    fn next_page(&mut self) -> Result<Self::Page>;

    fn is_done(&mut self) -> bool;

    /// The next page, and the rest if there is any.
    fn turn(mut self) -> Result<(Self::Page, Option<Self>)> {
        let page = self.next_page()?;
        Ok((page, (!self.is_done()).then_some(self)))
    }
}

impl Services {
    /// Streams the pages that `open` gives in `lane`. The first is made in the same job, so a short reply takes just one.
    pub(crate) async fn paged<Q: Send + 'static, P: Pages>(
        &self,
        lane: Lane,
        request: Request<Q>,
        open: impl FnOnce(&Database, Q, &Cancel) -> Result<P> + Send + 'static,
    ) -> Reply<ReplyStream<P::Page>> {
        let (cancel, workers) = (cancel_of(&request), self.workers.clone());
        let (database, request) = (self.database.clone(), request.into_inner());
        let opened = workers.compute_in(lane, &cancel, move |cancel| open(&database, request, cancel)?.turn()).await?;
        Ok(Response::new(opened).map(|(first, rest)| {
            let later = stream::try_unfold(rest, move |rest| {
                let job = rest.map(|rest| workers.compute(&cancel, |_| rest.turn()));
                async move {
                    match job {
                        Some(job) => job.await.map(Some),
                        None => Ok::<_, Failure>(None),
                    }
                }
            });
            stream::iter([Ok(first)]).chain(later).err_into().boxed()
        }))
    }
}

/// The space that is left in a message.
pub(crate) struct Room {
    capacity: usize,
    used: usize,
}

impl Room {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { capacity, used: 0 }
    }

    /// The space of one message of a stream.
    pub(crate) fn chunk() -> Self {
        Self::new(CHUNK_BYTES)
    }

    /// Takes the space for an item, if there is enough. An item too large for any message gets one to itself.
    pub(crate) fn take(&mut self, item: &impl Message) -> bool {
        let used = self.used + item.encoded_len() + FRAMING_BYTES;
        let fits = self.used == 0 || used <= self.capacity;
        if fits {
            self.used = used;
        }
        fits
    }

    /// Counts bytes that go into the message whether they fit or not.
    pub(crate) fn spend(&mut self, bytes: usize) {
        self.used += bytes;
    }

    pub(crate) fn used(&self) -> usize {
        self.used
    }

    pub(crate) fn is_full(&self) -> bool {
        self.used >= self.capacity
    }
}
