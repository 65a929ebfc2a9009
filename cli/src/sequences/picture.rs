//! Alignments for people to read. As in BLAST's, places count from 1 and include both ends.

use std::io::{self, Write};

use nearish_client::{AlignResult, Alignment, Alphabet, Rows, Strand};
use unicode_width::UnicodeWidthChar;

use super::{PassageKeys, tabular};
use crate::output::{count, escape, is_disruptive};

/// How many cells of the terminal a block's letters take.
const BLOCK_WIDTH: usize = 60;

pub(super) fn result(out: &mut dyn Write, query: &str, found: &AlignResult, alphabet: Alphabet) -> io::Result<()> {
    let (letters, hits) = (count(found.query_length, "letter"), count(found.hits.len() as u64, "hit"));
    writeln!(out, "{} ({letters}): {hits}\n", escape(query))?;
    found.hits.iter().try_for_each(|hit| {
        writeln!(out, "> {}", escape(format!("{} {}", hit.id, hit.description).trim_end()))?;
        alignment(out, hit, alphabet, ["query", "subject"])
    })
}

/// `names` are those of the two rows.
pub(super) fn alignment(out: &mut dyn Write, hit: &Alignment, alphabet: Alphabet, names: [&str; 2]) -> io::Result<()> {
    write!(out, "  score {}", hit.score)?;
    if let Some((bits, evalue)) = hit.bits.zip(hit.evalue) {
        write!(out, ", {} bits, E-value {}", tabular::bits(bits), tabular::evalue(evalue))?;
    }
    if hit.columns == 0 {
        return writeln!(out, "; no letters are aligned\n");
    }
    let (percent, gaps) = ((1000.0 * hit.identity).floor() / 10.0, count(hit.gaps, "gap"));
    writeln!(out, "; {} of {} identical ({percent:.1}%), {gaps}", hit.matches, hit.columns)?;
    let is_minus = hit.strand() == Strand::Minus;
    let (in_query, in_subject) = (span(hit.query_start, hit.query_end), span(hit.start, hit.end));
    writeln!(
        out,
        "  {} {in_query}{}, {} {in_subject}",
        names[0],
        if is_minus { " (minus strand)" } else { "" },
        names[1]
    )?;
    if let Some(passage) = PassageKeys::of(hit.passage.as_ref()) {
        writeln!(out, "  {}", escape(&passage.in_context()))?;
    }
    writeln!(out)?;

    // Text is aligned as folded, so its columns do not tell places.
    let digits = (alphabet != Alphabet::Text).then(|| hit.end.max(hit.query_end).to_string().len());
    let name_width = names[0].len().max(names[1].len());
    let before = if is_minus { hit.query_end + 1 } else { hit.query_start };
    let mut query = Ruler { last: before, is_backwards: is_minus, digits };
    let mut subject = Ruler { last: hit.start, is_backwards: false, digits };
    for [upper, marks, lower] in hit.rows.iter().flat_map(blocks) {
        let indent = digits.map_or(0, |digits| digits + 2);
        let lines = [
            (names[0], query.number(&upper)),
            ("", format!("{:indent$}{marks}", "")),
            (names[1], subject.number(&lower)),
        ];
        lines
            .iter()
            .try_for_each(|(name, row)| writeln!(out, "{}", format!("  {name:name_width$}  {row}").trim_end()))?;
        writeln!(out)?;
    }
    Ok(())
}

fn span(start: u64, end: u64) -> String {
    if start == end { "empty".to_owned() } else { format!("{} to {end}", start + 1) }
}

/// Follows the places along one row.
struct Ruler {
    /// The place of the letter before the next block.
    last: u64,
    is_backwards: bool,
    digits: Option<usize>,
}

impl Ruler {
    /// A block's row between the places of its first and last letters.
    fn number(&mut self, row: &str) -> String {
        let Some(digits) = self.digits else { return row.to_owned() };
        let letters = row.bytes().filter(|&letter| letter != b'-').count() as u64;
        if letters == 0 {
            return format!("{:digits$}  {row}", "");
        }
        let after = |steps| if self.is_backwards { self.last.saturating_sub(steps) } else { self.last + steps };
        let (first, last) = (after(1), after(letters));
        self.last = last;
        format!("{first:>digits$}  {row}  {last}")
    }
}

/// The three rows, a line's worth at a time. Each column is as wide as its widest character.
fn blocks(rows: &Rows) -> impl Iterator<Item = [String; 3]> {
    let mut columns = rows.query.chars().zip(rows.marks.chars()).zip(rows.subject.chars());
    std::iter::from_fn(move || {
        let (mut block, mut filled) = (<[String; 3]>::default(), 0);
        while filled < BLOCK_WIDTH
            && let Some(((upper, mark), lower)) = columns.next()
        {
            let column = [upper, mark, lower].map(visible);
            let width = column.iter().map(|&character| cells(character)).fold(1, usize::max);
            for (row, character) in block.iter_mut().zip(column) {
                // An accent or a vowel sign needs something to sit on.
                row.extend((cells(character) == 0).then_some('◌'));
                row.push(character);
                row.extend(std::iter::repeat_n(' ', width - cells(character).max(1)));
            }
            filled += width;
        }
        (filled > 0).then_some(block)
    })
}

fn cells(character: char) -> usize {
    character.width().unwrap_or(1)
}

/// A column has no room to spell out a control character.
fn visible(character: char) -> char {
    match character {
        _ if !is_disruptive(character) => character,
        _ if character.is_whitespace() => ' ',
        _ => char::REPLACEMENT_CHARACTER,
    }
}
