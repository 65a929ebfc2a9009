//! Reads several parts as one, in order of id.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::View;
use crate::Result;

/// Yields each record that is not deleted, as the place of its view and its number there.
pub(crate) struct Merged {
    views: Vec<View>,
    heads: BinaryHeap<Reverse<(Vec<u8>, usize, u32)>>,
    /// Views that have no head, with the record to go on from, and a buffer for its id.
    behind: Vec<(Vec<u8>, usize, u32)>,
}

impl Merged {
    pub fn new(views: Vec<View>) -> Self {
        Self { heads: BinaryHeap::new(), behind: (0..views.len()).map(|view| (Vec::new(), view, 0)).collect(), views }
    }

    pub fn views(&self) -> &[View] {
        &self.views
    }

    fn advance(&mut self) -> Result<Option<(usize, u32)>> {
        while let Some((mut id, place, from)) = self.behind.pop() {
            let view = &self.views[place];
            if let Some(record) = (from..view.part.len()).find(|&record| !view.deleted.contains(record)) {
                view.part.id(record)?.clone_into(&mut id);
                self.heads.push(Reverse((id, place, record)));
            }
        }
        Ok(self.heads.pop().map(|Reverse((id, place, record))| {
            self.behind.push((id, place, record + 1));
            (place, record)
        }))
    }
}

impl Iterator for Merged {
    type Item = Result<(usize, u32)>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
