//! From a key to the terms that fold to it.
//!
//! Most keys have one term, which is their head. The head of any other points to a list of runs, one for each spelling,
//! each in tie order: a search can then stop at the first term of a run that does not make the top.

use bytemuck::{Pod, Zeroable};

use super::Keys;
use crate::Result;

const PREFERRED: u32 = 1 << 30;
const LIST: u32 = 1 << 31;

/// A term of a record. In a head with `LIST`: where the list starts and ends. Before a run: its length.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Posting {
    pub record: u32,
    term: u32,
}

impl Posting {
    pub(super) fn new(record: u32, term: usize, preferred: bool) -> Self {
        Self { record, term: term as u32 | if preferred { PREFERRED } else { 0 } }
    }

    /// The term's place in its record.
    pub fn term(self) -> u32 {
        self.term & !PREFERRED
    }

    pub fn preferred(self) -> bool {
        self.term & PREFERRED != 0
    }
}

#[derive(Default)]
pub(super) struct PostingsBuilder {
    pub heads: Vec<Posting>,
    pub lists: Vec<Posting>,
}

impl PostingsBuilder {
    pub fn push_single(&mut self, posting: Posting) {
        self.heads.push(posting);
    }

    pub fn push_runs(&mut self, runs: impl Iterator<Item = impl ExactSizeIterator<Item = Posting>>) {
        let start = self.lists.len();
        for run in runs {
            self.lists.push(Posting { record: run.len() as u32, term: 0 });
            self.lists.extend(run);
        }
        self.heads.push(Posting { record: start as u32, term: LIST | (self.lists.len() - start) as u32 });
    }
}

impl Keys {
    /// Starts to bring the key's terms into the cache.
    #[inline]
    pub fn prefetch_runs(&self, key: usize) {
        self.file.prefetch::<Posting>(self.directory.heads, key);
    }

    /// The terms of the key with this number in the part, in runs of one spelling.
    #[inline]
    pub fn runs(&self, key: usize) -> Result<impl Iterator<Item = &[Posting]>> {
        let head: &[Posting] = self.file.items(self.directory.heads, key..key + 1)?;
        let (mut single, mut list) = (Some(head), &[][..]);
        if head[0].term & LIST != 0 {
            let start = head[0].record as usize;
            (single, list) =
                (None, self.file.items(self.directory.lists, start..start + (head[0].term ^ LIST) as usize)?);
        }
        Ok(std::iter::from_fn(move || {
            single.take().or_else(|| {
                let before: &Posting = list.split_off_first()?;
                list.split_off(..before.record as usize)
            })
        }))
    }
}
