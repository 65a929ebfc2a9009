//! Checks an upload's start, before any of its file is taken.

use std::str::FromStr;

use nearish_formats::{Format, Kind, Options};
use nearish_index::Database;
use nearish_proto::v1::{Alphabet, Folding, RecordKind, UploadStart};

use crate::status::{Failure, Result, quoted};

const PREVIEWED_RECORDS: u32 = 1000;
const FILE_NAME_BYTES: usize = 1024;

pub(super) fn read(start: &UploadStart) -> Result<Options> {
    Database::check_name(&start.collection)?;
    if start.preview_records > PREVIEWED_RECORDS {
        let asked = start.preview_records;
        return Err(Failure::invalid(format!("preview_records is {asked}, and the limit is {PREVIEWED_RECORDS}")));
    }
    if start.file_name.len() > FILE_NAME_BYTES {
        return Err(Failure::invalid(format!("file_name is longer than the limit of {FILE_NAME_BYTES} bytes")));
    }
    known::<Folding>("fold", start.fold)?;
    let alphabet = Some(known("alphabet", start.alphabet)?).filter(|&alphabet| alphabet != Alphabet::Unspecified);
    let kind = match known("kind", start.kind)? {
        RecordKind::Unspecified => None,
        RecordKind::Text if alphabet.is_some() => {
            return Err(Failure::invalid("alphabet is for sequences, and the kind text makes terms"));
        }
        RecordKind::Text => Some(Kind::Terms),
        RecordKind::Sequence => Some(Kind::Sequences),
    };
    Ok(Options {
        format: named(&start.format).map(format).transpose()?,
        encoding: parsed("encoding", &start.encoding)?,
        skip_bad: start.skip_bad,
        kind,
        alphabet,
        sheet: named(&start.sheet).map(str::to_owned),
        header: start.header.clone(),
        id: start.id.clone(),
        text: start.text.clone(),
        weight: start.weight.clone(),
        decimal: parsed("decimal", &start.decimal)?,
        languages: start.languages.clone(),
        sources: start.sources.clone(),
        retired: start.retired,
        all_names: start.all_names,
    })
}

fn named(value: &str) -> Option<&str> {
    Some(value).filter(|value| !value.is_empty())
}

fn known<E: TryFrom<i32>>(field: &str, number: i32) -> Result<E> {
    E::try_from(number).map_err(|_| Failure::invalid(format!("{field} is {number}, which this server does not know")))
}

fn parsed<T: FromStr<Err = &'static str>>(field: &str, value: &str) -> Result<Option<T>> {
    let parsed = named(value).map(str::parse).transpose();
    parsed.map_err(|why| Failure::invalid(format!("{field} is {}: {why}", quoted(value))))
}

fn format(name: &str) -> Result<Format> {
    Format::named(name).ok_or_else(|| {
        let known = Vec::from_iter(Format::all().iter().map(|format| format.name())).join(", ");
        Failure::invalid(format!("format is {}, and must be one of {known}", quoted(name)))
    })
}
