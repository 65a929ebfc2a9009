//! Writes a part's sequences and seeds.

use std::ops::Range;

use nearish_similarity::{
    Folder,
    sequence::{Alphabet, MARGIN, Words, pack},
};

use super::{Code, Jump};
use crate::{
    Result,
    part::Part,
    prefetch,
    storage::{BlockWriter, Encode},
};

/// The attribute that is shown with a hit.
const DESCRIPTION: &str = "description";

/// So many words are taken at a time, so that the cache misses of their lists overlap.
const BATCH: usize = 256;

/// Gives the directory.
pub(super) fn write(part: &Part, alphabet: Alphabet, folder: &Folder, out: &mut BlockWriter) -> Result<Vec<u8>> {
    if alphabet != Alphabet::Text {
        return write_as::<u8>(part, alphabet, out, |letters, codes, _| {
            codes.append(&mut alphabet.encode(letters)?);
            Some(())
        });
    }
    write_as::<u32>(part, alphabet, out, |text, codes, jumps| {
        let (folded, mut expected) = (folder.fold_mapped(text), None);
        for (character, source) in folded.chars.into_iter().zip(folded.sources) {
            if expected != Some(source.start) || source.len() != 1 {
                jumps.push([codes.len(), source.start, source.end].map(|place| place as u32));
            }
            expected = Some(source.end);
            codes.push(character.into());
        }
        Some(())
    })
}

/// A segment ends long before a place could overflow.
fn write_as<L: Code>(
    part: &Part,
    alphabet: Alphabet,
    out: &mut BlockWriter,
    encode: impl Fn(&str, &mut Vec<L>, &mut Vec<Jump>) -> Option<()>,
) -> Result<Vec<u8>> {
    let mut codes = Vec::with_capacity(part.keys.letters() as usize + (part.len() as usize + 1) * MARGIN);
    codes.extend([L::SEPARATOR; MARGIN]);
    let (mut starts, mut jumps) = (vec![MARGIN as u32], Vec::new());
    let (mut titles, mut title_starts) = (Vec::new(), vec![0]);
    for record in 0..part.len() {
        part.read(record, |mut view| {
            encode(view.next_term()?.text, &mut codes, &mut jumps)?;
            titles.text(view.id);
            let attributes = view.attributes()?;
            let description = attributes.iter().find(|(name, _)| *name == DESCRIPTION);
            titles.text(&description.map(|(_, values)| values.join(" ")).unwrap_or_default());
            Some(())
        })?;
        codes.extend([L::SEPARATOR; MARGIN]);
        starts.push(codes.len() as u32);
        title_starts.push(titles.len() as u32);
    }

    let words = Words::of(alphabet);
    let shift = (words.keys() as usize / (2 * codes.len() / words.stride)).max(1).ilog2();
    let sequences = || starts.windows(2).map(|pair| pair[0] as usize..pair[1] as usize - MARGIN);
    // Counted two places on, and filled one place on, each list's cursor ends as the next one's start.
    let mut lists = vec![0u32; (words.keys() >> shift) as usize + 3];
    in_batches(words, shift, &codes, sequences(), |batch| {
        batch.iter().for_each(|&(list, _)| lists[list as usize + 2] += 1)
    });
    let total = lists.iter_mut().fold(0, |sum, count| {
        *count += sum;
        *count
    });
    let mut places = vec![0u32; total as usize];
    in_batches(words, shift, &codes, sequences(), |batch| {
        batch.iter().for_each(|&(list, _)| prefetch(places.as_ptr().wrapping_add(lists[list as usize + 1] as usize)));
        for &(list, place) in batch {
            let cursor = &mut lists[list as usize + 1];
            places[*cursor as usize] = place;
            *cursor += 1;
        }
    });

    let mut directory = Vec::new();
    directory.number(shift.into());
    let sections = [
        out.section(&codes)?,
        out.section(&L::narrow(&codes).filter(|_| alphabet == Alphabet::Dna).map(pack).unwrap_or_default())?,
        out.section(&starts)?,
        out.section(&titles)?,
        out.section(&title_starts)?,
        out.section(&jumps)?,
        out.section(&lists)?,
        out.section(&places)?,
    ];
    sections.iter().for_each(|section| section.encode(&mut directory));
    Ok(directory)
}

/// Hands over each stored word's list and place.
fn in_batches<L: Code>(
    words: Words,
    shift: u32,
    codes: &[L],
    sequences: impl Iterator<Item = Range<usize>>,
    mut take: impl FnMut(&[(u32, u32)]),
) {
    let mut batch = Vec::with_capacity(BATCH);
    for sequence in sequences {
        for place in sequence.clone().step_by(words.stride) {
            batch.extend(words.key(&codes[place..sequence.end]).map(|key| (key >> shift, place as u32)));
            if batch.len() == BATCH {
                take(&batch);
                batch.clear();
            }
        }
    }
    take(&batch);
}
