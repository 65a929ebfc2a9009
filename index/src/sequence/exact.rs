//! The exact mode: a sweep of every letter, and then a close look at where it saw the floor passed.

use nearish_similarity::sequence::{Locals, MARGIN, Scheme, sweep};

use super::{Found, Scope, Window, until_cancelled};
use crate::{Error, Result, derived::Code, limits};

const WINDOWS_AT_A_TIME: usize = 1024;

pub(super) fn run<L: Code>(scope: &Scope<'_>, scheme: &Scheme, query: &[L], floor: i64) -> Result<Found> {
    let mut locals = Locals::new(scheme, query, floor).ok_or_else(too_far)?;
    let mut found = Found::default();
    for (part, (_, sequences)) in (0..).zip(&scope.parts) {
        let codes = sequences.all_codes()?;
        let ends = until_cancelled(scope.cancel, |halt| sweep(scope.level, scheme, query, codes, floor, halt))?;
        let mut windows = scope.windows(part, &ends, scheme.reach(query))?;
        for windows in windows.chunks_mut(WINDOWS_AT_A_TIME) {
            trim(scope, scheme, query, codes, floor, windows)?;
        }
        for (subject, window) in windows.into_iter().filter(|(_, window)| !window.is_empty()) {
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

/// Moves each window's start up to where an alignment can begin, which a sweep backwards shows. A sweep knows no starts,
/// so the windows reach back as far as any alignment could.
fn trim<L: Code>(
    scope: &Scope<'_>,
    scheme: &Scheme,
    query: &[L],
    codes: &[L],
    floor: i64,
    windows: &mut [Window],
) -> Result<()> {
    let mut backwards = Vec::new();
    for (_, window) in windows.iter() {
        backwards.extend(codes[window.clone()].iter().rev().chain(&[L::SEPARATOR; MARGIN]));
    }
    let query = Vec::from_iter(query.iter().rev().copied());
    let starts = until_cancelled(scope.cancel, |halt| sweep(scope.level, scheme, &query, &backwards, floor, halt))?;
    let mut offset = 0;
    for (_, window) in windows {
        let (length, nearer) = (window.len(), starts.partition_point(|start| start.start < offset + window.len()));
        let furthest = starts[..nearer].last().map_or(0, |start| start.end.saturating_sub(offset).min(length));
        (window.start, offset) = (window.end - furthest, offset + length + MARGIN);
    }
    Ok(())
}

pub(super) fn too_far() -> Error {
    let fault = "gaps are so cheap beside these scores that an alignment could pass the limit of 4 million letters";
    Error::Invalid(format!("{fault}: raise the cost of extending one, or shorten the query"))
}
