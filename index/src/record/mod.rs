//! Records, as users give and get them.

mod encoded;

use std::collections::BTreeMap;

pub(crate) use encoded::{RecordView, TermView};

use nearish_similarity::sequence::Alphabet;

use crate::{Error, Reading, Result, error::quoted, limits};

/// One thing to be found: a concept with its synonyms, or a person with a name and a town.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    /// Unique in the collection, and not empty.
    pub id: String,
    /// The texts that searches compare. At least one.
    pub terms: Vec<Term>,
    /// A frequency. Of two hits with the same score, the heavier comes first.
    pub weight: u64,
    /// Values by name, for filters.
    pub attributes: BTreeMap<String, Vec<String>>,
}

/// One way to write a record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Term {
    /// The text as written.
    pub text: String,
    /// What the text is, such as `name` or `town`. May be empty.
    pub field: String,
    /// The text's language. May be empty.
    pub language: String,
    /// Whether this is the record's label. If no term says so, the first is stored as if it did.
    pub preferred: bool,
}

impl Record {
    /// A record with a plain term for each text.
    pub fn new(id: impl Into<String>, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let terms = texts.into_iter().map(|text| Term { text: text.into(), ..Term::default() });
        Self { id: id.into(), terms: terms.collect(), ..Self::default() }
    }

    /// The text of the first preferred term, or else of the first term.
    pub fn label(&self) -> &str {
        self.terms.iter().find(|term| term.preferred).or(self.terms.first()).map_or("", |term| &term.text)
    }

    pub(crate) fn validate(&self, reading: &Reading) -> Result<()> {
        if self.id.is_empty() {
            return Err(Error::Invalid(format!("the record {} has an empty id", quoted(self.label()))));
        }
        self.fault(reading)
            .map_or(Ok(()), |fault| Err(Error::Invalid(format!("the record {} {fault}", quoted(&self.id)))))
    }

    fn fault(&self, reading: &Reading) -> Option<String> {
        if self.terms.is_empty() {
            return Some("has no terms".into());
        }
        let over = |what: &str, size: usize, unit: &str, limit: usize| {
            (size > limit).then(|| format!("has {what}{size} {unit}, and the limit is {limit}"))
        };
        let mut bytes = self.id.len();
        for term in &self.terms {
            let fault = match reading.alphabet {
                Some(_) if self.terms.len() > 1 => Some("has several terms, and a sequence is one".into()),
                Some(Alphabet::Text) => over("", term.text.len(), "bytes of text", limits::LONG_TEXT_BYTES),
                Some(alphabet) => over("", term.text.len(), "letters", limits::SEQUENCE_LETTERS)
                    .or_else(|| stray_letter(alphabet, &term.text)),
                None if term.text.trim().is_empty() => Some("has a blank term".into()),
                None => {
                    bytes += term.text.len();
                    limits::check_text(&term.text, &reading.folder).err().map(|fault| format!("has a term of {fault}"))
                }
            };
            let fault = fault
                .or_else(|| over("a field name of ", term.field.len(), "bytes", limits::NAME_BYTES))
                .or_else(|| over("a language of ", term.language.len(), "bytes", limits::NAME_BYTES));
            if fault.is_some() {
                return fault;
            }
            bytes += term.field.len() + term.language.len();
        }
        if self.attributes.contains_key("") {
            return Some("has an attribute with no name".into());
        }
        let names = || self.attributes.keys().map(String::len);
        let values = || self.attributes.values().flatten().map(String::len);
        over("an id of ", self.id.len(), "bytes", limits::ID_BYTES)
            .or_else(|| over("an attribute name of ", names().max().unwrap_or(0), "bytes", limits::NAME_BYTES))
            .or_else(|| over("", self.terms.len(), "terms", limits::RECORD_ITEMS))
            .or_else(|| over("", values().count().max(names().count()), "attribute values", limits::RECORD_ITEMS))
            .or_else(|| over("", bytes + names().chain(values()).sum::<usize>(), "bytes", limits::RECORD_BYTES))
    }
}

/// Says what some DNA or protein has that it should not.
pub(crate) fn stray_letter(alphabet: Alphabet, letters: &str) -> Option<String> {
    let (place, stray) = alphabet.stray(letters)?;
    let kind = match alphabet {
        Alphabet::Dna if Alphabet::Protein.stray(letters).is_none() => "DNA; is it protein?",
        Alphabet::Dna => "DNA",
        _ => "protein",
    };
    Some(format!("has {stray:?} at letter {}, and that is no letter of {kind}", place + 1))
}

/// Checks the name of a collection or a blob, or a request id.
pub(crate) fn validate_name(what: &str, name: &str) -> Result<()> {
    let fault = if name.trim().is_empty() {
        "is blank".into()
    } else if name.len() > limits::NAME_BYTES {
        format!("has {} bytes, and the limit is {}", name.len(), limits::NAME_BYTES)
    } else if name.chars().any(char::is_control) {
        "has a control character".into()
    } else {
        return Ok(());
    };
    Err(Error::Invalid(format!("the {what} {} {fault}", quoted(name))))
}
