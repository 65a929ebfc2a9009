//! Searches of a collection of sequences.

use std::sync::Arc;

use nearish_similarity::sequence::Alphabet;

use super::{Collection, Snapshot};
use crate::{
    Align, Aligner, Cancel, Error, Locate, Locator, Result,
    derived::{Need, Sequences},
    sequence::Scope,
};

impl Collection {
    /// Checks the options, for any number of queries.
    pub fn aligner(self: &Arc<Self>, options: Align) -> Result<Aligner> {
        Aligner::new(self.clone(), self.alphabet(&self.snapshot.load())?, options)
    }

    /// Checks the options, for any number of patterns.
    pub fn locator(self: &Arc<Self>, options: Locate) -> Result<Locator> {
        Locator::new(self.clone(), self.alphabet(&self.snapshot.load())?, options)
    }

    fn alphabet(&self, snapshot: &Snapshot) -> Result<Alphabet> {
        let holds_terms =
            || Error::Invalid(format!("the collection {:?} holds terms, not sequences: use search", self.name));
        snapshot.reading.alphabet.ok_or_else(holds_terms)
    }

    /// Does the work on the sequences as they stand now.
    pub(crate) fn with_sequences<T>(
        &self,
        alphabet: Alphabet,
        cancel: &Cancel,
        work: impl Fn(&Scope<'_>) -> Result<T>,
    ) -> Result<T> {
        self.mending(|snapshot| {
            if self.alphabet(snapshot)? != alphabet {
                let (name, content) = (&self.name, snapshot.settings.content());
                return Err(Error::Invalid(format!("the collection {name:?} was replaced by one of {content}")));
            }
            cancel.check()?;
            let (folder, environment) = (&snapshot.reading.folder, &self.environment);
            let need = Need { scratch: &environment.scratch, cancel: Some(cancel) };
            let open = |view| Ok((view, Sequences::of(view, alphabet, folder, need)?));
            let parts = snapshot.views.iter().map(open).collect::<Result<_>>()?;
            work(&Scope { parts, alphabet, level: environment.tuning.level, cancel })
        })
    }

    /// Builds the seed index of each segment that lacks one, so that no search has to wait for that.
    pub(crate) fn build_seeds(&self) {
        let snapshot = self.snapshot.load_full();
        let Some(alphabet) = snapshot.reading.alphabet else { return };
        for view in snapshot.segments() {
            if let Err(error) =
                Sequences::of(view, alphabet, &snapshot.reading.folder, Need::patient(&self.environment.scratch))
            {
                tracing::warn!(
                    "cannot index the sequences of {:?} yet, which are safe all the same: {error}",
                    self.name
                );
            }
        }
    }
}
