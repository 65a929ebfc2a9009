//! A deduped table: each row with its entity.

use std::borrow::Cow;
use std::collections::HashSet;

use nearish_formats::{Links, Table};
use serde::Serialize;

use super::{out_of_range, unique};
use crate::failure::Result;
use crate::output::{Cell, OutputFormat, Printable, Printer};

#[derive(Serialize)]
struct Member<'a> {
    id: Cow<'a, str>,
    entity: Cow<'a, str>,
    entity_size: u32,
    #[serde(skip)]
    table: &'a Table,
    #[serde(skip)]
    row: usize,
}

/// `entities` has, for each row, the row that names its entity.
pub(super) fn print(table: &Table, entities: &[u32], format: OutputFormat) -> Result {
    if entities.len() != table.len() {
        return Err(out_of_range());
    }
    let mut sizes = vec![0; table.len()];
    for &entity in entities {
        *sizes.get_mut(entity as usize).ok_or_else(out_of_range)? += 1;
    }
    let mut printer = Printer::new(format, header(table));
    for (row, entity) in entities.iter().map(|&entity| entity as usize).enumerate() {
        printer.print(&Member {
            id: table.id(row),
            entity: table.id(entity),
            entity_size: sizes[entity],
            table,
            row,
        })?;
    }
    printer.finish()
}

pub(super) fn links(table: &Table, entities: &[u32]) -> Links {
    let member = |(row, entity): (usize, &u32)| [table.id(row).into_owned(), entity.to_string()];
    Links::Entities(entities.iter().enumerate().map(member).collect())
}

/// The input's columns keep their names, and the added ones give way.
fn header(table: &Table) -> Vec<String> {
    let name = |column: usize| table.header()[column].clone();
    let mut taken = HashSet::from_iter(table.header().iter().map(|name| name.to_lowercase()));
    let id = table.id_column().map_or_else(|| unique("id", &mut taken), name);
    let (entity, size) = loop {
        let entity = unique("entity", &mut taken);
        let size = format!("{entity}_size");
        if !taken.contains(&size) {
            break (entity, size);
        }
    };
    [id, entity, size].into_iter().chain(table.value_columns().map(name)).collect()
}

impl Printable for Member<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let added = [Cell::text(&*self.id), Cell::text(&*self.entity), Cell::Count(self.entity_size.into())];
        let values = self.table.value_columns().map(|column| Cell::text(self.table.value(self.row, column)));
        std::iter::once(added.into_iter().chain(values).collect())
    }
}
