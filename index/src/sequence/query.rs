//! A query as codes.

use std::ops::Range;

use nearish_similarity::{
    Folder,
    sequence::{Alphabet, reverse_complement},
};

use super::Strand;
use crate::{Error, Result, error::quoted, record::stray_letter};

/// No protein this long is made of just the letters of DNA, and has them all.
const SURELY_DNA: usize = 50;

pub(super) struct Query<L> {
    /// Each strand that is to be searched.
    pub strands: Vec<(Strand, Vec<L>)>,
    /// Where each letter of a text came from.
    sources: Vec<Range<usize>>,
    /// As written.
    pub length: usize,
}

pub(super) enum Coded {
    Narrow(Query<u8>),
    Wide(Query<u32>),
}

/// What to call a query in a message.
pub(super) fn title(noun: &str, name: &str) -> String {
    if name.is_empty() { format!("the {noun}") } else { format!("the {noun} {}", quoted(name)) }
}

/// How to read a query.
pub(super) struct Coder<'a> {
    pub alphabet: Alphabet,
    pub folder: &'a Folder,
    pub strand: Option<Strand>,
    pub most_letters: usize,
}

impl Coder<'_> {
    /// As [`code`](Self::code), for a query that must be able to find something.
    pub fn code_query(&self, noun: &str, name: &str, letters: &str) -> Result<Coded> {
        let fail = |fault: &str| Err(Error::Invalid(format!("{} {fault}", title(noun, name))));
        let has = |base: &[u8]| letters.bytes().any(|letter| base.contains(&letter.to_ascii_uppercase()));
        if self.alphabet == Alphabet::Protein
            && letters.len() >= SURELY_DNA
            && letters.bytes().all(|letter| b"ACGTUN".contains(&letter.to_ascii_uppercase()))
            && [&b"A"[..], b"C", b"G", b"TU"].into_iter().all(has)
        {
            return fail("is DNA, and the collection holds protein");
        }
        let coded = self.code(noun, name, letters)?;
        if coded.letters() == 0 { fail("is empty") } else { Ok(coded) }
    }

    pub fn code(&self, noun: &str, name: &str, letters: &str) -> Result<Coded> {
        let fail = |fault: String| Error::Invalid(format!("{} {fault}", title(noun, name)));
        let within = |length: usize| match self.most_letters {
            most if length > most => Err(fail(format!("has {length} letters, and the limit is {most}"))),
            _ => Ok(length),
        };
        let length = within(letters.chars().count())?;
        if self.alphabet == Alphabet::Text {
            let folded = self.folder.fold_mapped(letters);
            within(folded.chars.len())?;
            let strands = vec![(Strand::Plus, folded.chars.into_iter().map(u32::from).collect())];
            return Ok(Coded::Wide(Query { strands, sources: folded.sources, length }));
        }
        let codes = self.alphabet.encode(letters);
        let codes = codes.ok_or_else(|| fail(stray_letter(self.alphabet, letters).unwrap_or_default()))?;
        let wants = |strand| self.strand.is_none_or(|wanted| wanted == strand);
        let minus = (self.alphabet == Alphabet::Dna && wants(Strand::Minus)).then(|| reverse_complement(&codes));
        let strands = [(Strand::Plus, wants(Strand::Plus).then_some(codes)), (Strand::Minus, minus)];
        let strands = strands.into_iter().filter_map(|(strand, codes)| Some((strand, codes?))).collect();
        Ok(Coded::Narrow(Query { strands, sources: Vec::new(), length }))
    }
}

impl Coded {
    /// How many codes it has.
    pub fn letters(&self) -> usize {
        match self {
            Self::Narrow(query) => query.letters(),
            Self::Wide(query) => query.letters(),
        }
    }
}

impl<L> Query<L> {
    pub fn letters(&self) -> usize {
        self.strands.first().map_or(0, |(_, codes)| codes.len())
    }

    pub fn codes(&self, strand: Strand) -> &[L] {
        self.strands.iter().find(|(own, _)| *own == strand).map_or(&[], |(_, codes)| codes)
    }

    /// From some codes of a strand to the characters of the query as written.
    pub fn as_written(&self, strand: Strand, codes: Range<usize>) -> Range<usize> {
        match (strand, self.sources.get(codes.clone())) {
            (Strand::Minus, _) => self.length - codes.end..self.length - codes.start,
            (_, Some(sources @ [first, ..])) => first.start..sources[sources.len() - 1].end,
            _ => codes,
        }
    }
}
