//! RxNorm: `RXNCONSO.RRF`, with semantic types from `RXNSTY.RRF`.

use super::rrf::{self, Atom};
use super::{Concept, Definition, Files, Name, Opening, Output, Part, Role, is_digits, version};
use crate::error::Result;

pub(crate) static RXNORM: Definition =
    Definition { name: "rxnorm", title: "RxNorm", layout: "id from RXCUI; text from STR", part, read };

const SYNONYM_TYPES: [&str; 3] = ["SY", "TMSY", "PSN"];

/// The full release holds the prescribable subset as well.
fn part(opening: &Opening) -> Option<Part> {
    let is_subset = opening.path.rsplit(['/', '\\']).take(3).any(|folder| folder == "prescribe");
    Some(Part::new(rrf::role(opening, is_digits)?).with_precedence(is_subset))
}

fn read(mut files: Files, out: &mut Output) -> Result<()> {
    let names = files.require(Role::Names, "RXNCONSO.RRF")?;
    let types = rrf::read_types(files.take(Role::Categories), out)?;
    let keeps_retired = out.options.retired;
    for source in names {
        // As in RxNorm_full_07072025.zip, with the month first.
        let digits = version::in_path(source.name(), "_99992099");
        let date = digits.map(|digits| format!("{}-{}-{}", &digits[5..], &digits[1..3], &digits[3..5]));
        out.release("RxNorm", &date.unwrap_or_default());
        rrf::read_names(source, &types, out, |atom, concept| rank(atom, concept, keeps_retired))?;
    }
    Ok(())
}

fn rank(atom: &Atom, concept: &mut Concept, keeps_retired: bool) -> u8 {
    if atom.source() != "RXNORM" {
        return 2;
    }
    if SYNONYM_TYPES.contains(&atom.term_type()) {
        return 1;
    }
    if keeps_retired || !atom.is_suppressed() {
        concept.set("term_type", atom.term_type());
    }
    Name::LABEL
}
