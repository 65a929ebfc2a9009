//! PubAnnotation JSON: a text, spans on it, and statements about those.

mod read;
mod references;
mod write;

use nearish_proto::v1::{Span, TransferSection};
use serde_json::{Map, Value};

pub use self::write::Transferred;
use crate::error::quoted;

type Fields = Map<String, Value>;

/// A PubAnnotation document, or an array of them that are the sections of one text.
#[derive(Debug, Default)]
pub struct PubAnnotation {
    sections: Vec<Section>,
    /// The keys of each track, beside its annotations. Tracks that agree in them are one.
    tracks: Vec<Fields>,
    items: Vec<Item>,
}

#[derive(Debug)]
struct Section {
    text: String,
    /// The keys beside its text and annotations.
    fields: Fields,
}

/// An annotation of any kind.
#[derive(Debug)]
struct Item {
    kind: &'static Kind,
    section: usize,
    track: Option<usize>,
    /// Its place in its list, from 1.
    number: usize,
    fields: Fields,
    spans: Vec<Span>,
    /// Each key that holds an id, with the item that has it, if just one does.
    references: Vec<(&'static str, Option<usize>)>,
}

#[derive(Debug)]
struct Kind {
    /// The key of the list of them.
    list: &'static str,
    noun: &'static str,
    /// The keys that hold ids. A kind with none has a span.
    references: &'static [&'static str],
}

static KINDS: [Kind; 5] = [
    Kind { list: "denotations", noun: "denotation", references: &[] },
    Kind { list: "blocks", noun: "block", references: &[] },
    Kind { list: "relations", noun: "relation", references: &["subj", "obj"] },
    Kind { list: "attributes", noun: "attribute", references: &["subj"] },
    Kind { list: "modifications", noun: "modification", references: &["obj"] },
];

impl PubAnnotation {
    /// Each section's text and spans, with every piece of a discontinuous span on its own.
    pub fn sections(&self) -> Vec<TransferSection> {
        let bare = |section: &Section| TransferSection { text: section.text.clone(), ..TransferSection::default() };
        let mut sections: Vec<_> = self.sections.iter().map(bare).collect();
        for item in &self.items {
            sections[item.section].spans.extend(&item.spans);
        }
        sections
    }

    /// The text of its first section, which is all of a target's.
    pub fn text(&self) -> &str {
        self.sections.first().map_or("", |section| &section.text)
    }

    /// Names an item so that a user can find it.
    fn name(&self, item: &Item, has_sections: bool) -> String {
        let id = item.id_in("id").map_or_else(|| format!("number {}", item.number), |id| quoted(&id));
        let mut name = format!("{} {id}", item.kind.noun);
        if let Some(track) = item.track {
            let project = self.tracks[track].get("project").and_then(Value::as_str);
            name += &format!(" of track {}", project.map_or_else(|| (track + 1).to_string(), quoted));
        }
        if has_sections {
            name += &format!(" in section {}", item.section + 1);
        }
        name
    }
}

impl Item {
    fn id_in(&self, key: &str) -> Option<String> {
        match self.fields.get(key)? {
            Value::String(id) => Some(id.clone()),
            Value::Number(id) => Some(id.to_string()),
            _ => None,
        }
    }
}
