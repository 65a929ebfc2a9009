//! A user's verdicts on two records, which merge and split entities.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use nearish_index::{Cancel, Collection, Error, Record, Result};

use super::{
    Resolver,
    change::Change,
    marks::{self, FORMER, NOT_SAME, REVIEW, SAME},
    members::{self, WITNESSES},
};
use crate::link::Matcher;

/// What a user says of two records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// They are in one entity for good.
    Same,
    /// They are in different entities for good.
    NotSame,
    /// What was said of them no longer holds. Their entities stay as they are.
    Withdraw,
}

impl Resolver {
    /// Stores a verdict, and gives the entities that the records are then in. It fails if earlier verdicts say otherwise.
    pub fn judge(
        &self,
        pair: [&str; 2],
        judgement: Judgement,
        request_id: Option<&str>,
        cancel: &Cancel,
    ) -> Result<[String; 2]> {
        let [left, right] = pair;
        if left == right {
            return Err(Error::Invalid(format!("a verdict needs two records, and both are {left:?}")));
        }
        let _alone = self.gate.write();
        let (collection, matcher) = self.open()?;
        let seen = collection.sequence();
        let request_id = request_id.map(|id| marks::digest([id, left, right, &(judgement as u8).to_string()]));
        if request_id.as_ref().map_or(Ok(None), |id| collection.receipt(id, &[]))?.is_none() {
            let records = [members::record(&collection, left)?, members::record(&collection, right)?];
            let mut change = Change::new(&collection);
            let list = match judgement {
                Judgement::Same => merge(&collection, &records, &mut change).map(|()| Some(SAME)),
                Judgement::NotSame => {
                    split(&collection, &matcher, &records, &mut change, cancel).map(|()| Some(NOT_SAME))
                }
                Judgement::Withdraw => has_verdict(&records).map(|()| None),
            }?;
            for [own, other] in [pair, [right, left]] {
                let record = change.edit(own)?;
                [SAME, NOT_SAME, REVIEW].into_iter().for_each(|list| marks::remove(record, list, other));
                list.inspect(|list| marks::add(record, list, other));
            }
            collection.write_after(seen, change.into_puts(), request_id.as_deref())?;
        }
        Ok([self.entity_of(left)?, self.entity_of(right)?])
    }
}

fn has_verdict([left, right]: &[Record; 2]) -> Result<()> {
    if [SAME, NOT_SAME].iter().any(|list| marks::list(left, list).contains(&right.id)) {
        return Ok(());
    }
    Err(Error::NotFound(format!("there is no verdict on {:?} and {:?} to withdraw", left.id, right.id)))
}

fn merge(collection: &Collection, [left, right]: &[Record; 2], change: &mut Change<'_>) -> Result<()> {
    let [ours, theirs] = [marks::entity(left)?, marks::entity(right)?].map(String::from);
    if let Some([a, b]) = members::kept_apart(collection, &ours, &[theirs.clone()].into())? {
        let (left, right) = (&left.id, &right.id);
        let other_way = if [&a, &b] == [left, right] { "" } else { ", or first split one of their entities" };
        return Err(Error::Invalid(format!(
            "{left:?} and {right:?} cannot be joined, as a verdict says that {a:?} and {b:?} are not the same; \
             withdraw that{other_way}"
        )));
    }
    change.merge(&[ours, theirs].into()).map(drop)
}

/// Every other member goes with the record that it is more like, and takes along those that verdicts tie to it.
fn split(
    collection: &Collection,
    matcher: &Matcher,
    pair: &[Record; 2],
    change: &mut Change<'_>,
    cancel: &Cancel,
) -> Result<()> {
    let ([left, right], entity) = (pair, marks::entity(&pair[0])?);
    if entity != marks::entity(right)? {
        return Ok(());
    }
    let all = members::first(collection, entity, usize::MAX)?;
    let mut unplaced = BTreeMap::from_iter(all.into_iter().map(|member| (member.id.clone(), member)));
    let (first, reached_from) = take_tied(&mut unplaced, &left.id);
    if reached_from.contains_key(&right.id) {
        let chain = std::iter::successors(Some(&right.id), |id| reached_from.get(*id)).map(|id| format!("{id:?}"));
        return Err(Error::Invalid(format!(
            "{:?} and {:?} cannot be parted, as verdicts say that {}; withdraw one of those",
            left.id,
            right.id,
            Vec::from_iter(chain).join(" is the same as ")
        )));
    }
    let mut sides = [first, take_tied(&mut unplaced, &right.id).0];
    while let Some(id) = unplaced.keys().next().cloned() {
        let (tied, _) = take_tied(&mut unplaced, &id);
        let verdicts = members::compare(collection, matcher, [&tied[..tied.len().min(WITNESSES)], pair], cancel)?;
        let leaning: f64 = verdicts.chunks(2).map(|both| both[1].weight - both[0].weight).sum();
        sides[usize::from(leaning > 0.0)].extend(tied);
    }
    // The larger keeps the id. Of equals, the one that was merged in leaves, and its former id follows it.
    let was_merged_in = |side: &[Record]| side.iter().any(|member| !marks::list(member, FORMER).is_empty());
    sides.sort_by_key(|side| (std::cmp::Reverse(side.len()), was_merged_in(side)));
    let [_, leaving] = sides;
    let founder = BTreeSet::from_iter(leaving.iter().map(|member| member.id.as_str())).pop_first().unwrap_or_default();
    let entity = members::fresh_id(collection, founder, collection.sequence())?;
    for mut member in leaving {
        marks::set_entity(&mut member, &entity);
        change.put(member);
    }
    Ok(())
}

/// Takes a record and all that "same" verdicts tie to it. It also gives the record from which each was reached.
fn take_tied(unplaced: &mut BTreeMap<String, Record>, id: &str) -> (Vec<Record>, HashMap<String, String>) {
    let (mut tied, mut reached_from) = (Vec::new(), HashMap::new());
    let mut queue = VecDeque::from_iter(unplaced.remove(id));
    while let Some(record) = queue.pop_front() {
        for next in marks::list(&record, SAME).iter().filter_map(|id| unplaced.remove(id)) {
            reached_from.insert(next.id.clone(), record.id.clone());
            queue.push_back(next);
        }
        tied.push(record);
    }
    (tied, reached_from)
}
