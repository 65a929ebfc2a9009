//! Searches inside sequences. The kernels are in `nearish_similarity::sequence`; this feeds them from the parts.

mod align;
mod exact;
mod judge;
mod locate;
mod pair;
mod passage;
mod pieces;
mod query;
mod seeded;
mod seeds;

use std::{ops::Range, sync::Arc};

pub use align::{Align, Aligner, Alignment, Alignments, Mode};
use fearless_simd::Level;
pub use locate::{Locate, Locator, Occurrence, Occurrences};
use nearish_similarity::sequence::{Aligned, Alphabet, Halted};
pub use pair::{Pair, align_pair};
pub use passage::Passage;

use crate::{Cancel, Error, Result, derived::Sequences, part::View};

/// A strand of DNA. Protein and text have only the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strand {
    /// The query as given.
    Plus,
    /// Its reverse complement.
    Minus,
}

/// What a search runs on.
pub(crate) struct Scope<'a> {
    pub parts: Vec<(&'a View, Arc<Sequences>)>,
    pub alphabet: Alphabet,
    pub level: Level,
    pub cancel: &'a Cancel,
}

/// One stored sequence: the place of its part in the scope, and its number there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Subject {
    part: u32,
    record: u32,
}

/// A stretch of one sequence, by its places among the part's codes.
type Window = (Subject, Range<usize>);

/// What one strand of a query found.
#[derive(Default)]
struct Found {
    hits: Vec<(Subject, Aligned)>,
    capped: bool,
}

impl Scope<'_> {
    fn sequences(&self, subject: Subject) -> &Sequences {
        &self.parts[subject.part as usize].1
    }

    fn view(&self, subject: Subject) -> &View {
        self.parts[subject.part as usize].0
    }

    /// How many letters the live sequences have, as they were written.
    fn letters(&self) -> Result<u64> {
        self.parts.iter().map(|(view, _)| view.letters()).sum()
    }

    /// Cuts ranges of a part's codes, which must be in order of their starts, at the ends of the live sequences. Each
    /// piece is then stretched back by `before` letters, and joined with those that it meets.
    fn windows(&self, part: u32, ranges: &[Range<usize>], before: usize) -> Result<Vec<Window>> {
        let (view, sequences) = &self.parts[part as usize];
        let mut windows: Vec<Window> = Vec::new();
        for range in ranges {
            for record in sequences.record_at(range.start)?..view.part.len() {
                let (subject, bounds) = (Subject { part, record }, sequences.bounds(record)?);
                if bounds.start >= range.end {
                    break;
                }
                let window = range.start.saturating_sub(before).max(bounds.start)..range.end.min(bounds.end);
                match windows.last_mut() {
                    _ if range.start >= bounds.end || view.deleted.contains(record) => {}
                    Some((last, known)) if *last == subject && known.end >= window.start => {
                        known.end = known.end.max(window.end);
                    }
                    _ => windows.push((subject, window)),
                }
            }
        }
        Ok(windows)
    }
}

/// Runs a kernel that stops when the signal fires.
fn until_cancelled<T>(
    cancel: &Cancel,
    work: impl FnOnce(&dyn Fn() -> bool) -> std::result::Result<T, Halted>,
) -> Result<T> {
    work(&|| cancel.check().is_err()).map_err(|Halted| cancel.check().err().unwrap_or(Error::Cancelled))
}

fn check_strand(alphabet: Alphabet, strand: Option<Strand>) -> Result<()> {
    if strand == Some(Strand::Minus) && alphabet != Alphabet::Dna {
        return Err(Error::Invalid(format!("only DNA has a minus strand, and this is {}", alphabet.name())));
    }
    Ok(())
}
