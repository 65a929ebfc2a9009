//! Small tables of spellings: a collection's equivalences, and the rules of a weighted edit.

use nearish_proto::v1::Equivalence;

use crate::Source;
use crate::error::{Error, Problem, Result};
use crate::input::{Lines, trim};
use crate::table::{Row, Rows, columns};

/// One text may be read as the other, at a cost.
#[derive(Clone, Debug, PartialEq)]
pub struct EditRule {
    /// One side. It may be empty.
    pub from: String,
    /// The other side. It may be empty.
    pub to: String,
    /// What the edit costs, if the row says.
    pub cost: Option<f64>,
}

/// Reads a TSV or CSV table with the columns `from` and `to`.
pub fn read_equivalences(source: Source) -> Result<Vec<Equivalence>> {
    read_all(source, None, |from, to, _| match (trim(from), trim(to)) {
        ("", _) => Err(Problem::EmptyCell("from")),
        (_, "") => Err(Problem::EmptyCell("to")),
        (from, to) => Ok(Equivalence { from: from.into(), to: to.into() }),
    })
}

/// Reads a TSV or CSV table with the columns `from`, `to` and perhaps `cost`. A cell of white space alone is a space.
pub fn read_edit_rules(source: Source) -> Result<Vec<EditRule>> {
    let side = |cell: &str| if trim(cell).is_empty() && !cell.is_empty() { " " } else { trim(cell) }.to_owned();
    read_all(source, Some("cost"), |from, to, cost| {
        // No cost is in the thousands, so a comma can only be a decimal one.
        let parse = |cost: &str| cost.replace(',', ".").parse().map_err(|_| Problem::Cost(cost.into()));
        let cost = Some(trim(cost)).filter(|cost| !cost.is_empty()).map(parse).transpose()?;
        Ok(EditRule { from: side(from), to: side(to), cost })
    })
}

/// Hands `make` the cells of each row that is not blank: `from`, `to`, and the optional column's or an empty one.
fn read_all<T>(
    mut source: Source,
    optional: Option<&str>,
    make: impl Fn(&str, &str, &str) -> Result<T, Problem>,
) -> Result<Vec<T>> {
    source.warnings.flags = None;
    let read = || {
        let mut rows = Rows::with_columns(Lines::new(source, None)?, &["from", "to"])?;
        let find = |name| columns::find(rows.header(), name).map_err(|problem| rows.error(problem));
        let (from, to) = (find("from")?, find("to")?);
        // A further column under another name is most likely the optional one, and must not be passed over.
        let is_named = |name: &&String| !name.starts_with("column ");
        let third = optional.filter(|_| rows.header().iter().filter(is_named).count() > 2).map(find).transpose()?;
        let item = |row: &Row| make(row.cell(from), row.cell(to), third.map_or("", |column| row.cell(column)));
        let mut items = Vec::new();
        while rows.advance()? {
            if !rows.row().is_blank() {
                items.push(item(rows.row()).map_err(|problem| rows.error(problem))?);
            }
        }
        Ok(items)
    };
    read().map_err(Error::in_rules)
}
