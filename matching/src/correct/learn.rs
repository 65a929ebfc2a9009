//! Learns an error model: the channel from all the pairs, and the weights from pairs that the channel has not seen.

use std::{collections::BTreeMap, sync::Arc};

use nearish_index::{Cancel, Collection, Error, Result, quoted};
use nearish_similarity::{channel::Tally, metric};

use super::{
    ErrorModel, Speller,
    bayes::{Meant, Shares, posteriors},
    calibrate::{Example, calibrate, untrained},
    lexicon::{self, mass},
    model::USUAL_ERROR_RATE,
    word::Word,
};

/// A pair with a longer side is no word, and one that is less alike is a different word and no slip.
const LONGEST_SIDE: usize = 200;
const LEAST_LIKENESS: f64 = 0.25;

/// A word that went wrong a thousand times must not drown the rest. Its slips are divided by this power of their count.
const DAMPING: f64 = 0.7;

const FOLDS: usize = 4;
const MOST_EXAMPLES: usize = 3000;

/// The examples also have right words, known and not. They keep a slip's chance on one scale with that of none.
const SHARES: Shares = Shares { wrong: 1.0, known: 0.125, novel: 0.125 };

/// A word as it was read, and as it was meant.
#[derive(Clone, Debug, Default)]
pub struct Misspelling {
    /// As it was read.
    pub input: String,
    /// As it was meant. If that is the same, the pair teaches the error rate and the confidences.
    pub expected: String,
    /// How often it was seen.
    pub count: u64,
    /// Empty, or a digit from 1 to 9 for each character of the input.
    pub confidence: String,
}

/// What training found.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Learnt {
    /// How many pairs were used.
    pub pairs: u64,
    /// How many were too long, too unlike, or never seen.
    pub passed_over: u64,
    /// How many rules they gave.
    pub rules: u64,
    /// The commonest slips: the true letters, the written ones, and about how often.
    pub commonest: Vec<(String, String, u64)>,
    /// The share of the slips that were put right first, each by a channel that had not seen its word.
    pub held_out_top_1: Option<f64>,
}

struct Pair<'a> {
    word: Word<'a>,
    truth: Vec<char>,
    count: f64,
    weight: f64,
    fold: usize,
}

impl Pair<'_> {
    fn is_slip(&self) -> bool {
        self.word.folded != self.truth
    }
}

impl ErrorModel {
    /// Learns from pairs, for this dictionary. It stores nothing.
    pub fn learn(collection: &Arc<Collection>, pairs: &[Misspelling], cancel: &Cancel) -> Result<(Self, Learnt)> {
        let speller = Speller::new(collection.clone(), Arc::new(Self::built_in()), cancel)?;
        let usable = usable(collection, pairs, cancel)?;
        let slips = Vec::from_iter(usable.iter().filter(|pair| pair.is_slip()));
        if slips.is_empty() {
            let first = pairs.first().map_or(String::new(), |pair| {
                format!(", the first {} for {},", quoted(&pair.input), quoted(&pair.expected))
            });
            return Err(Error::Invalid(format!(
                "none of the {} pairs{first} shows a slip: its sides must differ once folded, be a quarter alike, and have \
                 at most {LONGEST_SIDE} characters",
                pairs.len()
            )));
        }
        let tally_of = |is_wanted: &dyn Fn(&Pair<'_>) -> bool| -> Result<Tally> {
            let mut tally = Tally::default();
            for pair in usable.iter().filter(|pair| is_wanted(pair) && (pair.is_slip() || !pair.word.levels.is_empty()))
            {
                cancel.check()?;
                tally.add(&pair.truth, &pair.word.folded, &pair.word.levels, pair.weight as f32);
            }
            Ok(tally)
        };

        let sample = Vec::from_iter(slips.iter().step_by(slips.len().div_ceil(MOST_EXAMPLES)));
        let (mut examples, mut truths) = (Vec::new(), Vec::new());
        for fold in 0..FOLDS {
            let model = Self::new(tally_of(&|pair| pair.fold != fold)?, untrained(), USUAL_ERROR_RATE);
            for pair in sample.iter().filter(|pair| pair.fold == fold) {
                let (shortlist, ways) = speller.weigh(&model, &pair.word, SHARES, &|_| true, cancel)?;
                let is_truth = |meant| matches!(meant, Meant::Candidate(place) if shortlist.candidates[place].folded == pair.truth);
                let right = ways.iter().position(|way| is_truth(way.meant));
                let unknown = ways.iter().position(|way| way.meant == Meant::Unknown).unwrap_or_default();
                examples.push(Example { ways, right: right.unwrap_or(unknown), weight: pair.weight });
                truths.push((right, pair.count));
            }
        }
        let mut model = Self::new(tally_of(&|_| true)?, untrained(), error_rate(&usable));
        add_right_words(collection, &speller, &model, &mut examples, cancel)?;
        model.weights = calibrate(&examples, cancel)?;

        let is_first = |example: &Example, right: usize| {
            let chances = posteriors(&example.ways, &model.weights);
            let is_rival = |meant| matches!(meant, Meant::Candidate(_) | Meant::AsWritten(Some(_)));
            example.ways.iter().zip(&chances).all(|(way, &chance)| !is_rival(way.meant) || chance <= chances[right])
        };
        let put_right = examples
            .iter()
            .zip(&truths)
            .filter(|(example, (right, _))| right.is_some_and(|right| is_first(example, right)));
        let held_out_top_1 =
            put_right.map(|(_, (_, count))| count).sum::<f64>() / truths.iter().map(|(_, count)| count).sum::<f64>();
        let commonest = model.tally.commonest(10).into_iter();
        let learnt = Learnt {
            pairs: usable.len() as u64,
            passed_over: (pairs.len() - usable.len()) as u64,
            rules: model.tally.rules() as u64,
            commonest: commonest.map(|(truth, written, count)| (truth, written, count.ceil() as u64)).collect(),
            held_out_top_1: (sample.len() >= 5 * FOLDS).then_some(held_out_top_1),
        };
        Ok((model, learnt))
    }
}

/// In an order of their own, so that the model does not depend on the file's.
fn usable<'a>(collection: &Collection, pairs: &'a [Misspelling], cancel: &Cancel) -> Result<Vec<Pair<'a>>> {
    let (folder, edits) = (collection.folder(), metric("osa")?);
    let mut by_truth: BTreeMap<Vec<char>, Vec<(Word<'a>, f64)>> = BTreeMap::new();
    for pair in pairs {
        cancel.check()?;
        let (word, truth) = (Word::new(&folder, &pair.input, &pair.confidence)?, folder.fold(&pair.expected));
        let lengths = [word.folded.len(), truth.len()];
        if pair.count > 0
            && lengths.iter().all(|length| (1..=LONGEST_SIDE).contains(length))
            && Some(edits.compare(&word.folded, &truth))
                .is_some_and(|found| found.score >= LEAST_LIKENESS || found.raw <= 2.0)
        {
            by_truth.entry(truth).or_default().push((word, pair.count as f64));
        }
    }
    let mut usable = Vec::new();
    for (number, (truth, mut words)) in by_truth.into_iter().enumerate() {
        words.sort_by(|a, b| (a.0.written, &a.0.levels).cmp(&(b.0.written, &b.0.levels)).then(a.1.total_cmp(&b.1)));
        let slips: f64 = words.iter().filter(|(word, _)| word.folded != truth).map(|(_, count)| count).sum();
        for (word, count) in words {
            let weight = count / if word.folded == truth { count } else { slips }.powf(DAMPING);
            usable.push(Pair { word, truth: truth.clone(), count, weight: weight.min(1000.0), fold: number % FOLDS });
        }
    }
    Ok(usable)
}

/// A list of slips says nothing of how often words go wrong. A whole text, with mostly right words, does.
fn error_rate(pairs: &[Pair<'_>]) -> f64 {
    let count =
        |is_slip: bool| pairs.iter().filter(|pair| pair.is_slip() == is_slip).map(|pair| pair.count).sum::<f64>();
    if count(false) > count(true) { count(true) / (count(true) + count(false)) } else { USUAL_ERROR_RATE }
}

/// Known words are drawn by their weights. Unknown ones are any words, each hidden from its own shortlist.
fn add_right_words(
    collection: &Collection,
    speller: &Speller,
    model: &ErrorModel,
    examples: &mut Vec<Example>,
    cancel: &Cancel,
) -> Result<()> {
    let (wanted, records) = (examples.len().div_ceil(8) as f64, collection.info()?.records as f64);
    let wrong: f64 = examples.iter().map(|example| example.weight).sum();
    let (folder, mut due) = (collection.folder(), [0.5, 0.5]);
    for record in lexicon::records(collection, cancel) {
        let record = record?;
        let shares = [(SHARES.known, mass(record.weight) / speller.lexicon.total()), (SHARES.novel, 1.0 / records)];
        for ((due, (kind, share)), is_known) in due.iter_mut().zip(shares).zip([true, false]) {
            *due += wanted * share;
            let draws = due.floor();
            *due -= draws;
            if draws > 0.0 && record.label().chars().count() <= LONGEST_SIDE {
                let word = Word::new(&folder, record.label(), "")?;
                let (_, ways) =
                    speller.weigh(model, &word, SHARES, &|folded| is_known || folded != word.folded, cancel)?;
                let right = ways.iter().position(|way| matches!(way.meant, Meant::AsWritten(_))).unwrap_or_default();
                examples.push(Example { ways, right, weight: draws * kind * wrong / wanted });
            }
        }
    }
    Ok(())
}
