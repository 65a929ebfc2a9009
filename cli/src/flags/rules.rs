//! `--rules`: a user's table of edits, written into the spec of `weighted-edit`, since a server opens no files.

use std::path::Path;

use nearish_formats::{EditRule, read_edit_rules};

use crate::failure::{Failure, Result};
use crate::pipes;

pub const RULES_HELP: &str =
    "Your own cheap edits for weighted-edit: a TSV or CSV file with the columns from, to and cost";

const METRIC: &str = "weighted-edit";

/// Gives the file's rules to each spec that names `weighted-edit`, which is the metric unless another is given.
pub fn apply_rules(file: Option<&Path>, metric: &mut Option<String>, rerank: Option<&mut String>) -> Result {
    let Some(file) = file else { return Ok(()) };
    let takes_rules = |spec: &&mut String| spec.split(':').next().map(str::trim) == Some(METRIC);
    let rerank = rerank.filter(takes_rules);
    if rerank.is_none() {
        metric.get_or_insert_with(|| METRIC.into());
    }
    let specs = Vec::from_iter(metric.as_mut().filter(takes_rules).into_iter().chain(rerank));
    if specs.is_empty() {
        let given = metric.as_deref().unwrap_or_default();
        return Err(Failure::Usage(format!("--rules is for the metric {METRIC}, not {given:?}")));
    }
    let rules = read_edit_rules(pipes::open(file)?)?;
    if rules.is_empty() {
        return Err(Failure::Error(format!("there are no rules in {}", file.display())));
    }
    let rules = rules.iter().map(written).collect::<Vec<_>>().join(";");
    for spec in specs {
        let separator = if spec.contains(':') { ',' } else { ':' };
        *spec += &format!("{separator}rules={rules}");
    }
    Ok(())
}

fn written(EditRule { from, to, cost }: &EditRule) -> String {
    let cost = cost.map(|cost| format!(":{cost}")).unwrap_or_default();
    format!("{}/{}{cost}", escaped(from), escaped(to))
}

/// A spec has its own uses for some punctuation, and drops white space.
fn escaped(side: &str) -> String {
    let escape = |character: char| match character {
        '%' | ',' | '/' | ':' | ';' | '=' | ' ' => format!("%{:02X}", u32::from(character)),
        _ => character.to_string(),
    };
    side.chars().map(escape).collect()
}
