//! MeSH in ASCII: `*NEWRECORD`, then a `KEY = value` a line.

use super::{Concept, Definition, Files, Name, Output, Part, Role, version};
use crate::error::{Problem, Result};
use crate::input::trim;

pub(crate) static MESH_ASCII: Definition = Definition {
    name: "mesh-ascii",
    title: "MeSH ASCII",
    layout: "id from UI; text from MH, NM or SH, and ENTRY, PRINT ENTRY, SY or QX",
    part: |opening| {
        let is_mesh = trim(opening.sample.first_line()) == NEW_RECORD && opening.sample.text.contains("RECTYPE = ");
        is_mesh.then(|| Part::new(Role::Names))
    },
    read,
};

const NEW_RECORD: &str = "*NEWRECORD";

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    for source in files.take(Role::Names) {
        let name = source.name().to_owned();
        out.release("MeSH", version::year_in_name(&name));
        let mut open = None;
        out.each_line(source, |out, line| {
            if trim(line) == NEW_RECORD {
                return open.replace(Fields::default()).map_or(Ok(()), |ended| ended.send(out));
            }
            let fields = open.as_mut().ok_or_else(|| Problem::expected(NEW_RECORD, line))?;
            let (key, value) = line.split_once(" =").ok_or_else(|| Problem::expected("KEY = value", line))?;
            fields.add(key, trim(value))
        })?;
        // The id comes last, so a record that is cut off has none.
        open.map_or(Ok(()), |last| last.send(out)).or_else(|problem| out.bad(problem.at(&name, None)))?;
    }
    Ok(())
}

#[derive(Default)]
struct Fields {
    id: String,
    record_type: &'static str,
    names: Vec<Name>,
    attributes: Vec<(&'static str, String)>,
}

impl Fields {
    fn add(&mut self, key: &str, value: &str) -> Result<(), Problem> {
        match (key, self.record_type) {
            ("RECTYPE", _) => {
                self.record_type = match value {
                    "D" => "descriptor",
                    "C" => "supplementary",
                    "Q" => "qualifier",
                    _ => return Err(Problem::expected("the record type D, C or Q", value)),
                }
            }
            ("UI", _) => value.clone_into(&mut self.id),
            ("MH", "descriptor") | ("NM", "supplementary") | ("SH", "qualifier") => self.names.push(Name::label(value)),
            ("ENTRY" | "PRINT ENTRY" | "SY" | "QX", _) => self.names.push(Name::synonym(first_subfield(value))),
            ("MN", _) => self.attributes.push(("tree", value.to_owned())),
            ("ST", _) => self.attributes.push(("tui", value.to_owned())),
            _ => {}
        }
        Ok(())
    }

    fn send(self, out: &mut Output) -> Result<(), Problem> {
        let first_name = self.names.first().map_or("", |name| &name.term.text);
        let unnamed = |_| Problem::expected("a UI line in the record that ends here", first_name);
        let mut concept = Concept::new(&self.id, "MeSH").map_err(unnamed)?;
        concept.set("record_type", self.record_type);
        self.attributes.iter().for_each(|(attribute, value)| concept.set(attribute, value));
        self.names.into_iter().try_for_each(|name| concept.add(name.in_language("en")))?;
        out.concept(concept);
        Ok(())
    }
}

/// The last subfield has a letter for each of the others. That tells the colons of old files from those in a name.
fn first_subfield(value: &str) -> &str {
    let is_map = |map: &str| {
        map.starts_with('a')
            && map.bytes().all(|byte| byte.is_ascii_lowercase())
            && map.len() <= value.matches(':').count()
    };
    match (value.split_once('|'), value.rsplit_once(':')) {
        (Some((text, _)), _) => text,
        (None, Some((_, map))) if map.len() > 1 && is_map(map) => {
            value.rsplitn(map.len() + 1, ':').last().unwrap_or(value)
        }
        _ => value,
    }
}
