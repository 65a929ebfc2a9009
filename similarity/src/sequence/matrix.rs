//! What each pair of narrow letters scores.

use super::{
    Alphabet,
    alphabet::{CODES, bases},
};
use crate::SpecError;

/// By the query's letter and then the subject's. A code that is no letter has the lowest score there is.
pub(super) type Matrix = [[i8; CODES]; CODES];

const BLOSUM62: &str = include_str!("blosum62.txt");

fn from_fn(alphabet: Alphabet, mut score: impl FnMut(usize, usize) -> i8) -> Matrix {
    let letters = alphabet.letters().len();
    std::array::from_fn(|a| std::array::from_fn(|b| if a.max(b) < letters { score(a, b) } else { i8::MIN }))
}

/// As in BLAST, an ambiguity code scores the mean over its bases, and never above 0.
pub(super) fn simple(alphabet: Alphabet, matched: i8, mismatched: i8) -> Matrix {
    from_fn(alphabet, |a, b| match (alphabet, bases(a), bases(b)) {
        (Alphabet::Dna, these, those) if these & those != 0 && a.max(b) >= 4 => {
            let choices = f64::from(these.count_ones().max(those.count_ones()));
            ((f64::from(matched) + (choices - 1.0) * f64::from(mismatched)) / choices).round().min(0.0) as i8
        }
        _ if a == b => matched,
        _ => mismatched,
    })
}

/// Text is swept by classes of letters, in which the last is the separator's.
pub(super) fn of_classes(matched: i8, mismatched: i8) -> Matrix {
    let score = |a: usize, b: usize| if a == b { matched } else { mismatched };
    std::array::from_fn(|a| std::array::from_fn(|b| if a.max(b) == CODES - 1 { i8::MIN } else { score(a, b) }))
}

pub(super) fn blosum62() -> Result<Matrix, SpecError> {
    parse(Alphabet::Protein, BLOSUM62)
}

/// From a matrix's name, or the content of its file.
pub(super) fn read(alphabet: Alphabet, matrix: &str) -> Result<Matrix, SpecError> {
    let matrix = matrix.trim_start_matches('\u{feff}').trim();
    match (matrix.eq_ignore_ascii_case("blosum62"), alphabet) {
        (true, Alphabet::Protein) => blosum62(),
        (true, _) => Err(SpecError("BLOSUM62 is for protein, and this is DNA".into())),
        _ if matrix.contains(['\n', '\r']) => parse(alphabet, matrix),
        _ => Err(SpecError::unknown("matrix", matrix, ["BLOSUM62"])),
    }
}

/// A line of letters, and then a line of scores for each. A rare letter that it lacks scores as X or N does, or else
/// as the lowest of all.
fn parse(alphabet: Alphabet, content: &str) -> Result<Matrix, SpecError> {
    let content = content.replace("\r\n", "\n");
    let lines = content.split(['\n', '\r']).map(str::trim).zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
    let fault = |number: usize, fault: String| SpecError(format!("line {number} of the matrix {fault}"));
    // A letter of another alphabet, such as the * of a matrix for DNA, can never be looked up.
    let code = |word: &str, number| match word.len() {
        1 => Ok(alphabet.encode(word).map(|codes| usize::from(codes[0]))),
        _ => Err(fault(number, format!("has {word:.20} where a letter should be"))),
    };
    let (header, number) = lines.next().ok_or_else(|| SpecError("the matrix is empty".into()))?;
    let columns = header.split_whitespace().map(|word| code(word, number)).collect::<Result<Vec<_>, _>>()?;

    let mut given = [[None; CODES]; CODES];
    for (line, number) in lines {
        let words: Vec<&str> = line.split_whitespace().collect();
        if words.len() != columns.len() + 1 {
            return Err(fault(number, format!("has {} scores for {} letters", words.len() - 1, columns.len())));
        }
        let row = code(words[0], number)?;
        for (column, word) in columns.iter().zip(&words[1..]) {
            let score = word.parse::<i8>().ok().filter(|&score| score > i8::MIN);
            let score = score.ok_or_else(|| fault(number, format!("has {word:.20}, which is not -127 to 127")))?;
            if let Some((row, column)) = row.zip(*column) {
                given[row][column] = Some(score);
            }
        }
    }
    let plain = 0..alphabet.plain() as usize;
    let mut pairs = plain.clone().flat_map(|a| plain.clone().map(move |b| (a, b)));
    if let Some((a, b)) = pairs.find(|&(a, b)| given[a][b].is_none()) {
        let [a, b] = [a, b].map(|code| alphabet.decode(code as u8));
        return Err(SpecError(format!("the matrix has no score for {a} and {b}, which {} needs", alphabet.name())));
    }
    let lowest = given.iter().flatten().flatten().copied().min().unwrap_or(-1);
    let unknown = if alphabet == Alphabet::Dna { b'N' } else { b'X' };
    let unknown = alphabet.letters().iter().position(|&letter| letter == unknown).unwrap_or_default();
    let known = |code: usize| if given[code][code].is_some() { code } else { unknown };
    Ok(from_fn(alphabet, |a, b| given[known(a)][known(b)].unwrap_or(lowest)))
}
