//! The flags that say what sequences are written in, and how they are scored.

use std::fs::File;
use std::io::Read;

use clap::{Args, ValueEnum};
use nearish_client::{Alphabet, Scores, Strand};

use crate::failure::{Failure, Result};

const BUILT_IN_MATRIX: &str = "BLOSUM62";

/// Far more than a matrix of all the letters takes.
const MATRIX_BYTES: u64 = 64 << 10;

#[derive(Args)]
#[command(next_help_heading = "Scoring an alignment")]
pub struct ScoreFlags {
    /// The score of two equal letters [default: 2 in DNA, 1 in text]
    #[arg(long = "match", value_name = "S", allow_negative_numbers = true)]
    matched: Option<i32>,
    /// The score of two different letters [default: -3 in DNA, -1 in text]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    mismatch: Option<i32>,
    /// In place of those two, BLOSUM62 or a file in NCBI's layout [default: BLOSUM62 in protein]
    #[arg(long, value_name = "NAME|FILE", conflicts_with_all = ["matched", "mismatch"])]
    matrix: Option<String>,
    /// The cost of a gap, beside that of its letters [default: 5 in DNA, 11 in protein, 0 in text]
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    gap_open: Option<u32>,
    /// The cost of each letter in a gap [default: 2 in DNA, 1 in protein and text]
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    gap_extend: Option<u32>,
}

impl ScoreFlags {
    pub fn are_set(&self) -> bool {
        self.matched.or(self.mismatch).is_some() || self.matrix.is_some() || self.gap_open.or(self.gap_extend).is_some()
    }

    pub fn read(self) -> Result<Scores> {
        let Self { matched, mismatch, matrix, gap_open, gap_extend } = self;
        let matrix = matrix.as_deref().map(read_matrix).transpose()?.unwrap_or_default();
        Ok(Scores { r#match: matched, mismatch, matrix, gap_open, gap_extend })
    }
}

/// A server opens no files, so it is sent the content.
fn read_matrix(name: &str) -> Result<String> {
    if name.eq_ignore_ascii_case(BUILT_IN_MATRIX) {
        return Ok(BUILT_IN_MATRIX.to_owned());
    }
    let refused = |cause: &dyn ToString| {
        Failure::Usage(format!(
            "--matrix takes {BUILT_IN_MATRIX} or a matrix file, and {name:?} is neither: {}",
            cause.to_string()
        ))
    };
    let mut content = String::new();
    let read = File::open(name).and_then(|file| file.take(MATRIX_BYTES + 1).read_to_string(&mut content));
    match (read.map_err(|error| refused(&error))? as u64, content.trim_start_matches('\u{feff}')) {
        (_, matrix) if matrix.trim().is_empty() => Err(refused(&"the file is empty")),
        (..=MATRIX_BYTES, matrix) => Ok(matrix.to_owned()),
        _ => Err(refused(&format!("the file has more than {MATRIX_BYTES} bytes"))),
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AlphabetFlag {
    /// DNA or RNA, with ambiguity codes
    Dna,
    /// Amino acids
    Protein,
    /// Text in any script
    Text,
}

impl From<AlphabetFlag> for Alphabet {
    fn from(alphabet: AlphabetFlag) -> Self {
        match alphabet {
            AlphabetFlag::Dna => Self::Dna,
            AlphabetFlag::Protein => Self::Protein,
            AlphabetFlag::Text => Self::Text,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StrandFlag {
    Both,
    #[value(alias = "+")]
    Plus,
    #[value(alias = "-")]
    Minus,
}

impl From<StrandFlag> for Strand {
    fn from(strand: StrandFlag) -> Self {
        match strand {
            StrandFlag::Both => Self::Unspecified,
            StrandFlag::Plus => Self::Plus,
            StrandFlag::Minus => Self::Minus,
        }
    }
}
