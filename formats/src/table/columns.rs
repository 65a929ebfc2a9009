//! Which column is the id, the text and the weight, and how cells become a record.

use nearish_proto::v1::{Record, Term};

use super::Weights;
use crate::Options;
use crate::error::{Problem, listed};
use crate::format::{Entry, Holds, Request, Skip};
use crate::input::trim;

// Names that need no flag, in order of preference, as `normalise` writes them.
const ID_NAMES: &[&str] = &["id", "code", "identifier", "conceptid", "cui", "key"];
const WEIGHT_NAMES: &[&str] = &["weight", "count", "frequency", "freq"];
const TEXT_NAMES: &[&str] = &["text", "term", "name", "label", "word", "title", "synonym", "string", "description"];

/// The part that each column plays, by position. All others are attributes.
pub(crate) struct Columns {
    names: Vec<String>,
    id: Option<usize>,
    pub(crate) texts: Vec<usize>,
    pub(crate) weight: Option<usize>,
    attributes: Vec<usize>,
}

impl Columns {
    pub(crate) fn resolve(names: &[String], request: &Request) -> Result<Self, Problem> {
        let Options { id, text, weight, .. } = request.options;
        let mut texts = text.iter().map(|name| find(names, name)).collect::<Result<Vec<_>, _>>()?;
        let choose = |flag: &Option<String>, usual: &[&str], taken: &[usize]| match flag.as_deref() {
            Some("") => Ok(None),
            Some(name) => find(names, name).map(Some),
            None => Ok(find_usual(names, usual)?.filter(|column| !taken.contains(column))),
        };
        let id = choose(id, ID_NAMES, &[])?;
        let weight = choose(weight, WEIGHT_NAMES, &texts)?;
        let others = || (0..names.len()).filter(|&column| Some(column) != id && Some(column) != weight);
        if texts.is_empty() {
            // A known id or weight shows that the first row is a header, so a single other column must be the text.
            let only_other = others().next().filter(|_| names.len() > 1 && others().count() == 1);
            let usual = match find_usual(names, request.preferred_text)? {
                None => find_usual(names, TEXT_NAMES)?,
                preferred => preferred,
            };
            texts.push(usual.or(only_other).ok_or_else(|| Problem::NoTextColumn(names.to_vec()))?);
        }
        let attributes = others().filter(|column| !texts.contains(column)).collect();
        Ok(Self { names: names.to_vec(), id, texts, weight, attributes })
    }

    /// Whether a cell is a name that the user gave or that needs no flag, and so shows its row to be a header.
    pub(crate) fn is_known(cell: &str, request: &Request) -> bool {
        let name = normalise(cell);
        [ID_NAMES, WEIGHT_NAMES, TEXT_NAMES, request.preferred_text].iter().any(|usual| usual.contains(&name.as_str()))
            || request.options.named_columns().any(|named| normalise(named) == name)
    }

    pub(crate) fn name(&self, column: usize) -> &str {
        &self.names[column]
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }

    pub(crate) fn is_id(&self, column: usize) -> bool {
        self.id == Some(column)
    }

    pub(crate) fn holds(&self) -> Holds {
        if self.id.is_some() { Holds::NamedRows } else { Holds::UnnamedRows }
    }

    pub(crate) fn is_weight(&self, column: usize) -> bool {
        self.weight == Some(column)
    }

    /// A term of a text column.
    pub(crate) fn term(&self, column: usize, text: impl Into<String>) -> Term {
        let field = if self.texts.len() > 1 { self.names[column].clone() } else { String::new() };
        Term { field, ..Term::new(text) }
    }

    /// The record in a row of cells.
    pub(crate) fn entry<'a>(&self, cell: impl Fn(usize) -> &'a str, weights: &mut Weights) -> Result<Entry, Problem> {
        let filled = |&column: &usize| Some((column, trim(cell(column)))).filter(|(_, text)| !text.is_empty());
        let mut record = Record {
            id: self.id.map_or("", |column| trim(cell(column))).to_owned(),
            terms: self.texts.iter().filter_map(filled).map(|(column, text)| self.term(column, text)).collect(),
            weight: self.weight.map_or(Ok(0), |column| weights.parse(cell(column)))?,
            ..Record::default()
        };
        for (column, value) in self.attributes.iter().filter_map(filled) {
            record = record.with_attribute(self.name(column), value);
        }
        self.finish(record)
    }

    /// Skips a record that has no text, and settles the id of any other.
    pub(crate) fn finish(&self, mut record: Record) -> Result<Entry, Problem> {
        match self.id {
            _ if record.terms.is_empty() => return Ok(Entry::Skipped(Skip::NoText)),
            Some(column) if record.id.is_empty() => return Err(Problem::EmptyId(self.names[column].clone())),
            Some(_) if is_rounded(&record.id) => return Err(Problem::RoundedId(record.id)),
            Some(_) => {}
            None => record.id = record.label().to_owned(),
        }
        Ok(Entry::Record(record))
    }

    /// The choices made, in words.
    pub(crate) fn describe(&self) -> String {
        let parts = [
            ("id", self.id.as_slice()),
            ("text", &self.texts),
            ("weight", self.weight.as_slice()),
            ("attributes", &self.attributes),
        ];
        let describe = |(part, columns): (&str, &[usize])| {
            let names: Vec<_> = columns.iter().map(|&column| self.name(column)).collect();
            (!names.is_empty()).then(|| format!("{part} from {}", listed(&names)))
        };
        parts.into_iter().filter_map(describe).collect::<Vec<_>>().join("; ")
    }
}

/// The column that the user names: as written if there is one, or else in any case and spacing.
pub(crate) fn find(names: &[String], wanted: &str) -> Result<usize, Problem> {
    let found = match find_one(names, |name| name == wanted)? {
        None => find_usual(names, &[&normalise(wanted)])?,
        exact => exact,
    };
    found.ok_or_else(|| Problem::UnknownColumn { name: wanted.to_owned(), columns: names.to_vec() })
}

pub(crate) fn find_usual(names: &[String], usual: &[&str]) -> Result<Option<usize>, Problem> {
    usual.iter().find_map(|wanted| find_one(names, |name| normalise(name) == *wanted).transpose()).transpose()
}

fn find_one(names: &[String], matches: impl Fn(&str) -> bool) -> Result<Option<usize>, Problem> {
    let mut found = (0..names.len()).filter(|&column| matches(&names[column]));
    match (found.next(), found.next()) {
        (Some(first), Some(_)) => Err(Problem::RepeatedColumn(names[first].clone())),
        (only, _) => Ok(only),
    }
}

pub(crate) fn normalise(name: &str) -> String {
    trim(name).to_lowercase().replace([' ', '_', '-'], "")
}

/// Whether an id is like `1.23457E+17`, which is what a spreadsheet makes of a long number.
pub(crate) fn is_rounded(id: &str) -> bool {
    let Some((digits, exponent)) = id.split_once("E+") else { return false };
    digits.replace(',', ".").parse::<f64>().is_ok() && exponent.parse::<u8>().is_ok_and(|exponent| exponent >= 11)
}
