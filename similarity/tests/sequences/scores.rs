//! Scores, matrices and statistics.

use nearish_similarity::sequence::{Alphabet, Scheme, Scores, Seeding, reverse_complement};

fn score(scheme: &Scheme, pair: &str) -> i32 {
    let codes = scheme.alphabet().encode(pair).unwrap();
    scheme.score(codes[0], codes[1])
}

fn with_matrix(alphabet: Alphabet, matrix: &str) -> Result<Scheme, String> {
    Scheme::new(alphabet, &Scores { matrix: Some(matrix.into()), ..Scores::default() })
        .map_err(|error| error.to_string())
}

#[test]
fn the_defaults_are_blasts() {
    let dna = Scheme::new(Alphabet::Dna, &Scores::default()).unwrap();
    assert_eq!(["Aa", "TU", "AC", "AN", "NN", "AR", "CR"].map(|pair| score(&dna, pair)), [2, 2, -3, -2, -2, -1, -3]);
    let space = dna.statistics().unwrap().searching(1000, 14_000_000, 9);
    assert!((space.bits(44) - 40.9604).abs() < 1e-4);
    assert_eq!(space.evalue(45), space.evalue(44));
    for evalue in [1e6, 10.0, 1e-8, 1e-300] {
        let floor = space.floor(evalue);
        assert!(space.evalue(floor) <= evalue && space.evalue(floor - 1) > evalue);
    }
    let protein = Scheme::new(Alphabet::Protein, &Scores::default()).unwrap();
    assert_eq!(["WW", "IV", "AX", "UA", "**"].map(|pair| score(&protein, pair)), [11, 3, -1, -1, 1]);
    assert_eq!((protein.gap(2), dna.gap(2)), (13, 9));
}

#[test]
fn the_other_strand_has_the_complement_of_each_code() {
    let encode = |letters| Alphabet::Dna.encode(letters).unwrap();
    assert_eq!(reverse_complement(&encode("ACGTRYSWKMBDHVN")), encode("NBDHVKMWSRYACGT"));
}

#[test]
fn a_matrix_file_is_read_or_its_fault_named() {
    let matrix = "\u{feff}# transitions\r\n   A  C  G  T\r\nA  3 -4 -1 -4\r\nC -4  3 -4 -1\r\nG -1 -4  3 -4\r\nT -4 -1 -4  3\r\n";
    let scheme = with_matrix(Alphabet::Dna, matrix).unwrap();
    assert_eq!(["AA", "AG", "AC", "AN"].map(|pair| score(&scheme, pair)), [3, -1, -4, -4]);
    assert!(scheme.statistics().is_none());
    assert!(with_matrix(Alphabet::Protein, "blosum62").unwrap().statistics().is_some());

    let fault = |alphabet, matrix: &str| with_matrix(alphabet, matrix).unwrap_err();
    assert!(fault(Alphabet::Dna, &matrix.replace("C -4  3", "C -4")).starts_with("line 4 of the matrix has 3 scores"));
    assert!(fault(Alphabet::Dna, &matrix.replace("G -1", "G 300")).contains("line 5 of the matrix has 300"));
    assert!(fault(Alphabet::Protein, matrix).contains("no score for A and R"));
    assert!(fault(Alphabet::Protein, "BLOSUM26").contains("did you mean \"BLOSUM62\""));
}

#[test]
fn scores_that_reward_strangers_cannot_be_seeded() {
    let scores = Scores { matched: Some(5), mismatched: Some(-1), ..Scores::default() };
    let error = Seeding::new(&Scheme::new(Alphabet::Dna, &scores).unwrap(), false).unwrap_err();
    assert!(error.to_string().contains("use the exact mode"));
}
