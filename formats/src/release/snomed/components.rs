//! The current state of each component: of its rows in all of the files, the one with the latest date.

use std::collections::HashMap;
use std::hash::Hash;

use crate::Source;
use crate::error::{Problem, Result};
use crate::limits;
use crate::release::{Files, Output, Role, fields};

pub(super) const HEADERS: [(&str, Role); 3] = [
    ("id\teffectiveTime\tactive\tmoduleId\tdefinitionStatusId", Role::Concepts),
    ("id\teffectiveTime\tactive\tmoduleId\tconceptId\tlanguageCode\ttypeId\tterm\tcaseSignificanceId", Role::Names),
    ("id\teffectiveTime\tactive\tmoduleId\trefsetId\treferencedComponentId\tacceptabilityId", Role::Preferences),
];

const FULLY_SPECIFIED_NAME: u64 = 900_000_000_000_003_001;
const DEFINITION: u64 = 900_000_000_000_550_004;
const PREFERRED: u64 = 900_000_000_000_548_007;

/// Content that is not yet released has no date, and is newer than any that is.
const UNRELEASED: u32 = u32::MAX;

pub(super) struct Components {
    /// In order of id.
    pub(super) concepts: Vec<(u64, ConceptState)>,
    /// In order of concept, then of id.
    pub(super) descriptions: Vec<(u64, Description)>,
    /// Each description that a language reference set prefers, and that set.
    pub(super) preferred: Vec<(u64, u64)>,
    /// The latest date of all, as YYYYMMDD, or 0.
    pub(super) latest: u32,
}

pub(super) struct ConceptState {
    pub(super) is_active: bool,
    pub(super) module: u64,
}

pub(super) struct Description {
    pub(super) concept: u64,
    pub(super) text: Box<str>,
    pub(super) language: Box<str>,
    pub(super) kind: Kind,
    pub(super) is_active: bool,
}

#[derive(PartialEq)]
pub(super) enum Kind {
    FullySpecifiedName,
    Synonym,
    Definition,
}

impl Components {
    pub(super) fn read(files: &mut Files, out: &mut Output) -> Result<Self> {
        let description_files = files.require(Role::Names, "its sct2_Description file")?;
        let concept_files = files.require(Role::Concepts, "its sct2_Concept file, which says what is active")?;
        let mut latest = 0;

        let mut concepts = current(concept_files, out, &mut latest, |[id, _, active, module, status]| {
            identifier(status)?;
            Ok((identifier(id)?, ConceptState { is_active: flag(active)?, module: identifier(module)? }))
        })?;
        concepts.sort_unstable_by_key(|(id, _)| *id);

        let members = current(files.take(Role::Preferences), out, &mut latest, |row| {
            let [id, _, active, _, refset, description, acceptability] = row;
            let is_preferred = flag(active)? && identifier(acceptability)? == PREFERRED;
            Ok((uuid(id)?, (is_preferred, identifier(description)?, identifier(refset)?)))
        })?;
        let preferred =
            members.into_iter().filter(|(_, member)| member.0).map(|(_, member)| (member.1, member.2)).collect();

        let mut descriptions = current(description_files, out, &mut latest, |row| {
            let [id, _, active, _, concept, language, kind, text, _] = row;
            limits::check_text(text)?;
            let kind = match identifier(kind)? {
                FULLY_SPECIFIED_NAME => Kind::FullySpecifiedName,
                DEFINITION => Kind::Definition,
                _ => Kind::Synonym,
            };
            let (concept, text, language) = (identifier(concept)?, text.into(), language.into());
            Ok((identifier(id)?, Description { concept, text, language, kind, is_active: flag(active)? }))
        })?;
        descriptions.sort_unstable_by_key(|(id, description)| (description.concept, *id));
        Ok(Self { concepts, descriptions, preferred, latest })
    }
}

/// The latest row of each id, active or not. Of two with one date, the one that is read later counts.
fn current<Id: Hash + Eq, State, const FIELDS: usize>(
    sources: Vec<Source>,
    out: &mut Output,
    latest: &mut u32,
    parse: impl Fn([&str; FIELDS]) -> Result<(Id, State), Problem>,
) -> Result<Vec<(Id, State)>> {
    let mut states: HashMap<Id, (u32, State)> = HashMap::new();
    for source in sources {
        out.each_line(source, |_, line| {
            let row: [&str; FIELDS] = fields(line.split('\t'))?;
            if row[0].eq_ignore_ascii_case("id") {
                return Ok(());
            }
            let (date, (id, state)) = (date(row[1])?, parse(row)?);
            if date != UNRELEASED {
                *latest = date.max(*latest);
            }
            if states.get(&id).is_none_or(|(earlier, _)| *earlier <= date) {
                states.insert(id, (date, state));
            }
            Ok(())
        })?;
    }
    Ok(states.into_iter().map(|(id, (_, state))| (id, state)).collect())
}

fn identifier(field: &str) -> Result<u64, Problem> {
    field.parse().map_err(|_| Problem::expected("an identifier of up to 18 digits", field))
}

fn uuid(field: &str) -> Result<u128, Problem> {
    u128::from_str_radix(&field.replace('-', ""), 16).map_err(|_| Problem::expected("a UUID", field))
}

fn date(field: &str) -> Result<u32, Problem> {
    let date = if field.is_empty() { Some(UNRELEASED) } else { field.parse().ok().filter(|_| field.len() == 8) };
    date.ok_or_else(|| Problem::expected("a date as YYYYMMDD", field))
}

fn flag(field: &str) -> Result<bool, Problem> {
    matches!(field, "0" | "1").then_some(field == "1").ok_or_else(|| Problem::expected("0 or 1 for active", field))
}
