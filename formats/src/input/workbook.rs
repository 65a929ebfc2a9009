//! A sheet of an xlsx workbook as CSV, so that whatever reads a table reads a workbook too.

use std::io::{self, BufReader, Read, Write};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::Source;
use super::archive::Zip;
use super::window::Window;
use crate::background::piped;
use crate::error::{Problem, Result, listed, quoted};

// A sheet's size in Excel.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;

/// A spreadsheet keeps 15 digits of a number.
const FIRST_ROUNDED: f64 = 1e15;

type Workbook = Xlsx<BufReader<Window>>;

/// Each row of the sheet is a row of the CSV, the empty ones too, and each cell is quoted.
pub(super) fn open(source: &mut Source) -> Result<Box<dyn Read + Send>> {
    let zip = Zip::open(source)?;
    if !zip.is_workbook() {
        let document = "a document that Nearish does not read, so save it as xlsx or CSV";
        let archive = "a zip archive, and only records are read from one, so unpack it first";
        return Err(source.error(Problem::Binary(if zip.is_document() { document } else { archive })));
    }
    // The parser trusts the archive, so each member's real size and checksum are tested first.
    for mut member in zip.members(source) {
        io::copy(&mut member.content()?, &mut io::sink()).map_err(|error| source.error(error))?;
    }
    let mut workbook = Workbook::new(BufReader::new(source.window()?)).map_err(|error| source.error(damaged(error)))?;
    let sheet = choose_sheet(&mut workbook, source).map_err(|problem| source.error(problem))?;
    piped(move |out| sheet.map_or(Ok(()), |sheet| write_sheet(&mut workbook, &sheet, out)))
        .map_err(|error| source.error(error))
}

/// `None` if every sheet is empty.
fn choose_sheet(workbook: &mut Workbook, source: &Source) -> Result<Option<String>, Problem> {
    if let Some(name) = &source.sheet {
        let sheets = workbook.sheet_names();
        let found = sheets.iter().find(|sheet| sheet.to_lowercase() == name.to_lowercase()).cloned();
        return found.map(Some).ok_or_else(|| Problem::UnknownSheet { name: name.clone(), sheets });
    }
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    let mut filled = Vec::new();
    for sheet in sheets {
        if is_filled(workbook, &sheet.name).map_err(damaged)? {
            filled.push(sheet.name);
        }
    }
    if let [first, others @ ..] = filled.as_slice()
        && !others.is_empty()
    {
        let (name, first, others) = (source.name(), quoted(first), listed(others));
        let remedy = source.sheet_flag.map_or("move it to the front".into(), |flag| format!("name it with {flag}"));
        source
            .warnings
            .warn(format_args!("{name}: reading the sheet {first}, and not {others}; for another, {remedy}"));
    }
    Ok(filled.into_iter().next())
}

fn is_filled(workbook: &mut Workbook, sheet: &str) -> Result<bool, XlsxError> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    while let Some(cell) = cells.next_cell()? {
        if *cell.get_value() != DataRef::Empty {
            return Ok(true);
        }
    }
    Ok(false)
}

fn write_sheet(workbook: &mut Workbook, sheet: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut last = None;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let Some(text) = text(cell.get_value()) else { continue };
        let (row, column) = cell.get_position();
        if last >= Some((row, column)) || row >= ROWS || column >= COLUMNS {
            return Err(damaged("a cell is out of its place").into());
        }
        let (last_row, last_column) = last.replace((row, column)).unwrap_or_default();
        let commas = if row == last_row { column - last_column } else { column };
        let gap = "\n".repeat((row - last_row) as usize) + &",".repeat(commas as usize);
        write!(out, "{gap}\"{}\"", text.replace('"', "\"\""))?;
    }
    Ok(())
}

fn text(value: &DataRef) -> Option<String> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::Int(number) => number.to_string(),
        // As Excel shows it, so that it cannot pass for an id with all of its digits.
        DataRef::Float(number) if number.abs() >= FIRST_ROUNDED => format!("{number:.14E}").replace('E', "E+"),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::DateTime(moment) => date(moment),
        DataRef::Error(error) => error.to_string(),
    })
}

fn date(moment: &ExcelDateTime) -> String {
    const DAYS_TO_THE_YEAR_10000: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if moment.is_duration() || !(0.0..DAYS_TO_THE_YEAR_10000).contains(&days) {
        return days.to_string();
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    let (date, time) = (format!("{year:04}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}"));
    match days {
        ..1.0 => time,
        _ if days.fract() == 0.0 => date,
        _ => format!("{date} {time}"),
    }
}

fn damaged(cause: impl ToString) -> Problem {
    Problem::damaged("workbook", cause)
}
