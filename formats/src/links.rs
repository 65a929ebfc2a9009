//! Files that say which records are the same: labels, true pairs or entities, and the results of linkage.

use std::collections::HashSet;

use nearish_proto::v1::Label;

use crate::error::{Error, Problem, Result};
use crate::input::trim;
use crate::labelled::parse_label;
use crate::table::columns::{find_usual, normalise};
use crate::whole_table::ID_NAMES;
use crate::{Options, Source, Table};

// Names of columns, in order of preference, as `normalise` writes them.
const PAIR_NAMES: &[[&str; 2]] = &[
    ["left", "right"],
    ["leftid", "rightid"],
    ["idleft", "idright"],
    ["id1", "id2"],
    ["ida", "idb"],
    ["idl", "idr"],
    ["uniqueidl", "uniqueidr"],
    ["a", "b"],
];
const LABEL_NAMES: &[&str] = &["same", "issame", "match", "ismatch", "label", "duplicate"];
const ENTITY_NAMES: &[&str] = &["entity", "entityid", "cluster", "clusterid", "group", "groupid"];

/// Which records are the same, by their ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Links {
    /// The left and the right id of each match.
    Pairs(Vec<[String; 2]>),
    /// Each id, and the name of its entity. A record with a blank name is alone.
    Entities(Vec<[String; 2]>),
}

/// Reads a table with the columns `left`, `right` and `same`. If it has just two columns, every row is a match. A row
/// whose label is blank is not yet judged, and is left out with a warning.
pub fn read_labels(source: Source) -> Result<Vec<Label>> {
    read_with(source, |table, warn| {
        let header = table.header();
        if header.is_empty() {
            return Err(Problem::NoHeader);
        }
        let label = find_usual(header, LABEL_NAMES)?;
        let pair = named_pair(header)?.or_else(|| unnamed_pair(header, label));
        let pair = pair.filter(|_| label.is_some() || header.len() == 2);
        labels(table, pair.ok_or_else(|| Problem::NoLinks("left, right and same", header.to_vec()))?, label, warn)
    })
}

/// Reads what `link` or `dedupe` printed, or a table of labels, or one with the columns `id` and `entity`.
pub fn read_links(source: Source) -> Result<Links> {
    read_with(source, |table, warn| {
        let header = table.header();
        // JSON Lines of no pairs is an empty file.
        if header.is_empty() {
            return Ok(Links::Pairs(Vec::new()));
        }
        // `dedupe` puts these first, under names that no column of its input has.
        if matches!(header, [_, entity, size, ..] if entity.starts_with("entity") && *size == format!("{entity}_size"))
        {
            return entities(table, 0, 1);
        }
        let (label, pair) = (find_usual(header, LABEL_NAMES)?, named_pair(header)?);
        if let (None, Some(entity)) = (pair, find_usual(header, ENTITY_NAMES)?) {
            let id = find_usual(header, ID_NAMES)?.or((header.len() == 2).then(|| 1 - entity));
            return entities(table, id.ok_or_else(|| Problem::NoLinks("id and entity", header.to_vec()))?, entity);
        }
        let pair = pair.or_else(|| unnamed_pair(header, label));
        let pair = pair.ok_or_else(|| Problem::NoLinks("left and right, or id and entity", header.to_vec()))?;
        let labels = labels(table, pair, label.or(find_usual(header, &["outcome"])?), warn)?;
        Ok(Links::Pairs(labels.into_iter().filter(|label| label.same).map(|label| [label.left, label.right]).collect()))
    })
}

/// Whether a normalised name is one that such files use.
pub(crate) fn is_known(name: &str) -> bool {
    // A lone letter may well be a value.
    name.len() > 1 && [PAIR_NAMES.as_flattened(), ENTITY_NAMES].iter().any(|names| names.contains(&name))
}

fn read_with<T>(mut source: Source, read: impl Fn(&Table, &dyn Fn(&str)) -> Result<T, Problem>) -> Result<T> {
    source.warnings.flags = None;
    let warnings = source.warnings.clone();
    let options = Options { id: Some(String::new()), ..Options::default() };
    let table = Table::read(source, &options).map_err(Error::in_rules)?;
    let warn = |message: &str| warnings.warn(format_args!("{}: {message}", table.name()));
    read(&table, &warn).map_err(|problem| problem.at(table.name(), None))
}

fn named_pair(header: &[String]) -> Result<Option<[usize; 2]>, Problem> {
    for [left, right] in PAIR_NAMES {
        if let (Some(left), Some(right)) = (find_usual(header, &[left])?, find_usual(header, &[right])?) {
            return Ok(Some([left, right]));
        }
    }
    Ok(None)
}

/// The only two columns beside the label.
fn unnamed_pair(header: &[String], label: Option<usize>) -> Option<[usize; 2]> {
    Vec::from_iter((0..header.len()).filter(|&column| Some(column) != label)).try_into().ok()
}

fn labels(table: &Table, pair: [usize; 2], label: Option<usize>, warn: &dyn Fn(&str)) -> Result<Vec<Label>, Problem> {
    let is_outcome = label.is_some_and(|column| normalise(&table.header()[column]) == "outcome");
    let mut labels = Vec::new();
    for row in 0..table.len() {
        let same = match label.map(|column| trim(table.value(row, column))) {
            None => true,
            Some("") => continue,
            Some("review") if is_outcome => false,
            Some(cell) => parse_label(cell).map_err(|problem| problem.in_row(row))?,
        };
        labels.push(Label { left: id(table, row, pair[0])?, right: id(table, row, pair[1])?, same });
    }
    if labels.len() < table.len() {
        warn(&format!("rows with a blank label are left out: {} of {}", table.len() - labels.len(), table.len()));
    }
    Ok(labels)
}

fn entities(table: &Table, id_column: usize, entity: usize) -> Result<Links, Problem> {
    let mut seen = HashSet::with_capacity(table.len());
    let member = |row| {
        if !seen.insert(table.filled_id(row, id_column)?) {
            return Err(Problem::RepeatedId(id(table, row, id_column)?).in_row(row));
        }
        Ok([id(table, row, id_column)?, trim(table.value(row, entity)).to_owned()])
    };
    (0..table.len()).map(member).collect::<Result<_, _>>().map(Links::Entities)
}

/// Without the mark that keeps a spreadsheet from running it as a formula.
fn id(table: &Table, row: usize, column: usize) -> Result<String, Problem> {
    let id = table.filled_id(row, column)?;
    Ok(id.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(id).to_owned())
}
