//! Decides what to compare: each column's kind, and which columns of two tables hold the same thing.

mod kinds;
mod pairing;
mod profile;

use nearish_index::{Error, Result};
use rayon::prelude::*;

use self::profile::Profile;
use super::{Column, Kind, LEFT, RIGHT, Table, model::MOST_COLUMNS};

/// In fewer rows, a column may well be constant by chance.
const FEWEST_CONSTANT: usize = 10;

/// What a table is called in a message.
pub(super) fn title(tables: &[&Table], side: usize) -> &'static str {
    if tables.len() == 1 { "the table" } else { ["the left table", "the right table"][side] }
}

/// The columns to compare, with no weights yet. `notes` is told of each that is left out.
pub(super) fn infer(tables: &[&Table], ignore: &[String], notes: &mut Vec<String>) -> Result<Vec<Column>> {
    let mut left_out = Vec::new();
    let mut profiles = Vec::new();
    for (side, table) in tables.iter().enumerate() {
        let wanted =
            (0..table.columns().len()).into_par_iter().filter(|&place| !ignore.contains(&table.columns()[place]));
        let mut all: Vec<_> = wanted.map(|place| Profile::new(table, place)).collect();
        all.retain(|profile| {
            let flaw = profile.flaw();
            left_out.extend(flaw.map(|flaw| format!("{:?} of {} {flaw}", profile.name, title(tables, side))));
            flaw.is_none()
        });
        profiles.push(all);
    }
    let sets = match &profiles[..] {
        [left, right] => pairing::pair([left, right], &mut left_out),
        _ => profiles[LEFT].iter().map(|profile| [vec![profile], vec![profile]]).collect(),
    };
    let rows: usize = tables.iter().map(|table| table.len()).sum();
    let mut columns = Vec::new();
    for set in sets {
        let column = column_of(&set);
        let only = set[LEFT][0].only_value();
        if rows >= FEWEST_CONSTANT && only.is_some() && set.iter().flatten().all(|other| other.only_value() == only) {
            left_out.push(format!("{:?} has one value in every row", column.name));
        } else if columns.len() == MOST_COLUMNS {
            left_out.push(format!("{:?} is past the limit of {MOST_COLUMNS} columns", column.name));
        } else {
            notes.extend(
                column.blanks.iter().map(|blank| format!("{blank:?} in {:?} is taken as a blank", column.name)),
            );
            columns.push(column);
        }
    }
    if columns.is_empty() {
        let why = if left_out.is_empty() {
            "there is none but the id and the ignored ones".into()
        } else {
            left_out.join("; ")
        };
        return Err(Error::Invalid(format!("no column can be compared: {why}")));
    }
    notes.extend(left_out.into_iter().map(|reason| format!("{reason}, so it is not compared")));
    Ok(columns)
}

fn column_of(set: &[Vec<&Profile<'_>>; 2]) -> Column {
    let all = || set.iter().flatten();
    let kind = match set[LEFT][0].kind {
        kind if all().all(|profile| profile.kind == kind) => kind,
        _ if all().any(|profile| profile.kind == Kind::Date) => Kind::Date,
        _ if all().any(|profile| profile.kind == Kind::Address) => Kind::Address,
        _ => kinds::infer(&Vec::from_iter(all().flat_map(|profile| &profile.sample).cloned())),
    };
    let mut column =
        Column::new(set.each_ref().map(|side| side.iter().map(|profile| profile.name.into()).collect()), kind);
    if kind == Kind::Date {
        let orders = [LEFT, RIGHT].map(|side| set[side][0].month_first());
        column.month_first = orders.map(|order| order.or(orders[LEFT]).or(orders[RIGHT]).unwrap_or(false));
        column.short_years = all().any(|profile| profile.has_short_years());
    }
    if set.iter().all(|side| side.len() == 1) {
        column.blanks = all().flat_map(|profile| &profile.blanks).map(|&blank| blank.into()).collect();
        column.blanks.sort();
        column.blanks.dedup();
    }
    column
}

/// The column that says which thing a record is, where the others may be shared: a given name, a company's or a title.
/// Where people have only a surname or no name, it is the date of birth.
pub(super) fn lead(columns: &[Column]) -> Option<usize> {
    /// Values that more records share are kinds or places.
    const MOST_SHARE: f64 = 0.2;
    let says = |place: usize, hints: &[&str]| pairing::says(&pairing::header(&columns[place].name), hints);
    let names = || {
        let is_name =
            |column: &Column| matches!(column.kind, Kind::Name | Kind::Text) && column.typical_share <= MOST_SHARE;
        (0..columns.len()).filter(move |&place| is_name(&columns[place]))
    };
    (names().find(|&place| says(place, pairing::GIVEN)))
        .or_else(|| names().find(|&place| says(place, &["title", "name"]) && !says(place, pairing::FAMILY)))
        .or_else(|| (0..columns.len()).find(|&place| columns[place].kind == Kind::Date && says(place, pairing::BIRTH)))
        .or_else(|| names().next())
}

/// Whether it is a person's surname or date of birth, which seldom change.
pub(super) fn is_personal(column: &Column) -> bool {
    let hints = if column.kind == Kind::Date { pairing::BIRTH } else { pairing::FAMILY };
    matches!(column.kind, Kind::Date | Kind::Name) && pairing::says(&pairing::header(&column.name), hints)
}

/// Whether it says where a record lives.
pub(super) fn is_home(column: &Column) -> bool {
    let says = |hints| pairing::says(&pairing::header(&column.name), hints);
    let is_hinted = [pairing::PHONE, pairing::POSTCODE, pairing::STREET].into_iter().any(says) && !says(&["mail"]);
    column.kind == Kind::Address || (is_hinted && column.kind != Kind::Date)
}
