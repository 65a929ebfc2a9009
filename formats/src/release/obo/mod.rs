//! OBO 1.2 and 1.4. Only the tags that give names are parsed, as major ontologies break the rules in the others.

mod value;

use std::collections::HashMap;
use std::mem;

use self::value::Value;
use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role};
use crate::error::{Problem, Result};
use crate::input::{file_name, trim};
use crate::limits::ROW_BYTES;

pub(crate) static OBO: Definition =
    Definition { name: "obo", title: "OBO", layout: "id from id; text from name and synonym", part, read };

const TERM: &str = "[Term]";

fn part(opening: &Opening) -> Option<Part> {
    let lines: Vec<_> =
        opening.sample.lines.iter().map(|line| trim(line)).filter(|line| !line.starts_with('!')).collect();
    let header = lines.iter().take_while(|line| !line.starts_with('[') && line.contains(':')).count();
    let has_version = lines[..header].iter().any(|line| line.starts_with("format-version:"));
    let has_term = matches!(lines[header..], [TERM, first, ..] if first.starts_with("id:"));
    (has_version || has_term).then(|| Part::new(Role::Names))
}

/// The prefix of a CURIE names the ontology that owns the term, which for an imported one is not the file's.
pub(super) fn prefix(id: &str) -> &str {
    id.split_once(':').filter(|(_, local)| !local.starts_with("//")).map_or("", |(prefix, _)| prefix)
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    for source in files.take(Role::Names) {
        let (path, mut ontology, mut joined) = (source.name().to_owned(), Ontology::default(), String::new());
        out.each_line(source, |_, line| {
            let is_continued = line.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
            if !is_continued && joined.is_empty() {
                return ontology.take(trim(line));
            }
            joined.push_str(&line[..line.len() - usize::from(is_continued)]);
            match is_continued {
                true if joined.len() > ROW_BYTES => Err(Problem::TooLong),
                true => Ok(()),
                false => ontology.take(trim(&mem::take(&mut joined))),
            }
        })?;
        let ended = ontology.take(trim(&joined)).and_then(|()| ontology.end_stanza());
        ended.or_else(|problem| out.bad(problem.at(&path, None)))?;

        let stem = file_name(&path).split('.').next().unwrap_or_default();
        let name = [ontology.name.as_str(), &ontology.namespace, stem].into_iter().find(|name| !name.is_empty());
        out.release(name.unwrap_or("OBO"), &ontology.version);
        for concept in ontology.concepts {
            out.concept(concept);
            out.check()?;
        }
    }
    Ok(())
}

/// Stanzas that share an id are one term, and any of them may make it obsolete, so all are kept until the end.
#[derive(Default)]
struct Ontology {
    name: String,
    version: String,
    namespace: String,
    stanza: Stanza,
    concepts: Vec<Concept>,
    places: HashMap<String, usize>,
}

#[derive(Default)]
enum Stanza {
    #[default]
    Header,
    Term(Term),
    Other,
}

#[derive(Default)]
struct Term {
    id: String,
    names: Vec<Name>,
    attributes: Vec<(&'static str, String)>,
    is_obsolete: bool,
}

impl Ontology {
    fn take(&mut self, line: &str) -> Result<(), Problem> {
        if line.is_empty() || line.starts_with('!') {
            return Ok(());
        }
        if line.starts_with('[') && line.contains(']') {
            let ended = self.end_stanza();
            self.stanza = if line.starts_with(TERM) { Stanza::Term(Term::default()) } else { Stanza::Other };
            return ended;
        }
        let (tag, value) = line.split_once(':').ok_or_else(|| Problem::expected("a tag, a colon and a value", line))?;
        let plain = || Value::plain(trim(value)).text;
        match (&mut self.stanza, trim(tag)) {
            (Stanza::Header, "ontology") => self.name = plain(),
            (Stanza::Header, "data-version") => self.version = plain(),
            (Stanza::Header, "default-namespace") => self.namespace = plain(),
            (Stanza::Term(term), "id") => term.id = plain(),
            (Stanza::Term(term), "name") => term.names.push(Value::plain(trim(value)).into_name(Name::label)?),
            (
                Stanza::Term(term),
                "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym",
            ) => {
                term.names.push(Value::quoted(trim(value))?.into_name(Name::synonym)?);
            }
            (Stanza::Term(term), "alt_id") => term.attributes.push(("alt_id", plain())),
            (Stanza::Term(term), "namespace") => term.attributes.push(("namespace", plain())),
            (Stanza::Term(term), "is_obsolete") => term.is_obsolete |= plain() == "true",
            _ => {}
        }
        Ok(())
    }

    fn end_stanza(&mut self) -> Result<(), Problem> {
        let Stanza::Term(term) = mem::replace(&mut self.stanza, Stanza::Other) else { return Ok(()) };
        let first_name = term.names.first().map_or("", |name| &name.term.text);
        let no_id = |_| Problem::expected("an id in the [Term] that ends here", first_name);
        let new = Concept::new(&term.id, prefix(&term.id)).map_err(no_id)?;
        let place = *self.places.entry(term.id).or_insert(self.concepts.len());
        self.concepts.extend((place == self.concepts.len()).then_some(new));
        let concept = &mut self.concepts[place];
        concept.retired = concept.retired.max(Some(term.is_obsolete));
        term.attributes.iter().for_each(|(attribute, value)| concept.set(attribute, value));
        term.names.into_iter().try_for_each(|name| concept.add(name))
    }
}
