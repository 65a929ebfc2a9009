//! Alignment of long sequences: DNA, protein and text. An index supplies the seeds, and all else is here.
//!
//! ```
//! use nearish_similarity::sequence::{Alphabet, Scheme, Scores, global};
//!
//! let scheme = Scheme::new(Alphabet::Dna, &Scores::default())?;
//! let [query, subject] = ["GATTACCCAG", "GATTACAG"].map(|letters| Alphabet::Dna.encode(letters).unwrap());
//! let aligned = global(&scheme, &query, &subject, &|| false).unwrap();
//! assert_eq!((aligned.score, aligned.cigar.gaps()), (7, 1));
//! # Ok::<(), nearish_similarity::SpecError>(())
//! ```

mod alphabet;
mod anchors;
mod boxes;
mod cigar;
mod extend;
mod global;
mod local;
mod matrix;
mod myers;
mod occurrences;
mod packed;
mod profile;
mod scheme;
mod seeded;
mod seeding;
mod statistics;
mod sweep;

use std::ops::Range;

pub use alphabet::{Alphabet, Letter, MARGIN, reverse_complement};
pub use anchors::{Anchor, Anchorer};
pub use cigar::{Cigar, Column, Rows};
pub use global::global;
pub use local::{LONGEST_EXACT_QUERY, Locals, best_local};
pub use occurrences::{Finder, Span};
pub use packed::{Flanks, pack};
pub use scheme::{Scheme, Scores};
pub use seeded::Extender;
pub use seeding::{Seeding, Words};
pub use statistics::{SearchSpace, Statistics};
pub use sweep::sweep;

/// A part of a query beside a part of a subject.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Aligned {
    /// The part of the query.
    pub query: Range<usize>,
    /// The part of the subject.
    pub subject: Range<usize>,
    /// The sum of the columns' scores.
    pub score: i64,
    /// The columns.
    pub cigar: Cigar,
}

impl Aligned {
    /// Whether more than half of it lies within `other`, in the query and in the subject alike.
    fn repeats(&self, other: &Self) -> bool {
        let mostly_within = |own: &Range<usize>, other: &Range<usize>| {
            own.end.min(other.end).saturating_sub(own.start.max(other.start)) * 2 > own.len()
        };
        mostly_within(&self.query, &other.query) && mostly_within(&self.subject, &other.subject)
    }
}

/// Long work asks this now and then whether it should stop.
pub type Halt<'a> = &'a dyn Fn() -> bool;

/// The work stopped, as it was asked to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halted;

fn go_on(halt: Halt<'_>) -> Result<(), Halted> {
    if halt() { Err(Halted) } else { Ok(()) }
}
