//! The Rust that the manual and the client's documentation show.

use std::error::Error;
use std::fs;

use nearish_client::{
    AlignMode, AlignOptions, Alphabet, AnnotateOptions, Client, LoadOptions, LocateOptions, Record, SearchOptions,
    Settings,
};

use crate::harness::{Sandbox, root};

#[allow(dead_code, reason = "its `main` is not called")]
#[path = "../../client/examples/drugs.rs"]
mod drugs;

#[tokio::test]
#[rustfmt::skip]
async fn the_examples_run() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::new();
    let server = sandbox.serve_logged(&[]);
    let url = &server.url;
    drugs::run(url).await?;

    let drugs = Client::connect(url).await?.collection("drugs");
    drugs.load([Record::new("1", ["Aspirin", "Acetylsalicylic acid"])], &LoadOptions::new()).await?;
    for hit in drugs.search("asprin", &SearchOptions::new().max_edits(2)).await?.hits {
        println!("{:.2} {}", hit.score, hit.label);
    }

    let client = Client::connect(url).await?;
    let drugs = client.collection("drugs");
    drugs.load([Record::new("1", ["Aspirin"]), Record::new("2", ["Ibuprofen"])], &LoadOptions::new()).await?;
    let options = SearchOptions::new().max_edits(2).limit(3);
    assert_eq!(drugs.search("asprin", &options).await?.hits[0].label, "Aspirin");
    let mut answers = drugs.search_batch(["ibuprofin", "aspirine"], &options);
    while let Some((query, result)) = answers.try_next().await? {
        println!("{query}: {} hits", result.hits.len());
    }

    let findings = client.collection("findings");
    findings.load([Record::new("1", ["chronic cough"]).with_attribute("kind", "disease")], &LoadOptions::new()).await?;
    let options = AnnotateOptions::new().filter("kind", "disease");
    for mention in findings.annotate("A chronic cuogh, and no asthma.", &options).await?.mentions {
        println!("{}..{} {}", mention.start, mention.end, mention.label);
    }

    let read = "GATTACAGATTACCAGGATTTACCCAGATTACAGGTCATGC";
    let (genomes, letters) = (client.collection("genomes"), format!("CCGT{read}TTGA"));
    let dna = LoadOptions::new().settings(Settings::new().with_alphabet(Alphabet::Dna));
    genomes.load([Record::new("chr1", [letters])], &dna).await?;
    let alignments = genomes.align(read, &AlignOptions::new().evalue(1e-10)).await?.hits;
    let occurrences = genomes.locate("GATTACAGATTACA", &LocateOptions::new().max_edits(1)).await?.hits;
    assert_eq!((alignments[0].start, occurrences[0].start), (4, 4));
    let options = AlignOptions::new().mode(AlignMode::Fast).evalue(1e-5);
    for hit in genomes.align("GATTACAGATTACCAGGATTTACCCAGATTACA", &options).await?.hits {
        println!("{} {}..{} {}", hit.id, hit.start, hit.end, hit.cigar);
    }
    Ok(())
}

#[test]
fn each_line_that_is_shown_is_one_of_those_above() {
    let mut lines = 0;
    for path in ["docs/api.md", "docs/annotating.md", "client/src/lib.rs", "client/src/sequences.rs"] {
        let text = fs::read_to_string(root().join(path)).unwrap().replace("\"localhost:7878\"", "url");
        for line in text.split("```").skip(1).step_by(2).flat_map(code) {
            assert!(include_str!("rust.rs").contains(line), "{path}: {line}");
            lines += 1;
        }
    }
    assert!(lines > 20);
}

fn code(block: &str) -> impl Iterator<Item = &str> {
    let is_rust = block.starts_with("rust") || block.starts_with("no_run");
    let lines = block.lines().skip(1).map(|line| line.trim_start_matches([' ', '/', '!']));
    lines.filter(move |line| is_rust && !line.is_empty() && !line.starts_with('#') && !line.starts_with("use "))
}
