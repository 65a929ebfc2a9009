//! Rows of text under named columns.

use std::collections::{BTreeMap, HashSet};

use nearish_index::{Error, Record, Result};

/// Attributes whose names start with this are Nearish's own, and are never compared.
pub const RESERVED: &str = "nearish.";

/// The column of terms that name no field.
const UNNAMED: &str = "text";

/// Rows are numbered in 32 bits, two tables together.
const MOST_ROWS: usize = 1 << 30;

/// Texts, end to end.
#[derive(Clone, Debug, Default)]
struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    fn push(&mut self, text: &str) {
        self.joined += text;
        self.ends.push(self.joined.len());
    }

    fn get(&self, place: usize) -> &str {
        &self.joined[place.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[place]]
    }
}

/// A table to link or dedupe.
#[derive(Clone, Debug)]
pub struct Table {
    columns: Vec<String>,
    ids: Texts,
    values: Vec<Texts>,
}

impl Table {
    /// A table with no rows. The id is not one of its `columns`.
    pub fn new(columns: Vec<String>) -> Result<Self> {
        let mut seen = HashSet::new();
        if let Some(name) = columns.iter().find(|name| !seen.insert(*name)) {
            return Err(Error::Invalid(format!("two columns are named {name:?}")));
        }
        Ok(Self { values: vec![Texts::default(); columns.len()], ids: Texts::default(), columns })
    }

    /// A row for each record, with the columns that [`fields_of`] gives.
    pub fn of_records(records: impl Iterator<Item = Result<Record>>) -> Result<Self> {
        let mut table = Self::new(Vec::new())?;
        for record in records {
            let record = record?;
            let fields = fields_of(&record);
            for (name, _) in &fields {
                if !table.columns.contains(name) {
                    table.columns.push(name.clone());
                    table.values.push(Texts { joined: String::new(), ends: vec![0; table.len()] });
                }
            }
            let value = |column| fields.iter().find(|(name, _)| name == column).map_or("", |(_, value)| value);
            let values = Vec::from_iter(table.columns.iter().map(value));
            table.push(&record.id, &values)?;
        }
        Ok(table)
    }

    /// Adds a row, with a value for each column. A blank value is a missing one.
    pub fn push(&mut self, id: &str, values: &[impl AsRef<str>]) -> Result<()> {
        let (row, wanted) = (self.len() + 1, self.columns.len());
        if id.trim().is_empty() {
            return Err(Error::Invalid(format!("row {row} has a blank id")));
        }
        if values.len() != wanted {
            return Err(Error::Invalid(format!(
                "row {row} has {} values, and there are {wanted} columns",
                values.len()
            )));
        }
        if row > MOST_ROWS {
            return Err(Error::Invalid(format!("the table has more rows than the limit of {MOST_ROWS}")));
        }
        self.ids.push(id);
        self.values.iter_mut().zip(values).for_each(|(column, value)| column.push(value.as_ref()));
        Ok(())
    }

    /// The names of its columns.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// How many rows it has.
    pub fn len(&self) -> usize {
        self.ids.ends.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The id of a row. Rows count from 0.
    pub fn id(&self, row: usize) -> &str {
        self.ids.get(row)
    }

    /// A value, as it was given.
    pub fn value(&self, row: usize, column: usize) -> &str {
        self.values[column].get(row)
    }
}

/// A stored record as columns, in order of name: its terms by their field, and its attributes. Terms with no field are
/// `text`. Of several values of one name, the label or else the first counts.
pub fn fields_of(record: &Record) -> Vec<(String, String)> {
    let mut fields = BTreeMap::new();
    for term in record.terms.iter().filter(|term| term.preferred).chain(&record.terms) {
        fields.entry(if term.field.is_empty() { UNNAMED } else { &term.field }).or_insert(&term.text);
    }
    for (name, values) in record.attributes.iter().filter(|(name, _)| !name.starts_with(RESERVED)) {
        if let Some(value) = values.first() {
            fields.entry(name).or_insert(value);
        }
    }
    fields.into_iter().map(|(name, value)| (name.into(), value.clone())).collect()
}
