//! How many terms have each word and each trigram: what IDF is made of. An open-addressed table for each.

use bytemuck::{Pod, Zeroable};
use nearish_similarity::Tokens;

use super::{Keys, grams};
use crate::{
    Cancel, Result,
    storage::{BlockWriter, Section},
};

pub(crate) const TOKEN_KINDS: [Tokens; 2] = [Tokens::Words, Tokens::Trigrams];

/// Empty while its token is 0.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed(4))]
struct Slot {
    token: u64,
    terms: u32,
}

#[inline(always)]
fn home(token: u64, slots: usize) -> usize {
    grams::slot((token >> 32) as u32, slots)
}

/// Counts the tokens of some texts. Each string is texts of one length, end to end.
pub(super) fn count(texts: &[(usize, &str)], cancel: &Cancel) -> Result<[CountBuilder; 2]> {
    let (mut counts, mut text, mut term) = (TOKEN_KINDS.map(CountBuilder::new), Vec::new(), 0);
    for &(length, joined) in texts {
        cancel.check()?;
        let mut letters = joined.chars();
        while !letters.as_str().is_empty() {
            text.clear();
            text.extend(letters.by_ref().take(length));
            counts.iter_mut().for_each(|counts| counts.add(term, &text));
            term += 1;
        }
    }
    Ok(counts)
}

pub(super) struct CountBuilder {
    kind: Tokens,
    /// Each with the last term that had it, so that a term counts once.
    slots: Vec<(Slot, u32)>,
    used: usize,
}

impl CountBuilder {
    fn new(kind: Tokens) -> Self {
        Self { kind, slots: vec![(Slot::zeroed(), 0); 32], used: 0 }
    }

    #[inline(always)]
    fn find(&mut self, token: u64) -> &mut (Slot, u32) {
        let mut place = home(token, self.slots.len());
        while { self.slots[place].0.token } != token && { self.slots[place].0.token } != 0 {
            place = if place + 1 == self.slots.len() { 0 } else { place + 1 };
        }
        &mut self.slots[place]
    }

    fn resize(&mut self, slots: usize) {
        for used in std::mem::replace(&mut self.slots, vec![(Slot::zeroed(), 0); slots]) {
            if { used.0.token } != 0 {
                *self.find(used.0.token) = used;
            }
        }
    }

    fn add(&mut self, term: u32, text: &[char]) {
        let most = self.used + 2 * text.len();
        if 2 * most > self.slots.len() {
            self.resize(4 * most);
        }
        self.kind.each(text, |token| {
            let (slot, last_term) = self.find(token);
            let is_new = slot.terms == 0;
            if is_new || *last_term != term {
                (*slot, *last_term) = (Slot { token, terms: slot.terms + 1 }, term);
            }
            self.used += usize::from(is_new);
        });
    }

    pub fn write(mut self, out: &mut BlockWriter) -> Result<Section> {
        self.resize(1 + self.used * 3 / 2);
        out.section(&Vec::from_iter(self.slots.into_iter().map(|(slot, _)| slot)))
    }
}

impl Keys {
    /// How many terms have this token, deleted ones too.
    #[inline]
    pub fn terms_with(&self, kind: Tokens, token: u64) -> Result<u64> {
        let table = self.directory.counts[kind as usize];
        let slots = table.len / size_of::<Slot>();
        let mut place = home(token, slots);
        for _ in 0..slots {
            let slot: Slot = self.file.item(table, place)?;
            if { slot.token } == token || { slot.token } == 0 {
                return Ok(slot.terms.into());
            }
            place = if place + 1 == slots { 0 } else { place + 1 };
        }
        // A table is written with an empty slot.
        Err(self.file.malformed())
    }
}
