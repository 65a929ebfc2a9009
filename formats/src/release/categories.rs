//! Which categories each id is in, such as semantic types. It is compact, as a release may have millions.

use std::collections::HashMap;

use crate::error::Problem;

const ID_BYTES: usize = 12;

type Id = [u8; ID_BYTES];

#[derive(Default)]
pub(super) struct Categories {
    members: Vec<(Id, u32)>,
    names: Vec<String>,
    places: HashMap<String, u32>,
}

impl Categories {
    pub(super) fn add(&mut self, id: &str, category: &str) -> Result<(), Problem> {
        let id = padded(id).ok_or_else(|| Problem::expected("an id of up to 12 characters", id))?;
        let place = self.places.get(category).copied().unwrap_or_else(|| {
            self.names.push(category.to_owned());
            *self.places.entry(category.to_owned()).or_insert(self.names.len() as u32 - 1)
        });
        self.members.push((id, place));
        Ok(())
    }

    /// Makes it ready for `of`.
    pub(super) fn sorted(mut self) -> Self {
        self.members.sort_by_key(|(id, _)| *id);
        self
    }

    pub(super) fn of(&self, id: &str) -> impl Iterator<Item = &str> {
        let id = padded(id);
        let from = &self.members[self.members.partition_point(|member| Some(member.0) < id)..];
        from.iter().take_while(move |member| Some(member.0) == id).map(|member| self.names[member.1 as usize].as_str())
    }
}

/// Padded on the left, so that files in numeric order are sorted already.
fn padded(id: &str) -> Option<Id> {
    let mut padded = [0; ID_BYTES];
    padded[ID_BYTES.checked_sub(id.len())?..].copy_from_slice(id.as_bytes());
    Some(padded)
}
