//! Records, verdicts and answers, as they are printed.

use std::collections::BTreeMap;

use nearish_client::{EntityMatch, MatchOutcome, Record, Resolved, Verdict};
use serde::Serialize;

use crate::linkage::Share;
use crate::output::{Cell, Printable};

pub const MATCH_COLUMNS: [&str; 7] = ["id", "candidate", "entity", "probability", "outcome", "record", "evidence"];
pub const RESOLVE_COLUMNS: [&str; 6] = ["id", "entity", "outcome", "candidate", "probability", "merged"];

/// A stored record, with its terms and attributes as named values.
#[derive(Serialize)]
pub struct Member<'a> {
    pub id: &'a str,
    fields: BTreeMap<&'a str, &'a str>,
    /// The records that verdicts name.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    same: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    not_same: &'a [String],
}

#[derive(Serialize)]
pub struct Judged<'a> {
    pub probability: f64,
    outcome: &'static str,
    evidence: Vec<Share<'a>>,
}

#[derive(Serialize)]
struct Candidate<'a> {
    #[serde(flatten)]
    member: Member<'a>,
    entity: &'a str,
    #[serde(flatten)]
    verdict: Judged<'a>,
}

/// What a match or a resolve said of one record.
#[derive(Serialize)]
pub struct Answer<'a> {
    id: &'a str,
    entity: &'a str,
    outcome: &'static str,
    exact: bool,
    /// Only a resolve has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    merged: Option<&'a [String]>,
    candidates: Vec<Candidate<'a>>,
}

fn outcome_name(outcome: MatchOutcome) -> &'static str {
    match outcome {
        MatchOutcome::Match => "match",
        MatchOutcome::Review => "review",
        MatchOutcome::NoMatch | MatchOutcome::Unspecified => "no-match",
    }
}

impl<'a> Member<'a> {
    pub fn new(record: Option<&'a Record>) -> Self {
        let mut member = Self { id: "", fields: BTreeMap::new(), same: &[], not_same: &[] };
        let Some(record) = record else { return member };
        member.id = &record.id;
        for term in &record.terms {
            member.fields.entry(if term.field.is_empty() { "text" } else { &term.field }).or_insert(&term.text);
        }
        for (name, values) in &record.attributes {
            match (name.strip_prefix("nearish."), values.values.first()) {
                (Some("same"), _) => member.same = &values.values,
                (Some("not_same"), _) => member.not_same = &values.values,
                (None, Some(value)) => drop(member.fields.entry(name).or_insert(value)),
                _ => {}
            }
        }
        member
    }

    pub fn cell(&self) -> Cell<'_> {
        Cell::text(Vec::from_iter(self.fields.iter().map(|(name, value)| format!("{name}={value}"))).join("; "))
    }
}

impl<'a> Judged<'a> {
    pub fn new(verdict: Option<&'a Verdict>) -> Self {
        Self {
            probability: verdict.map_or(0.0, |verdict| verdict.probability),
            outcome: outcome_name(verdict.map(Verdict::outcome).unwrap_or_default()),
            evidence: verdict.map(Share::all).unwrap_or_default(),
        }
    }

    pub fn cell(&self) -> Cell<'_> {
        let shares = self.evidence.iter().filter(|share| !share.level.is_empty());
        Cell::text(Vec::from_iter(shares.map(|it| format!("{} {} {:+.1}", it.column, it.level, it.weight))).join("; "))
    }
}

impl<'a> Answer<'a> {
    pub fn matched(id: &'a str, result: &'a EntityMatch) -> Self {
        let candidates = Vec::from_iter(result.candidates.iter().map(|candidate| Candidate {
            member: Member::new(candidate.record.as_ref()),
            entity: &candidate.entity,
            verdict: Judged::new(candidate.verdict.as_ref()),
        }));
        let entity = candidates.first().filter(|_| result.outcome() == MatchOutcome::Match).map_or("", |it| it.entity);
        Self { id, entity, outcome: outcome_name(result.outcome()), exact: result.exact, merged: None, candidates }
    }

    pub fn resolved(resolved: &'a Resolved, result: &'a EntityMatch) -> Self {
        Self { entity: &resolved.entity, merged: Some(&resolved.merged), ..Self::matched(&resolved.id, result) }
    }
}

impl Printable for Answer<'_> {
    /// A resolve has one row. A match has one for each candidate worth a look, or else one that says there is none.
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let unmatched = outcome_name(MatchOutcome::NoMatch);
        let mut likely = self.candidates.iter().filter(|candidate| candidate.verdict.outcome != unmatched).peekable();
        let rows = if let Some(merged) = self.merged {
            let best = likely.next().map(|best| [Cell::text(best.member.id), Cell::Score(best.verdict.probability)]);
            let opening = [self.id, self.entity, self.outcome].map(Cell::text).into_iter();
            vec![
                opening.chain(best.unwrap_or(["", ""].map(Cell::text))).chain([Cell::text(merged.join("|"))]).collect(),
            ]
        } else if likely.peek().is_none() {
            vec![[self.id, "", "", "", self.outcome, "", ""].map(Cell::text).into()]
        } else {
            Vec::from_iter(likely.map(|Candidate { member, entity, verdict }| {
                let ids = [self.id, member.id, entity].map(Cell::text).into_iter();
                ids.chain([
                    Cell::Score(verdict.probability),
                    Cell::text(verdict.outcome),
                    member.cell(),
                    verdict.cell(),
                ])
                .collect()
            }))
        };
        rows.into_iter()
    }
}
