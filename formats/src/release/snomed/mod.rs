//! SNOMED CT in RF2: a Snapshot or Full release, with any Deltas and extensions.

mod components;

use std::collections::HashMap;

use self::components::{Components, Description, HEADERS, Kind};
use super::{Concept, Definition, Files, Name, Opening, Output, Part, version};
use crate::Source;
use crate::error::{Problem, Result};
use crate::format::Skip;
use crate::input::file_name;

pub(crate) static SNOMED: Definition =
    Definition { name: "snomed", title: "SNOMED CT", layout: "id from conceptId; text from term", part, read };

const US_ENGLISH: u64 = 900_000_000_000_509_007;
const GB_ENGLISH: u64 = 900_000_000_000_508_004;

/// Names vary from edition to edition, so the header decides. A Snapshot says all that its Full twin does of today.
fn part(opening: &Opening) -> Option<Part> {
    let header = opening.sample.first_line().trim_end();
    let (_, role) = HEADERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(header))?;
    let name = file_name(opening.path);
    let slot = name.replace("Full", "Snapshot");
    (!name.contains("TextDefinition")).then(|| Part { slot, ..Part::new(*role) }.with_precedence(name.contains("Full")))
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    if files.sources().all(|source| file_name(source.name()).contains("Delta")) {
        out.warn("a Delta has only what changed; load it together with the release before it");
    }
    let date_in_name = |source: &Source| version::in_path(file_name(source.name()), "20999999")?.parse().ok();
    let named_date = files.sources().filter_map(date_in_name).max();
    let Components { concepts, descriptions, preferred, latest } = Components::read(&mut files, out)?;
    let latest = latest.max(named_date.unwrap_or(0));
    let date = format!("{:04}-{:02}-{:02}", latest / 10_000, latest / 100 % 100, latest % 100);
    out.release("SNOMED CT", if latest == 0 { "" } else { &date });

    let is_british = out.options.languages.iter().any(|tag| tag.replace('_', "-").eq_ignore_ascii_case("en-GB"));
    let dialect = if is_british { GB_ENGLISH } else { US_ENGLISH };
    let mut ranks = HashMap::new();
    for (description, refset) in preferred {
        let rank = ranks.entry(description).or_insert(1);
        *rank = if refset == dialect { Name::LABEL } else { *rank };
    }

    let mut descriptions = descriptions.into_iter().peekable();
    for (id, state) in concepts {
        let at_concept = |problem: Problem| problem.at(&format!("{}, concept {id}", files.name), None);
        while descriptions.next_if(|(_, description)| description.concept < id).is_some() {
            out.skip(Skip::UnknownConcept);
        }
        let mut concept = Concept::new(&id.to_string(), "SNOMEDCT").map_err(at_concept)?.with_status(!state.is_active);
        concept.set("module", &state.module.to_string());
        while let Some((own_id, description)) = descriptions.next_if(|(_, description)| description.concept == id) {
            add(&mut concept, &description, ranks.get(&own_id).copied()).map_err(at_concept)?;
        }
        out.concept(concept);
        out.check()?;
    }
    descriptions.for_each(|_| out.skip(Skip::UnknownConcept));
    Ok(())
}

/// The label is the synonym that the dialect prefers, or that any other does, or else the fully specified name.
fn add(concept: &mut Concept, description: &Description, rank_if_preferred: Option<u8>) -> Result<(), Problem> {
    let Description { text, language, kind, is_active, .. } = description;
    let rank = match kind {
        Kind::Definition => return Ok(()),
        Kind::Synonym => rank_if_preferred.unwrap_or(u8::MAX),
        Kind::FullySpecifiedName => 2,
    };
    if *kind == Kind::FullySpecifiedName && *is_active {
        concept.set("tag", semantic_tag(text).unwrap_or_default());
    }
    concept.add(Name { retired: !is_active, ..Name::ranked(text, rank).in_language(language) })
}

fn semantic_tag(name: &str) -> Option<&str> {
    Some(name.trim_end().strip_suffix(')')?.rsplit_once('(')?.1)
}
