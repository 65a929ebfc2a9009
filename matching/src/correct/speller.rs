//! The five methods.

use std::sync::Arc;

use nearish_index::{Cancel, Collection, Error, Result, Search};
use nearish_similarity::{Metric, metric};

use super::{
    Correct, Correction, Corrections, ErrorModel, Method,
    bayes::{Meant, Scene, Shares, Way, posteriors, promise},
    lexicon::{Lexicon, mass},
    shortlist::{Admit, Candidate, Depths, Shortlist, correction},
    word::{Word, check_confidence},
};

/// A word that somebody asks about is wrong more often than one in a text, and yet mostly right if it is a word.
const ASKED_ERROR_RATE: f64 = 0.25;

/// A near candidate with this much promise, for a word of no letters, ends the search. Each letter lowers it.
const ENOUGH_PROMISE: f64 = -8.0;
const PROMISE_A_LETTER: f64 = -0.7;

/// Two in three of a word's bigrams thin the dictionary, and at least so many: the very rarest are often the slips.
const FEWEST_BIGRAMS: usize = 3;

/// Corrects words by one collection and one error model.
pub struct Speller {
    collection: Arc<Collection>,
    model: Arc<ErrorModel>,
    pub(super) lexicon: Lexicon,
    depths: Depths,
    edits: Arc<dyn Metric>,
}

impl Speller {
    /// It reads every record's weight, so keep it for as long as the collection stays as it is.
    pub fn new(collection: Arc<Collection>, model: Arc<ErrorModel>, cancel: &Cancel) -> Result<Self> {
        let edits = metric("osa")?;
        collection.check(&Search::new(edits.clone()))?;
        Ok(Self { lexicon: Lexicon::read(&collection, cancel)?, depths: Depths::new()?, collection, model, edits })
    }

    /// Fails as [`correct`](Self::correct) would on these options.
    pub fn check(options: &Correct) -> Result<()> {
        for (name, value) in [("cover", options.cover), ("the error rate", options.error_rate)] {
            let fault = match value {
                Some(value) if !(value > 0.0 && value <= 1.0) => format!("must be above 0 and at most 1, not {value}"),
                Some(_) if !matches!(options.method, Method::Bayes | Method::BayesThinned) => "needs Bayes".into(),
                _ => continue,
            };
            return Err(Error::Invalid(format!("{name} {fault}")));
        }
        if options.limit == Some(0) { Err(Error::Invalid("a limit must be at least 1".into())) } else { Ok(()) }
    }

    /// Fails unless `confidence` is empty, or has a digit from 1 to 9 for each character.
    pub fn check_word(word: &str, confidence: &str) -> Result<()> {
        check_confidence(word, confidence)
    }

    /// What a word may have been meant to be. A blank one has no hits.
    pub fn correct(&self, word: &str, confidence: &str, options: &Correct, cancel: &Cancel) -> Result<Corrections> {
        Self::check(options)?;
        let word = Word::new(&self.collection.folder(), word, confidence)?;
        let mut corrections = match options.method {
            _ if word.written.trim().is_empty() => return Ok(Corrections { exact: true, ..Corrections::default() }),
            Method::Edit => return self.by_edits(&word, options, cancel),
            Method::CrossCorrelation | Method::Probability => self.by_likeness(&word, options.method, cancel)?,
            Method::Bayes | Method::BayesThinned => self.by_bayes(&word, options, cancel)?,
        };
        let hits = &mut corrections.hits;
        let order = |hit: &Correction| (hit.text != word.written, std::cmp::Reverse(hit.weight));
        hits.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| (order(a), &a.id).cmp(&(order(b), &b.id))));
        if let Some(cover) = options.cover {
            let before = hits.iter().scan(0.0, |covered, hit| Some(std::mem::replace(covered, *covered + hit.score)));
            hits.truncate(before.take_while(|&covered| covered < cover).count());
        }
        let limit = options.limit.unwrap_or(usize::MAX);
        corrections.more = hits.len() > limit;
        hits.truncate(limit);
        Ok(corrections)
    }

    fn by_edits(&self, word: &Word<'_>, options: &Correct, cancel: &Cancel) -> Result<Corrections> {
        let mut search = Search::new(metric("levenshtein")?);
        search.limit = options.limit;
        let matches = self.collection.search(word.written, &search, cancel)?;
        let hits = matches.hits().map(|hit| hit.map(|hit| correction(hit.clone(), hit.score, hit.raw)));
        Ok(Corrections {
            hits: hits.collect::<Result<_>>()?,
            exact: true,
            more: matches.more,
            ..Corrections::default()
        })
    }

    fn by_likeness(&self, word: &Word<'_>, method: Method, cancel: &Cancel) -> Result<Corrections> {
        let shortlist =
            Shortlist::find(&self.collection, &self.depths, (word, &self.model.matrix), &|_| true, |_| false, cancel)?;
        let (correlation, mut hits) = (metric("cross-correlation")?, Vec::new());
        let own_peak = correlation.compare(&word.folded, &word.folded).raw.max(f64::MIN_POSITIVE);
        for candidate in &shortlist.candidates {
            let (score, raw) = if method == Method::Probability {
                ((-candidate.cost).exp(), -candidate.cost)
            } else {
                let found = correlation.compare(&word.folded, &candidate.folded);
                // By the term's own peak alone, any short word inside the input would be a perfect match.
                (found.score.min(found.raw / own_peak), found.raw)
            };
            hits.extend(shortlist.records(candidate, word)?.into_iter().map(|hit| Correction { score, raw, ..hit }));
        }
        // Low confidences can make a slip likelier than none, so the scores may pass 1.
        let highest = hits.iter().map(|hit| hit.score).fold(1.0, f64::max);
        hits.iter_mut().for_each(|hit| hit.score /= highest);
        Ok(Corrections { hits: one_for_each_record(hits, f64::max), ..Corrections::default() })
    }

    fn by_bayes(&self, word: &Word<'_>, options: &Correct, cancel: &Cancel) -> Result<Corrections> {
        let (wrong, novelty) = (options.error_rate.unwrap_or(ASKED_ERROR_RATE), self.lexicon.novelty);
        let shares = Shares { wrong, known: (1.0 - wrong) * (1.0 - novelty), novel: (1.0 - wrong) * novelty };
        let surest = if options.method == Method::BayesThinned { self.surest_bigrams(word) } else { Vec::new() };
        let admit = |folded: &[char]| surest.is_empty() || folded.windows(2).any(|pair| surest.contains(&pair));
        let (shortlist, ways) = self.weigh(&self.model, word, shares, &admit, cancel)?;

        let (mut hits, mut unknown, mut right_as_written) = (Vec::new(), 0.0, 0.0);
        for (way, chance) in ways.iter().zip(posteriors(&ways, &self.model.weights)) {
            right_as_written += if matches!(way.meant, Meant::AsWritten(_)) { chance } else { 0.0 };
            match way.meant {
                Meant::AsWritten(Some(place)) | Meant::Candidate(place) => {
                    let records = shortlist.records(&shortlist.candidates[place], word)?.into_iter();
                    hits.extend(records.map(|hit| Correction { score: hit.score * chance, ..hit }));
                }
                Meant::AsWritten(None) | Meant::Unknown => unknown += chance,
            }
        }
        let hits = one_for_each_record(hits, |a, b| (a + b).min(1.0));
        Ok(Corrections {
            hits,
            unknown: Some(unknown.min(1.0)),
            right_as_written: Some(right_as_written),
            ..Corrections::default()
        })
    }

    pub(super) fn weigh(
        &self,
        model: &ErrorModel,
        word: &Word<'_>,
        shares: Shares,
        admit: Admit<'_>,
        cancel: &Cancel,
    ) -> Result<(Shortlist, Vec<Way>)> {
        let Self { collection, lexicon, depths, edits, .. } = self;
        let enough = ENOUGH_PROMISE + PROMISE_A_LETTER * word.folded.len() as f64;
        let is_enough = |candidate: &Candidate| promise(lexicon, candidate) >= enough;
        let shortlist = Shortlist::find(collection, depths, (word, &model.channel), admit, is_enough, cancel)?;
        let scene = Scene { lexicon, edits: &**edits, word, shortlist: &shortlist, shares };
        let ways = scene.ways(&mut model.matrix.reader(&word.folded, &word.levels))?;
        Ok((shortlist, ways))
    }

    /// By confidence, and then the rarest of those that the dictionary has.
    fn surest_bigrams<'w>(&self, word: &'w Word<'_>) -> Vec<&'w [char]> {
        let mut bigrams = Vec::from_iter(word.folded.windows(2).enumerate().map(|(place, pair)| {
            let level = word.levels.get(place..place + 2).and_then(|levels| levels.iter().min());
            (std::cmp::Reverse(level), self.lexicon.letters.pairs([pair[0], pair[1]]), pair)
        }));
        bigrams.retain(|&(_, count, _)| count > 0);
        bigrams.sort_unstable();
        let surest = FEWEST_BIGRAMS.max(bigrams.len() * 2 / 3);
        bigrams.into_iter().map(|(.., pair)| pair).take(surest).collect()
    }

    /// The natural logarithm of a word's share of the dictionary's weight, if it is there.
    pub fn log_share(&self, word: &str, cancel: &Cancel) -> Result<Option<f64>> {
        let mut search = Search::new(self.edits.clone());
        search.max_edits = Some(0);
        let matches = self.collection.search(word, &search, cancel)?;
        let together = matches.hits().map(|hit| Ok(mass(hit?.weight))).sum::<Result<f64>>()?;
        Ok((!matches.is_empty()).then(|| self.lexicon.log_share(together)))
    }

    /// The same for a right word that the dictionary lacks, by how much it looks like those that it has.
    pub fn log_novelty(&self, word: &str) -> f64 {
        self.lexicon.novelty.ln() + f64::from(self.lexicon.letters.log_chance(&self.collection.folder().fold(word)))
    }

    /// The natural logarithm of the chance that a word which went wrong came out so.
    pub fn log_garbling(&self, written: &str, intended: &str) -> f64 {
        let folder = self.collection.folder();
        -f64::from(self.model.channel.reader(&folder.fold(written), &[]).cost(&folder.fold(intended)))
    }

    /// The share of right words that the dictionary lacks, as far as its own weights tell.
    pub(crate) fn novelty(&self) -> f64 {
        self.lexicon.novelty
    }

    /// The share of a text's words that are wrong.
    pub fn error_rate(&self) -> f64 {
        self.model.error_rate
    }
}

/// Several synonyms of one record may be near. The best stands for it, with their scores joined.
fn one_for_each_record(mut hits: Vec<Correction>, join: fn(f64, f64) -> f64) -> Vec<Correction> {
    hits.sort_by(|a, b| a.id.cmp(&b.id).then(b.score.total_cmp(&a.score)));
    hits.dedup_by(|other, best| {
        best.score = if other.id == best.id { join(best.score, other.score) } else { best.score };
        other.id == best.id
    });
    hits
}
