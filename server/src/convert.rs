//! Between the API's types and the index's. What the index checks itself is not checked here.

use std::sync::Arc;

use nearish_index as index;
use nearish_proto::v1;
use nearish_similarity::{Folding, Metric};

use crate::{
    config::{DEFAULT_LIMIT, DEFAULT_METRIC},
    status::{Failure, Result},
};

pub(crate) fn record_from_wire(record: v1::Record) -> index::Record {
    let term = |v1::Term { text, field, language, preferred }| index::Term { text, field, language, preferred };
    index::Record {
        id: record.id,
        terms: record.terms.into_iter().map(term).collect(),
        weight: record.weight,
        attributes: record.attributes.into_iter().map(|(name, values)| (name, values.values)).collect(),
    }
}

pub(crate) fn record_to_wire(record: index::Record) -> v1::Record {
    let term = |index::Term { text, field, language, preferred }| v1::Term { text, field, language, preferred };
    v1::Record {
        id: record.id,
        terms: record.terms.into_iter().map(term).collect(),
        weight: record.weight,
        attributes: record.attributes.into_iter().map(|(name, values)| (name, v1::Values { values })).collect(),
    }
}

pub(crate) fn settings_from_wire(settings: v1::Settings) -> Result<index::Settings> {
    Ok(index::Settings {
        folding: folding_from_wire("settings.folding", settings.folding)?,
        equivalences: settings.equivalences.into_iter().map(|rule| (rule.from, rule.to)).collect(),
    })
}

pub(crate) fn collection_to_wire(name: String, info: index::Info) -> v1::Collection {
    let folding = match info.settings.folding {
        Folding::Standard => v1::Folding::Standard,
        Folding::Biomedical => v1::Folding::Biomedical,
        Folding::Case => v1::Folding::Case,
        Folding::None => v1::Folding::None,
    };
    let equivalences = info.settings.equivalences.into_iter().map(|(from, to)| v1::Equivalence { from, to }).collect();
    v1::Collection {
        name,
        settings: Some(v1::Settings { folding: folding.into(), equivalences }),
        records: info.records,
        terms: info.terms,
        segments: info.segments,
        live_records: info.live_records,
        deleted_records: info.deleted_records,
        disk_bytes: info.disk_bytes,
        sequence: info.sequence,
        fields: info.fields,
        attributes: info.attributes,
        languages: info.languages,
    }
}

pub(crate) fn folding_from_wire(field: &str, number: i32) -> Result<Folding> {
    match v1::Folding::try_from(number) {
        Ok(v1::Folding::Unspecified | v1::Folding::Standard) => Ok(Folding::Standard),
        Ok(v1::Folding::Biomedical) => Ok(Folding::Biomedical),
        Ok(v1::Folding::Case) => Ok(Folding::Case),
        Ok(v1::Folding::None) => Ok(Folding::None),
        Err(_) => Err(Failure::invalid(format!("{field} is {number}, which is no folding that this server knows"))),
    }
}

pub(crate) fn metric_from_wire(spec: &str) -> Result<Arc<dyn Metric>> {
    let spec = if spec.is_empty() { DEFAULT_METRIC } else { spec };
    nearish_similarity::metric(spec).map_err(|error| Failure::invalid(error.to_string()))
}

pub(crate) fn search_from_wire(options: v1::SearchOptions) -> Result<index::Search> {
    let mut search = index::Search::new(metric_from_wire(&options.metric)?);
    search.limit = Some(options.limit.unwrap_or(DEFAULT_LIMIT) as usize).filter(|&limit| limit != 0);
    search.min_score = options.min_score;
    search.max_edits = options.max_edits;
    search.generator = generator_from_wire(options.generator)?;
    search.fields = options.fields;
    search.languages = options.languages;
    search.filters = options.filters.into_iter().map(|filter| (filter.name, filter.value)).collect();
    Ok(search)
}

fn generator_from_wire(number: i32) -> Result<index::Generator> {
    match v1::Generator::try_from(number) {
        Ok(v1::Generator::Unspecified) => Ok(index::Generator::Auto),
        Ok(v1::Generator::Scan) => Ok(index::Generator::Scan),
        Ok(v1::Generator::Ngram) => Ok(index::Generator::Ngram),
        Err(_) => Err(Failure::invalid(format!(
            "options.generator is {number}, which is no generator that this server knows"
        ))),
    }
}

pub(crate) fn explain_to_wire(explain: &index::Explain) -> v1::Explain {
    let generator = match explain.generator {
        index::Generator::Auto => v1::Generator::Unspecified,
        index::Generator::Scan => v1::Generator::Scan,
        index::Generator::Ngram => v1::Generator::Ngram,
        _ => v1::Generator::Unspecified,
    };
    v1::Explain {
        generator: generator.into(),
        keys: explain.keys,
        candidates: explain.candidates,
        scored_over_floor: explain.scored_over_floor,
    }
}

pub(crate) fn hit_to_wire(hit: index::Hit<'_>) -> v1::Hit {
    v1::Hit {
        id: hit.id.into_owned(),
        text: hit.text.into_owned(),
        label: hit.label.into_owned(),
        score: hit.score,
        raw: hit.raw,
        field: hit.field.into_owned(),
        language: hit.language.into_owned(),
        weight: hit.weight,
        differences: Vec::new(),
        record: None,
    }
}

/// An empty string is the API's way to give none.
pub(crate) fn request_id_from_wire(request_id: String) -> Option<String> {
    Some(request_id).filter(|id| !id.is_empty())
}
