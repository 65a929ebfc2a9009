//! `nearish transfer`

use std::path::PathBuf;

use nearish_client::{Equivalence, TransferOutcome, TransferredSpan};
use nearish_formats::{PubAnnotation, Transferred, read_equivalences};
use serde::Serialize;

use crate::context::Context;
use crate::failure::Result;
use crate::flags::parse_equivalence;
use crate::output::{Cell, OutputFormat, Printable, Printer, count, note, warning};
use crate::pipes;

const LOSSES_SHOWN: usize = 20;

/// Carry annotations to another version of their text, and print them as PubAnnotation JSON
#[derive(clap::Args)]
pub struct Args {
    /// PubAnnotation JSON: one document, or an array of sections in any order; - for standard input
    source: PathBuf,
    /// The other version: a text file, or PubAnnotation JSON; - for standard input
    target: PathBuf,
    /// Two spellings that stand for each other, as in IL=interleukin; may be repeated
    #[arg(long, value_name = "FROM=TO", value_parser = parse_equivalence)]
    equivalence: Vec<Equivalence>,
    /// A TSV or CSV file of such equivalences, with the columns from and to
    #[arg(long, value_name = "FILE")]
    equivalences: Option<PathBuf>,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let files = [&args.source, &args.target].into_iter().chain(&args.equivalences);
    pipes::check_standard_input(files.map(PathBuf::as_path))?;
    let source = PubAnnotation::read(pipes::open(&args.source)?)?;
    let target = PubAnnotation::read_target(pipes::open(&args.target)?)?;
    let mut equivalences = args.equivalence;
    if let Some(file) = &args.equivalences {
        equivalences.extend(read_equivalences(pipes::open(file)?)?);
    }

    let client = context.connect_without_data().await?;
    let placed = client.transfer(source.sections(), target.text(), equivalences).await?;
    let Transferred { document, losses } = source.onto(target, &placed);
    report(&placed, &losses);
    let mut printer = Printer::new(OutputFormat::Jsonl, [""; 0]);
    printer.print(&Document(document))?;
    printer.finish()
}

fn report(placed: &[TransferredSpan], losses: &[String]) {
    losses.iter().take(LOSSES_SHOWN).for_each(|loss| warning(loss));
    if losses.len() > LOSSES_SHOWN {
        warning(&format!(
            "{} are lost in all; the output lists them under \"lost\"",
            count(losses.len() as u64, "item")
        ));
    }
    let having = |outcome| placed.iter().filter(|answer| answer.outcome() == outcome).count();
    let (same, changed) = (having(TransferOutcome::Same), having(TransferOutcome::Changed));
    let respelled = if changed > 0 { format!(", {changed} of them spelled otherwise") } else { String::new() };
    note(&format!("Found {} of {}{respelled}.", same + changed, count(placed.len() as u64, "span")));
}

/// It is only ever JSON, so it has no rows.
#[derive(Serialize)]
struct Document(serde_json::Value);

impl Printable for Document {
    fn rows(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        std::iter::empty()
    }
}
