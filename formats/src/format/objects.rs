//! What JSON Lines and JSON arrays share: an object, either flat like a table's row or as `nearish export` writes it.

use std::collections::HashSet;
use std::fmt;

use nearish_proto::v1::{Record, Term};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Entry, Holds, Request};
use crate::DecimalMark;
use crate::error::Problem;
use crate::input::trim;
use crate::table::{Columns, Weights};

// The keys that an exported record has beside its id.
const TERMS: &str = "terms";
const LABEL: &str = "label";
const WEIGHT: &str = "weight";
const ATTRIBUTES: &str = "attributes";

/// Makes entries of objects.
pub(super) struct Objects {
    /// `None` if the sample has no object.
    columns: Option<Columns>,
    pub(super) weights: Weights,
}

impl Objects {
    /// The keys of the sampled objects play the part of columns.
    pub(super) fn new<'a>(sample: impl Iterator<Item = &'a str>, request: &Request) -> Result<Self, Problem> {
        let mut seen = HashSet::new();
        let members = sample.filter_map(|json| Object::parse(json).ok()).flat_map(|object| object.0);
        let mut keys: Vec<_> = members.map(|(key, _)| key).filter(|key| seen.insert(key.clone())).collect();
        let exported = seen.contains(TERMS);
        if exported {
            keys.retain(|key| ![LABEL, ATTRIBUTES, WEIGHT].contains(&key.as_str()));
            // A weight may be left out where it is zero, so the sample need not show one.
            keys.push(WEIGHT.to_owned());
        }
        let preferred_text = if exported { &[TERMS] } else { request.preferred_text };
        let columns = (!keys.is_empty()).then(|| Columns::resolve(&keys, &Request { preferred_text, ..*request }));
        let weights = Weights::with_mark(request.options.decimal.unwrap_or(DecimalMark::Point));
        Ok(Self { columns: columns.transpose()?, weights })
    }

    pub(super) fn entry(&mut self, json: &str) -> Result<Entry, Problem> {
        let object = Object::parse(json)?;
        let too_late = || Problem::Json("one with keys must be among the first".to_owned());
        entry(object, self.columns.as_ref().ok_or_else(too_late)?, &mut self.weights)
    }

    pub(super) fn holds(&self) -> Holds {
        self.columns.as_ref().map_or(Holds::UnnamedRows, Columns::holds)
    }

    pub(super) fn describe(&self) -> Option<String> {
        self.columns.as_ref().map(Columns::describe)
    }
}

fn entry(object: Object, columns: &Columns, weights: &mut Weights) -> Result<Entry, Problem> {
    let exported = columns.position(TERMS).is_some();
    let mut record = Record::default();
    for &column in &columns.texts {
        for (key, value) in object.0.iter().filter(|(key, _)| key == columns.name(column)) {
            for item in items(value) {
                let term = term(key, item, |text| columns.term(column, text))?;
                record.terms.extend(term.filter(|term| !term.text.is_empty()));
            }
        }
    }
    for (key, value) in &object.0 {
        match columns.position(key) {
            Some(column) if columns.is_id(column) => record.id = scalar(key, value)?.unwrap_or_default(),
            Some(column) if columns.is_weight(column) => {
                record.weight = weights.parse(&scalar(key, value)?.unwrap_or_default())?;
            }
            Some(column) if columns.texts.contains(&column) => {}
            None if exported && key == LABEL => set_label(&mut record, scalar(key, value)?),
            None if key == ATTRIBUTES && exported && value.get().starts_with('{') => {
                for (name, values) in Object::parse(value.get())?.0 {
                    add_attribute(&mut record, &name, values)?;
                }
            }
            _ => add_attribute(&mut record, key, value)?,
        }
    }
    columns.finish(record)
}

/// A term as `nearish export` writes it.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WrittenTerm {
    text: String,
    #[serde(default)]
    field: String,
    #[serde(default)]
    language: String,
    #[serde(default)]
    preferred: bool,
}

impl From<WrittenTerm> for Term {
    fn from(WrittenTerm { text, field, language, preferred }: WrittenTerm) -> Self {
        Self { text, field, language, preferred }
    }
}

fn term(key: &str, item: &RawValue, plain: impl Fn(String) -> Term) -> Result<Option<Term>, Problem> {
    if !item.get().starts_with('{') {
        return Ok(scalar(key, item)?.filter(|text| !trim(text).is_empty()).map(plain));
    }
    let expected = "a text, or an object with \"text\" and perhaps \"field\", \"language\" and \"preferred\"";
    let written: WrittenTerm =
        serde_json::from_str(item.get()).map_err(|_| Problem::JsonValue { key: key.to_owned(), expected })?;
    Ok(Some(written.into()))
}

/// Makes the label the preferred term, unless it is already.
fn set_label(record: &mut Record, label: Option<String>) {
    let Some(label) = label.filter(|label| !trim(label).is_empty() && label != record.label()) else { return };
    if !record.terms.iter().any(|term| term.text == label) {
        record.terms.insert(0, Term::new(&label));
    }
    record.terms.iter_mut().for_each(|term| term.preferred = term.text == label);
}

fn add_attribute(record: &mut Record, name: &str, value: &RawValue) -> Result<(), Problem> {
    for text in texts(name, value)? {
        record.attributes.entry(name.to_owned()).or_default().values.push(text);
    }
    Ok(())
}

/// A text for each item that is not null. A nested value is kept as its JSON text.
fn texts(key: &str, value: &RawValue) -> Result<Vec<String>, Problem> {
    let text = |item: &RawValue| {
        if item.get().starts_with(['{', '[']) { Ok(Some(item.get().to_owned())) } else { scalar(key, item) }
    };
    items(value).into_iter().filter_map(|item| text(item).transpose()).collect()
}

/// The items of an array, or any other value alone.
fn items(value: &RawValue) -> Vec<&RawValue> {
    let array = value.get().starts_with('[').then(|| serde_json::from_str(value.get()).ok());
    array.flatten().unwrap_or_else(|| vec![value])
}

/// A number keeps the digits it was written with, so that a long id survives.
fn scalar(key: &str, value: &RawValue) -> Result<Option<String>, Problem> {
    let wrong = |expected| Problem::JsonValue { key: key.to_owned(), expected };
    match value.get() {
        "null" => Ok(None),
        json if json.starts_with('"') => serde_json::from_str(json).map_err(|_| wrong("valid Unicode")),
        json if json.starts_with(['{', '[']) => Err(wrong("a string or a number")),
        json => Ok(Some(json.to_owned())),
    }
}

/// An object's members in the order written, with their values still unparsed.
pub(super) struct Object<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Object<'a> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each key, with its value as the cell of a table.
    pub(super) fn cells(self) -> Result<Vec<(String, String)>, Problem> {
        self.0.into_iter().map(|(key, value)| texts(&key, value).map(|texts| (key, texts.join(", ")))).collect()
    }

    pub(super) fn parse(json: &'a str) -> Result<Self, Problem> {
        serde_json::from_str(json).map_err(json_problem)
    }
}

/// The parser counts from the start of the object, and not of the file.
pub(super) fn json_problem(error: serde_json::Error) -> Problem {
    Problem::Json(error.to_string().replace("at line 1 column", "at its column").replace("at line", "at its line"))
}

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Object(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
