//! What the releases that are one JSON document share.

use std::fmt;
use std::io::{self, BufReader};

use serde::de::{DeserializeOwned, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Opening, Output};
use crate::Source;
use crate::error::{Problem, Result};
use crate::input::Text;

/// The members of the outermost object, as far as the opening of a file goes.
#[derive(Default)]
pub(super) struct Members<'a>(Vec<(String, Option<&'a str>)>);

impl<'a> Members<'a> {
    pub(super) fn of(opening: &Opening<'a>) -> Self {
        let mut members = Self::default();
        // An error is to be expected, as the opening ends in the middle of the document.
        let _ = serde_json::Deserializer::from_str(opening.sample.text).deserialize_map(&mut members);
        members
    }

    /// A key's value as JSON, if it ends within the opening.
    pub(super) fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(own, _)| own == key)?.1
    }

    /// Whether the opening ends within the value of this key.
    pub(super) fn ends_in(&self, key: &str) -> bool {
        self.0.last().is_some_and(|(own, value)| own == key && value.is_none())
    }
}

impl<'de> Visitor<'de> for &mut Members<'de> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = members.next_key()? {
            let value = members.next_value::<&RawValue>();
            self.0.push((key, value.as_ref().ok().map(|value| value.get())));
            value?;
        }
        Ok(())
    }
}

/// Only what `T` names is kept in memory.
pub(super) fn read<T: DeserializeOwned>(source: Source, out: &Output) -> Result<T> {
    let name = source.name().to_owned();
    serde_json::from_reader(BufReader::new(Text::new(source, out.options.encoding)?)).map_err(|error| {
        let line = Some(error.line() as u64).filter(|&line| line > 0);
        let problem = if error.is_io() { io::Error::from(error).into() } else { Problem::damaged("JSON", error) };
        problem.at(&name, line).fatal()
    })
}
