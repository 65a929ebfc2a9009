//! Turns a request's options into a search of its collection.

use std::{borrow::Cow, sync::Arc};

use nearish_index::{Cancel, Collection, Database, Generator, Matches, Search};
use nearish_proto::v1::{Explain, SearchOptions};

use super::answer::{Answer, Extras};
use crate::{
    config::DEFAULT_LIMIT,
    convert::{explain_to_wire, generator_from_wire},
    scoring::{Implied, Preset, Scoring},
    status::{Failure, Result, quoted},
};

/// A spec with a table of rules may be very long, and every explanation repeats it.
const EXPLAINED_SPEC_BYTES: usize = 512;

/// A request's collection and options, ready for any number of queries.
pub(crate) struct Searcher {
    collection: Arc<Collection>,
    search: Search,
    preset: Option<Preset>,
    /// The spec of the search's metric, and of the one that reranks, if any.
    specs: (String, String),
    spans: bool,
    records: bool,
}

impl Searcher {
    pub(super) fn new(
        database: &Database,
        scoring: &Scoring,
        collection: &str,
        options: Option<SearchOptions>,
    ) -> Result<Self> {
        Self::of(database.collection(collection)?, scoring, options, false)
    }

    /// One shard of several `trusts_names`, since a field or an attribute that it lacks may be in another.
    pub(crate) fn of(
        collection: Arc<Collection>,
        scoring: &Scoring,
        options: Option<SearchOptions>,
        trusts_names: bool,
    ) -> Result<Self> {
        let mut options = options.unwrap_or_default();
        let preset = Preset::expand(&mut options)?;
        let Implied { spec: asked, max_edits } = Implied::by(&options)?;
        let resolve = |spec| scoring.resolve(spec, Some(&collection));
        let first = resolve(&asked)?;
        let rerank = (!options.rerank.is_empty()).then(|| resolve(&options.rerank)).transpose()?;
        if max_edits.is_some() && first.metric.score_at_edits(1, 1, 0).is_none() {
            return Err(Failure::invalid(format!(
                "max_edits needs an edit metric, such as osa or levenshtein, or words; {} counts no edits, so give it \
                 a min_score",
                quoted(&asked)
            )));
        }
        if options.rerank_depth.is_some() && rerank.is_none() && first.metric.shortlists(&[]).is_empty() {
            let message = format!("rerank_depth needs a metric to rerank by, since {} is exact", quoted(&asked));
            return Err(Failure::invalid(message));
        }

        let mut search = Search::new(first.metric);
        search.limit = limit_of(&options);
        search.trusts_names = trusts_names;
        search.min_score = options.min_score;
        search.max_edits = max_edits;
        search.fields = options.fields;
        search.languages = options.languages;
        search.filters = options.filters.into_iter().map(|filter| (filter.name, filter.value)).collect();
        search.min_length = options.min_length.map(|length| length as usize);
        search.max_length = options.max_length.map(|length| length as usize);
        search.same_numbers = options.same_numbers;
        search.rerank = rerank.as_ref().map(|rerank| rerank.metric.clone());
        search.rerank_depth = options.rerank_depth.map(|depth| depth as usize);
        search.explain = options.explain;
        let generator = generator_from_wire(options.generator)?;
        if generator != Generator::Auto {
            // What is wrong only once the generator is set is its fit with the metric.
            collection.check(&search)?;
            search.generator = generator;
            collection.check(&search).map_err(|error| Failure::from(error).of_metric(&asked))?;
        }

        let specs = (abridged(first.spec), abridged(rerank.map(|rerank| rerank.spec).unwrap_or_default()));
        Ok(Self { collection, search, preset, specs, spans: options.include_spans, records: options.include_records })
    }

    /// Finds fault with the options, with no query at hand.
    pub(crate) fn check(&self) -> Result<()> {
        Ok(self.collection.check(&self.search)?)
    }

    pub(super) fn answer(&self, query: &str, cancel: &Cancel) -> Result<Answer> {
        Ok(self.dress(self.collection.search(query, &self.search_for(query), cancel)?, query, cancel))
    }

    pub(crate) fn search_for(&self, query: &str) -> Cow<'_, Search> {
        self.preset.map_or(Cow::Borrowed(&self.search), |preset| {
            let (mut search, lengths) = (self.search.clone(), preset.lengths(query));
            (search.min_length, search.max_length) = (Some(*lengths.start()), Some(*lengths.end()));
            Cow::Owned(search)
        })
    }

    /// Adds what the caller asked to be told beside the hits.
    pub(crate) fn dress(&self, matches: Matches, query: &str, cancel: &Cancel) -> Answer {
        let extras = Extras {
            explain: self.search.explain.then(|| self.explain(&matches)),
            spans_against: self.spans.then(|| (self.collection.folder(), query.to_owned())),
            records: self.records,
        };
        Answer::new(matches, extras, cancel.clone())
    }

    fn explain(&self, matches: &Matches) -> Explain {
        let (metric, rerank) = self.specs.clone();
        explain_to_wire(&matches.explain, metric, rerank)
    }
}

pub(crate) fn limit_of(options: &SearchOptions) -> Option<usize> {
    Some(options.limit.unwrap_or(DEFAULT_LIMIT) as usize).filter(|&limit| limit != 0)
}

fn abridged(mut spec: String) -> String {
    if spec.len() > EXPLAINED_SPEC_BYTES {
        spec.truncate(spec.floor_char_boundary(EXPLAINED_SPEC_BYTES));
        spec.push('…');
    }
    spec
}
