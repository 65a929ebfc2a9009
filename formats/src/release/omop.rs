//! The OMOP vocabularies, as Athena or a database writes them: `CONCEPT.csv` and `CONCEPT_SYNONYM.csv`.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role};
use crate::Source;
use crate::error::{Problem, Result};
use crate::format::Skip;
use crate::input::{Lines, trim};
use crate::table::{Dialect, Row, Rows};

pub(crate) static OMOP: Definition = Definition {
    name: "omop",
    title: "OMOP vocabularies",
    layout: "id from concept_id; text from concept_name and concept_synonym_name",
    part,
    read,
};

const CONCEPT: [&str; 10] = [
    "concept_id",
    "concept_name",
    "domain_id",
    "vocabulary_id",
    "concept_class_id",
    "standard_concept",
    "concept_code",
    "valid_start_date",
    "valid_end_date",
    "invalid_reason",
];
const SYNONYM: [&str; 3] = ["concept_id", "concept_synonym_name", "language_concept_id"];
const VOCABULARY: [&str; 5] =
    ["vocabulary_id", "vocabulary_name", "vocabulary_reference", "vocabulary_version", "vocabulary_concept_id"];

/// The concept that stands for the English language.
const ENGLISH: i64 = 4_180_186;

fn part(opening: &Opening) -> Option<Part> {
    let line = opening.sample.first_line();
    let header = Dialect::of_header(line).split(line)?;
    let tables = [(&CONCEPT[..], Role::Names), (&SYNONYM, Role::Synonyms), (&VOCABULARY, Role::Version)];
    tables.into_iter().find(|(names, _)| has_columns(&header, names)).map(|(_, role)| Part::new(role))
}

fn has_columns(header: &[String], names: &[&str]) -> bool {
    header.len() == names.len() && header.iter().zip(names).all(|(cell, name)| trim(cell).eq_ignore_ascii_case(name))
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    let concept_files = files.require(Role::Names, "CONCEPT.csv")?;
    let mut version = String::new();
    for source in files.take(Role::Version) {
        each_row(source, &VOCABULARY, out, |_, [id, _, _, own_version, _]| {
            if id == "None" {
                own_version.clone_into(&mut version);
            }
            Ok(())
        })?;
    }
    out.release("OMOP", &version);

    // For each concept, why its synonyms are left out, if they are.
    let mut fates: HashMap<i64, Option<Skip>> = HashMap::new();
    let mut languages = HashMap::from([(ENGLISH, "en".to_owned())]);
    for source in concept_files {
        each_row(
            source,
            &CONCEPT,
            out,
            |out, [id, name, domain, vocabulary, class, standard, code, start, end, invalid]| {
                // This shows a row whose cells have slipped.
                if let Some(date) =
                    [start, end].into_iter().find(|date| !date.starts_with(|first: char| first.is_ascii_digit()))
                {
                    return Err(Problem::expected("a date in valid_start_date and valid_end_date", date));
                }
                let number = concept_id(id)?;
                languages.extend(name.strip_suffix(" language").map(|language| (number, language.to_owned())));
                let is_retired = !matches!(invalid, "" | "NULL" | "\\N");
                let mut concept = Concept::new(id, vocabulary)?.with_status(is_retired);
                for (attribute, value) in [("domain", domain), ("class", class), ("standard", standard), ("code", code)]
                {
                    concept.set(attribute, value);
                }
                // Synonyms come later and on their own, so the record needs this name to carry its attributes.
                concept.add(Name { is_essential: true, ..Name::label(name).in_language("en") })?;
                let reason = match name {
                    _ if is_retired && !out.options.retired => Skip::RetiredName,
                    "" => Skip::UnknownConcept,
                    _ => Skip::OtherSource,
                };
                let fate = (!out.concept(concept)).then_some(reason);
                fates.entry(number).and_modify(|earlier| *earlier = earlier.and(fate)).or_insert(fate);
                Ok(())
            },
        )?;
    }
    for source in files.take(Role::Synonyms) {
        each_row(source, &SYNONYM, out, |out, [id, name, language]| {
            let language = languages.get(&concept_id(language)?).map_or(language, String::as_str);
            if let Some(reason) = fates.get(&concept_id(id)?).copied().unwrap_or(Some(Skip::UnknownConcept)) {
                out.skip(reason);
                return Ok(());
            }
            let mut concept = Concept::new(id, "")?;
            concept.add(Name::synonym(name).in_language(language))?;
            out.concept(concept);
            Ok(())
        })?;
    }
    Ok(())
}

fn concept_id(cell: &str) -> Result<i64, Problem> {
    cell.parse().map_err(|_| Problem::expected("a concept id in digits", cell))
}

fn each_row<const WIDTH: usize>(
    source: Source,
    columns: &[&str; WIDTH],
    out: &mut Output,
    mut read: impl FnMut(&mut Output, [&str; WIDTH]) -> Result<(), Problem>,
) -> Result<()> {
    let lines = Lines::new(source, out.options.encoding)?;
    let is_unquoted = !Dialect::of_header(lines.sample().first_line()).quoting;
    let mut rows = Rows::with_columns(lines, columns)?;
    if !has_columns(rows.header(), columns) {
        return Err(rows.error(Problem::expected("the header of an OMOP table", &rows.header().join(","))).fatal());
    }
    out.each_row(&mut rows, |out, rows, row| {
        // Athena escapes nothing, and names have held tabs.
        let spare =
            if is_unquoted && row.width() > WIDTH { row.width() - WIDTH } else { rows.check_width().map(|()| 0)? };
        let name = joined_name(row, spare);
        read(
            out,
            std::array::from_fn(|column| {
                trim(if column == 1 { &name } else { row.cell(column + spare * column.min(1)) })
            }),
        )
    })
}

/// The name is the second column of each table.
fn joined_name(row: &Row, spare: usize) -> Cow<'_, str> {
    if spare == 0 { row.cell(1).into() } else { Vec::from_iter(row.cells().skip(1).take(spare + 1)).join("\t").into() }
}
