//! MeSH in XML: descriptors, supplementary concepts and qualifiers.

use std::mem;
use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role, language, version};
use crate::error::{Problem, Result};
use crate::input::Text;
use crate::limits::{NESTING, ROW_BYTES};

pub(crate) static MESH_XML: Definition = Definition {
    name: "mesh-xml",
    title: "MeSH XML",
    layout: "id from each record's UI; text from its name and its terms",
    part,
    read,
};

/// Each root, and what its records are.
const ROOTS: [(&str, &str); 3] = [
    ("DescriptorRecordSet", "descriptor"),
    ("SupplementalRecordSet", "supplementary"),
    ("QualifierRecordSet", "qualifier"),
];

fn part(opening: &Opening) -> Option<Part> {
    let mut reader = Reader::from_str(opening.sample.text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(root) | Event::Empty(root) => return record_type(&root).map(|_| Part::new(Role::Names)),
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Decl(_) | Event::DocType(_) | Event::Comment(_) | Event::PI(_) => {}
            _ => return None,
        }
    }
}

fn record_type(root: &BytesStart) -> Option<&'static str> {
    ROOTS.iter().find(|(name, _)| *name == root.name().0).map(|(_, records)| *records)
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    for source in files.take(Role::Names) {
        out.release("MeSH", version::year_in_name(source.name()));
        let mut reader = Reader::from_reader(Text::new(source, out.options.encoding)?);
        reader.config_mut().expand_empty_elements = true;
        let (mut document, mut buffer) = (Document::default(), Vec::new());
        loop {
            buffer.clear();
            reader.get_mut().start_piece();
            let event =
                reader.read_event_into(&mut buffer).map_err(|error| reader.get_ref().error(xml_problem(error)))?;
            if event == Event::Eof {
                break;
            }
            let text = reader.get_ref();
            match document.take(event).map_err(|problem| text.error(problem))?.map(|record| document.concept(record)) {
                Some(Ok(concept)) => drop(out.concept(concept)),
                Some(Err(problem)) => out.bad(problem.at(&text.name, Some(text.line())))?,
                None => out.check()?,
            }
        }
        if let Some(open) = document.path.last() {
            return Err(reader.get_ref().error(Problem::damaged("XML", format!("<{open}> is never closed"))));
        }
    }
    Ok(())
}

fn xml_problem(error: quick_xml::Error) -> Problem {
    match error {
        quick_xml::Error::Io(error) => {
            Arc::try_unwrap(error).map_or_else(|error| Problem::damaged("XML", error), Into::into)
        }
        other => Problem::damaged("XML", other),
    }
}

/// The parser does nothing with a DTD, so none is ever fetched.
#[derive(Default)]
struct Document {
    path: Vec<String>,
    text: String,
    record_type: &'static str,
    language: String,
    record: Fields,
}

#[derive(Default)]
struct Fields {
    id: String,
    label: String,
    terms: Vec<String>,
    trees: Vec<String>,
}

impl Document {
    /// Gives a record once it ends.
    fn take(&mut self, event: Event) -> Result<Option<Fields>, Problem> {
        match event {
            Event::Start(element) => self.open(&element)?,
            Event::End(_) => return Ok(self.close()),
            Event::Text(text) => self.text.push_str(&text.xml10_content()),
            Event::CData(text) => self.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => self.text.push_str(&resolve(&reference)?),
            _ => {}
        }
        if self.text.len() > ROW_BYTES { Err(Problem::TooLong) } else { Ok(None) }
    }

    fn open(&mut self, element: &BytesStart) -> Result<(), Problem> {
        if self.path.len() == NESTING {
            return Err(Problem::Nesting("elements", NESTING));
        }
        if self.path.is_empty() {
            self.record_type =
                record_type(element).ok_or_else(|| Problem::expected("a MeSH record set", element.name().0))?;
            let code = element.try_get_attribute("LanguageCode").map_err(|error| Problem::damaged("XML", error))?;
            self.language = language::tag(code.as_ref().map_or("eng", |code| &code.value));
        }
        self.path.push(element.name().0.to_owned());
        self.text.clear();
        Ok(())
    }

    /// The same elements recur deeper down, where they point to other records, so the whole path must match.
    fn close(&mut self) -> Option<Fields> {
        let below_root: Vec<_> = self.path.iter().skip(1).map(String::as_str).collect();
        let mut ended = None;
        match below_root[..] {
            ["DescriptorRecord" | "SupplementalRecord" | "QualifierRecord"] => {
                ended = Some(mem::take(&mut self.record))
            }
            [_] => self.record = Fields::default(),
            [_, "DescriptorUI" | "SupplementalRecordUI" | "QualifierUI"] => self.record.id.clone_from(&self.text),
            [_, "DescriptorName" | "SupplementalRecordName" | "QualifierName", "String"] => {
                self.record.label.clone_from(&self.text);
            }
            [_, "ConceptList", "Concept", "TermList", "Term", "String"] => self.record.terms.push(self.text.clone()),
            [_, "TreeNumberList", "TreeNumber"] => self.record.trees.push(self.text.clone()),
            _ => {}
        }
        self.path.pop();
        self.text.clear();
        ended
    }

    fn concept(&self, Fields { id, label, terms, trees }: Fields) -> Result<Concept, Problem> {
        let mut concept = Concept::new(&id, "MeSH")?;
        concept.set("record_type", self.record_type);
        trees.iter().for_each(|tree| concept.set("tree", tree));
        let translated = with_english(&label).filter(|_| self.language != "en");
        let label = translated.map_or(label.as_str(), |(own, _)| own);
        concept.add(Name::label(label).in_language(&self.language))?;
        let english = translated.map(|(_, english)| english);
        concept.add(Name::synonym(english.unwrap_or_default()).in_language("en"))?;
        for term in terms.iter().filter(|term| *term != label && Some(term.as_str()) != english) {
            concept.add(Name::synonym(term).in_language(&self.language))?;
        }
        Ok(concept)
    }
}

/// A translated edition writes `Paludisme[Malaria]`.
fn with_english(label: &str) -> Option<(&str, &str)> {
    let inner = label.trim_end().strip_suffix(']')?;
    let mut depth = 0;
    let (start, _) = inner.char_indices().rfind(|(_, character)| {
        depth += i32::from(*character == ']') - i32::from(*character == '[');
        depth < 0
    })?;
    Some((inner[..start].trim_end(), &inner[start + 1..]))
}

fn resolve(reference: &BytesRef) -> Result<String, Problem> {
    match reference.resolve_char_ref().map_err(xml_problem)? {
        Some(character) => Ok(character.into()),
        None => resolve_xml_entity(reference)
            .map(Into::into)
            .ok_or_else(|| Problem::Entity(reference.chars().take(60).collect())),
    }
}
