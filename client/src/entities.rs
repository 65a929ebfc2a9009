//! Matching records against a collection, and resolving them into entities.

use std::collections::BTreeMap;

use futures_util::{StreamExt, TryStreamExt, stream};
use nearish_proto::{
    limits::ENTITY_ITEMS,
    v1::{self, get_entity_request::By},
};
use prost::Message;

use crate::{
    BuildOptions, BuiltEntities, Collection, DoubtfulPair, Entity, EntityMatch, EntityModel, Error, ErrorKind, Judged,
    Judgement, MatchOptions, Replies, Resolved, Result, chunks::chunks, collection::check_size, retry::repeated,
};

fn named(fields: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> BTreeMap<String, String> {
    fields.into_iter().map(|(name, value)| (name.into(), value.into())).collect()
}

impl Collection {
    /// Dedupes the collection, and stores the model and each record's entity.
    pub async fn build_entities(&self, options: &BuildOptions) -> Result<BuiltEntities> {
        let request = v1::BuildEntitiesRequest { collection: self.name.clone(), ..options.0.clone() };
        check_size(&request, "give fewer labels at a time, as a build keeps the earlier ones")?;
        Ok(self.client.entity_service().build_entities(self.client.request(request)).await?.into_inner())
    }

    /// The model that its records are matched by.
    pub async fn entity_model(&self) -> Result<EntityModel> {
        let request = v1::GetEntityModelRequest { collection: self.name.clone() };
        Ok(repeated!(self.client, entity_service().get_entity_model(request))?)
    }

    /// Stores a model's file, and makes the collection if need be.
    pub async fn set_entity_model(&self, model: impl Into<String>) -> Result<()> {
        let request = v1::SetEntityModelRequest { collection: self.name.clone(), model: model.into() };
        check_size(&request, "shorten the model")?;
        self.client.entity_service().set_entity_model(self.client.request(request)).await?;
        Ok(())
    }

    /// Compares a record with the collection, and stores nothing.
    pub async fn match_record(
        &self,
        fields: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
        options: &MatchOptions,
    ) -> Result<EntityMatch> {
        let mut results =
            self.clone().match_in_requests(vec![v1::RecordFields { fields: named(fields) }], options.limit).await?;
        let result = results.pop().ok_or_else(|| Error::incomplete_reply("the result"))?;
        if result.problem.is_empty() { Ok(result) } else { Err(Error::new(ErrorKind::Invalid, result.problem)) }
    }

    /// Matches any number of records on all of the server's threads, and gives their results in order.
    pub fn match_records<'a>(
        &self,
        records: impl IntoIterator<Item = BTreeMap<String, String>, IntoIter: Send + 'a>,
        options: &MatchOptions,
    ) -> Replies<'a, EntityMatch> {
        let (collection, limit) = (self.clone(), options.limit);
        let records = stream::iter(records.into_iter().map(|fields| v1::RecordFields { fields }));
        let batches = chunks(records, v1::RecordFields::encoded_len).flat_map(|mut chunk| {
            let rest =
                Vec::from_iter(chunk.get(ENTITY_ITEMS..).unwrap_or_default().chunks(ENTITY_ITEMS).map(Vec::from));
            chunk.truncate(ENTITY_ITEMS);
            stream::iter([chunk].into_iter().chain(rest))
        });
        let replies = batches.then(move |records| collection.clone().match_in_requests(records, limit));
        Replies::new(replies.map_ok(|results| stream::iter(results).map(Ok)).try_flatten())
    }

    /// Asks for half as many at a time whenever a reply would be too large.
    async fn match_in_requests(self, records: Vec<v1::RecordFields>, limit: Option<u32>) -> Result<Vec<EntityMatch>> {
        let (mut results, mut rest, mut at_a_time) = (Vec::new(), &records[..], records.len());
        while !rest.is_empty() {
            let (now, later) = rest.split_at(at_a_time.min(rest.len()));
            let request = v1::MatchRecordsRequest { collection: self.name.clone(), records: now.into(), limit };
            match repeated!(self.client, entity_service().match_records(request)) {
                Err(status) if status.code() == tonic::Code::OutOfRange && now.len() > 1 => at_a_time = now.len() / 2,
                reply => {
                    results.extend(reply?.results);
                    rest = later;
                }
            }
        }
        Ok(results)
    }

    /// Matches a record, stores it, and gives its entity, with candidates as [`match_record`](Self::match_record) does.
    /// With no `id`, one is made.
    pub async fn resolve(
        &self,
        id: Option<&str>,
        fields: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
        options: &MatchOptions,
    ) -> Result<Resolved> {
        let request = v1::ResolveRecordRequest {
            collection: self.name.clone(),
            id: id.unwrap_or_default().into(),
            fields: named(fields),
            limit: options.limit,
            request_id: self.request_id_or_new(),
        };
        check_size(&request, "shorten the record")?;
        Ok(repeated!(self.client, entity_service().resolve_record(request))?)
    }

    /// Says for good that two records are the same or are not, or withdraws that.
    pub async fn judge(&self, left: &str, right: &str, judgement: Judgement) -> Result<Judged> {
        let request = v1::JudgeRecordsRequest {
            collection: self.name.clone(),
            left: left.into(),
            right: right.into(),
            judgement: judgement.into(),
            request_id: self.request_id_or_new(),
        };
        Ok(repeated!(self.client, entity_service().judge_records(request))?)
    }

    /// The entity that has or had this id, with all its records.
    pub async fn entity(&self, id: impl Into<String>) -> Result<Entity> {
        self.whole_entity(By::Entity(id.into())).await
    }

    /// The entity of a record, with all its records.
    pub async fn entity_of(&self, record: impl Into<String>) -> Result<Entity> {
        self.whole_entity(By::Record(record.into())).await
    }

    /// The doubtful pairs that await a verdict. They are fetched a page at a time, as they are read.
    pub fn reviews(&self) -> Replies<'static, DoubtfulPair> {
        let pages = stream::try_unfold((self.clone(), Some(String::new())), |(this, after)| async move {
            let Some(after) = after else { return Ok::<_, Error>(None) };
            let request = v1::ListReviewsRequest { collection: this.name.clone(), after, limit: None };
            let page = repeated!(this.client, entity_service().list_reviews(request))?;
            let next = Some(page.next).filter(|next| !next.is_empty());
            Ok(Some((stream::iter(page.pairs).map(Ok), (this, next))))
        });
        Replies::new(pages.try_flatten())
    }

    async fn whole_entity(&self, by: By) -> Result<Entity> {
        let mut whole = Entity::default();
        loop {
            let (collection, by, limit) = (self.name.clone(), Some(by.clone()), Some(ENTITY_ITEMS as u32));
            let request = v1::GetEntityRequest { collection, by, after: whole.next, limit };
            let mut page = repeated!(self.client, entity_service().get_entity(request))?;
            whole.records.append(&mut page.records);
            page.records = whole.records;
            whole = page;
            if whole.next.is_empty() {
                return Ok(whole);
            }
        }
    }
}
