//! Between the API's types and the index's. What the index checks itself is not checked here.

pub(crate) mod linkage;
pub(crate) mod sequence;

use nearish_index as index;
use nearish_proto::v1;
use nearish_similarity::Folding;

use self::sequence::{alphabet_from_wire, alphabet_to_wire};
use crate::{
    correctors::trained_models,
    scoring::fitted_blend,
    status::{Failure, Result},
};

// The index and the API share no crate, so each states these limits.
const _: () = {
    use index::limits as stored;
    use nearish_proto::limits as sent;
    assert!(stored::TEXT_CHARS == sent::TEXT_CHARS && stored::LONG_TEXT_BYTES == sent::LONG_TEXT_BYTES);
    assert!(stored::SEQUENCE_LETTERS == sent::SEQUENCE_LETTERS && stored::QUERY_LETTERS == sent::QUERY_LETTERS);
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
        folding: folding_from_wire("settings.fold", settings.fold)?,
        equivalences: settings.equivalences.into_iter().map(|rule| (rule.from, rule.to)).collect(),
        alphabet: alphabet_from_wire("settings.alphabet", settings.alphabet)?,
    })
}

pub(crate) fn collection_to_wire(collection: &index::Collection) -> Result<v1::Collection> {
    let info = collection.info()?;
    let releases = info.releases()?.into_iter().map(|(name, version)| v1::Release { name, version }).collect();
    let folding = match info.settings.folding {
        Folding::Standard => v1::Folding::Standard,
        Folding::Biomedical => v1::Folding::Biomedical,
        Folding::Case => v1::Folding::Case,
        Folding::None => v1::Folding::None,
    };
    let equivalences = info.settings.equivalences.into_iter().map(|(from, to)| v1::Equivalence { from, to }).collect();
    let alphabet = alphabet_to_wire(info.settings.alphabet).into();
    let (trained_errors, trained_neighbours) = trained_models(collection)?;
    Ok(v1::Collection {
        name: collection.name().into(),
        settings: Some(v1::Settings { fold: folding.into(), equivalences, alphabet }),
        records: info.records,
        terms: info.terms,
        segments: info.segments,
        unsealed_records: info.live_records,
        deleted_records: info.deleted_records,
        disk_bytes: info.disk_bytes,
        sequence_number: info.sequence,
        fields: info.fields,
        attributes: info.attributes,
        languages: info.languages,
        bk_trees: collection.trees(),
        fitted_blend: fitted_blend(collection)?.unwrap_or_default(),
        releases,
        letters: info.letters,
        trained_errors,
        trained_neighbours,
        ..v1::Collection::default()
    })
}

pub(crate) fn loaded_to_wire(loaded: index::Loaded) -> v1::LoadRecordsResponse {
    let index::Loaded { records, terms, repeated_terms, sequence, added, changed, gone, letters, .. } = loaded;
    v1::LoadRecordsResponse { records, terms, repeated_terms, sequence_number: sequence, added, changed, gone, letters }
}

pub(crate) fn folding_from_wire(field: &str, number: i32) -> Result<Folding> {
    match v1::Folding::try_from(number) {
        Ok(v1::Folding::Unspecified | v1::Folding::Standard) => Ok(Folding::Standard),
        Ok(v1::Folding::Biomedical) => Ok(Folding::Biomedical),
        Ok(v1::Folding::Case) => Ok(Folding::Case),
        Ok(v1::Folding::None) => Ok(Folding::None),
        Err(_) => Err(unknown(field, number, "folding")),
    }
}

/// For an enum's value from a newer client.
pub(crate) fn unknown(field: &str, number: i32, what: &str) -> Failure {
    Failure::invalid(format!("{field} is {number}, which is no {what} that this server knows"))
}

pub(crate) fn generator_from_wire(number: i32) -> Result<index::Generator> {
    match v1::Generator::try_from(number) {
        Ok(v1::Generator::Unspecified) => Ok(index::Generator::Auto),
        Ok(v1::Generator::Scan) => Ok(index::Generator::Scan),
        Ok(v1::Generator::Ngram) => Ok(index::Generator::Ngram),
        Ok(v1::Generator::Neighbourhood) => Ok(index::Generator::Neighbourhood),
        Ok(v1::Generator::BkTree) => Ok(index::Generator::BkTree),
        Ok(v1::Generator::Words) => Ok(index::Generator::Words),
        Ok(v1::Generator::Phonetic) => Ok(index::Generator::Phonetic),
        Err(_) => Err(unknown("options.generator", number, "generator")),
    }
}

fn generator_to_wire(generator: index::Generator) -> v1::Generator {
    match generator {
        index::Generator::Auto => v1::Generator::Unspecified,
        index::Generator::Scan => v1::Generator::Scan,
        index::Generator::Ngram => v1::Generator::Ngram,
        index::Generator::Neighbourhood => v1::Generator::Neighbourhood,
        index::Generator::BkTree => v1::Generator::BkTree,
        index::Generator::Words => v1::Generator::Words,
        index::Generator::Phonetic => v1::Generator::Phonetic,
    }
}

pub(crate) fn explain_to_wire(explain: &index::Explain, metric: String, rerank: String) -> v1::Explain {
    let stage = |stage: &index::Stage| v1::Stage {
        name: stage.name.into(),
        generator: stage.generator.map(generator_to_wire).unwrap_or_default().into(),
        scored: stage.scored,
        kept: stage.kept,
        elapsed_micros: stage.elapsed.as_micros() as u64,
    };
    v1::Explain {
        generator: generator_to_wire(explain.generator).into(),
        keys: explain.keys,
        candidates: explain.candidates,
        scored_over_floor: explain.scored_over_floor,
        reason: explain.reason.into(),
        stages: explain.stages.iter().map(stage).collect(),
        metric,
        rerank,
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
        matched: Vec::new(),
        differences: Vec::new(),
        record: None,
    }
}

/// An empty string is the API's way to give none.
pub(crate) fn request_id_from_wire(request_id: String) -> Option<String> {
    Some(request_id).filter(|id| !id.is_empty())
}
