//! Any format with columns, as plain cells.

use super::json_array::{Items, JSON_ARRAY};
use super::json_lines::JSON_LINES;
use super::objects::Object;
use super::{Definition, Request};
use crate::error::{Problem, Result, quoted};
use crate::input::{Lines, trim};
use crate::table::columns::normalise;
use crate::table::{Columns, Dialect, Heading, Rows, is_code};
use crate::whole_table::ID_NAMES;
use crate::{Options, Table, links};

/// Beside those that `load` knows, names that tell a header from a title above it.
const USUAL_NAMES: &[&str] = &["firstname", "givenname", "surname", "lastname", "address", "city", "email", "phone"];

pub(crate) fn read_cells(mut lines: Lines, options: &Options, table: &mut Table) -> Result<()> {
    let request = Request::for_records(options, None);
    let is = |format: &Definition, lines: &Lines| !lines.is_sheet() && (format.recognises)(&lines.sample(), &request);
    if is(&JSON_LINES, &lines) {
        while let Some(line) = lines.next()?.map(trim) {
            let added = if line.is_empty() { Ok(()) } else { add_object(line, table) };
            added.map_err(|problem| lines.error_at(lines.number(), problem))?;
        }
        Ok(())
    } else if is(&JSON_ARRAY, &lines) {
        let mut items = Items::new(lines.into_text())?;
        while let Some(item) = items.next()? {
            add_object(&item.json, table).map_err(|problem| problem.at(table.name(), Some(item.line)))?;
        }
        Ok(())
    } else if lines.sample().text.is_empty() {
        Ok(())
    } else {
        read_delimited(lines, &request, table)
    }
}

fn add_object(json: &str, table: &mut Table) -> Result<(), Problem> {
    let cells = Object::parse(json)?.cells()?;
    let places = cells.iter().map(|(key, _)| table.column(key)).collect::<Result<Vec<_>, _>>()?;
    table.push(places.into_iter().zip(cells.iter().map(|(_, value)| value)))
}

fn read_delimited(lines: Lines, request: &Request, table: &mut Table) -> Result<()> {
    let (sample, given) = (lines.sample(), &request.options.header);
    let dialect_of = if sample.is_sheet || sample.extension == "csv" { Dialect::csv } else { Dialect::of_header };
    let is_known = |cell: &str| {
        let name = normalise(cell);
        Columns::is_known(cell, request) || [ID_NAMES, USUAL_NAMES].concat().contains(&&*name) || links::is_known(&name)
    };
    let heading = if given.is_empty() {
        Heading::find(&sample, dialect_of, is_known)
    } else {
        Heading::first(&sample, dialect_of)
    };
    let mut rows = Rows::new(lines, &heading, (!given.is_empty()).then(|| given.clone()))?;
    if heading.known == 0
        && let Some(name) = rows.header().iter().find(|name| given.is_empty() && is_code(name))
    {
        rows.warn(&format!("this is taken for the header, though {} looks like a value", quoted(name)));
    }
    for (place, name) in rows.header().iter().enumerate() {
        if table.column(name).map_err(|problem| rows.error(problem))? != place {
            return Err(rows.error(Problem::RepeatedColumn(name.clone())));
        }
    }
    while rows.advance()? {
        if !rows.row().is_blank() {
            let cells = rows.row().cells().take(rows.header().len()).enumerate();
            table.push(cells).map_err(|problem| rows.error(problem))?;
        }
    }
    Ok(())
}
