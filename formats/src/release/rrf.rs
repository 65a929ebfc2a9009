//! The Rich Release Format, which the UMLS and RxNorm share: no header, no quoting, and a bar after every field.

use super::categories::Categories;
use super::{Concept, Name, Opening, Output, Role, fields, is_digits};
use crate::Source;
use crate::error::{Problem, Result};
use crate::input::trim;

const NAME_FIELDS: usize = 18;

/// Some extracts end with the text.
const FIELDS_UP_TO_TEXT: usize = 15;

/// A row of `MRCONSO.RRF` or `RXNCONSO.RRF`.
pub(super) struct Atom<'a>([&'a str; NAME_FIELDS]);

impl<'a> Atom<'a> {
    /// Also gives the number of pieces between bars.
    fn split(line: &'a str) -> (Self, usize) {
        let (mut pieces, mut count) = (line.split('|'), 0);
        let fields = std::array::from_fn(|_| pieces.next().inspect(|_| count += 1).unwrap_or_default());
        (Self(fields), count + pieces.count())
    }

    fn id(&self) -> &'a str {
        self.0[0]
    }

    /// `LAT`
    pub(super) fn language(&self) -> &'a str {
        self.0[1]
    }

    /// `TS`, `STT` and `ISPREF`
    pub(super) fn preference(&self) -> [&'a str; 3] {
        [self.0[2], self.0[4], self.0[6]]
    }

    /// `SAB`
    pub(super) fn source(&self) -> &'a str {
        self.0[11]
    }

    /// `TTY`
    pub(super) fn term_type(&self) -> &'a str {
        self.0[12]
    }

    /// `STR`
    fn text(&self) -> &'a str {
        self.0[14]
    }

    /// `SUPPRESS`
    pub(super) fn is_suppressed(&self) -> bool {
        !matches!(self.0[16], "N" | "")
    }
}

/// What a file is, in a release whose ids are like this.
pub(super) fn role(opening: &Opening, is_id: fn(&str) -> bool) -> Option<Role> {
    let is_name = |line: &str| {
        let (atom, pieces) = Atom::split(line);
        let is_language = atom.language().len() == 3 && atom.language().bytes().all(|byte| byte.is_ascii_uppercase());
        is_id(atom.id()) && is_language && (FIELDS_UP_TO_TEXT..=NAME_FIELDS + 1).contains(&pieces)
    };
    let is_type = |line: &str| {
        let is_tui = |tui: &str| tui.len() == 4 && tui.strip_prefix('T').is_some_and(is_digits);
        type_fields(line).is_ok_and(|[id, tui, ..]| is_id(id) && is_tui(tui))
    };
    if opening.most_lines(is_name) {
        Some(Role::Names)
    } else {
        opening.most_lines(is_type).then_some(Role::Categories)
    }
}

fn type_fields(line: &str) -> Result<[&str; 6], Problem> {
    fields(line.split_terminator('|'))
}

/// Reads `MRSTY.RRF` or `RXNSTY.RRF`.
pub(super) fn read_types(sources: Vec<Source>, out: &mut Output) -> Result<Categories> {
    let mut types = Categories::default();
    for source in sources {
        out.each_line(source, |_, line| {
            let [id, tui, _, name, ..] = type_fields(line)?;
            types.add(id, &format!("{tui}|{name}"))
        })?;
    }
    Ok(types.sorted())
}

/// `rank` says how good a label an atom is, and may give its concept attributes.
pub(super) fn read_names(
    mut source: Source,
    types: &Categories,
    out: &mut Output,
    rank: impl Fn(&Atom, &mut Concept) -> u8,
) -> Result<()> {
    let expected = usual_pieces(&source.peek()?);
    out.each_line(source, |out, line| {
        let (atom, pieces) = Atom::split(line);
        if pieces != expected {
            return Err(Problem::FieldCount { expected: expected - 1, found: pieces - 1 });
        }
        if trim(atom.text()).is_empty() {
            return Err(Problem::EmptyCell("STR"));
        }
        let concept = out.gather(atom.id(), || {
            let mut concept = Concept::new(atom.id(), "")?.with_status(false);
            for (tui, name) in types.of(atom.id()).filter_map(|both| both.split_once('|')) {
                concept.set("tui", tui);
                concept.set("semantic_type", name);
            }
            Ok(concept)
        })?;
        let name = Name::ranked(atom.text(), rank(&atom, concept)).in_language(atom.language());
        concept.add(Name { source: atom.source().to_owned(), retired: atom.is_suppressed(), ..name })
    })
}

/// How many pieces most of the opening rows have. All must have as many, or a row that is cut off would pass.
fn usual_pieces(opening: &[u8]) -> usize {
    let pieces = |line: &[u8]| line.iter().filter(|&&byte| byte == b'|').count() + 1;
    let counts: Vec<_> = opening.split(|byte| b"\r\n".contains(byte)).map(pieces).collect();
    let rows_with = |pieces: &usize| counts.iter().filter(|&count| count == pieces).count();
    (FIELDS_UP_TO_TEXT..=NAME_FIELDS + 1).max_by_key(rows_with).unwrap_or(NAME_FIELDS + 1)
}
