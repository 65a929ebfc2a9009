//! `align`, and `compare --align`.

use super::{hits, holding, holding_text, messages, random_dna, reverse_complement};
use crate::harness::Sandbox;

/// A genome, and in `q.fa` two reads of it: one as it is, and one from the minus strand with a letter left out.
fn genome_and_reads() -> (Sandbox, String) {
    let genome = random_dna(5000, 1);
    let sandbox = Sandbox::loaded(&format!(">chr1 a made-up genome\n{genome}\n"));
    let gapped = reverse_complement(&format!("{}{}", &genome[3000..3050], &genome[3051..3101]));
    sandbox.write("q.fa", format!(">plus\n{}\n>minus\n{gapped}\n", &genome[1000..1100]));
    (sandbox, genome)
}

fn aligned(sandbox: &Sandbox, format: &str) -> String {
    sandbox.run(&["align", "c", "q.fa", "--evalue", "1e-10", "--output", format])
}

#[test]
fn blasts_table_counts_from_one_and_runs_backwards_on_the_minus_strand() {
    let (sandbox, _) = genome_and_reads();
    let table = aligned(&sandbox, "blast6");
    let rows = Vec::from_iter(table.lines().map(|line| Vec::from_iter(line.split('\t'))));
    let places = Vec::from_iter(rows.iter().map(|row| row[..10].join(" ")));
    assert_eq!(places, ["plus chr1 100.000 100 0 0 1 100 1001 1100", "minus chr1 99.010 101 0 1 1 100 3101 3001"]);
    assert!(rows[0][10].parse::<f64>().unwrap() < 1e-45 && rows[0][11..] == ["181"], "{table}");
}

#[test]
fn paf_and_json_count_from_zero() {
    let (sandbox, _) = genome_and_reads();
    let paf = aligned(&sandbox, "paf").replace('\t', " ");
    assert!(paf.starts_with("plus 100 0 100 + chr1 5000 1000 1100 100 100 255 NM:i:0 AS:i:200 cg:Z:100=\n"), "{paf}");
    assert!(paf.contains("\nminus 100 0 100 - chr1 5000 3000 3101 100 101 255 NM:i:1 AS:i:193 cg:Z:"), "{paf}");
    for mode in ["fast", "sensitive", "exact"] {
        let align = ["align", "c", "q.fa", "--evalue", "1e-10", "--mode", mode];
        let found = hits(&sandbox, &align, &["id", "description", "start", "end", "strand", "score", "cigar"]);
        assert_eq!(found, ["chr1 a made-up genome 1000 1100 + 200 100="]);
    }
    assert!(aligned(&sandbox, "tsv").contains("\nminus\tchr1\t3000\t3101\t0\t100\t-\t193\t"));
}

#[test]
fn an_alignment_to_read_numbers_its_rows() {
    let (sandbox, genome) = genome_and_reads();
    let picture = aligned(&sandbox, "table");
    let (letters, marks) = (&genome[1060..1100], "|".repeat(40));
    let block =
        format!("  query      61  {letters}  100\n                 {marks}\n  subject  1061  {letters}  1100\n");
    assert!(picture.contains(&block), "{picture}");
    assert!(picture.contains(&format!("  query      41  {}  1\n", &genome[3060..3101])), "{picture}");
    assert!(picture.contains("> chr1 a made-up genome\n  score 193, "), "{picture}");
}

#[test]
fn each_copy_in_a_sequence_is_a_hit() {
    let (repeat, spacer) = (random_dna(80, 2), random_dna(500, 3));
    let sandbox = holding(&format!("{repeat}{spacer}{repeat}"));
    for mode in ["fast", "sensitive", "exact"] {
        let align = ["align", "c", "--query", &repeat, "--evalue", "1e-10", "--mode", mode];
        assert_eq!(hits(&sandbox, &align, &["start", "end"]), ["0 80", "580 660"], "{mode}");
    }
    let cut = messages(&sandbox, &["align", "c", "--query", &repeat, "--limit", "1", "--output", "paf"]);
    assert!(cut.contains("more hits"), "{cut}");
}

#[test]
fn a_peptide_of_low_complexity_is_not_masked() {
    let found = hits(&holding("MKPPSPPSPPSPPSL"), &["align", "c", "--query", "PPSPPSPPSPPS"], &["start", "end"]);
    assert_eq!(found[0], "2 14");
}

#[test]
fn a_capped_or_inexact_reply_says_so_in_every_format() {
    let (repeat, sandbox) = ("AC".repeat(500), holding(&"AC".repeat(50_000)));
    let align = ["align", "c", "--query", &repeat, "--max-seed-repeats", "10"];
    let reply = &sandbox.json(&align)[0];
    assert_eq!((&reply["capped"], &reply["exact"]), (&true.into(), &false.into()));
    for format in ["table", "tsv", "csv", "blast6", "paf"] {
        let told = messages(&sandbox, &[&align[..], &["--output", format]].concat());
        assert!(told.contains("--max-seed-repeats") && told.contains("not exact"), "{format}: {told}");
    }
    assert_eq!(messages(&holding("GATTACA"), &["align", "c", "--query", "GATTACA", "--mode", "exact"]), "");
}

#[test]
fn a_garbled_quotation_finds_its_passage() {
    let opening = "吾輩は猫である。名前はまだ無い。";
    let passage = "どこで生れたかとんと見当がつかぬ。何でも薄暗いじめじめした所で泣いていた";
    let sandbox = holding_text(&format!("{opening}{passage}事だけは記憶している。"));
    let align = ["align", "c", "--query", "どこで生まれたかとんと検当がつかぬ。何でも薄暗いじめした所で泣いていた"];
    assert_eq!(hits(&sandbox, &align, &["id", "start", "text"]), [format!("book.txt 16 {passage}")]);
    assert!(sandbox.run(&[&align[..], &["--output", "table"]].concat()).contains(&format!("[{passage}]")));
    assert!(sandbox.run(&[&align[..], &["--output", "blast6"]].concat()).ends_with("\tNA\tNA\n"));
}

#[test]
fn scores_are_the_users_choice() {
    let (sandbox, _) = genome_and_reads();
    let score = |flags: &[&str]| hits(&sandbox, &[&["align", "c", "q.fa", "--limit", "1"], flags].concat(), &["score"]);
    assert_eq!(score(&["--match", "7", "--mismatch", "-11", "--min-score", "300"]), ["700"]);
    sandbox.write("m", "# Bases\n   A  C  G  T\nA  5 -4 -4 -4\nC -4  5 -4 -4\nG -4 -4  5 -4\nT -4 -4 -4  5\n");
    assert_eq!(score(&["--matrix", "m", "--gap-open", "10", "--gap-extend", "6", "--min-score", "300"]), ["500"]);
    sandbox.assert_fails(&["align", "c", "q.fa", "--match", "7", "--mismatch", "-11"], 2, &["score"]);
    sandbox.assert_fails(&["align", "c", "q.fa", "--matrix", "PAM1"], 2, &["BLOSUM62", "PAM1"]);
}

#[test]
fn a_bad_query_is_named_once_those_before_it_are_answered() {
    let (sandbox, genome) = genome_and_reads();
    let good = &genome[..100];
    for (bad, cause) in [(">p53\nMEEPQSDPSV\n", "no letter of DNA"), (">p53\n", "no letters")] {
        sandbox.write("bad.fa", format!(">a\n{good}\n{bad}>b\n{good}\n"));
        sandbox.assert_fails(&["align", "c", "bad.fa"], 1, &["bad.fa, line 3", "\"p53\"", cause, "--skip-bad"]);
        assert!(sandbox.output(&["align", "c", "bad.fa", "--output", "paf"]).stdout.starts_with(b"a\t100\t"));
        assert_eq!(sandbox.json(&["align", "c", "bad.fa", "--skip-bad"]).len(), 2);
    }
    sandbox.write("cut.fq", "@r1\nACGT\n+\nIIII\n@r2\nACGT\n+\nII");
    sandbox.assert_fails(&["align", "c", "cut.fq"], 1, &["\"r2\" is cut off"]);
    sandbox.write("genome.fa", format!(">whole\n{}\n", "A".repeat(1_000_001)));
    sandbox.assert_fails(&["align", "c", "genome.fa"], 1, &["\"whole\"", "1000000"]);
    sandbox.assert_fails(&["align", "c", "--query", ""], 2, &["empty"]);
    sandbox.assert_fails(&["align", "c", "GATTACA"], 1, &["--query"]);
}

#[test]
fn a_format_that_a_command_cannot_give_is_wrong_usage() {
    let sandbox = Sandbox::loaded("mint\n");
    sandbox.assert_fails(&["search", "c", "mint", "--output", "blast6"], 2, &["only for `align`"]);
    sandbox.assert_fails(&["drop", "c", "--output", "paf"], 2, &["only for `align`"]);
    sandbox.assert_fails(&["align", "c", "--query", "A", "--output", "fasta"], 2, &["`get` and `export`"]);
    sandbox.assert_fails(&["export", "c", "--output", "fasta"], 2, &["holds terms"]);
}

#[test]
fn compare_shows_the_traceback_with_blasts_gap_costs() {
    let sandbox = Sandbox::new();
    let global = &sandbox.json(&["compare", "GATTACCCAG", "GATTACAG", "--align", "global"])[0];
    assert_eq!((&global["score"], &global["alphabet"], &global["gaps"]), (&7.into(), &"dna".into(), &1.into()));
    assert_eq!(global["b_row"].as_str().unwrap().replace("--", ""), "GATTACAG");

    let local = sandbox.run(&["compare", "the Kitten sat", "mitten", "--align", "local", "--output", "table"]);
    assert!(
        local.contains("a 6 to 10, b 2 to 6\n") && local.contains("  a  itten\n     |||||\n  b  itten\n"),
        "{local}"
    );
    let wide = sandbox.run(&["compare", "東京都", "東x都", "--align", "global", "--output", "table"]);
    assert!(wide.contains("  a  東京都\n     |   |\n  b  東x 都\n"), "{wide}");

    let pairs = sandbox
        .pipe("a\tb\nHEAG\tHEAG\nW\tW\n", &["compare", "--pairs", "-", "--align", "local", "--matrix", "blosum62"]);
    assert!(pairs.lines().map(|line| line.split('\t').next().unwrap()).eq(["score", "23", "11"]), "{pairs}");
    sandbox.assert_fails(&["compare", "a", "b", "--gap-open", "3"], 2, &["--align"]);
    assert!(!sandbox.data().exists());
}
