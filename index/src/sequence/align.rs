//! Local alignments of a query in a collection.

use std::{cmp::Reverse, ops::Range, sync::Arc};

use nearish_similarity::sequence::{Aligned, Alphabet, Cigar, Rows, Scheme, Scores, SearchSpace, Seeding, Words};

use super::{
    Passage, Scope, Strand, Subject, check_strand, exact,
    query::{Coded, Coder, Query},
    seeded::Seeded,
};
use crate::{Cancel, Collection, Error, Result, derived::Code, limits};

const DEFAULT_EVALUE: f64 = 10.0;

/// The few seeds of the fast mode could all miss a query shorter than this.
const SHORTEST_FAST_QUERY: usize = 64;

/// How alignments are looked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// From few seeds, for sequences that are nearly the same.
    Fast,
    /// From many seeds, for distant relatives too.
    #[default]
    Sensitive,
    /// Smith-Waterman over every sequence.
    Exact,
}

/// What to ask of alignments.
#[derive(Clone, Debug, Default)]
pub struct Align {
    /// How they are looked for.
    pub mode: Mode,
    /// What their columns score.
    pub scores: Scores,
    /// The largest E-value, for scores whose statistics are tabulated. Default: 10, unless `min_score` is set.
    pub evalue: Option<f64>,
    /// The lowest score. Untabulated scores need it, except for text.
    pub min_score: Option<u32>,
    /// The most hits, or 0 for all.
    pub limit: usize,
    /// Default: both.
    pub strand: Option<Strand>,
    /// A seed that the collection has more often than this is not followed. The default grows with the collection.
    pub max_seed_repeats: Option<u32>,
    /// Whether each hit gets its rows.
    pub with_rows: bool,
}

/// The alignments of one query.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alignments {
    /// By score, then id, then place.
    pub hits: Vec<Alignment>,
    /// How many letters the query has.
    pub query_length: usize,
    /// Whether no hit can have been missed.
    pub exact: bool,
    /// Whether the limit cut hits.
    pub more: bool,
    /// Whether repeats made the search pass over seeds or hits.
    pub capped: bool,
}

/// A part of a query beside a part of a stored sequence. Places count characters as written, on the plus strand.
#[derive(Clone, Debug, PartialEq)]
pub struct Alignment {
    /// The stored sequence's id.
    pub id: String,
    /// Its attribute `description`.
    pub description: String,
    /// How many letters it has.
    pub length: usize,
    /// The part of it.
    pub subject: Range<usize>,
    /// The part of the query.
    pub query: Range<usize>,
    /// Which strand of the query is aligned.
    pub strand: Strand,
    /// The columns, in the stored sequence's direction.
    pub cigar: Cigar,
    /// What they score.
    pub score: i64,
    /// The score in bits, if the statistics are tabulated.
    pub bits: Option<f64>,
    /// How many alignments this good chance alone would give, if they are.
    pub evalue: Option<f64>,
    /// The letters of the columns, on request.
    pub rows: Option<Rows>,
    /// In text, the part as it was written.
    pub passage: Option<Passage>,
}

/// Aligns queries with options that were checked. Each query sees the collection as it stands then.
pub struct Aligner {
    collection: Arc<Collection>,
    options: Align,
    scheme: Scheme,
    /// For a short query and for any other, unless the mode is exact.
    seedings: Option<[Seeding; 2]>,
}

impl Aligner {
    pub(crate) fn new(collection: Arc<Collection>, alphabet: Alphabet, options: Align) -> Result<Self> {
        check_strand(alphabet, options.strand)?;
        let scheme = Scheme::new(alphabet, &options.scores)?;
        let untabulated = "these scores have no tabulated statistics, and so no E-values: give a minimum score";
        match (options.evalue, scheme.statistics()) {
            (Some(evalue), _) if !(evalue > 0.0 && evalue.is_finite()) => {
                return Err(Error::Invalid(format!("the E-value is {evalue}, and must be a number above 0")));
            }
            (Some(_), None) => return Err(Error::Invalid(format!("{untabulated} instead"))),
            (None, None) if options.min_score.is_none() && alphabet != Alphabet::Text => {
                return Err(Error::Invalid(untabulated.into()));
            }
            _ => {}
        }
        let seedings = match options.mode {
            Mode::Exact => None,
            mode => Some([Seeding::new(&scheme, false)?, Seeding::new(&scheme, mode == Mode::Fast)?]),
        };
        Ok(Self { collection, options, scheme, seedings })
    }

    fn code(&self, name: &str, query: &str) -> Result<Coded> {
        let most_letters = if self.seedings.is_some() { limits::QUERY_LETTERS } else { limits::PAIR_LETTERS };
        let (alphabet, folder) = (self.scheme.alphabet(), &self.collection.folder());
        Coder { alphabet, folder, strand: self.options.strand, most_letters }.code_query("query", name, query)
    }

    /// Fails as [`align`](Self::align) would on this query. `name` is for the message, and may be empty.
    pub fn check(&self, name: &str, query: &str) -> Result<()> {
        self.code(name, query).map(drop)
    }

    /// Finds every separate alignment of a query. One that is shorter than a seed is aligned exactly.
    pub fn align(&self, name: &str, query: &str, cancel: &Cancel) -> Result<Alignments> {
        let coded = self.code(name, query)?;
        self.collection.with_sequences(self.scheme.alphabet(), cancel, |scope| match &coded {
            Coded::Narrow(query) => self.run(scope, query),
            Coded::Wide(query) => self.run(scope, query),
        })
    }

    fn floor<L: Code>(&self, query: &[L], space: Option<SearchSpace>) -> i64 {
        let Align { evalue, min_score, .. } = self.options;
        let by_evalue = space.zip(evalue.or(min_score.is_none().then_some(DEFAULT_EVALUE)));
        let floor = by_evalue.map(|(space, evalue)| space.floor(evalue)).max(min_score.map(i64::from));
        floor.unwrap_or_else(|| self.scheme.ceiling(&query[..(query.len() / 3).clamp(8, 40).min(query.len())])).max(1)
    }

    fn run<L: Code>(&self, scope: &Scope<'_>, query: &Query<L>) -> Result<Alignments> {
        let (scheme, letters) = (&self.scheme, scope.letters()?);
        let sequences = scope.parts.iter().map(|(view, _)| view.records()).sum();
        let space = scheme.statistics().map(|statistics| statistics.searching(query.length, letters, sequences));
        let seedings = self.seedings.as_ref().filter(|_| query.letters() >= Words::of(scope.alphabet).sure_run());
        let seeding = seedings.map(|seedings| &seedings[usize::from(query.letters() >= SHORTEST_FAST_QUERY)]);

        let (mut hits, mut capped) = (Vec::new(), false);
        for (strand, codes) in &query.strands {
            let floor = self.floor(codes, space);
            let found = match seeding {
                _ if floor > scheme.ceiling(codes) => continue,
                Some(seeding) => {
                    let most_repeats = self.options.max_seed_repeats;
                    Seeded { scope, scheme, seeding, query: codes, floor, letters, most_repeats }.run()?
                }
                None => exact::run(scope, scheme, codes, floor)?,
            };
            capped |= found.capped;
            for (subject, aligned) in found.hits {
                hits.push((scope.sequences(subject).title(subject.record)?, subject, *strand, aligned));
            }
        }
        hits.sort_by_key(|&((id, _), _, strand, Aligned { score, ref subject, ref query, .. })| {
            (Reverse(score), id, subject.start, strand, query.start)
        });
        let more = (1..hits.len()).contains(&self.options.limit);
        if more {
            hits.truncate(self.options.limit);
        }

        let (mut alignments, mut spans) = (Vec::with_capacity(hits.len()), Vec::new());
        for ((id, description), subject, strand, aligned) in hits {
            let sequences = scope.sequences(subject);
            let rows = self.options.with_rows.then(|| -> Result<Rows> {
                let start = sequences.bounds(subject.record)?.start;
                let stored = sequences.codes(start + aligned.subject.start..start + aligned.subject.end)?;
                Ok(aligned.cigar.rows(scheme, &query.codes(strand)[aligned.query.clone()], stored))
            });
            let span = sequences.as_written(subject.record, aligned.subject)?;
            spans.extend(L::WIDE.then(|| (subject, span.clone())));
            alignments.push(Alignment {
                id: id.into(),
                description: description.into(),
                length: length_of(scope, subject)?,
                subject: span,
                query: query.as_written(strand, aligned.query),
                strand,
                cigar: aligned.cigar,
                score: aligned.score,
                bits: space.map(|space| space.bits(aligned.score)),
                evalue: space.map(|space| space.evalue(aligned.score)),
                rows: rows.transpose()?,
                passage: None,
            });
        }
        alignments.iter_mut().zip(scope.passages(&spans)?).for_each(|(hit, passage)| hit.passage = Some(passage));
        Ok(Alignments {
            hits: alignments,
            query_length: query.length,
            exact: seeding.is_none() && !capped,
            more,
            capped,
        })
    }
}

fn length_of(scope: &Scope<'_>, subject: Subject) -> Result<usize> {
    Ok(scope.view(subject).part.keys.length(subject.record)? as usize)
}
