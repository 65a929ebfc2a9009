//! What the calls of one connection share.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError, Weak,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use super::reply::Reply;
use crate::admission::stalled;

/// The other end of a connection.
#[derive(Default)]
pub(crate) struct Peer {
    /// It came when the server had no room for it, so it is answered only about health.
    pub is_surplus: bool,
    open_calls: AtomicUsize,
    has_ended_a_call: AtomicBool,
    replies: Mutex<Vec<Weak<Reply>>>,
}

impl Peer {
    pub(crate) fn new(is_surplus: bool) -> Self {
        Self { is_surplus, ..Self::default() }
    }

    /// Whether it has had no call since this was last asked.
    pub(crate) fn was_idle(&self) -> bool {
        !self.has_ended_a_call.swap(false, Relaxed) && self.open_calls.load(Relaxed) == 0
    }

    /// Ends each reply that has gone unread for `idle`. A client may read its replies in order, so one is spared while
    /// a call that was open when it stalled is still moving.
    pub(crate) fn cut_stalled_replies(&self, idle: Duration) {
        let replies = Vec::from_iter(self.replies().iter().filter_map(Weak::upgrade));
        let open = Vec::from_iter(replies.iter().filter_map(|reply| Some((reply, reply.progress(idle)?))));
        let oldest_moving = open.iter().filter_map(|(_, (began, stall))| stall.is_none().then_some(*began)).min();
        for (reply, (_, stall)) in open {
            if stall.is_some_and(|stall| oldest_moving.is_none_or(|began| stall < began)) {
                reply.cut(&stalled("read", idle));
            }
        }
    }

    pub(super) fn begin_call(&self) {
        self.open_calls.fetch_add(1, Relaxed);
    }

    pub(super) fn end_call(&self) {
        self.has_ended_a_call.store(true, Relaxed);
        self.open_calls.fetch_sub(1, Relaxed);
    }

    pub(super) fn watch(&self, reply: &Arc<Reply>) {
        let mut replies = self.replies();
        if replies.len() == replies.capacity() {
            replies.retain(|reply| reply.strong_count() > 0);
        }
        replies.push(Arc::downgrade(reply));
    }

    fn replies(&self) -> MutexGuard<'_, Vec<Weak<Reply>>> {
        self.replies.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
