//! Asks every shard about one and the same place in the log.

use std::sync::Arc;

use futures_util::future::join_all;
use nearish_index::Error;
use nearish_proto::cluster::{GetStandingRequest, Standpoint};
use tonic::{Code, Status};

use crate::{
    cluster::{collection::Collection, route::Cause},
    status::Result,
};

/// Each attempt that fails has found a replica that is gone, lags, or has moved on.
const ATTEMPTS: usize = 6;

/// What the shards of one call fall short of.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortfall {
    /// Recent writes may be missing.
    pub stale: bool,
    /// A shard is.
    pub partial: bool,
}

/// The shards that failed, each with why.
pub(super) type Failures = Vec<(u32, Status)>;

/// The answers of all the shards, in order.
pub(super) async fn ask_each<T, F>(shards: &[u32], ask: impl Fn(u32) -> F) -> Result<Vec<T>, Failures>
where
    F: Future<Output = Result<T, Status>>,
{
    let (mut answers, mut failures) = (Vec::new(), Vec::new());
    for (&shard, answer) in shards.iter().zip(join_all(shards.iter().map(|&shard| ask(shard))).await) {
        match answer {
            Ok(answer) => answers.push(answer),
            Err(status) => failures.push((shard, status)),
        }
    }
    if failures.is_empty() { Ok(answers) } else { Err(failures) }
}

impl Collection {
    /// Does the work at the log's end, or else, as far as `allowed`, at the last place that the live shards have reached.
    pub(super) async fn gather<T, F>(
        self: &Arc<Self>,
        allowed: Shortfall,
        work: impl Fn(Standpoint) -> F,
    ) -> Result<(T, Shortfall)>
    where
        F: Future<Output = Result<T, Failures>>,
    {
        let (mut shards, mut stale, mut is_uneven, mut attempts) = (Vec::from_iter(0..self.shards), false, false, 0);
        loop {
            let work_at = |sequence| work(Standpoint { sequence, shards: shards.clone() });
            let fresh = match allowed.stale {
                true if stale => None,
                true => self.at_end(work_at).await?,
                false => Some(work_at(self.end().await?).await),
            };
            stale = fresh.is_none();
            let attempt = async {
                match fresh {
                    Some(done) => done,
                    None => work_at(if is_uneven { 0 } else { self.reached_by(&shards).await? }).await,
                }
            };
            let mut failures = match attempt.await {
                Ok(done) => return Ok((done, Shortfall { stale, partial: shards.len() < self.shards as usize })),
                Err(failures) => failures,
            };
            attempts += 1;
            let is_passing = |status: &Status| matches!(status.code(), Code::Unavailable | Code::Aborted);
            // One shard's failure fails those that asked it for counts, so the first cause goes first.
            failures.sort_by_key(|(_, it)| (is_passing(it), !Cause::Down.is_of(it), !Cause::Behind.is_of(it)));
            shards
                .retain(|shard| !failures.iter().any(|(failed, status)| failed == shard && Cause::Down.is_of(status)));
            let Some((_, status)) = failures.into_iter().next() else { continue };
            // The shards' nodes may have heard of a new generation before this one.
            if (Cause::Down.is_of(&status) || status.code() == Code::Aborted) && self.log.is_in_touch() {
                drop(self.node()?.refresh_once().await);
            }
            if !self.is_current() {
                return Err(Error::Overtaken.into());
            }
            let is_down = Cause::Down.is_of(&status) && (!allowed.partial || shards.is_empty());
            if is_down || !is_passing(&status) || attempts == ATTEMPTS {
                let moved_on = Status::unavailable("the shards are at different places in their log: try again");
                return Err(if status.code() == Code::Aborted { moved_on } else { status }.into());
            }
            // After a restart the shards may share no place, and only the log could level them.
            is_uneven = stale && status.code() == Code::Aborted && !self.log.is_in_touch();
            stale = allowed.stale && (Cause::Behind.is_of(&status) || (stale && status.code() != Code::Aborted));
        }
    }

    async fn reached_by(self: &Arc<Self>, shards: &[u32]) -> Result<u64, Failures> {
        let ask = |shard| async move { self.route(shard, 0).client().get_standing(GetStandingRequest {}).await };
        Ok(ask_each(shards, ask).await?.iter().map(|standing| standing.get_ref().sequence).min().unwrap_or(0))
    }
}
