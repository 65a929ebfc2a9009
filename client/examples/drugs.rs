//! Loads a few drug names into a running server, searches them, and drops them again.
//!
//! ```sh
//! cargo run -- serve &
//! cargo run -p nearish-client --example drugs -- localhost:7878
//! ```

use std::{env, process::ExitCode};

use nearish_client::{Client, Collection, CreateOptions, LoadOptions, Record, Result, SearchOptions};

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let url = env::args().nth(1).unwrap_or_else(|| "localhost:7878".to_owned());
    match run(&url).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

pub(crate) async fn run(url: &str) -> Result<()> {
    let drugs = Client::connect(url).await?.collection("example-drugs");
    // This fails if the name is taken, so the example never drops a collection that it did not make.
    drugs.create(&CreateOptions::new()).await?;
    let outcome = tour(&drugs).await;
    drugs.drop().await?;
    outcome
}

async fn tour(drugs: &Collection) -> Result<()> {
    let records = [
        Record::new("aspirin", ["Aspirin", "Acetylsalicylic acid"]).with_attribute("class", "analgesic"),
        Record::new("paracetamol", ["Paracetamol", "Acetaminophen"]).with_attribute("class", "analgesic"),
        Record::new("amoxicillin", ["Amoxicillin"]).with_attribute("class", "antibiotic"),
    ];
    let loaded = drugs.load(records, &LoadOptions::new()).await?;
    println!("loaded {} records with {} terms", loaded.records, loaded.terms);

    // A synonym finds its record.
    let analgesics = SearchOptions::new().metric("jaro-winkler").min_score(0.85).filter("class", "analgesic");
    for hit in drugs.search("acetominophen", &analgesics).await?.hits {
        println!("{:.3}  {} (as {})", hit.score, hit.label, hit.text);
    }

    // A write is searchable as soon as it returns.
    drugs.put([Record::new("ibuprofen", ["Ibuprofen"])]).await?;

    let typos = SearchOptions::new().max_edits(2).limit(1);
    let mut answers = drugs.search_batch(["asprin", "amoxycilin", "ibuprofin", "water"], &typos);
    while let Some((query, result)) = answers.try_next().await? {
        println!("{query} -> {}", result.hits.first().map_or("no match", |hit| &hit.label));
    }
    Ok(())
}
