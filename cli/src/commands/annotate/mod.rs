//! `nearish annotate`

mod report;

use std::path::PathBuf;
use std::sync::mpsc;

use nearish_client::AnnotateOptions;
use nearish_formats::{DocumentLayout, Documents, Encoding, Options};

use self::report::Report;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::flags::parse_attribute;
use crate::output::{OutputFormat, warning};
use crate::pipes;
use crate::progress::Progress;

/// Find a collection's terms in running text, and print PubAnnotation JSON unless --output asks for rows
#[derive(clap::Args)]
pub struct Args {
    /// A collection of terms
    collection: String,
    /// A text, or a table or JSON Lines of many; - for standard input
    file: PathBuf,
    /// Give every mention, and not only the longest of those that overlap
    #[arg(long)]
    overlaps: bool,
    /// Take no word for a misspelling of another
    #[arg(long)]
    no_typos: bool,
    /// Find only records with this attribute; of the values given for one name, any will do
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_attribute)]
    filter: Vec<(String, String)>,
    /// Find only terms in this field; may be repeated
    #[arg(long, value_name = "NAME")]
    field: Vec<String>,
    /// Find only terms in these languages; may be repeated
    #[arg(long, value_name = "CODE,...", value_delimiter = ',')]
    language: Vec<String>,
    #[command(flatten)]
    reading: DocumentFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading documents")]
struct DocumentFlags {
    /// How the file holds its documents [default: by its name, or else text]
    #[arg(long)]
    format: Option<LayoutFlag>,
    /// The encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The column or key of ids, or '' to number the documents by their lines [default: id, sourceid, pmid]
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// The column or key of texts [default: text, body, content, note, abstract]
    #[arg(long, value_name = "COL")]
    text: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum LayoutFlag {
    /// It is one document
    Text,
    /// TSV, CSV or a workbook, with a document in each row
    #[value(aliases = ["tsv", "csv", "xlsx"])]
    Table,
    /// A document in each line's object
    Jsonl,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let mut options = AnnotateOptions::new().overlaps(args.overlaps).no_typos(args.no_typos);
    options = args.filter.into_iter().fold(options, |options, (name, value)| options.filter(name, value));
    options = args.field.into_iter().fold(options, AnnotateOptions::field);
    options = args.language.into_iter().fold(options, AnnotateOptions::language);

    let source = pipes::open(&args.file)?;
    let (name, DocumentFlags { format, encoding, id, text }) = (source.name().to_owned(), args.reading);
    let layout = match format {
        None => DocumentLayout::of(&source),
        Some(LayoutFlag::Text) => DocumentLayout::Text,
        Some(LayoutFlag::Table) => DocumentLayout::Table,
        Some(LayoutFlag::Jsonl) => DocumentLayout::JsonLines,
    };
    if layout == DocumentLayout::Text && (id.is_some() || text.is_some()) {
        let remedy = "pass --format table or --format jsonl if it holds many";
        return Err(Failure::Usage(format!("{name} is read as one text, which has no columns to name; {remedy}")));
    }
    // A pipe's writer may need the data directory, so it is waited for before that is taken.
    let documents =
        Documents::new(source, layout, &Options { encoding, id, text: Vec::from_iter(text), ..<_>::default() })?;
    let collection = context.collection(&args.collection).await?;

    // Reading runs ahead of the replies, and leaves here each document's id, and then any error.
    let (log, read) = mpsc::channel();
    let texts = documents.map_while(move |document| match document {
        Ok(document) => log.send(Ok(document.id)).ok().map(|()| document.text),
        Err(error) => log.send(Err(error)).ok().and(None),
    });
    let mut replies = collection.annotate_batch(texts, &options);
    let mut report = Report::new(context.globals.output_or(OutputFormat::Jsonl), layout != DocumentLayout::Text);
    let (progress, mut any_answered) = (Progress::results("Annotating", None), false);
    while let Some((text, result)) = replies.try_next().await.map_err(Failure::of_arguments)? {
        report.print(read.recv()??.as_deref(), &text, &result.mentions)?;
        any_answered = true;
        progress.advance();
    }
    drop(progress);
    report.finish()?;
    read.try_recv().ok().transpose()?;
    if !any_answered {
        warning(&format!("there are no documents in {name}"));
    }
    Ok(())
}
