//! `EntityService`.

use futures_util::future::try_join_all;
use nearish_index::{Cancel, Error};
use nearish_matching::{
    link::{Linking, Model},
    resolve::{Doubt, Judgement, Matched, Resolver},
};
use nearish_proto::{
    limits::{ENTITY_ITEMS, MESSAGE_BYTES},
    v1::{self, entity_service_server::EntityService, get_entity_request::By},
};
use tonic::{Request, Response};

use super::{Reply, Services, pages::Room};
use crate::{
    call::cancel_of,
    convert::{
        linkage::{columns_to_wire, label_from_wire, outcome_to_wire, summary_to_wire, verdict_to_wire},
        record_to_wire, request_id_from_wire, unknown,
    },
    status::{Failure, Result},
};

const DEFAULT_CANDIDATES: usize = 5;
const DEFAULT_PAGE: usize = 100;

/// So many records of a batch are one job, so that other calls get their turns.
const RECORDS_PER_JOB: usize = 32;

#[tonic::async_trait]
impl EntityService for Services {
    async fn build_entities(&self, request: Request<v1::BuildEntitiesRequest>) -> Reply<v1::BuildEntitiesResponse> {
        let (resolver, threads) = (self.resolver(&request.get_ref().collection), self.workers.threads());
        self.block(request, move |_, request, cancel| {
            let mut linking = Linking::default();
            linking.model = (!request.model.is_empty()).then(|| Model::from_json(&request.model)).transpose()?;
            linking.labels = request.labels.into_iter().map(label_from_wire).collect();
            (linking.ignore, linking.threads) = (request.ignore, threads);
            let linked = resolver.build(linking, cancel)?;
            let records = linked.entities.len() as u64;
            Ok(v1::BuildEntitiesResponse { records, summary: Some(summary_to_wire(&linked)) })
        })
        .await
    }

    async fn get_entity_model(&self, request: Request<v1::GetEntityModelRequest>) -> Reply<v1::GetEntityModelResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.compute(request, move |_, _, _| {
            let model = resolver.model()?;
            Ok(v1::GetEntityModelResponse { model: model.to_json(), columns: columns_to_wire(&model) })
        })
        .await
    }

    async fn set_entity_model(&self, request: Request<v1::SetEntityModelRequest>) -> Reply<v1::SetEntityModelResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.block(request, move |_, request, cancel| {
            resolver.set_model(&Model::from_json(&request.model)?, cancel)?;
            Ok(v1::SetEntityModelResponse {})
        })
        .await
    }

    async fn match_records(&self, request: Request<v1::MatchRecordsRequest>) -> Reply<v1::MatchRecordsResponse> {
        let (cancel, v1::MatchRecordsRequest { collection, records, limit }) =
            (cancel_of(&request), request.into_inner());
        at_most("the number of records", records.len())?;
        let limit = limit_or(DEFAULT_CANDIDATES, limit)?;
        let resolver = self.resolver(&collection);
        let checked = resolver.clone();
        self.workers.compute(&cancel, move |_| Ok(checked.model()?)).await?;
        let mut results = Vec::new();
        for round in records.chunks(RECORDS_PER_JOB * self.workers.threads()) {
            let jobs = round.chunks(RECORDS_PER_JOB).map(|records| {
                let (resolver, records) = (resolver.clone(), records.to_vec());
                self.workers.compute(&cancel, move |cancel| {
                    records.into_iter().map(|it| match_one(&resolver, it, limit, cancel)).collect::<Result<Vec<_>>>()
                })
            });
            results.extend(try_join_all(jobs).await?.into_iter().flatten());
        }
        Ok(Response::new(v1::MatchRecordsResponse { results }))
    }

    async fn resolve_record(&self, request: Request<v1::ResolveRecordRequest>) -> Reply<v1::ResolveRecordResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.block(request, move |_, v1::ResolveRecordRequest { id, fields, limit, request_id, .. }, cancel| {
            let limit = limit_or(DEFAULT_CANDIDATES, limit)?;
            let (id, request_id) = (Some(id).filter(|id| !id.is_empty()), request_id_from_wire(request_id));
            let resolved = resolver.resolve(id.as_deref(), &Vec::from_iter(fields), request_id.as_deref(), cancel)?;
            let result = Some(matched_to_wire(resolved.matched, limit));
            Ok(v1::ResolveRecordResponse { id: resolved.id, entity: resolved.entity, merged: resolved.merged, result })
        })
        .await
    }

    async fn get_entity(&self, request: Request<v1::GetEntityRequest>) -> Reply<v1::GetEntityResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.compute(request, move |_, request, _| {
            let id = match request.by.ok_or_else(|| Failure::invalid("set one of `entity` and `record`"))? {
                By::Entity(id) => id,
                By::Record(id) => resolver.entity_of(&id)?,
            };
            let limit = page_size(request.limit)?;
            let entity = resolver.entity(&id, &request.after, limit + 1)?;
            let (found, mut room) = (entity.records.len(), Room::new(MESSAGE_BYTES / 2));
            let records = entity.records.into_iter().take(limit).map(record_to_wire);
            let records = Vec::from_iter(records.take_while(|record| room.take(record)));
            let next = records.last().filter(|_| records.len() < found).map(|last| last.id.clone()).unwrap_or_default();
            Ok(v1::GetEntityResponse { entity: entity.id, former: entity.former, size: entity.size, records, next })
        })
        .await
    }

    async fn judge_records(&self, request: Request<v1::JudgeRecordsRequest>) -> Reply<v1::JudgeRecordsResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.block(request, move |_, v1::JudgeRecordsRequest { left, right, judgement, request_id, .. }, cancel| {
            let judgement = match v1::Judgement::try_from(judgement) {
                Ok(v1::Judgement::Same) => Judgement::Same,
                Ok(v1::Judgement::NotSame) => Judgement::NotSame,
                Ok(v1::Judgement::Withdraw) => Judgement::Withdraw,
                Ok(v1::Judgement::Unspecified) | Err(_) => return Err(unknown("judgement", judgement, "judgement")),
            };
            let request_id = request_id_from_wire(request_id);
            let [left_entity, right_entity] =
                resolver.judge([&left, &right], judgement, request_id.as_deref(), cancel)?;
            Ok(v1::JudgeRecordsResponse { left_entity, right_entity })
        })
        .await
    }

    async fn list_reviews(&self, request: Request<v1::ListReviewsRequest>) -> Reply<v1::ListReviewsResponse> {
        let resolver = self.resolver(&request.get_ref().collection);
        self.compute(request, move |_, request, cancel| {
            let reviews = resolver.reviews(&request.after, page_size(request.limit)?, cancel)?;
            let pairs = reviews.doubts.into_iter().map(|Doubt { record, entity, other }| v1::DoubtfulPair {
                left: Some(record_to_wire(record)),
                right: Some(record_to_wire(other.record)),
                left_entity: entity,
                right_entity: other.entity,
                verdict: Some(verdict_to_wire(&other.verdict, reviews.matcher.model())),
            });
            Ok(v1::ListReviewsResponse { pairs: pairs.collect(), next: reviews.next.unwrap_or_default() })
        })
        .await
    }
}

fn match_one(resolver: &Resolver, record: v1::RecordFields, limit: usize, cancel: &Cancel) -> Result<v1::EntityMatch> {
    match resolver.matches(&Vec::from_iter(record.fields), cancel) {
        Err(Error::Invalid(problem)) => {
            Ok(v1::EntityMatch { outcome: v1::MatchOutcome::NoMatch.into(), problem, ..<_>::default() })
        }
        matched => Ok(matched_to_wire(matched?, limit)),
    }
}

fn matched_to_wire(matched: Matched, limit: usize) -> v1::EntityMatch {
    let candidates = matched.candidates.into_iter().take(limit).map(|candidate| v1::EntityCandidate {
        record: Some(record_to_wire(candidate.record)),
        entity: candidate.entity,
        verdict: Some(verdict_to_wire(&candidate.verdict, matched.matcher.model())),
    });
    v1::EntityMatch {
        outcome: outcome_to_wire(matched.outcome).into(),
        candidates: candidates.collect(),
        exact: false,
        ignored: matched.ignored,
        problem: String::new(),
    }
}

fn page_size(limit: Option<u32>) -> Result<usize> {
    at_most("limit", limit_or(DEFAULT_PAGE, limit)?)
}

/// Elsewhere 0 means all, which these calls cannot give.
fn limit_or(default: usize, limit: Option<u32>) -> Result<usize> {
    match limit {
        Some(0) => Err(Failure::invalid(format!("limit must be at least 1, or unset for {default}"))),
        limit => Ok(limit.map_or(default, |limit| limit as usize)),
    }
}

fn at_most(what: &str, count: usize) -> Result<usize> {
    if count > ENTITY_ITEMS {
        return Err(Failure::invalid(format!("{what} is {count}, and may be at most {ENTITY_ITEMS}")));
    }
    Ok(count)
}
