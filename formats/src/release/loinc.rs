//! LOINC: `Loinc.csv`, and on request its linguistic variants.

use std::collections::HashMap;

use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role, language, version};
use crate::Source;
use crate::error::Result;
use crate::format::Skip;
use crate::input::{Lines, file_name, trim};
use crate::table::{Dialect, Row, Rows, columns};

pub(crate) static LOINC: Definition = Definition {
    name: "loinc",
    title: "LOINC",
    layout: "id from LOINC_NUM; text from LONG_COMMON_NAME, SHORTNAME, DisplayName, CONSUMER_NAME",
    part,
    read,
};

const ID: &str = "LOINC_NUM";

/// The best label first.
const NAMES: [&str; 5] =
    ["LONG_COMMON_NAME", "DisplayName", "LinguisticVariantDisplayName", "SHORTNAME", "CONSUMER_NAME"];

const ATTRIBUTES: [(&str, &str); 3] = [("class", "CLASS"), ("system", "SYSTEM"), ("loinc_status", "STATUS")];

/// The archive has the table three times: whole, with fewer columns, and with fewer rows.
fn part(opening: &Opening) -> Option<Part> {
    let header = opening.sample.first_line();
    let header = Dialect::csv(header).split(header)?;
    let has = |name: &str| header.iter().any(|cell| trim(cell).eq_ignore_ascii_case(name));
    if !trim(header.first()?).eq_ignore_ascii_case(ID) || !has(NAMES[0]) {
        return None;
    }
    if let Some(tag) = variant_language(opening.path) {
        let is_wanted = opening.options.languages.iter().any(|wanted| language::matches(&language::tag(wanted), &tag));
        return is_wanted.then(|| Part::new(Role::Synonyms));
    }
    let is_accessory = opening.path_has("accessoryfiles") || opening.path_has("panelsandforms") || !has("STATUS");
    Some(Part::new(Role::Names).with_precedence(if is_accessory { 2 } else { u8::from(opening.path_has("tablecore")) }))
}

/// `deDE15LinguisticVariant.csv` is in `de-DE`.
fn variant_language(path: &str) -> Option<String> {
    let name = Some(file_name(path)).filter(|name| name.contains("LinguisticVariant"))?;
    Some(format!("{}-{}", name.get(..2)?, name.get(2..4)?))
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    let tables = files.require(Role::Names, "Loinc.csv")?;
    let mut translations: HashMap<String, Vec<Name>> = HashMap::new();
    for source in files.take(Role::Synonyms) {
        let tag = variant_language(source.name()).unwrap_or_default();
        let (mut rows, table) = Table::open(source, out)?;
        out.each_row(&mut rows, |_, rows, row| {
            rows.check_width()?;
            translations.entry(trim(row.cell(table.id)).to_owned()).or_default().extend(table.names(row, &tag));
            Ok(())
        })?;
    }
    for source in tables {
        let in_name = version::in_path(source.name(), "loinc_9.99").and_then(|name| name.get(6..)).map(str::to_owned);
        let (mut rows, table) = Table::open(source, out)?;
        let column = |name| columns::find(rows.header(), name).ok();
        let attributes = ATTRIBUTES.map(|(attribute, name)| (attribute, column(name)));
        let (status, last_changed) = (column("STATUS"), column("VersionLastChanged"));
        let mut latest = (0, 0);
        out.each_row(&mut rows, |out, rows, row| {
            rows.check_width()?;
            let cell = |column: Option<usize>| column.map_or("", |column| trim(row.cell(column)));
            let mut concept = Concept::new(row.cell(table.id), "LOINC")?.with_status(cell(status) == "DEPRECATED");
            attributes.iter().for_each(|&(attribute, column)| concept.set(attribute, cell(column)));
            let translated = translations.remove(&concept.record.id).unwrap_or_default();
            table.names(row, "en").chain(translated).try_for_each(|name| concept.add(name))?;
            latest = parse_version(cell(last_changed)).unwrap_or_default().max(latest);
            out.concept(concept);
            Ok(())
        })?;
        let in_rows = || (latest > (0, 0)).then(|| format!("{}.{:02}", latest.0, latest.1));
        out.release("LOINC", &in_name.or_else(in_rows).unwrap_or_default());
    }
    translations.into_values().flatten().for_each(|_| out.skip(Skip::UnknownConcept));
    Ok(())
}

fn parse_version(version: &str) -> Option<(u32, u32)> {
    let (major, minor) = version.split_once('.')?;
    Some((major.parse().ok()?, minor.parse().ok()?))
}

/// Columns move between versions, so they are found by name.
struct Table {
    id: usize,
    names: Vec<(u8, usize)>,
}

impl Table {
    fn open(source: Source, out: &Output) -> Result<(Rows, Self)> {
        let rows = Rows::with_columns(Lines::new(source, out.options.encoding)?, &[ID])?;
        let id = columns::find(rows.header(), ID).map_err(|problem| rows.error(problem))?;
        let names = (0..).zip(NAMES).filter_map(|(rank, name)| Some((rank, columns::find(rows.header(), name).ok()?)));
        let names = names.collect();
        Ok((rows, Self { id, names }))
    }

    fn names(&self, row: &Row, tag: &str) -> impl Iterator<Item = Name> {
        let filled = self.names.iter().filter(|(_, column)| !trim(row.cell(*column)).is_empty());
        filled.map(move |&(rank, column)| Name::ranked(row.cell(column), rank).in_language(tag))
    }
}
