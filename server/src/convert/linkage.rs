//! Between the API's types of record linkage and the engine's.

use nearish_matching::link::{Column, Evidence, Label, Level, Linked, Model, Outcome, Rates, Verdict};
use nearish_proto::v1;

pub(crate) fn label_from_wire(v1::Label { left, right, same }: v1::Label) -> Label {
    Label { left, right, same }
}

pub(crate) fn outcome_to_wire(outcome: Outcome) -> v1::MatchOutcome {
    match outcome {
        Outcome::Match => v1::MatchOutcome::Match,
        Outcome::Review => v1::MatchOutcome::Review,
        Outcome::NoMatch => v1::MatchOutcome::NoMatch,
    }
}

pub(crate) fn verdict_to_wire(verdict: &Verdict, model: &Model) -> v1::Verdict {
    let evidence = |(column, evidence): (&Column, &Evidence)| v1::Evidence {
        column: column.name.clone(),
        level: evidence.level.map_or("", Level::name).into(),
        weight: evidence.weight.into(),
    };
    v1::Verdict {
        probability: verdict.probability,
        weight: verdict.weight,
        outcome: outcome_to_wire(verdict.outcome).into(),
        evidence: model.columns.iter().zip(&verdict.evidence).map(evidence).collect(),
    }
}

pub(crate) fn columns_to_wire(model: &Model) -> Vec<v1::LinkColumn> {
    let level = |(level, rates): (&Level, &Rates)| v1::LinkLevel {
        name: level.name().into(),
        m: rates.m,
        u: rates.u,
        weight: rates.weight(),
    };
    let column = |column: &Column| v1::LinkColumn {
        name: column.name.clone(),
        left: column.sources(0).to_vec(),
        right: column.sources(1).to_vec(),
        kind: column.kind.name().into(),
        levels: column.levels.iter().map(level).collect(),
    };
    model.columns.iter().map(column).collect()
}

pub(crate) fn summary_to_wire(linked: &Linked) -> v1::LinkSummary {
    let count = |outcome| linked.pairs.iter().filter(|pair| pair.verdict.outcome == outcome).count() as u64;
    v1::LinkSummary {
        model: linked.model.to_json(),
        columns: columns_to_wire(&linked.model),
        histogram: linked.histogram.into(),
        compared: linked.compared,
        matches: count(Outcome::Match),
        reviews: count(Outcome::Review),
        entities: (0..).zip(&linked.entities).filter(|(row, least)| row == *least).count() as u64,
        one_to_one: linked.one_to_one,
        notes: linked.notes.clone(),
    }
}
