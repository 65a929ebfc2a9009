//! Counts a term's distinct word trigrams, and those that the query has too, with one probe of one table for each.

use crate::{Alphabet, tokens::in_word};

const SPACE: u32 = ' ' as u32;
const WORD_START: u64 = (SPACE as u64) << 21 | SPACE as u64;

#[derive(Clone, Copy, Default)]
struct Slot {
    trigram: u64,
    /// The last text that had it. A slot that is not the query's is free again for the next, so nothing is cleared.
    seen_in: u32,
    in_query: bool,
}

pub(crate) struct TrigramSet<'a> {
    query: &'a [char],
    size: usize,
    slots: Vec<Slot>,
    text: u32,
    /// What [`letter`] gives for each code of the alphabet last learnt.
    letters: [u32; 256],
    learnt: u64,
}

/// A character as trigrams see it: all that is not in a word is a space.
#[inline(always)]
fn letter(character: char) -> u32 {
    if in_word(character) { character.into() } else { SPACE }
}

impl<'a> TrigramSet<'a> {
    pub fn new(query: &'a [char]) -> Self {
        let mut set = Self { query, size: 0, slots: Vec::new(), text: 0, letters: [SPACE; 256], learnt: 0 };
        set.make_room(query.len());
        set
    }

    /// How many trigrams the query has.
    pub fn size(&self) -> usize {
        self.size
    }

    /// How many trigrams the term has, and how many of them are the query's.
    pub fn overlap(&mut self, term: &[char]) -> (usize, usize) {
        self.make_room(term.len());
        count::<false>(&mut self.slots, self.text, term.iter().copied().map(letter))
    }

    /// As [`overlap`](Self::overlap), for a coded term.
    #[inline]
    pub fn overlap_coded(&mut self, alphabet: &Alphabet, term: &[u8]) -> (usize, usize) {
        if self.learnt != alphabet.identity() {
            self.learnt = alphabet.identity();
            self.letters = std::array::from_fn(|code| letter(alphabet.decode(code as u8)));
        }
        self.make_room(term.len());
        count::<false>(&mut self.slots, self.text, term.iter().map(|&code| self.letters[usize::from(code)]))
    }

    /// Starts on a new text. It has at most one trigram more than its length, and the table stays three quarters empty.
    #[inline]
    fn make_room(&mut self, length: usize) {
        let wanted = 4 * (self.query.len() + length + 2);
        if self.slots.len() < wanted || self.text == u32::MAX {
            self.slots = vec![Slot::default(); wanted.next_power_of_two().max(1024)];
            self.text = 1;
            (self.size, _) = count::<true>(&mut self.slots, self.text, self.query.iter().copied().map(letter));
        }
        self.text += 1;
    }
}

#[inline(always)]
fn count<const QUERY: bool>(slots: &mut [Slot], text: u32, letters: impl Iterator<Item = u32>) -> (usize, usize) {
    let (mask, shift) = (slots.len() - 1, 64 - slots.len().trailing_zeros());
    let (mut distinct, mut shared, mut last_two) = (0, 0, WORD_START);
    letters.chain([SPACE]).for_each(|letter| {
        if letter == SPACE && last_two == WORD_START {
            return;
        }
        let trigram = last_two << 21 | u64::from(letter);
        last_two = if letter == SPACE { WORD_START } else { trigram & ((1 << 42) - 1) };
        let mut place = (trigram.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize;
        while slots[place].trigram != trigram && (slots[place].in_query || slots[place].seen_in == text) {
            place = (place + 1) & mask;
        }
        let slot = &mut slots[place];
        let new = slot.seen_in != text;
        distinct += usize::from(new);
        shared += usize::from(new & slot.in_query);
        *slot = Slot { trigram, seen_in: text, in_query: QUERY | slot.in_query };
    });
    (distinct, shared)
}
