//! The registry of formats. A format is a line in `FORMATS`, and a file in this folder or in `release`.

mod cells;
mod csv;
mod exported_sequences;
mod fasta;
mod fastq;
mod frequencies;
mod json_array;
mod json_lines;
mod list;
mod objects;
mod request;
mod table;
mod tsv;
mod unsupported;
pub(crate) mod whole_text;
mod xlsx;

use std::fmt;

use nearish_proto::v1::{Alphabet, Record, Release};

pub(crate) use self::cells::read_cells;
pub(crate) use self::request::Request;
use crate::error::{Problem, Result};
use crate::input::{Lines, Sample};
use crate::release;

/// In the order in which they are tried. A source that fits none is a word list, or if sequences are wanted, one text.
const FORMATS: &[Format] = &[
    Format(Kind::Release(&release::umls::UMLS)),
    Format(Kind::Release(&release::rxnorm::RXNORM)),
    Format(Kind::Release(&release::snomed::SNOMED)),
    Format(Kind::Release(&release::loinc::LOINC)),
    Format(Kind::Release(&release::mesh_xml::MESH_XML)),
    Format(Kind::Release(&release::mesh_ascii::MESH_ASCII)),
    Format(Kind::Release(&release::obo::OBO)),
    Format(Kind::Release(&release::obo_graphs::OBO_GRAPHS)),
    Format(Kind::Release(&release::icd10::ICD_10)),
    Format(Kind::Release(&release::fhir::FHIR)),
    Format(Kind::Release(&release::omop::OMOP)),
    Format(Kind::Release(&release::taxonomy::TAXONOMY)),
    Format(Kind::Release(&release::words::WORDS)),
    Format(Kind::Rows(&xlsx::XLSX)),
    Format(Kind::Rows(&whole_text::WHOLE_TEXT)),
    Format(Kind::Rows(&fastq::FASTQ)),
    Format(Kind::Rows(&fasta::FASTA)),
    Format(Kind::Rows(&json_lines::JSON_LINES)),
    Format(Kind::Rows(&json_array::JSON_ARRAY)),
    Format(Kind::Rows(&frequencies::FREQUENCIES)),
    Format(Kind::Rows(&tsv::TSV)),
    Format(Kind::Rows(&csv::CSV)),
    Format(Kind::Rows(&list::LIST)),
];

/// A kind of file that holds records.
#[derive(Clone, Copy)]
pub struct Format(Kind);

#[derive(Clone, Copy)]
enum Kind {
    /// One file, in which a row is an entry.
    Rows(&'static Definition),
    /// Any number of files that are read together.
    Release(&'static release::Definition),
}

struct Definition {
    name: &'static str,
    title: &'static str,
    recognises: fn(&Sample, &Request) -> bool,
    open: fn(Lines, &Request) -> Result<Box<dyn Reader>>,
}

/// A source that is being read in some format.
pub(crate) trait Reader: Send {
    /// After an error that is in one row, it goes on with the next.
    fn next(&mut self) -> Result<Option<Entry>>;

    /// The line on which the last entry starts, if it has one.
    fn line(&self) -> Option<u64>;

    /// Where each part of a record comes from, in words.
    fn layout(&self) -> String;

    fn holds(&self) -> Holds {
        Holds::NamedRows
    }

    /// Whether the ids are the file's own.
    fn names_records(&self) -> bool {
        self.holds() != Holds::UnnamedRows
    }
}

/// What a reader's records are, as far as the format tells.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    NamedRows,
    /// Rows whose texts stand in for ids.
    UnnamedRows,
    OneText,
    /// Sequences, whose letters must show their alphabet.
    Letters,
    Sequences(Alphabet),
}

pub(crate) enum Entry {
    Record(Record),
    Skipped(Skip),
    Release(Release),
}

/// Why something gives no record, or no term.
#[derive(Clone, Copy)]
pub(crate) enum Skip {
    Blank,
    NoText,
    Bad,
    RetiredConcept,
    RetiredName,
    OtherLanguage,
    OtherSource,
    NoEquivalent,
    Nameless,
    UnknownConcept,
    Untyped,
}

impl Skip {
    /// The reason, and the flag that would keep such things.
    pub(crate) fn describe(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Blank => ("blank line", None),
            Self::NoText => ("no text", None),
            Self::Bad => ("bad row", None),
            Self::RetiredConcept => ("retired concept", Some("--retired")),
            Self::RetiredName => ("retired name", Some("--retired")),
            Self::OtherLanguage => ("name in another language", None),
            Self::OtherSource => ("name from another source", None),
            Self::NoEquivalent => ("citation, strain code or name that is no equivalent", Some("--all-names")),
            Self::Nameless => ("concept with no name", None),
            Self::UnknownConcept => ("name of an absent concept", None),
            Self::Untyped => ("node with no type", None),
        }
    }
}

impl Format {
    /// Every format.
    pub fn all() -> &'static [Self] {
        FORMATS
    }

    /// The format with this name.
    pub fn named(name: &str) -> Option<Self> {
        FORMATS.iter().copied().find(|format| format.name() == name)
    }

    /// Its name as an option, such as `jsonl`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Rows(definition) => definition.name,
            Kind::Release(definition) => definition.name,
        }
    }

    /// Whether it has an entry a row, and so can hold queries.
    pub fn has_rows(self) -> bool {
        self.release().is_none()
    }

    pub(crate) fn release(self) -> Option<&'static release::Definition> {
        if let Kind::Release(definition) = self.0 { Some(definition) } else { None }
    }

    /// Reads rows in the format that the caller names, or else in the one that the content fits.
    pub(crate) fn open_rows(lines: Lines, request: &Request) -> Result<(Self, Box<dyn Reader>)> {
        let format = request.options.format.map_or_else(|| Self::of_rows(&lines.sample(), request), Ok);
        match format.map_err(|problem| lines.file_error(problem).fatal())? {
            format @ Self(Kind::Rows(definition)) => Ok((format, (definition.open)(lines, request)?)),
            format => Err(lines.file_error(Problem::expected("a format with rows", format.name())).fatal()),
        }
    }

    fn of_rows(sample: &Sample, request: &Request) -> Result<Self, Problem> {
        let fits = |format: &&Self| matches!(format.0, Kind::Rows(rows) if (rows.recognises)(sample, request));
        match FORMATS.iter().find(fits) {
            Some(format) => Ok(*format),
            None if request.takes_whole_files() => Ok(Self(Kind::Rows(&whole_text::WHOLE_TEXT))),
            None => unsupported::refuse(sample).map(|()| Self(Kind::Rows(&list::LIST))),
        }
    }
}

/// Whether a file is FASTA or FASTQ.
pub(crate) fn has_letters(sample: &Sample, request: &Request) -> bool {
    fastq::recognises(sample, request) || fasta::recognises(sample, request)
}

/// Its name in a sentence, such as "JSON Lines".
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Kind::Rows(definition) => definition.title,
            Kind::Release(definition) => definition.title,
        })
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
