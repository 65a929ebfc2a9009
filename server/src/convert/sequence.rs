//! The same for the options and hits of a search inside sequences.

use nearish_index as index;
use nearish_proto::v1;
use nearish_similarity::sequence::{Alphabet, Rows, Scores};

use super::unknown;
use crate::status::Result;

pub(crate) fn alphabet_from_wire(field: &str, number: i32) -> Result<Option<Alphabet>> {
    match v1::Alphabet::try_from(number) {
        Ok(v1::Alphabet::Unspecified) => Ok(None),
        Ok(v1::Alphabet::Dna) => Ok(Some(Alphabet::Dna)),
        Ok(v1::Alphabet::Protein) => Ok(Some(Alphabet::Protein)),
        Ok(v1::Alphabet::Text) => Ok(Some(Alphabet::Text)),
        Err(_) => Err(unknown(field, number, "alphabet")),
    }
}

pub(crate) fn alphabet_to_wire(alphabet: Option<Alphabet>) -> v1::Alphabet {
    match alphabet {
        None => v1::Alphabet::Unspecified,
        Some(Alphabet::Dna) => v1::Alphabet::Dna,
        Some(Alphabet::Protein) => v1::Alphabet::Protein,
        Some(Alphabet::Text) => v1::Alphabet::Text,
    }
}

pub(crate) fn scores_from_wire(scores: Option<v1::Scores>) -> Scores {
    let v1::Scores { r#match, mismatch, matrix, gap_open, gap_extend } = scores.unwrap_or_default();
    let matrix = Some(matrix).filter(|matrix| !matrix.is_empty());
    Scores { matched: r#match, mismatched: mismatch, matrix, gap_open, gap_extend }
}

pub(crate) fn align_from_wire(options: v1::AlignOptions) -> Result<index::Align> {
    let mode = match v1::AlignMode::try_from(options.mode) {
        Ok(v1::AlignMode::Fast) => index::Mode::Fast,
        Ok(v1::AlignMode::Unspecified | v1::AlignMode::Sensitive) => index::Mode::Sensitive,
        Ok(v1::AlignMode::Exact) => index::Mode::Exact,
        Err(_) => return Err(unknown("options.mode", options.mode, "mode")),
    };
    Ok(index::Align {
        mode,
        scores: scores_from_wire(options.scores),
        evalue: options.evalue,
        min_score: options.min_score,
        limit: options.limit as usize,
        strand: strand_from_wire(options.strand)?,
        max_seed_repeats: options.max_seed_repeats,
        with_rows: options.include_rows,
    })
}

pub(crate) fn locate_from_wire(options: v1::LocateOptions) -> Result<index::Locate> {
    let v1::LocateOptions { max_edits, limit, strand, overlaps } = options;
    Ok(index::Locate { max_edits, limit: limit as usize, strand: strand_from_wire(strand)?, overlaps })
}

pub(crate) fn alignment_to_wire(hit: index::Alignment) -> v1::Alignment {
    v1::Alignment {
        id: hit.id,
        description: hit.description,
        length: hit.length as u64,
        start: hit.subject.start as u64,
        end: hit.subject.end as u64,
        query_start: hit.query.start as u64,
        query_end: hit.query.end as u64,
        strand: strand_to_wire(hit.strand).into(),
        cigar: hit.cigar.to_string(),
        columns: hit.cigar.columns() as u64,
        matches: hit.cigar.matches() as u64,
        mismatches: hit.cigar.mismatches() as u64,
        gaps: hit.cigar.gaps() as u64,
        identity: hit.cigar.identity(),
        score: hit.score,
        bits: hit.bits,
        evalue: hit.evalue,
        rows: hit.rows.map(|Rows { query, marks, subject }| v1::Rows { query, marks, subject }),
        passage: hit.passage.map(passage_to_wire),
    }
}

pub(crate) fn occurrence_to_wire(hit: index::Occurrence) -> v1::Occurrence {
    v1::Occurrence {
        id: hit.id,
        start: hit.span.start as u64,
        end: hit.span.end as u64,
        edits: hit.edits,
        strand: strand_to_wire(hit.strand).into(),
        cigar: hit.cigar.to_string(),
        passage: Some(passage_to_wire(hit.passage)),
    }
}

fn passage_to_wire(index::Passage { before, text, after }: index::Passage) -> v1::Passage {
    v1::Passage { before, text, after }
}

fn strand_from_wire(number: i32) -> Result<Option<index::Strand>> {
    match v1::Strand::try_from(number) {
        Ok(v1::Strand::Unspecified) => Ok(None),
        Ok(v1::Strand::Plus) => Ok(Some(index::Strand::Plus)),
        Ok(v1::Strand::Minus) => Ok(Some(index::Strand::Minus)),
        Err(_) => Err(unknown("options.strand", number, "strand")),
    }
}

fn strand_to_wire(strand: index::Strand) -> v1::Strand {
    match strand {
        index::Strand::Plus => v1::Strand::Plus,
        index::Strand::Minus => v1::Strand::Minus,
    }
}
