//! The UMLS Metathesaurus: `MRCONSO.RRF`, with semantic types from `MRSTY.RRF`.

use super::rrf::{self, Atom};
use super::{Definition, Files, Output, Part, Role, is_digits, version};
use crate::error::Result;

pub(crate) static UMLS: Definition = Definition {
    name: "umls",
    title: "the UMLS",
    layout: "id from CUI; text from STR",
    part: |opening| rrf::role(opening, is_cui).map(Part::new),
    read,
};

/// The NCI's edition has ids like `CL000001` too.
fn is_cui(id: &str) -> bool {
    id.len() >= 8 && id.strip_prefix("CL").or(id.strip_prefix('C')).is_some_and(is_digits)
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    let names = files.require(Role::Names, "MRCONSO.RRF")?;
    let types = rrf::read_types(files.take(Role::Categories), out)?;
    let prefers_english = out.options.languages.is_empty();
    for source in names {
        let edition =
            ["9999aa", "9999ab", "9999ac", "9999ad"].iter().find_map(|it| version::in_path(source.name(), it));
        out.release("UMLS", &edition.unwrap_or_default().to_uppercase());
        rrf::read_names(source, &types, out, |atom, _| rank(atom, prefers_english))?;
    }
    Ok(())
}

/// Each language has one atom that is preferred on all three counts, but a subset may lack it.
fn rank(atom: &Atom, prefers_english: bool) -> u8 {
    let [term, string, among_atoms] = atom.preference();
    let faults = [prefers_english && atom.language() != "ENG", term != "P", string != "PF", among_atoms != "Y"];
    faults.into_iter().fold(0, |rank, fault| 2 * rank + u8::from(fault))
}
