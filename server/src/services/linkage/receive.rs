//! Reads the stream of tables to its end, and checks it.

use std::mem;

use futures_util::{Stream, TryStreamExt};
use nearish_matching::link::{Label, Linking, Model, Table};
use nearish_proto::{
    limits::TABLE_COLUMNS,
    v1::{self, LinkOptions, TablePart, TableRow},
};
use tonic::Status;

use crate::{
    convert::linkage::label_from_wire,
    status::{Failure, Result},
};

// The tables are held in memory.
const MOST_ROWS: usize = 10_000_000;
const MOST_BYTES: usize = 2 << 30;

const MOST_DOUBTFUL: u32 = 100;

/// What a value costs in memory beyond its own bytes.
const VALUE_OVERHEAD_BYTES: usize = 8;

/// A message of either method.
pub(super) struct Part {
    pub options: Option<LinkOptions>,
    pub tables: Vec<Option<TablePart>>,
    pub labels: Vec<v1::Label>,
}

pub(super) struct Received {
    pub options: LinkOptions,
    pub tables: Vec<Table>,
    labels: Vec<Label>,
}

impl Received {
    pub(super) async fn read(
        mut parts: impl Stream<Item = Result<Part, Status>> + Unpin,
        fields: &[&str],
    ) -> Result<Self> {
        let mut next = parts.try_next().await?;
        let options = next.as_mut().and_then(|first| first.options.take()).unwrap_or_default();
        check_options(&options, fields.len())?;
        let (mut tables, mut labels, mut bytes) = (vec![None; fields.len()], Vec::new(), 0);
        while let Some(part) = next {
            if part.options.is_some() {
                return Err(Failure::invalid("only the first message may have `options`"));
            }
            bytes += part.bytes();
            if bytes > MOST_BYTES {
                let limit = MOST_BYTES >> 30;
                return Err(Failure::invalid(format!("the tables and labels pass the limit of {limit} GiB")));
            }
            for ((table, more), field) in tables.iter_mut().zip(part.tables).zip(fields) {
                let added = more.map_or(Ok(()), |more| add(table, more));
                added.map_err(|failure| failure.in_field(format_args!("{field}")))?;
            }
            if tables.iter().flatten().map(Table::len).sum::<usize>() > MOST_ROWS {
                return Err(Failure::invalid(format!("there are more rows than the limit of {MOST_ROWS}")));
            }
            labels.extend(part.labels.into_iter().map(label_from_wire));
            next = parts.try_next().await?;
        }
        let sent = |(table, field): (Option<Table>, _)| {
            table.ok_or_else(|| Failure::invalid(format!("no message has `{field}`")))
        };
        Ok(Self { options, labels, tables: tables.into_iter().zip(fields).map(sent).collect::<Result<_>>()? })
    }

    pub(super) fn take_linking(&mut self, threads: usize) -> Result<Linking> {
        let LinkOptions { model, one_to_one, match_at, review_at, ignore, .. } = &mut self.options;
        let mut linking = Linking::default();
        linking.model = model.as_deref().map(Model::from_json).transpose()?;
        (linking.labels, linking.ignore) = (mem::take(&mut self.labels), mem::take(ignore));
        (linking.one_to_one, linking.match_at, linking.review_at) = (*one_to_one, *match_at, *review_at);
        linking.threads = threads;
        Ok(linking)
    }
}

impl Part {
    fn bytes(&self) -> usize {
        let rows = self.tables.iter().flatten().flat_map(|table| &table.rows);
        let values = rows.flat_map(|row| row.values.iter().chain([&row.id]));
        let labels = self.labels.iter().map(|label| size_of::<Label>() + label.left.len() + label.right.len());
        values.map(|value| value.len() + VALUE_OVERHEAD_BYTES).chain(labels).sum()
    }
}

fn add(table: &mut Option<Table>, TablePart { columns, rows }: TablePart) -> Result<()> {
    let table = match table {
        Some(table) if columns.is_empty() => table,
        Some(_) => return Err(Failure::invalid("only a table's first part may have `columns`")),
        None if columns.len() > TABLE_COLUMNS => {
            let count = columns.len();
            return Err(Failure::invalid(format!("there are {count} columns, and the limit is {TABLE_COLUMNS}")));
        }
        None => table.insert(Table::new(columns)?),
    };
    Ok(rows.iter().try_for_each(|TableRow { id, values }| table.push(id, values))?)
}

fn check_options(options: &LinkOptions, tables: usize) -> Result<()> {
    if options.doubtful > MOST_DOUBTFUL {
        let asked = options.doubtful;
        return Err(Failure::invalid(format!("options.doubtful is {asked}, and the limit is {MOST_DOUBTFUL}")));
    }
    if tables == 1 && options.one_to_one.is_some() {
        return Err(Failure::invalid("options.one_to_one is only for two tables"));
    }
    Ok(())
}
