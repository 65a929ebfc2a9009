//! `nearish info`

use indicatif::{DecimalBytes, HumanCount};
use nearish_client::{Alphabet, CollectionInfo};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::flag_name;
use crate::loading::release_title;
use crate::output::{Summary, abridge};

/// A fitted blend may list hundreds of rewrites, and a package as many releases, which only a program wants in full.
const SHOWN_CHARS: usize = 300;

/// Show a collection's release, settings and size
#[derive(clap::Args)]
pub struct Args {
    /// The collection to describe
    collection: String,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    let info = collection.info().await.map_err(Failure::of_arguments)?;
    summary(&info).print(context.output(), &lines(&info))
}

pub fn summary(info: &CollectionInfo) -> Summary {
    let releases = info.releases.iter().map(|release| json!({"name": release.name, "version": release.version}));
    let mut summary =
        Summary::default().with("name", info.name.as_str()).with("records", info.records).with("terms", info.terms);
    if info.alphabet().is_some() {
        summary = summary.with("alphabet", alphabet(info)).with("letters", info.letters);
    }
    if info.shards > 0 {
        summary = summary.with("shards", info.shards).with("replicas", info.replicas).with("stale", info.stale);
    }
    summary
        .with("releases", Vec::from_iter(releases))
        .with("fold", fold(info))
        .with("equivalences", equivalences(info))
        .with("fields", info.fields.as_slice())
        .with("languages", info.languages.as_slice())
        .with("attributes", info.attributes.as_slice())
        .with("bk_trees", info.bk_trees.as_slice())
        .with("fitted_blend", info.fitted_blend.as_str())
        .with("trained", trained(info))
        .with("segments", info.segments)
        .with("unsealed_records", info.unsealed_records)
        .with("deleted_records", info.deleted_records)
        .with("disk_bytes", info.disk_bytes)
        .with("sequence_number", info.sequence_number)
}

fn lines(info: &CollectionInfo) -> Vec<String> {
    let number = |count| HumanCount(count).to_string();
    let in_cluster = |count: u32| if count > 0 { count.to_string() } else { String::new() };
    let has_terms = info.alphabet().is_none();
    let is_folded = info.alphabet().is_none_or(|alphabet| alphabet == Alphabet::Text);
    let facts = [
        ("name", info.name.clone()),
        (
            "release",
            abridge(&Vec::from_iter(info.releases.iter().map(release_title)).join(", "), SHOWN_CHARS).into_owned(),
        ),
        ("alphabet", alphabet(info)),
        (if has_terms { "records" } else { "sequences" }, number(info.records)),
        if has_terms { ("terms", number(info.terms)) } else { ("letters", number(info.letters)) },
        ("fold", if is_folded { fold(info) } else { String::new() }),
        ("equivalences", equivalences(info).join(", ")),
        ("fields", info.fields.join(", ")),
        ("languages", info.languages.join(", ")),
        ("attributes", info.attributes.join(", ")),
        ("BK-trees", info.bk_trees.join(", ")),
        ("fitted blend", abridge(&info.fitted_blend, SHOWN_CHARS).into_owned()),
        ("trained", trained(info).join(", ")),
        ("shards", in_cluster(info.shards)),
        ("replicas", in_cluster(info.replicas)),
        ("segments", number(info.segments)),
        ("not yet in a segment", number(info.unsealed_records)),
        ("deleted, not yet freed", number(info.deleted_records)),
        ("on disk", DecimalBytes(info.disk_bytes).to_string()),
        (
            "latest write",
            format!("{}{}", info.sequence_number, if info.stale { ", as far as this node knows" } else { "" }),
        ),
    ];
    facts.iter().filter(|(_, value)| !value.is_empty()).map(|(name, value)| format!("{name:24}{value}")).collect()
}

/// Empty for a collection of terms.
fn alphabet(info: &CollectionInfo) -> String {
    info.alphabet().map(|alphabet| flag_name(alphabet.as_str_name())).unwrap_or_default()
}

/// What its corrector has learnt.
fn trained(info: &CollectionInfo) -> Vec<&'static str> {
    info.trained_errors.then_some("errors").into_iter().chain(info.trained_neighbours.then_some("neighbours")).collect()
}

fn fold(info: &CollectionInfo) -> String {
    flag_name(info.settings.as_ref().map(|settings| settings.fold()).unwrap_or_default().as_str_name())
}

fn equivalences(info: &CollectionInfo) -> Vec<String> {
    let rules = info.settings.iter().flat_map(|settings| &settings.equivalences);
    rules.map(|rule| format!("{}={}", rule.from, rule.to)).collect()
}
