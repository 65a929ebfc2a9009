//! Plain puts and deletes, which must not undo what is known of entities.

use std::collections::HashSet;

use nearish_index::{Collection, Error, Operation, Receipt, Record, Result};

use super::{
    Resolver,
    change::Change,
    has_entities,
    marks::{self, FORMER, Marks, NOT_SAME, REVIEW, SAME},
    members,
};

impl Resolver {
    /// As [`Collection::write`]. Where there are entities, a record that is put again keeps its entity and verdicts, a new
    /// one is an entity alone, and one that has a verdict cannot be deleted.
    pub fn write(&self, mut operations: Vec<Operation>, request_id: Option<&str>) -> Result<Receipt> {
        let shared = self.gate.read();
        let collection = self.collection()?;
        if !has_entities(&collection) {
            return collection.write(operations, request_id);
        }
        drop(shared);
        let _alone = self.gate.write();
        let collection = self.collection()?;
        let seen = collection.sequence();
        if let Some(id) = request_id
            && collection.receipt(id, &[])?.is_some()
        {
            return collection.write_after(seen, operations, request_id);
        }
        // What is written depends on the records, so a retry is known by what was asked.
        let request_id = request_id.map(|id| marks::digest([id, &format!("{operations:?}")]));
        if let Some(receipt) = request_id.as_ref().map_or(Ok(None), |id| collection.receipt(id, &operations))? {
            return Ok(receipt);
        }
        let (mut change, mut deleted) = (Change::new(&collection), HashSet::new());
        let has_deletes = operations.iter().any(|operation| matches!(operation, Operation::Delete(_)));
        for operation in &mut operations {
            match operation {
                Operation::Put(record) => {
                    keep_marks(&collection, record, seen)?;
                    deleted.remove(&record.id);
                    // A delete may edit this record, and must not bring back the stored one.
                    if has_deletes {
                        change.put(record.clone());
                    }
                }
                Operation::Delete(id) => drop(deleted.insert(id.clone())),
            }
        }
        for id in operations.iter().filter_map(|it| if let Operation::Delete(id) = it { deleted.get(id) } else { None })
        {
            collection.get(id)?.map_or(Ok(()), |record| bequeath(&collection, &record, &deleted, &mut change))?;
        }
        let is_kept = |put: &Operation| !matches!(put, Operation::Put(record) if deleted.contains(&record.id));
        operations.extend(change.into_puts().into_iter().filter(is_kept));
        collection.write_after(seen, operations, request_id.as_deref())
    }
}

/// Gives a record the marks that are stored under its id, in place of any that it brings, and returns their fingerprint.
pub(super) fn keep_marks(collection: &Collection, record: &mut Record, sequence: u64) -> Result<u64> {
    let stored = stored_marks(collection, &record.id)?;
    let fingerprint = marks::fingerprint(&stored);
    if !stored.is_empty() {
        marks::take(record);
        record.attributes.extend(stored);
    }
    if marks::entity(record).is_err() {
        marks::set_entity(record, &members::fresh_id(collection, &record.id, sequence)?);
    }
    Ok(fingerprint)
}

pub(super) fn stored_marks(collection: &Collection, id: &str) -> Result<Marks> {
    Ok(collection.get(id)?.as_mut().map(marks::take).unwrap_or_default())
}

/// Passes a record's former ids to a member that stays, and forgets the doubts about it.
fn bequeath(
    collection: &Collection,
    record: &Record,
    deleted: &HashSet<String>,
    change: &mut Change<'_>,
) -> Result<()> {
    for (list, words) in [(SAME, "the same"), (NOT_SAME, "not the same")] {
        if let Some(other) = marks::list(record, list).iter().find(|other| !deleted.contains(*other)) {
            return Err(Error::Invalid(format!(
                "a verdict says that {:?} and {other:?} are {words}; withdraw it before you delete one of them",
                record.id
            )));
        }
    }
    for doubter in collection.records_with(&[(REVIEW, &record.id)], "", usize::MAX)? {
        marks::remove(change.edit(&doubter.id)?, REVIEW, &record.id);
    }
    let former = marks::list(record, FORMER);
    if !former.is_empty() {
        let members = members::first(collection, marks::entity(record)?, deleted.len() + 1)?;
        if let Some(heir) = members.iter().find(|member| !deleted.contains(&member.id)) {
            let heir = change.edit(&heir.id)?;
            former.iter().for_each(|id| marks::add(heir, FORMER, id));
        }
    }
    Ok(())
}
