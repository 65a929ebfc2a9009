//! The handlers of `nearish.v1`. Each checks a request, converts it, and calls the index on a worker.

mod annotate;
mod answer;
mod backup;
mod batch;
mod collections;
mod compare;
mod correct;
mod entities;
mod evaluate;
mod keys;
mod linkage;
mod load;
mod metrics;
mod pages;
mod records;
mod search;
mod searcher;
mod sequences;
mod server;
mod transfer;
mod trees;
mod unsent;
mod upload;

use std::sync::Arc;

use futures_util::stream::BoxStream;
use nearish_index::{Cancel, Database};
use nearish_matching::resolve::{Resolver, Resolvers};
use tonic::{Request, Response, Status};

pub(crate) use self::{
    answer::Answer,
    batch::InParts,
    compare::compare_in,
    pages::{Pages, Room},
    records::Export,
    search::{check_queries, check_query, too_many_hits},
    searcher::{Searcher, limit_of},
};
use crate::{
    access::Keyring, call::cancel_of, correctors::Correctors, scoring::Scoring, status::Result, workers::Workers,
};

pub(crate) type Reply<T> = Result<Response<T>, Status>;
pub(crate) type ReplyStream<T> = BoxStream<'static, Result<T, Status>>;

/// Implements all the services.
#[derive(Clone)]
pub(crate) struct Services {
    database: Database,
    pub(crate) scoring: Scoring,
    correctors: Arc<Correctors>,
    resolvers: Arc<Resolvers>,
    pub(crate) workers: Arc<Workers>,
    keyring: Arc<Keyring>,
}

impl Services {
    pub(crate) fn new(database: Database, workers: Arc<Workers>, keyring: Arc<Keyring>) -> Self {
        let resolvers = Arc::new(Resolvers::new(database.clone()));
        Self {
            scoring: Scoring::new(database.clone()),
            correctors: Arc::default(),
            resolvers,
            database,
            workers,
            keyring,
        }
    }

    /// For another database, with this one's keys and plug-ins.
    pub(crate) fn of(&self, database: Database) -> Self {
        Self { scoring: self.scoring.clone(), ..Self::new(database, self.workers.clone(), self.keyring.clone()) }
    }

    /// Every write to a collection's records goes through this, so that none undoes its entities.
    fn resolver(&self, collection: &str) -> Arc<Resolver> {
        self.resolvers.of(collection)
    }

    /// Answers a request on the search pool. Even finding the collection happens there, as its first use opens it.
    pub(crate) async fn compute<Q: Send + 'static, A: Send + 'static>(
        &self,
        request: Request<Q>,
        handle: impl FnOnce(&Database, Q, &Cancel) -> Result<A> + Send + 'static,
    ) -> Reply<A> {
        let (cancel, database, message) = (cancel_of(&request), self.database.clone(), request.into_inner());
        Ok(Response::new(self.workers.compute(&cancel, move |cancel| handle(&database, message, cancel)).await?))
    }

    /// Answers a request that waits on the disk, on a thread of its own.
    pub(crate) async fn block<Q: Send + 'static, A: Send + 'static>(
        &self,
        request: Request<Q>,
        handle: impl FnOnce(&Database, Q, &Cancel) -> Result<A> + Send + 'static,
    ) -> Reply<A> {
        let (cancel, database, message) = (cancel_of(&request), self.database.clone(), request.into_inner());
        Ok(Response::new(self.workers.block(&cancel, move |cancel| handle(&database, message, cancel)).await?))
    }
}
