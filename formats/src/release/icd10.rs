//! ICD-10-CM's order and codes files, which have fixed widths. ICD-10-PCS has the same layouts.

use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role, is_digits, version};
use crate::error::{Problem, Result};
use crate::input::file_name;

pub(crate) static ICD_10: Definition = Definition {
    name: "icd10cm",
    title: "ICD-10-CM",
    layout: "id from the code; text from the long and the short description",
    part,
    read,
};

const CODE_WIDTH: usize = 8;
const SHORT_TEXT_WIDTH: usize = 61;

struct Row<'a> {
    code: &'a str,
    is_billable: bool,
    short: &'a str,
    long: &'a str,
}

/// The order file has all that the codes file has. A list may be all like `A320neo Airbus`, but is not padded too.
fn part(opening: &Opening) -> Option<Part> {
    let slot = is_procedures(opening.path, opening.sample.first_line()).to_string();
    if opening.most_lines(|line| order_row(line).is_some()) {
        return Some(Part { slot, ..Part::new(Role::Names) });
    }
    let codes: Vec<_> = opening.sample.lines.iter().filter_map(|line| codes_row(line)).map(|row| row.code).collect();
    let is_diagnosis = |code: &&str| matches!(code.as_bytes(), [b'A'..=b'Z', b'0'..=b'9', ..]);
    let is_padded = codes.iter().all(is_diagnosis) && codes.iter().any(|code| code.len() < CODE_WIDTH - 2);
    let is_codes = opening.most_lines(|line| codes_row(line).is_some())
        && codes.is_sorted()
        && (is_padded || opening.path_has("icd10"));
    is_codes.then(|| Part { slot, ..Part::new(Role::Names) }.with_precedence(1))
}

/// Procedure codes start with a digit, in the first rows at least, and have no dot.
fn is_procedures(path: &str, first_line: &str) -> bool {
    let row = order_row(first_line).or_else(|| codes_row(first_line));
    file_name(path).to_lowercase().contains("pcs")
        || row.is_some_and(|row| row.code.starts_with(|first: char| first.is_ascii_digit()))
}

fn order_row(line: &str) -> Option<Row<'_>> {
    let (order, rest) = line.split_at_checked(5)?;
    let (code, rest) = padded_code(rest.strip_prefix(' ')?)?;
    let (flag, rest) = rest.split_at_checked(2)?;
    // A short text of full width leaves one space before the long one, so spaces tell nothing.
    let (short, long) = rest.split_at(rest.char_indices().nth(SHORT_TEXT_WIDTH)?.0);
    let fits = is_digits(order) && matches!(flag, "0 " | "1 ") && short.ends_with(' ');
    fits.then_some(Row { code, is_billable: flag == "1 ", short, long })
}

fn codes_row(line: &str) -> Option<Row<'_>> {
    let (code, long) = padded_code(line)?;
    long.starts_with(|first: char| !first.is_whitespace()).then_some(Row { code, is_billable: true, short: "", long })
}

fn padded_code(text: &str) -> Option<(&str, &str)> {
    let (padded, rest) = text.split_at_checked(CODE_WIDTH)?;
    let code = padded.trim_end_matches(' ');
    let is_code = (3..CODE_WIDTH).contains(&code.len())
        && code.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit());
    is_code.then_some((code, rest))
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    for source in files.take(Role::Names) {
        let (path, mut kind) = (source.name().to_owned(), None);
        out.each_line(source, |out, line| {
            let row = order_row(line).or_else(|| codes_row(line));
            let row = row.ok_or_else(|| Problem::expected("a code and its description in their columns", line))?;
            let is_procedure = *kind.get_or_insert_with(|| is_procedures(&path, line));
            let id = match row.code.split_at(3) {
                (category, detail) if !detail.is_empty() && !is_procedure => format!("{category}.{detail}"),
                _ => row.code.to_owned(),
            };
            let mut concept = Concept::new(&id, if is_procedure { "ICD10PCS" } else { "ICD10CM" })?;
            concept.set("billable", if row.is_billable { "true" } else { "false" });
            concept.add(Name::label(row.long).in_language("en"))?;
            if row.short.trim() != row.long.trim() {
                concept.add(Name::synonym(row.short).in_language("en"))?;
            }
            out.concept(concept);
            Ok(())
        })?;
        out.release(if kind == Some(true) { "ICD-10-PCS" } else { "ICD-10-CM" }, version::year_in_name(&path));
    }
    Ok(())
}
