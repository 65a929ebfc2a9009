//! `nearish entities get` and `nearish entities review`

use nearish_client::{DoubtfulPair, ErrorKind};
use serde::Serialize;

use super::shown::{Judged, Member};
use crate::context::Context;
use crate::failure::Result;
use crate::output::{Cell, Printable, Printer};

#[derive(clap::Args)]
pub struct GetArgs {
    /// The collection
    collection: String,
    /// Any id that the entity ever had, or else the id of one of its records
    id: String,
    /// Take the id as a record's, even if an entity has it too
    #[arg(long)]
    record: bool,
}

#[derive(Serialize)]
struct Entity<'a> {
    entity: &'a str,
    former: &'a [String],
    records: Vec<Member<'a>>,
}

#[derive(Serialize)]
struct Doubt<'a> {
    left: Member<'a>,
    right: Member<'a>,
    left_entity: &'a str,
    right_entity: &'a str,
    #[serde(flatten)]
    verdict: Judged<'a>,
}

pub async fn run_get(args: GetArgs, context: &mut Context) -> Result {
    let collection = context.collection(&args.collection).await?;
    let by_entity = if args.record { None } else { Some(collection.entity(&args.id).await) };
    let entity = match by_entity {
        Some(Err(error)) if error.kind() == ErrorKind::NotFound => collection
            .entity_of(&args.id)
            .await
            .map_err(|other| if other.kind() == error.kind() { error } else { other }),
        Some(found) => found,
        None => collection.entity_of(&args.id).await,
    }?;
    let records = entity.records.iter().map(|record| Member::new(Some(record))).collect();
    let mut printer = Printer::new(context.output(), ["entity", "id", "record"]);
    printer.print(&Entity { entity: &entity.entity, former: &entity.former, records })?;
    printer.finish()
}

pub async fn run_review(collection: &str, context: &mut Context) -> Result {
    let columns = ["left", "right", "probability", "left_record", "right_record", "evidence"];
    let mut printer = Printer::new(context.output(), columns);
    let mut pairs = context.collection(collection).await?.reviews();
    while let Some(DoubtfulPair { left, right, left_entity, right_entity, verdict }) = &pairs.try_next().await? {
        let [left, right] = [left, right].map(|record| Member::new(record.as_ref()));
        printer.print(&Doubt { left, right, left_entity, right_entity, verdict: Judged::new(verdict.as_ref()) })?;
    }
    printer.finish()
}

impl Printable for Entity<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        self.records.iter().map(|member| vec![Cell::text(self.entity), Cell::text(member.id), member.cell()])
    }
}

impl Printable for Doubt<'_> {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        let Self { left, right, verdict, .. } = self;
        let [left_id, right_id] = [left.id, right.id].map(Cell::text);
        let probability = Cell::Score(verdict.probability);
        std::iter::once(vec![left_id, right_id, probability, left.cell(), right.cell(), verdict.cell()])
    }
}
