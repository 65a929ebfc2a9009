//! The exact mode: a sweep of every letter, and then a close look at where it saw the floor passed.

use nearish_similarity::sequence::{Locals, Scheme, sweep};

use super::{Found, Scope, until_cancelled};
use crate::{Error, Result, derived::Code, limits};

pub(super) fn run<L: Code>(scope: &Scope<'_>, scheme: &Scheme, query: &[L], floor: i64) -> Result<Found> {
    let mut locals = Locals::new(scheme, query, floor).ok_or_else(too_far)?;
    let mut found = Found::default();
    for (part, (_, sequences)) in (0..).zip(&scope.parts) {
        let codes = sequences.all_codes()?;
        let ends = until_cancelled(scope.cancel, |halt| sweep(scope.level, scheme, query, codes, floor, halt))?;
        for (subject, window) in scope.windows(part, &ends, scheme.reach(query))? {
            if found.hits.len() >= limits::SEQUENCE_HITS / 2 {
                return Ok(Found { capped: true, ..found });
            }
            let offset = window.start - sequences.bounds(subject.record)?.start;
            for mut aligned in until_cancelled(scope.cancel, |halt| locals.all(&codes[window], halt))? {
                aligned.subject = aligned.subject.start + offset..aligned.subject.end + offset;
                found.hits.push((subject, aligned));
            }
        }
    }
    Ok(Found { capped: locals.capped(), ..found })
}

pub(super) fn too_far() -> Error {
    let fault = "gaps are so cheap beside these scores that an alignment could pass the limit of 4 million letters";
    Error::Invalid(format!("{fault}: raise the cost of extending one, or shorten the query"))
}
