//! A table held whole, as text, for linking and deduping.

use std::borrow::Cow;
use std::collections::HashMap;

use nearish_proto::limits::TABLE_COLUMNS;
use nearish_proto::v1::TableRow;

use crate::error::{Problem, Result};
use crate::format::read_cells;
use crate::input::{Lines, file_name, trim, walk};
use crate::table::columns;
use crate::{Options, Source};

/// Names that can only mean a row's own id, as `normalise` writes them. A `code` or a `name` may well be shared.
pub(crate) const ID_NAMES: &[&str] = &["id", "recordid", "recid", "uniqueid", "rowid", "uid", "uuid", "identifier"];

/// A row must fit in a message, with others.
const ROW_BYTES: usize = 1 << 20;

/// Rows of text under named columns, one of which may hold their ids.
pub struct Table {
    name: String,
    header: Vec<String>,
    places: HashMap<String, usize>,
    columns: Vec<Column>,
    rows: usize,
    id: Option<usize>,
}

/// Values, end to end.
struct Column {
    text: String,
    ends: Vec<usize>,
}

impl Table {
    /// Reads CSV, TSV, a workbook, JSON Lines or a JSON array, which may be packed. Of the options, `id`, `header`,
    /// `encoding` and `sheet` count. With no column of ids, the rows are numbered from 1.
    pub fn read(source: Source, options: &Options) -> Result<Self> {
        let name = source.name().to_owned();
        let mut source = match <[_; 1]>::try_from(walk(vec![source])?) {
            Ok([only]) => only.source,
            Err(files) => {
                let names = files.iter().map(|found| file_name(found.source.name()).to_owned()).collect();
                return Err(Problem::NotOneTable(names).at(&name, None));
            }
        };
        source.sheet.clone_from(&options.sheet);
        source.sheet_flag = source.warnings.flags.map(|flags| flags.sheet);
        let (header, places, columns) = Default::default();
        let mut table = Self { name, header, places, columns, rows: 0, id: None };
        read_cells(Lines::new(source, options.encoding)?, options, &mut table)?;
        table.choose_id(options.id.as_deref()).map_err(|problem| problem.at(&table.name, None))?;
        Ok(table)
    }

    /// The name of its source.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of all its columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The column of ids, unless the rows are numbered.
    pub fn id_column(&self) -> Option<usize> {
        self.id
    }

    /// All the other columns.
    pub fn value_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.header.len()).filter(|&column| Some(column) != self.id)
    }

    /// How many rows it has.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// The id of a row. Rows count from 0.
    pub fn id(&self, row: usize) -> Cow<'_, str> {
        self.id.map_or_else(|| (row + 1).to_string().into(), |column| trim(self.value(row, column)).into())
    }

    /// A value, as it is written.
    pub fn value(&self, row: usize, column: usize) -> &str {
        let Column { text, ends } = &self.columns[column];
        &text[row.checked_sub(1).map_or(0, |before| ends[before])..ends[row]]
    }

    /// A row as the API takes it.
    pub fn row(&self, row: usize) -> TableRow {
        let values = self.value_columns().map(|column| trim(self.value(row, column)).to_owned()).collect();
        TableRow { id: self.id(row).into_owned(), values }
    }

    /// The place of a column, which is added if it is new.
    pub(crate) fn column(&mut self, name: &str) -> Result<usize, Problem> {
        if let Some(&place) = self.places.get(name) {
            return Ok(place);
        }
        if self.header.len() == TABLE_COLUMNS {
            return Err(Problem::ManyColumns);
        }
        self.places.insert(name.to_owned(), self.header.len());
        self.header.push(name.to_owned());
        self.columns.push(Column { text: String::new(), ends: vec![0; self.rows] });
        Ok(self.header.len() - 1)
    }

    /// Adds a row of values by their columns. Those that it lacks are blank.
    pub(crate) fn push(&mut self, values: impl Iterator<Item = (usize, impl AsRef<str>)>) -> Result<(), Problem> {
        let mut bytes = 0;
        for (place, value) in values {
            let Column { text, ends } = &mut self.columns[place];
            if ends.len() > self.rows {
                return Err(Problem::RepeatedColumn(self.header[place].clone()));
            }
            text.push_str(value.as_ref());
            ends.push(text.len());
            bytes += value.as_ref().len();
        }
        self.rows += 1;
        self.columns.iter_mut().for_each(|Column { text, ends }| ends.resize(self.rows, text.len()));
        if bytes > ROW_BYTES { Err(Problem::LongRow(ROW_BYTES)) } else { Ok(()) }
    }

    fn choose_id(&mut self, named: Option<&str>) -> Result<(), Problem> {
        self.id = match named {
            Some("") => None,
            Some(name) => Some(columns::find(&self.header, name)?),
            None => columns::find_usual(&self.header, ID_NAMES)?,
        };
        let Some(column) = self.id else { return Ok(()) };
        (0..self.rows).try_for_each(|row| self.filled_id(row, column).map(drop))
    }

    /// A cell that must hold an id.
    pub(crate) fn filled_id(&self, row: usize, column: usize) -> Result<&str, Problem> {
        match trim(self.value(row, column)) {
            "" => Err(Problem::EmptyId(self.header[column].clone()).in_row(row)),
            id if columns::is_rounded(id) => Err(Problem::RoundedId(id.to_owned()).in_row(row)),
            id => Ok(id),
        }
    }
}
