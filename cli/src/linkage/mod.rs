//! What `link` and `dedupe` share: reading the tables, the call, and showing what it found.

mod accuracy;
mod entities;
mod pairs;
pub mod summary;

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use nearish_client::{LinkOptions, LinkSummary, Linked, MatchOutcome};
use nearish_formats::{Links, Table, read_labels, read_links, read_prose};

pub use self::accuracy::Accuracy;
pub use self::pairs::Share;
use self::pairs::Sides;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::LinkFlags;
use crate::output::{Printer, check_destination, count, note, warning};
use crate::pipes;
use crate::progress::Progress;

const DOUBTFUL_SHOWN: u32 = 10;

pub struct Job {
    /// One table to dedupe, or two to link.
    pub inputs: Vec<Input>,
    pub one_to_one: Option<bool>,
    pub prints_pairs: bool,
    pub flags: LinkFlags,
}

pub struct Input {
    pub path: PathBuf,
    pub id: Option<String>,
}

pub async fn run_job(job: Job, context: &mut Context) -> Result {
    job.check()?;
    let flags = &job.flags;
    let options = job.options()?;
    let labels = flags.labels.as_deref().map(|path| Result::Ok(read_labels(pipes::open(path)?)?)).transpose()?;
    let truth = flags.truth.as_deref().map(read_truth).transpose()?;
    let read = |Input { path, id }: &Input| Ok(Arc::new(Table::read(pipes::open(path)?, &flags.reading(id.as_ref()))?));
    let tables = job.inputs.iter().map(read).collect::<Result<Vec<_>>>()?;
    if let Some(empty) = tables.iter().find(|table| table.is_empty()) {
        return Err(Failure::Error(format!("{} has no rows", empty.name())));
    }

    let client = context.connect_without_data().await?;
    let (progress, options) = (Progress::spinner("Comparing"), options.labels(labels.unwrap_or_default()));
    let Linked { summary, doubtful, entities, mut pairs, .. } = match tables.get(1) {
        Some(right) => client.link(to_send(&tables[0]), to_send(right), &options).await?,
        None => client.dedupe(to_send(&tables[0]), &options).await?,
    };
    drop(progress);
    tell_of_ids(&tables);
    summary.notes.iter().for_each(|text| note(text));
    // The model comes first, so that a reader who closes the pipe does not lose it.
    let saved = flags.save_model.as_deref().map_or(Ok(()), |path| save_model(path, &summary));

    let sides = Sides::new([&tables[0], &tables[tables.len() - 1]], &summary.columns);
    let mut matches = Vec::new();
    if job.prints_pairs {
        let mut printer = Printer::new(context.output(), sides.header());
        while let Some(pair) = pairs.try_next().await? {
            let pair = sides.pair(&pair)?;
            printer.print(&pair)?;
            matches.extend((truth.is_some() && pair.outcome() == MatchOutcome::Match).then(|| pair.ids()));
        }
        printer.finish()?;
    } else {
        entities::print(&tables[0], &entities, context.output())?;
    }

    if flags.summary {
        summary::show(&summary);
        sides.show_doubtful(&doubtful)?;
    }
    note(&tally(&tables, &summary, flags.review));
    if let Some(truth) = truth {
        warn_of_strangers(&truth, &tables);
        let found = if job.prints_pairs { Links::Pairs(matches) } else { entities::links(&tables[0], &entities) };
        Accuracy::new(&found, &truth).lines().iter().for_each(|line| note(line));
    }
    saved
}

pub fn read_truth(path: &Path) -> Result<Links> {
    let source = pipes::open(path)?;
    let name = source.name().to_owned();
    match read_links(source)? {
        Links::Pairs(rows) | Links::Entities(rows) if rows.is_empty() => {
            Err(Failure::Error(format!("{name} has no true pairs to measure against")))
        }
        truth => Ok(truth),
    }
}

impl Job {
    /// Finds the likely slips before the work, which may be long.
    fn check(&self) -> Result {
        let LinkFlags { model, save_model, labels, truth, match_at, review_at, .. } = &self.flags;
        let data = self.inputs.iter().map(|input| &input.path).chain(labels).chain(truth).map(PathBuf::as_path);
        pipes::check_standard_input(data.clone().chain(model.as_deref()))?;
        if match_at.zip(*review_at).is_some_and(|(match_at, review_at)| match_at < review_at) {
            return Err(Failure::Usage("--review-at must not be over --match-at".into()));
        }
        let data = data.map(|path| ("a file that this command reads", path));
        save_model.as_deref().map_or(Ok(()), |path| check_destination("model", path, data))
    }

    fn options(&self) -> Result<LinkOptions> {
        let LinkFlags { ref model, ref ignore, match_at, review_at, review, summary, .. } = self.flags;
        let mut options = LinkOptions::new().pairs(self.prints_pairs).evidence(self.prints_pairs).review(review);
        if let Some(path) = model {
            options = options.model(read_prose(pipes::open(path)?, None)?);
        }
        options = self.one_to_one.into_iter().fold(options, LinkOptions::one_to_one);
        options = match_at.into_iter().fold(options, LinkOptions::match_at);
        options = review_at.into_iter().fold(options, LinkOptions::review_at);
        Ok(ignore.iter().fold(options, LinkOptions::ignore).doubtful(if summary { DOUBTFUL_SHOWN } else { 0 }))
    }
}

fn to_send(table: &Arc<Table>) -> nearish_client::Table {
    let (columns, table) =
        (table.value_columns().map(|column| table.header()[column].clone()).collect(), table.clone());
    nearish_client::Table::new(columns, (0..table.len()).map(move |row| table.row(row)))
}

fn save_model(path: &Path, summary: &LinkSummary) -> Result {
    fs::write(path, &summary.model)
        .map_err(|error| Failure::Error(format!("cannot write the model {}: {error}", path.display())))
}

fn tell_of_ids(tables: &[Arc<Table>]) {
    let flags: &[&str] = if tables.len() > 1 { &["--left-id", "--right-id"] } else { &["--id"] };
    for (table, flag) in tables.iter().zip(flags).filter(|(table, _)| table.id_column().is_none()) {
        note(&format!("The ids of {} are its rows' numbers, from 1; {flag} names a column of ids.", table.name()));
    }
}

/// A true pair with an id that no row has can only be missed.
fn warn_of_strangers(truth: &Links, tables: &[Arc<Table>]) {
    let known: HashSet<_> = tables.iter().flat_map(|table| (0..table.len()).map(|row| table.id(row))).collect();
    let named: BTreeSet<_> = match truth {
        Links::Pairs(pairs) => pairs.iter().flatten().collect(),
        Links::Entities(members) => members.iter().map(|[id, _]| id).collect(),
    };
    let strangers = Vec::from_iter(named.into_iter().filter(|id| !known.contains(id.as_str())));
    if let Some(first) = strangers.first() {
        warning(&format!("the truth has {} that no row has, such as {first:?}", count(strangers.len() as u64, "id")));
    }
}

fn tally(tables: &[Arc<Table>], summary: &LinkSummary, shows_reviews: bool) -> String {
    let rows = |side: usize| count(tables[side].len() as u64, "row");
    let matches = count(summary.matches, "matched pair");
    let found = if tables.len() > 1 {
        format!("{} and {}: {matches}{}", rows(0), rows(1), if summary.one_to_one { ", one to one" } else { "" })
    } else {
        format!("{}: {}, {matches}", rows(0), count(summary.entities, "entity").replace("entitys", "entities"))
    };
    let hint = if summary.reviews > 0 && !shows_reviews { ", which --review prints" } else { "" };
    format!("{found}; {} to review{hint}.", count(summary.reviews, "pair"))
}

/// A name like this one that is not yet taken, and now is.
fn unique(name: &str, taken: &mut HashSet<String>) -> String {
    let mut names = std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name}_{number}")));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}

fn out_of_range() -> Failure {
    Failure::Error("the server's reply does not fit the rows that were sent".into())
}
