//! The words of the dictionary that are worth weighing. The paper weighs all, and the rest would change next to nothing.

use std::{collections::HashMap, sync::Arc};

use nearish_index::{Cancel, Collection, Hit, Matches, Result, Search};
use nearish_similarity::{
    Folder,
    channel::{Channel, Reader},
    metric,
};

use super::{Correction, lexicon::mass, word::Word};

/// A long word gets fewer candidates, so that its tables have at most so many cells together.
const MOST_CELLS: usize = 1 << 22;

/// One folded text, with the records that have it.
pub(super) struct Candidate {
    pub folded: Vec<char>,
    /// The smoothed weight of them all.
    pub mass: f64,
    /// What the slips cost.
    pub cost: f64,
    /// The place of each record's search, and its rank there.
    first: (usize, usize),
    others: Vec<(usize, usize)>,
}

/// The searches of each depth.
pub(super) struct Depths {
    near: Search,
    guessed: Search,
    far: [Search; 2],
}

impl Depths {
    pub fn new() -> Result<Self> {
        let search = |name: &str, limit: usize, max_edits: Option<u32>| -> Result<Search> {
            let mut search = Search::new(metric(name)?);
            (search.limit, search.max_edits) = (Some(limit), max_edits);
            Ok(search)
        };
        // Jaro-Winkler reaches the words that a poor speller cut short.
        let far = [search("osa", 80, None)?, search("jaro-winkler", 30, None)?];
        Ok(Self { near: search("osa", 80, Some(2))?, guessed: search("osa", 8, Some(1))?, far })
    }
}

pub(super) struct Shortlist {
    folder: Arc<Folder>,
    searches: Vec<Matches>,
    /// Each candidate's place, and the search that found it.
    places: HashMap<Vec<char>, (Option<usize>, usize)>,
    pub candidates: Vec<Candidate>,
}

/// Says whether a folded text is to be weighed.
pub(super) type Admit<'a> = &'a dyn Fn(&[char]) -> bool;

impl Shortlist {
    /// Those within two edits, or within one once likely slips are undone; and more distant ones, unless `is_enough` is true of one of those.
    pub fn find(
        collection: &Collection,
        depths: &Depths,
        (word, channel): (&Word<'_>, &Channel),
        admit: Admit<'_>,
        is_enough: impl Fn(&Candidate) -> bool,
        cancel: &Cancel,
    ) -> Result<Self> {
        let (folder, places) = (collection.folder(), HashMap::with_capacity(256));
        let mut shortlist = Self { folder, searches: Vec::new(), places, candidates: Vec::new() };
        let reader = &mut channel.reader(&word.folded, &word.levels);
        let mut add = |shortlist: &mut Self, query: &str, search| {
            shortlist.add(collection.search(query, search, cancel)?, word, reader, admit)
        };
        add(&mut shortlist, word.written, &depths.near)?;
        channel.guesses(&word.folded).iter().try_for_each(|guess| add(&mut shortlist, guess, &depths.guessed))?;
        if !shortlist.candidates.iter().any(is_enough) {
            depths.far.iter().try_for_each(|search| add(&mut shortlist, word.written, search))?;
        }
        Ok(shortlist)
    }

    fn add(&mut self, matches: Matches, word: &Word<'_>, reader: &mut Reader<'_>, admit: Admit<'_>) -> Result<()> {
        let number = self.searches.len();
        let (mut folded, mut cells) = (Vec::new(), 0);
        for (rank, hit) in matches.hits().enumerate() {
            let hit = hit?;
            if cells > MOST_CELLS {
                break;
            }
            self.folder.fold_into(&hit.text, &mut folded);
            match self.places.get(&folded) {
                Some(&(Some(place), found_by)) if found_by == number => {
                    self.candidates[place].mass += mass(hit.weight);
                    self.candidates[place].others.push((number, rank));
                }
                Some(_) => {}
                None => {
                    let place = admit(&folded).then_some(self.candidates.len());
                    self.places.insert(folded.clone(), (place, number));
                    if place.is_some() {
                        cells += folded.len() * word.folded.len();
                        let (cost, mass) = (reader.cost(&folded).into(), mass(hit.weight));
                        let (folded, first) = (folded.clone(), (number, rank));
                        self.candidates.push(Candidate { folded, mass, cost, first, others: Vec::new() });
                    }
                }
            }
        }
        self.searches.push(matches);
        Ok(())
    }

    pub fn hits<'s>(&'s self, candidate: &'s Candidate) -> impl Iterator<Item = Result<Hit<'s>>> {
        [&candidate.first].into_iter().chain(&candidate.others).map(|&(search, rank)| self.searches[search].hit(rank))
    }

    /// A candidate's records, each with its share of the candidate's mass as its score. Plain words that differ only in
    /// what is folded, such as `The` and `the`, are one word: the spelling that suits the input stands for them all.
    pub fn records(&self, candidate: &Candidate, word: &Word<'_>) -> Result<Vec<Correction>> {
        let hits = self.hits(candidate).collect::<Result<Vec<_>>>()?;
        let (plain, mut named): (Vec<_>, Vec<_>) =
            hits.into_iter().map(|hit| (mass(hit.weight), hit)).partition(|(_, hit)| hit.id == hit.text);
        let together = plain.iter().map(|(mass, _)| mass).sum();
        let is_capitalised = super::word::is_capitalised;
        let suits = |hit: &Hit<'_>| {
            (hit.text == word.written, is_capitalised(&hit.text) == is_capitalised(word.written), hit.weight)
        };
        named.extend(plain.into_iter().rev().map(|(_, hit)| (together, hit)).max_by_key(|(_, hit)| suits(hit)));
        Ok(named.into_iter().map(|(mass, hit)| correction(hit, mass / candidate.mass, -candidate.cost)).collect())
    }
}

pub(super) fn correction(hit: Hit<'_>, score: f64, raw: f64) -> Correction {
    Correction { id: hit.id.into(), text: hit.text.into(), label: hit.label.into(), weight: hit.weight, score, raw }
}
