//! The flags that say how a collection reads and indexes text.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use nearish_client::{Equivalence, Folding, LoadOptions, Settings};
use nearish_formats::{Alphabets, read_equivalences};

use crate::failure::{Failure, Result};
use crate::pipes;

#[derive(Args)]
#[command(next_help_heading = "Indexing")]
pub struct CollectionFlags {
    /// Which differences searches ignore; fixed when the collection is made [default: standard]
    #[arg(long)]
    fold: Option<Fold>,
    /// Read these words as those, in terms and queries alike, as in st=saint; may be repeated
    #[arg(long, value_name = "FROM=TO", value_parser = parse_equivalence)]
    equivalence: Vec<Equivalence>,
    /// A TSV or CSV file of such equivalences, with the columns from and to
    #[arg(long, value_name = "FILE")]
    equivalences: Option<PathBuf>,
    /// Build a BK-tree of this metric; may be repeated
    #[arg(long, value_name = "METRIC")]
    bk_tree: Vec<String>,
}

/// A collection's flags, once any file that they name is read.
pub struct Indexing {
    folding: Option<Folding>,
    equivalences: Option<Vec<Equivalence>>,
    bk_trees: Vec<String>,
}

impl CollectionFlags {
    pub fn file(&self) -> Option<&Path> {
        self.equivalences.as_deref()
    }

    pub fn read(self) -> Result<Indexing> {
        let mut equivalences =
            self.file().map(|file| Result::Ok(read_equivalences(pipes::open(file)?)?)).transpose()?;
        if !self.equivalence.is_empty() {
            equivalences.get_or_insert_default().extend(self.equivalence);
        }
        Ok(Indexing { folding: self.fold.map(Into::into), equivalences, bk_trees: self.bk_tree })
    }
}

impl Indexing {
    /// `stored` has the settings of the collection, if it exists.
    pub fn load_options(self, stored: Option<Settings>, replace: bool, alphabets: Alphabets) -> Result<LoadOptions> {
        let settings = alphabets.settings(stored, self.folding, self.equivalences).map_err(Failure::Usage)?;
        let options = settings.into_iter().fold(LoadOptions::new().replace(replace), LoadOptions::settings);
        Ok(self.bk_trees.into_iter().fold(options, LoadOptions::bk_tree))
    }
}

pub fn parse_equivalence(equivalence: &str) -> std::result::Result<Equivalence, &'static str> {
    let sides = equivalence.split_once('=').map(|(from, to)| (from.trim(), to.trim()));
    let (from, to) = sides.filter(|(from, to)| !from.is_empty() && !to.is_empty()).ok_or("write it as FROM=TO")?;
    Ok(Equivalence { from: from.into(), to: to.into() })
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Fold {
    /// Case, accents, ligatures, dashes, quotes and runs of white space
    Standard,
    /// As standard, and lone Greek letters are spelled out
    Biomedical,
    /// Case alone
    Case,
    /// Nothing
    None,
}

impl From<Fold> for Folding {
    fn from(fold: Fold) -> Self {
        match fold {
            Fold::Standard => Self::Standard,
            Fold::Biomedical => Self::Biomedical,
            Fold::Case => Self::Case,
            Fold::None => Self::None,
        }
    }
}
