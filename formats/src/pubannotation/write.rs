//! Writes a document's annotations at their places in another text.

use std::collections::{HashMap, HashSet};
use std::{mem, slice};

use nearish_proto::v1::{Span, TransferOutcome, TransferredSpan};
use serde_json::{Value, json};

use super::{Fields, Item, PubAnnotation, Section, references};

/// A document on a new text.
#[derive(Debug)]
pub struct Transferred {
    /// The PubAnnotation JSON. Its key `lost` lists what has no place, if anything.
    pub document: Value,
    /// A sentence for each of those.
    pub losses: Vec<String>,
}

impl PubAnnotation {
    /// Moves the annotations onto the target. `placed` answers the spans of [`sections`](Self::sections), in order.
    pub fn onto(mut self, target: Self, placed: &[TransferredSpan]) -> Transferred {
        let mut rest = placed;
        let answers = self.items.iter().map(|item| rest.split_off(..item.spans.len()).unwrap_or_default());
        let answers: Vec<_> = answers.collect();
        let mut reasons: Vec<_> = self.items.iter().zip(&answers).map(|(item, placed)| reason(item, placed)).collect();
        references::spread_losses(&self.items, &mut reasons);
        let new_ids = references::new_ids(&self.items);

        let (mut top, mut tracks) = (shared_fields(&self.sections), self.tracks.clone());
        let mut losses = Vec::new();
        let mut source_chars = HashMap::new();
        for (at, mut item) in mem::take(&mut self.items).into_iter().enumerate() {
            if let Some(reason) = reasons[at].take() {
                let chars = source_chars.entry(item.section);
                let text = covered(
                    chars.or_insert_with(|| self.sections[item.section].text.chars().collect::<Vec<_>>()),
                    &item.spans,
                );
                let shown =
                    text.as_deref().map(|text| format!(" ({})", crate::error::quoted(text))).unwrap_or_default();
                losses.push(format!("{}{shown} is lost: {reason}", self.name(&item, self.sections.len() > 1)));
                push(&mut top, "lost", self.loss(item, reason));
                continue;
            }
            move_spans(&mut item.fields, answers[at]);
            for &(key, owner) in item.references.iter().chain(&[("id", Some(at))]) {
                if let Some(id) = owner.and_then(|owner| new_ids[owner].as_deref()) {
                    item.fields.insert(key.into(), id.into());
                }
            }
            push(item.track.map_or(&mut top, |track| &mut tracks[track]), item.kind.list, item.fields.into());
        }
        if tracks.is_empty() {
            top.entry("denotations").or_insert(json!([]));
        }
        tracks.into_iter().for_each(|track| push(&mut top, "tracks", track.into()));
        for Section { text, mut fields } in target.sections {
            // What the target once lost has nothing to do with these annotations.
            fields.remove("lost");
            top.extend(fields);
            top.insert("text".into(), text.into());
        }
        Transferred { document: top.into(), losses }
    }

    fn loss(&self, item: Item, reason: String) -> Value {
        let mut loss = json!({"reason": reason});
        if self.sections.len() > 1 {
            loss["section"] = (item.section + 1).into();
        }
        if let Some(project) = item.track.and_then(|track| self.tracks[track].get("project")) {
            loss["project"] = project.clone();
        }
        loss[item.kind.noun] = item.fields.into();
        loss
    }
}

/// Why an item is lost on its own account.
fn reason(item: &Item, placed: &[TransferredSpan]) -> Option<String> {
    if let Some((key, _)) = item.references.iter().find(|(_, owner)| owner.is_none()) {
        return Some(format!("it refers to {}, which is the id of no item or of several", item.id_in(key)?));
    }
    if placed.iter().any(|answer| answer.outcome() == TransferOutcome::Ambiguous) {
        return Some("its passage is repeated, and nothing tells which copy is meant".into());
    }
    let is_missing = placed.iter().filter(|answer| answer.span.is_some()).count() < item.spans.len();
    is_missing.then(|| "the target lacks its text".into())
}

/// The start of the text under an item's first span: more than a message shows.
fn covered(chars: &[char], spans: &[Span]) -> Option<String> {
    const SHOWN_CHARS: usize = 100;
    spans.first().map(|span| chars[span.start as usize..span.end as usize].iter().take(SHOWN_CHARS).collect())
}

fn move_spans(fields: &mut Fields, placed: &[TransferredSpan]) {
    let pieces = match fields.get_mut("span") {
        Some(Value::Array(pieces)) => &mut pieces[..],
        Some(span) => slice::from_mut(span),
        None => return,
    };
    for (piece, span) in pieces.iter_mut().zip(placed.iter().filter_map(|answer| answer.span)) {
        piece["begin"] = span.start.into();
        piece["end"] = span.end.into();
    }
}

/// The keys on which the sections agree. The others stay apart, in `source_sections`.
fn shared_fields(sections: &[Section]) -> Fields {
    let (mut shared, mut disputed) = (Fields::new(), HashSet::new());
    for (key, value) in sections.iter().flat_map(|section| &section.fields) {
        if shared.entry(key).or_insert_with(|| value.clone()) != value {
            disputed.insert(key);
        }
    }
    shared.retain(|key, _| !disputed.contains(key));
    for section in sections.iter().filter(|_| !disputed.is_empty()) {
        let own = section.fields.clone().into_iter().filter(|(key, _)| disputed.contains(key));
        push(&mut shared, "source_sections", own.collect());
    }
    shared
}

/// Adds to a list. Any other value under that key becomes the list's first.
fn push(fields: &mut Fields, key: &str, value: Value) {
    match fields.entry(key).or_insert(json!([])) {
        Value::Array(list) => list.push(value),
        other => *other = json!([other.take(), value]),
    }
}
