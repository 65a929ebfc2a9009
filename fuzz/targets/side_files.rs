//! The files that are not loaded: queries, documents, PubAnnotation, tables to link, labels and rules.

#![no_main]

use nearish_formats::*;
use nearish_fuzz::{Input, drain, settle, source};
use nearish_proto::v1::{Alphabet, Span, TransferOutcome, TransferredSpan};

/// Moves a document's annotations onto its own text, and loses every third.
fn transfer(bytes: &[u8]) -> Result<(), Error> {
    let target = PubAnnotation::read_target(source(bytes));
    let document = PubAnnotation::read(source(bytes))?;
    let target = target?;
    let length = target.text().chars().count() as u32;
    let place = |(span, number): (Span, usize)| {
        let span = Some(span).filter(|span| span.end <= length && !number.is_multiple_of(3));
        let outcome = if span.is_some() { TransferOutcome::Same } else { TransferOutcome::Missing };
        TransferredSpan { outcome: outcome.into(), span }
    };
    let spans = document.sections().into_iter().flat_map(|section| section.spans);
    let placed = Vec::from_iter(spans.zip(1..).map(place));
    assert!(document.onto(target, &placed).document.is_object());
    Ok(())
}

fn read_table(source: Source, options: &Options) -> Result<(), Error> {
    let table = Table::read(source, options)?;
    (0..table.len()).for_each(|row| drop(table.row(row)));
    Ok(())
}

fn read(input: &Input<'_>) -> Result<(), Error> {
    let (file, options) = (source(input.rest), &input.options());
    let (encoding, layout) = (options.encoding, DocumentLayout::of(&file));
    match input.choice % 16 {
        0 => drain(Queries::new(file, options)?),
        1 => drain(Queries::new(file, options)?.with_confidences()),
        2 => drain(SequenceQueries::new(file, options, Alphabet::Dna)?),
        3 => drain(SequenceQueries::new(file, options, Alphabet::Text)?),
        4 => drain(Documents::new(file, layout, options)?),
        5 => drain(Pairs::new(file, encoding)?),
        6 => read_prose(file, encoding).map(drop),
        7 => read_examples(file, encoding, "query").map(drop),
        8 => read_misspellings(file, encoding).map(drop),
        9 => read_judged_pairs(file, encoding).map(drop),
        10 => read_labels(file).map(drop),
        11 => read_links(file).map(drop),
        12 => read_equivalences(file).map(drop),
        13 => read_edit_rules(file).map(drop),
        14 => read_table(file, options),
        _ => transfer(input.rest),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).map(|input| settle(read(&input)));
});
