//! The NCBI taxonomy: `names.dmp`, with ranks from `nodes.dmp`.

use super::categories::Categories;
use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role, fields, is_digits, version};
use crate::error::{Problem, Result};
use crate::format::Skip;

pub(crate) static TAXONOMY: Definition = Definition {
    name: "ncbi-taxonomy",
    title: "the NCBI taxonomy",
    layout: "id from tax_id; text from name_txt",
    part,
    read,
};

const SCIENTIFIC_NAME: &str = "scientific name";

/// Classes that cite a paper, give a strain's code, or name something wider or narrower than the taxon.
const NO_EQUIVALENTS: [&str; 4] = ["authority", "type material", "includes", "in-part"];

/// The fewest fields that `nodes.dmp` has had.
const NODE_FIELDS: usize = 12;

/// Other files of the dump have four fields too, but no scientific names.
fn part(opening: &Opening) -> Option<Part> {
    let is_name = |line: &str| name_fields(line).is_ok();
    let is_scientific = |line: &&str| name_fields(line).is_ok_and(|[.., class]| class == SCIENTIFIC_NAME);
    if opening.most_lines(is_name) && opening.sample.lines.iter().any(is_scientific) {
        return Some(Part::new(Role::Names));
    }
    let is_node = |line: &str| split(line).is_ok_and(|row| row.count() >= NODE_FIELDS) && node_fields(line).is_ok();
    opening.most_lines(is_node).then(|| Part::new(Role::Categories))
}

fn split(line: &str) -> Result<impl Iterator<Item = &str>, Problem> {
    let row = line
        .trim_end()
        .strip_suffix("\t|")
        .ok_or_else(|| Problem::expected("a row that ends in a tab and a bar", line))?;
    Ok(row.split("\t|\t"))
}

fn name_fields(line: &str) -> Result<[&str; 4], Problem> {
    let row @ [id, _, _, _] = fields(split(line)?)?;
    if is_digits(id) { Ok(row) } else { Err(Problem::expected("a taxon's id in digits", id)) }
}

fn node_fields(line: &str) -> Result<[&str; 3], Problem> {
    let row @ [id, parent, _] = fields(split(line)?.take(3))?;
    if is_digits(id) && is_digits(parent) {
        Ok(row)
    } else {
        Err(Problem::expected("a taxon's id and its parent's", line))
    }
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    let names = files.require(Role::Names, "names.dmp")?;
    let mut ranks = Categories::default();
    for source in files.take(Role::Categories) {
        out.each_line(source, |_, line| node_fields(line).and_then(|[id, _, rank]| ranks.add(id, rank)))?;
    }
    let ranks = ranks.sorted();
    for source in names {
        out.release("NCBI taxonomy", version::in_path(source.name(), "2099-99-99").unwrap_or_default());
        out.each_line(source, |out, line| {
            let [id, text, _, class] = name_fields(line)?;
            if NO_EQUIVALENTS.contains(&class) && !out.options.all_names {
                out.skip(Skip::NoEquivalent);
                return Ok(());
            }
            let concept = out.gather(id, || {
                let mut concept = Concept::new(id, "NCBITaxon")?;
                ranks.of(id).for_each(|rank| concept.set("rank", rank));
                Ok(concept)
            })?;
            concept.add(if class == SCIENTIFIC_NAME { Name::label(text) } else { Name::synonym(text) })
        })?;
    }
    Ok(())
}
