//! A FHIR CodeSystem in JSON.

use serde::Deserialize;

use super::json::{self, Members};
use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role};
use crate::error::{Problem, Result, quoted};

pub(crate) static FHIR: Definition = Definition {
    name: "fhir",
    title: "a FHIR CodeSystem",
    layout: "id from code; text from display and designation",
    part,
    read,
};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct CodeSystem {
    resource_type: String,
    url: String,
    name: String,
    title: String,
    version: String,
    language: String,
    content: String,
    concept: Vec<Code>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Code {
    code: String,
    display: String,
    designation: Vec<Designation>,
    property: Vec<Property>,
    concept: Vec<Code>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Designation {
    value: String,
    language: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Property {
    code: String,
    value_boolean: bool,
    #[serde(alias = "valueString")]
    value_code: String,
}

/// Some writers sort the keys, and so put the type after all of the concepts.
fn part(opening: &Opening) -> Option<Part> {
    let members = Members::of(opening);
    let is_it = members.get("resourceType").map_or(members.ends_in("concept"), |kind| kind == "\"CodeSystem\"");
    is_it.then(|| Part::new(Role::Names))
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    let sources = files.take(Role::Names);
    let are_several = sources.len() > 1;
    if are_several {
        out.warn("there are several code systems, so each id is a system's url, a bar and a code");
    }
    for source in sources {
        let path = source.name().to_owned();
        let system: CodeSystem = json::read(source, out)?;
        if system.resource_type != "CodeSystem" {
            return Err(Problem::expected("the resourceType CodeSystem", &system.resource_type)
                .at(&path, None)
                .fatal());
        }
        let first_of =
            |names: [&String; 4]| names.into_iter().find(|name| !name.trim().is_empty()).unwrap_or(&path).clone();
        let name = first_of([&system.title, &system.name, &system.url, &path]);
        let url = first_of([&system.url, &system.name, &system.title, &path]);
        out.release(&name, &system.version);
        if system.concept.is_empty() {
            out.warn(&format!("{} lists no concepts, and its content is {}", quoted(&name), quoted(&system.content)));
        }
        let prefix = if are_several { format!("{url}|") } else { String::new() };
        let mut pending: Vec<_> = system.concept.iter().rev().collect();
        while let Some(code) = pending.pop() {
            pending.extend(code.concept.iter().rev());
            match concept(code, &prefix, &url, &system.language) {
                Ok(concept) => drop(out.concept(concept)),
                Err(problem) => out.bad(problem.at(&format!("{path}, concept {}", quoted(&code.display)), None))?,
            }
            out.check()?;
        }
    }
    Ok(())
}

/// A deprecated code may still be used, and a retired code's children are judged on their own.
fn concept(code: &Code, prefix: &str, url: &str, language: &str) -> Result<Concept, Problem> {
    let property = |name: &'static str| code.property.iter().filter(move |property| property.code == name);
    let is_retired =
        property("inactive").any(|it| it.value_boolean) || property("status").any(|it| it.value_code == "retired");
    let mut concept = Concept::new(&code.code, url)?.with_status(is_retired);
    concept.record.id.insert_str(0, prefix);
    if property("notSelectable").any(|it| it.value_boolean) {
        concept.set("selectable", "false");
    }
    concept.add(Name::label(&code.display).in_language(language))?;
    for Designation { value, language: own } in &code.designation {
        concept.add(Name::synonym(value).in_language(own.as_deref().unwrap_or(language)))?;
    }
    Ok(concept)
}
