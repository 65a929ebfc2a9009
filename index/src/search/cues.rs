//! Finds the records that share the most telling values and words with a query, over all its fields at once.

use std::{cmp::Reverse, sync::Arc};

use super::Scope;
use crate::{Cue, CueBuilder, Cues, Record, Result, part::View};

/// The most records that one query counts, from its rarest cues on.
const MOST_POSTINGS: usize = 100_000;

/// Once so many records are in the running, commoner cues only add to their scores.
const MOST_RUNNING: usize = 10_000;

/// A variant that more cues share says nothing of any of them.
const MOST_NEIGHBOURS: usize = 64;

/// In a longer list, the share of deleted records is taken to be that of the part.
const COUNTED_LIST: usize = 256;

/// What a typo takes from a cue's worth.
const TYPO_BITS: f64 = 1.0;

/// Says what a record's cues are.
pub trait CueReader: Send + Sync + 'static {
    /// It must change whenever some record's cues would, since an index is stored under it.
    fn fingerprint(&self) -> u64;

    /// Hands over the record's cues.
    fn read(&self, record: &Record, take: &mut dyn FnMut(Cue<'_>));
}

/// A collection's cues at one instant.
pub struct CueSearch<'a> {
    views: &'a [View],
    parts: Vec<Arc<Cues>>,
}

/// Lists of records, each with its part's place.
type Lists<'a> = Vec<(usize, &'a [u32])>;

fn length(lists: &Lists<'_>) -> usize {
    lists.iter().map(|(_, list)| list.len()).sum()
}

impl<'a> CueSearch<'a> {
    pub(crate) fn new(scope: Scope<'a>, reader: &Arc<impl CueReader>) -> Result<Self> {
        let name = format!("cues-{:016x}", reader.fingerprint());
        let open = |View { part, .. }: &View| {
            part.derived(&name, scope.need(), || {
                let reader = reader.clone();
                Box::new(move |part, _, out| {
                    let mut builder = CueBuilder::default();
                    for record in 0..part.len() {
                        reader.read(&part.record(record)?, &mut |cue| {
                            let number = builder.number(cue);
                            builder.add(number, record);
                        });
                    }
                    builder.write(out)
                })
            })
        };
        let parts = scope.views.iter().map(|view| scope.cancel.check().and_then(|()| open(view)));
        Ok(Self { views: scope.views, parts: parts.collect::<Result<_>>()? })
    }

    /// How many records there are.
    pub fn records(&self) -> u64 {
        self.views.iter().map(View::records).sum()
    }

    /// How many of them have this cue. A large count is an estimate while deleted records await a merge.
    pub fn records_with(&self, cue: Cue<'_>) -> Result<u64> {
        let live = |(place, list): (usize, &[u32])| match &self.views[place] {
            view if list.len() > COUNTED_LIST => list.len() as u64 * view.records() / u64::from(view.part.len()),
            view => list.iter().filter(|&&record| !view.deleted.contains(record)).count() as u64,
        };
        Ok(self.exact(cue)?.into_iter().map(live).sum())
    }

    fn exact(&self, cue: Cue<'_>) -> Result<Lists<'_>> {
        let mut lists = Vec::new();
        for (place, cues) in self.parts.iter().enumerate() {
            if let Some(number) = cues.find(cue)? {
                lists.push((place, cues.records(number)?));
            }
        }
        Ok(lists)
    }

    fn near(&self, cue: Cue<'_>) -> Result<Lists<'_>> {
        let mut lists = Vec::new();
        for (place, cues) in self.parts.iter().enumerate() {
            let own = cues.find(cue)?;
            for number in cues.near(cue, MOST_NEIGHBOURS)?.into_iter().filter(|&number| Some(number) != own) {
                lists.push((place, cues.records(number)?));
            }
        }
        Ok(lists)
    }

    /// The records that share the most with these cues, best first. A cue counts for more the fewer records have it.
    pub fn best(&self, cues: &[Cue<'_>], limit: usize) -> Result<Vec<Record>> {
        let stored: f64 = self.views.iter().map(|view| f64::from(view.part.len())).sum();
        let bits = |records: usize| (1.0 + stored / records.max(1) as f64).log2();
        let mut clues = Vec::new();
        for &cue in cues {
            let (exact, near) = (self.exact(cue)?, self.near(cue)?);
            clues.push((bits(length(&exact) + length(&near)) - TYPO_BITS, near));
            clues.push((bits(length(&exact)), exact));
        }
        clues.sort_by_key(|(_, lists)| length(lists));

        let mut scores = Vec::from_iter(self.views.iter().map(|view| vec![0_u16; view.part.len() as usize]));
        let (mut touched, mut room) = (Vec::new(), MOST_POSTINGS);
        for (bits, lists) in clues {
            let Some(left) = room.checked_sub(length(&lists)) else { break };
            room = left;
            let worth = (4.0 * bits).max(1.0) as u16;
            let is_open = touched.len() < MOST_RUNNING;
            for (place, list) in lists {
                let scores = &mut scores[place][..];
                for &record in list {
                    let Some(score) = scores.get_mut(record as usize) else { continue };
                    if is_open && *score == 0 {
                        touched.push((place as u32, record));
                    }
                    *score = score.saturating_add(worth);
                }
            }
        }
        touched.retain(|&(place, record)| !self.views[place as usize].deleted.contains(record));
        let rank = |(place, record): (u32, u32)| (Reverse(scores[place as usize][record as usize]), place, record);
        let mut ranked = Vec::from_iter(touched.into_iter().map(rank));
        if ranked.len() > limit {
            ranked.select_nth_unstable(limit);
            ranked.truncate(limit);
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, place, record)| self.views[place as usize].part.record(record)).collect()
    }
}
