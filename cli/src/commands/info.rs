//! `nearish info`

use indicatif::{DecimalBytes, HumanCount};
use nearish_client::CollectionInfo;
use serde_json::json;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::flag_name;
use crate::loading::release_title;
use crate::output::Summary;

/// Show a collection's release, settings and size
#[derive(clap::Args)]
pub struct Args {
    /// The collection to describe
    collection: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    let info = collection.describe().await.map_err(Failure::of_arguments)?;
    summary(&info).print(context.output(), &lines(&info))
}

pub fn summary(info: &CollectionInfo) -> Summary {
    let releases = info.releases.iter().map(|release| json!({"name": release.name, "version": release.version}));
    Summary::default()
        .with("name", info.name.as_str())
        .with("records", info.records)
        .with("terms", info.terms)
        .with("releases", Vec::from_iter(releases))
        .with("fold", fold(info))
        .with("equivalences", equivalences(info))
        .with("fields", info.fields.as_slice())
        .with("languages", info.languages.as_slice())
        .with("attributes", info.attributes.as_slice())
        .with("bk_trees", info.bk_trees.as_slice())
        .with("fitted_blend", info.fitted_blend.as_str())
        .with("segments", info.segments)
        .with("live_records", info.live_records)
        .with("deleted_records", info.deleted_records)
        .with("disk_bytes", info.disk_bytes)
        .with("sequence", info.sequence)
}

fn lines(info: &CollectionInfo) -> Vec<String> {
    let number = |count| HumanCount(count).to_string();
    let facts = [
        ("name", info.name.clone()),
        ("release", abridged(&Vec::from_iter(info.releases.iter().map(release_title)).join(", "))),
        ("records", number(info.records)),
        ("terms", number(info.terms)),
        ("fold", fold(info)),
        ("equivalences", equivalences(info).join(", ")),
        ("fields", info.fields.join(", ")),
        ("languages", info.languages.join(", ")),
        ("attributes", info.attributes.join(", ")),
        ("BK-trees", info.bk_trees.join(", ")),
        ("fitted blend", abridged(&info.fitted_blend)),
        ("segments", number(info.segments)),
        ("not yet in a segment", number(info.live_records)),
        ("deleted, not yet freed", number(info.deleted_records)),
        ("on disk", DecimalBytes(info.disk_bytes).to_string()),
        ("latest write", info.sequence.to_string()),
    ];
    facts.iter().filter(|(_, value)| !value.is_empty()).map(|(name, value)| format!("{name:24}{value}")).collect()
}

/// A fitted blend may list hundreds of rewrites, and a package as many releases, which only a program wants in full.
fn abridged(spec: &str) -> String {
    const SHOWN_CHARS: usize = 300;
    spec.char_indices().nth(SHOWN_CHARS).map_or(spec.to_owned(), |(end, _)| format!("{}…", &spec[..end]))
}

fn fold(info: &CollectionInfo) -> String {
    flag_name(info.settings.as_ref().map(|settings| settings.folding()).unwrap_or_default().as_str_name())
}

fn equivalences(info: &CollectionInfo) -> Vec<String> {
    let rules = info.settings.iter().flat_map(|settings| &settings.equivalences);
    rules.map(|rule| format!("{}={}", rule.from, rule.to)).collect()
}
