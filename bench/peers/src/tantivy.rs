//! tantivy's fuzzy query, on one segment with each term as one token.

use anyhow::{Result, ensure};
use bench_harness::{Timed, lines, text};
use tantivy::{
    Index, IndexWriter, Term,
    collector::DocSetCollector,
    doc,
    query::FuzzyTermQuery,
    schema::{STRING, Schema},
};

use crate::{Build, Within};

const FIELD: &str = "term";

/// Enough to keep a corpus in one segment, where a document's number is its line's.
const WRITER_BYTES: usize = 2 << 30;

pub fn build(task: &Build) -> Result<()> {
    let mut schema = Schema::builder();
    let field = schema.add_text_field(FIELD, STRING);
    let index = Index::create_in_dir(&task.index, schema.build())?;
    let mut writer: IndexWriter = index.writer_with_num_threads(1, WRITER_BYTES)?;
    for term in text(&task.corpus)?.lines() {
        writer.add_document(doc!(field => term))?;
    }
    writer.commit()?;
    ensure!(index.searchable_segment_ids()?.len() == 1, "tantivy split the corpus into segments");
    Ok(())
}

pub fn time(task: &Within) -> Result<Timed> {
    let (terms, index) = (lines(&task.corpus)?, Index::open_in_dir(task.index()?)?);
    let (field, searcher) = (index.schema().get_field(FIELD)?, index.reader()?.searcher());
    task.workload.warm_up_and_time(
        |query| {
            let fuzzy = FuzzyTermQuery::new(Term::from_field_text(field, query), task.edits, true);
            Ok(searcher.search(&fuzzy, &DocSetCollector)?)
        },
        // The fuzzy query scores every hit 1.
        |found| Ok(found.into_iter().map(|address| (terms[address.doc_id as usize].clone(), 1.0)).collect()),
    )
}
