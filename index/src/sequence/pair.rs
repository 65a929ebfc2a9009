//! The best alignment of two strings.

use nearish_similarity::{
    Folder, Folding,
    sequence::{Alphabet, Halted, Scheme, Scores, best_local, global},
};

use super::{
    Alignment, Strand,
    exact::too_far,
    query::{Coded, Coder, Query},
    until_cancelled,
};
use crate::{Cancel, Error, Result, derived::Code, limits};

/// How to align two strings.
#[derive(Clone, Debug, Default)]
pub struct Pair {
    /// Whether to align their most alike parts, and not the whole of each.
    pub local: bool,
    /// Default: DNA if both read as DNA, protein if there is a matrix, and else text.
    pub alphabet: Option<Alphabet>,
    /// What the columns score.
    pub scores: Scores,
    /// For text.
    pub folding: Folding,
}

/// The best alignment of `a`, in the query's place, with `b`; and the alphabet in which they were read.
pub fn align_pair(a: &str, b: &str, options: &Pair, cancel: &Cancel) -> Result<(Alignment, Alphabet)> {
    let alphabet = options.alphabet.unwrap_or(match &options.scores.matrix {
        Some(matrix) if matrix.trim().eq_ignore_ascii_case("blosum62") => Alphabet::Protein,
        _ if Alphabet::is_dna(a) && Alphabet::is_dna(b) => Alphabet::Dna,
        Some(_) => Alphabet::Protein,
        None => Alphabet::Text,
    });
    let (scheme, folder) = (Scheme::new(alphabet, &options.scores)?, &Folder::new(options.folding));
    let coder = Coder { alphabet, folder, strand: Some(Strand::Plus), most_letters: limits::PAIR_LETTERS };
    let alignment = match (coder.code("first string", "", a)?, coder.code("second string", "", b)?) {
        (Coded::Narrow(a), Coded::Narrow(b)) => align(&scheme, &a, &b, options.local, cancel),
        (Coded::Wide(a), Coded::Wide(b)) => align(&scheme, &a, &b, options.local, cancel),
        _ => Err(Error::Invalid("the two strings have different alphabets".into())),
    };
    Ok((alignment?, alphabet))
}

fn align<L: Code>(scheme: &Scheme, a: &Query<L>, b: &Query<L>, local: bool, cancel: &Cancel) -> Result<Alignment> {
    let (query, subject) = (a.codes(Strand::Plus), b.codes(Strand::Plus));
    let aligned = until_cancelled(cancel, |halt| -> std::result::Result<_, Halted> {
        if local { best_local(scheme, query, subject, halt) } else { Some(global(scheme, query, subject, halt)) }
            .transpose()
    });
    let aligned = aligned?.ok_or_else(too_far)?;
    Ok(Alignment {
        id: String::new(),
        description: String::new(),
        length: b.length,
        rows: Some(aligned.cigar.rows(scheme, &query[aligned.query.clone()], &subject[aligned.subject.clone()])),
        subject: b.as_written(Strand::Plus, aligned.subject),
        query: a.as_written(Strand::Plus, aligned.query),
        strand: Strand::Plus,
        cigar: aligned.cigar,
        score: aligned.score,
        bits: None,
        evalue: None,
        passage: None,
    })
}
