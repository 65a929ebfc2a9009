//! Learns rewrites. Each miss proposes the change of words that would turn its input into a right term; each proposal is
//! tried by real searches; and those that mend more than they break are kept.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap, HashSet},
    sync::Arc,
};

use nearish_index::{Cancel, Collection, Result, Search};
use nearish_similarity::{Blend, Metric, Rewrites, words};

use super::lesson::Lesson;

/// A rule that mends a single example has shown nothing.
const LEAST_GAIN: i64 = 2;

/// A spec is read at each request, so it must stay short.
const MOST_RULES: usize = 500;
const LONGEST_REPLACEMENT: usize = 100;

/// How many of a miss's right terms, nearest first, it proposes rules for.
const TERMS_AIMED_AT: usize = 3;

/// How many right records' terms are looked at, since a common text may be that of thousands.
const RECORDS_AIMED_AT: usize = 10;

/// A rule is tried on this many of the inputs that it applies to, the most frequent first.
const INPUTS_TRIED: usize = 100;

/// The words to replace, and their replacement, each joined by spaces.
type Rule = (Vec<char>, Vec<char>);

/// What each proposed rule does when it is the only one. Lessons are known by their places.
pub(super) struct Trials(Vec<Trial>);

struct Trial {
    rule: Rule,
    proposers: Vec<usize>,
    mended: Vec<usize>,
    broken: Vec<usize>,
}

impl Trials {
    pub fn run(collection: &Collection, lessons: &[Lesson<'_>], cancel: &Cancel) -> Result<Self> {
        let mut proposals: BTreeMap<Rule, Vec<usize>> = BTreeMap::new();
        for (place, lesson) in lessons.iter().enumerate().filter(|(_, lesson)| !lesson.is_right && !lesson.is_settled) {
            cancel.check()?;
            for rule in nearest_right_terms(collection, lesson)?.iter().flat_map(|term| rules(&lesson.query, term)) {
                proposals.entry(rule).or_default().push(place);
            }
        }

        let (having, mut trials) = (lessons_by_run(lessons), Vec::new());
        for (rule, proposers) in proposals {
            let applies_to = having.get(&rule.0).into_iter().flatten().copied().take(INPUTS_TRIED);
            let (right, wrong): (Vec<usize>, Vec<usize>) = applies_to.partition(|&place| lessons[place].is_right);
            if count(lessons, wrong.iter()) < LEAST_GAIN {
                continue;
            }
            let mended = changed(collection, &rule, lessons, wrong, cancel)?;
            if count(lessons, mended.iter()) >= LEAST_GAIN {
                let broken = changed(collection, &rule, lessons, right, cancel)?;
                trials.push(Trial { rule, proposers, mended, broken });
            }
        }
        Ok(Self(trials))
    }

    /// The rules that the taught lessons alone propose and bear out. Of two that mend the same, the more general wins.
    pub fn choose(&self, lessons: &[Lesson<'_>], is_taught: impl Fn(usize) -> bool) -> Rewrites {
        let gain = |trial: &Trial, done: &HashSet<usize>| {
            count(lessons, trial.mended.iter().filter(|&&place| is_taught(place) && !done.contains(&place)))
                - count(lessons, trial.broken.iter().filter(|&&place| is_taught(place)))
        };
        let (mut rewrites, mut done) = (Rewrites::default(), HashSet::new());
        let mut trials = Vec::from_iter(self.0.iter().filter(|trial| trial.proposers.iter().any(|&by| is_taught(by))));
        trials.sort_by_cached_key(|trial| (Reverse(gain(trial, &done)), trial.rule.0.len() + trial.rule.1.len()));
        for trial in trials {
            let (from, to) = &trial.rule;
            let mended = trial.mended.iter().filter(|&&place| is_taught(place) && !done.contains(&place));
            let is_sound = gain(trial, &done) >= LEAST_GAIN && is_borne_out(from, mended.map(|&at| &lessons[at].query));
            if is_sound && rewrites.len() < MOST_RULES && rewrites.insert(from, to) {
                done.extend(&trial.mended);
            }
        }
        rewrites
    }
}

/// One input, however frequent, speaks only for itself: a rule for a part of it needs a second.
fn is_borne_out<'a>(from: &[char], mut inputs: impl Iterator<Item = &'a Vec<char>>) -> bool {
    inputs.next().is_some_and(|first| words(first).eq(words(from)) || inputs.any(|other| other != first))
}

fn count<'a>(lessons: &[Lesson<'_>], places: impl Iterator<Item = &'a usize>) -> i64 {
    places.map(|&place| lessons[place].case.count as i64).sum()
}

fn nearest_right_terms(collection: &Collection, lesson: &Lesson<'_>) -> Result<Vec<Vec<char>>> {
    let records = lesson.case.ids.iter().take(RECORDS_AIMED_AT).map(|id| collection.get(id));
    let records = records.collect::<Result<Vec<_>>>()?;
    let blend: Arc<dyn Metric> = Arc::new(Blend::default());
    collection.compare(&blend, |folder, blend| {
        let mut scorer = blend.prepare(&lesson.query);
        let terms = records.iter().flatten().flat_map(|record| &record.terms).map(|term| folder.fold(&term.text));
        let mut terms = Vec::from_iter(terms.map(|term| (scorer.score(&term, 0.0).unwrap_or_default().score, term)));
        terms.sort_by(|a, b| b.0.total_cmp(&a.0));
        terms.into_iter().take(TERMS_AIMED_AT).map(|(_, term)| term).collect()
    })
}

/// Two ways to give the query the term's words: replace just the run that the term lacks, or replace them all.
fn rules(query: &[char], term: &[char]) -> Vec<Rule> {
    let (query, term) = (Vec::from_iter(words(query)), Vec::from_iter(words(term)));
    let is_lacking = |word: &&[char]| !term.contains(word);
    let lacking = query.iter().position(is_lacking).zip(query.iter().rposition(is_lacking));
    let runs = lacking.map(|(first, last)| first..last + 1).into_iter().chain(std::iter::once(0..query.len()));
    let rules = runs.filter(|run| (1..=Rewrites::LONGEST_RUN).contains(&run.len())).map(|run| {
        let is_new = |word: &&[char]| !query[..run.start].contains(word) && !query[run.end..].contains(word);
        (query[run.clone()].join(&' '), Vec::from_iter(term.iter().copied().filter(is_new)).join(&' '))
    });
    rules.filter(|(from, to)| from.len().max(to.len()) <= LONGEST_REPLACEMENT).collect()
}

/// For each run of words, the lessons that have it and that a rule could change, the most frequent first.
fn lessons_by_run(lessons: &[Lesson<'_>]) -> HashMap<Vec<char>, Vec<usize>> {
    let can_change = |&place: &usize| !lessons[place].is_settled && !lessons[place].case.ids.is_empty();
    let mut places = Vec::from_iter((0..lessons.len()).filter(can_change));
    places.sort_by_key(|&place| Reverse(lessons[place].case.count));
    let mut having: HashMap<Vec<char>, Vec<usize>> = HashMap::new();
    for place in places {
        let query = Vec::from_iter(words(&lessons[place].query));
        for run in (1..=Rewrites::LONGEST_RUN).flat_map(|length| query.windows(length)) {
            let places = having.entry(run.join(&' ')).or_default();
            places.extend((places.last() != Some(&place)).then_some(place));
        }
    }
    having
}

/// Those of the lessons at `places` whose first hit the rule turns from wrong to right, or the reverse.
fn changed(
    collection: &Collection,
    (from, to): &Rule,
    lessons: &[Lesson<'_>],
    places: Vec<usize>,
    cancel: &Cancel,
) -> Result<Vec<usize>> {
    let mut blend = Blend::default();
    Arc::make_mut(&mut blend.rewrites).insert(from, to);
    let mut search = Search::new(Arc::new(blend));
    search.limit = Some(1);
    let mut changed = Vec::new();
    for place in places {
        let Lesson { case, is_right, .. } = lessons[place];
        let matches = collection.search(&case.input, &search, cancel)?;
        if matches.hits().next().transpose()?.is_some_and(|hit| case.ids.contains(&*hit.id)) != is_right {
            changed.push(place);
        }
    }
    Ok(changed)
}
