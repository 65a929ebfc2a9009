//! Fits a model's weights by expectation-maximisation.
//!
//! The fit is over all pairs of rows. Those that are not candidates are known by a census.

mod aliases;
mod census;
mod groups;

use nearish_index::{Cancel, Result};
use rayon::prelude::*;

pub(super) use self::{aliases::add_aliases, census::set_typical_shares};
use self::{
    census::{Census, Counts, add_up, tally},
    groups::Finder,
};
use super::{
    Column, Kind, Level, Model, Rates,
    compete::{self, Exclusive},
    level::LEVELS,
    pairs::{Compared, Rows},
    reading::Comparer,
    scales::Scales,
    schema,
};

const MOST_ROUNDS: usize = 40;

/// The fit has settled when the number of matches changes by less than this share.
const SETTLED: f64 = 1e-3;

/// What a kind's usual rates count for, in matches: at the least, and for each row. A larger table has more chance
/// likenesses from which a false kind of match could be made.
const USUAL_MATCHES: [f64; 2] = [10.0, 0.01];

/// For each match that agrees, at most so many differ in what names them, or have codes that are merely alike. Without
/// that, families or namesakes would pass for a kind of match.
const MOST_STRAYS: f64 = 0.2;

/// Of the pairs that share a value, at least so many are taken to be strangers.
const LEAST_STRANGERS: f64 = 0.05;

/// Of texts that are alike but for a number, so many are other models, editions or houses.
const LEAST_OTHER_NUMBERS: f64 = 0.5;

/// Where there is one column, the least share of the pairs at a level that are taken to be matches.
const TRUSTED_ALONE: [(Level, f64); 5] =
    [(Level::Same, 0.95), (Level::Typo, 0.9), (Level::Alike90, 0.8), (Level::Alike75, 0.5), (Level::Part, 0.3)];

/// Labelled matches together count for up to this share of all matches, and each for at most so many.
const LABELS_SHARE: f64 = 0.25;
const MOST_PER_LABEL: f64 = 20.0;

/// A labelled pair's odds.
pub(super) const LABEL_BITS: f64 = 190.0;

/// What a model is fitted to.
pub(super) struct Sample<'a> {
    pub rows: &'a Rows,
    pub compared: &'a Compared,
    /// Places in `compared`, and whether each is a match.
    pub labels: &'a [(usize, bool)],
}

impl Sample<'_> {
    /// The odds of each pair on its own, in bits.
    pub fn bits(&self, model: &Model, exclusive: Exclusive) -> Vec<f64> {
        let (scales, prior) = (Scales::new(model), compete::prior_bits(self.rows, model.prior, exclusive));
        let mut bits: Vec<f64> =
            self.compared.par_iter().map(|pair| (prior + scales.weight(pair)).min(LABEL_BITS / 2.0)).collect();
        self.labels.iter().for_each(|&(place, same)| bits[place] = if same { LABEL_BITS } else { -LABEL_BITS });
        bits
    }

    pub fn probabilities(&self, model: &Model, exclusive: Exclusive) -> Vec<f64> {
        compete::probabilities(self.rows, &self.compared.pairs, &self.bits(model, exclusive), exclusive)
    }
}

pub(super) struct Learner<'a> {
    sample: &'a Sample<'a>,
    census: Census,
    lead: Option<usize>,
}

impl<'a> Learner<'a> {
    /// Takes the census, and gives the model its groups.
    pub fn new(sample: &'a Sample<'a>, model: &mut Model, comparer: &Comparer, cancel: &Cancel) -> Result<Self> {
        let census = Census::take(sample.rows, sample.compared, comparer, cancel)?;
        let lead = schema::lead(&model.columns);
        model.groups = match lead {
            Some(lead) => Finder { sample, columns: &model.columns, census: &census, lead }.find(comparer, cancel)?,
            None => Vec::new(),
        };
        Ok(Self { sample, census, lead })
    }

    pub fn fit(&self, model: &mut Model, exclusive: Exclusive, cancel: &Cancel) -> Result<()> {
        let Sample { rows, compared, labels } = *self.sample;
        let labelled = || labels.iter().filter(|label| label.1).map(|&(place, _)| (place, 1.0));
        let (taught, count) = (tally(compared, labelled()), labelled().count());
        model.prior = 0.25_f64.min(rows.shorter_side() as f64 / 2.0 / rows.active() as f64);
        self.maximise(model, &vec![[0.0; LEVELS]; rows.width()], &taught, 1.0);
        for _ in 0..MOST_ROUNDS {
            cancel.check()?;
            let mut probabilities = self.sample.probabilities(model, exclusive);
            if rows.width() == 1 {
                self.trust_close_values(model, exclusive, &mut probabilities);
            }
            let missed = self.census.missed_matches(rows, model);
            let matches: f64 = probabilities.iter().chain(&missed).sum();
            let mut counts = tally(compared, probabilities.into_iter().enumerate());
            add_up(&mut counts, &self.census.others, missed.into_iter().enumerate());
            let per_label = (LABELS_SHARE * matches / count.max(1) as f64).clamp(0.0, MOST_PER_LABEL);
            self.maximise(model, &counts, &taught, per_label);
            let before = std::mem::replace(&mut model.prior, (matches + 0.5) / rows.active() as f64);
            if (before / model.prior - 1.0).abs() < SETTLED {
                break;
            }
        }
        model.round();
        Ok(())
    }

    /// With one column, nothing else can tell how often equal values are strangers, and the fit could end anywhere.
    fn trust_close_values(&self, model: &Model, exclusive: Exclusive, probabilities: &mut [f64]) {
        let Sample { rows, compared, .. } = *self.sample;
        let eager = Vec::from_iter(self.sample.bits(model, exclusive).into_iter().map(|bits| bits + 40.0));
        let won = compete::probabilities(rows, &compared.pairs, &eager, exclusive);
        for ((probability, won), pair) in probabilities.iter_mut().zip(won).zip(compared.iter()) {
            let trust = TRUSTED_ALONE.iter().find(|(level, _)| pair[0].level == Some(*level)).map_or(0.0, |it| it.1);
            *probability = probability.max(trust * won);
        }
    }

    fn maximise(&self, model: &mut Model, matches: &[Counts], taught: &[Counts], per_label: f64) {
        let usual_matches = USUAL_MATCHES[0].max(USUAL_MATCHES[1] * self.sample.rows.shorter_side() as f64);
        for (place, column) in model.columns.iter_mut().enumerate() {
            let (census, matches, taught) = (&self.census.columns[place], &matches[place], &taught[place]);
            let mut counts = [[0.0; LEVELS]; 2];
            for &(level, usual) in column.kind.levels() {
                let (at, all) = (level as usize, census[level as usize]);
                counts[0][at] = matches[at] + per_label * taught[at] + usual_matches * usual / 100.0;
                let least = if level == Level::OtherNumber { LEAST_OTHER_NUMBERS } else { LEAST_STRANGERS };
                counts[1][at] = (all - matches[at]).max(least * all) + imagined_strangers(level);
            }
            let is_personal = self.lead == Some(place) || schema::is_personal(column);
            let is_bounded = |level| match level {
                Level::Different => is_personal,
                _ => column.kind == Kind::Code && level >= Level::Alike90,
            };
            let bounded = column.kind.levels().iter().filter(|(level, _)| is_bounded(*level));
            let close: f64 = counts[0][..Level::Alike90 as usize].iter().sum();
            let rest =
                if column.kind == Kind::Code { close } else { counts[0][..Level::Different as usize].iter().sum() };
            for at in bounded.map(|(level, _)| *level as usize) {
                counts[0][at] = counts[0][at].min(MOST_STRAYS * rest + per_label * taught[at]);
            }
            let [m, u] = counts.map(|counts| counts.map(|count| count / counts.iter().sum::<f64>()));
            let rates = |&(level, _): &(Level, f64)| (level, Rates { m: m[level as usize], u: u[level as usize] });
            column.levels = column.kind.levels().iter().map(rates).collect();
            keep_in_order(column);
        }
    }
}

/// These keep a tiny table from taking every level that it lacks for a rare one.
fn imagined_strangers(level: Level) -> f64 {
    match level {
        Level::Different => 20.0,
        Level::OtherNumber | Level::Alike15 => 2.0,
        Level::Alike30 | Level::Close => 1.0,
        _ => 0.2,
    }
}

/// Pools neighbouring levels until none is stronger than a closer one, as chance can make a rare level. No other
/// level may outweigh equal values.
fn keep_in_order(column: &mut Column) {
    let mut pools: Vec<(Vec<Level>, Rates)> = Vec::new();
    for (level, &rates) in Level::LADDER.into_iter().filter_map(|level| Some((level, column.levels.get(&level)?))) {
        let mut pool = (vec![level], rates);
        while let Some((levels, closer)) = pools.pop_if(|closer| closer.1.weight() < pool.1.weight()) {
            pool.0.extend(levels);
            pool.1 = Rates { m: pool.1.m + closer.m, u: pool.1.u + closer.u };
        }
        pools.push(pool);
    }
    for (levels, pooled) in pools {
        for level in levels {
            column.levels.entry(level).and_modify(|rates| rates.m = (rates.u * pooled.m / pooled.u).min(1.0));
        }
    }
    // Two swapped columns are one accident, which their weights would count twice.
    let best = column.levels[&Level::Same].weight();
    for (level, rates) in column.levels.iter_mut().filter(|(level, _)| !Level::LADDER.contains(level)) {
        let most = if *level == Level::Swapped { best - 2.0 } else { best };
        rates.u = rates.u.max(rates.m / most.exp2()).min(1.0);
    }
}
