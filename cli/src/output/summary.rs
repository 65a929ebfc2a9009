//! The result of a command that has one thing to report.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use super::{Cell, OutputFormat, Printable, Printer, say};
use crate::failure::Result;

/// Named values, in order.
#[derive(Default)]
pub struct Summary(Vec<(&'static str, Value)>);

impl Summary {
    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.0.push((name, value.into()));
        self
    }

    /// Prints the values for a program, or else the lines that tell a person the same.
    pub fn print(&self, format: OutputFormat, lines: &[String]) -> Result {
        if format == OutputFormat::Table {
            return lines.iter().try_for_each(|line| say(line));
        }
        let mut printer = Printer::new(format, self.0.iter().map(|(name, _)| *name));
        printer.print(self)?;
        printer.finish()
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl Printable for Summary {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        std::iter::once(self.0.iter().map(|(_, value)| Cell::text(flatten(value))).collect())
    }
}

fn flatten(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let item = |item: &Value| item.as_object().map_or_else(|| flatten(item), |members| pairs(members, ","));
            Vec::from_iter(items.iter().map(item)).join("|")
        }
        Value::Object(members) => pairs(members, "|"),
        other => other.to_string(),
    }
}

fn pairs(members: &Map<String, Value>, separator: &str) -> String {
    Vec::from_iter(members.iter().map(|(key, item)| format!("{key}={}", flatten(item)))).join(separator)
}

#[test]
fn the_items_of_a_list_stay_apart_and_null_is_blank() {
    assert_eq!(flatten(&serde_json::json!([{"a": 1, "b": "é"}, {"a": 2, "b": null}])), "a=1,b=é|a=2,b=");
}
