//! How what is read fits the collection that it goes into.

use nearish_proto::v1::{Alphabet, Equivalence, Folding, Settings};

/// The alphabet of a load's records, and that of its collection so far. Terms have none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Alphabets {
    /// That of the records.
    pub read: Option<Alphabet>,
    /// That of the collection.
    pub stored: Option<Alphabet>,
}

impl Alphabets {
    /// Says why the records cannot be added to this existing collection, if they cannot.
    pub fn check_alike(self, collection: &str) -> Result<(), String> {
        if self.read == self.stored {
            return Ok(());
        }
        let [stored, read] = [self.stored, self.read].map(|held| held.unwrap_or_default().noun());
        Err(format!(
            "the collection {collection:?} holds {stored}, and this is read as {read}; load it into another, or pass \
             --replace"
        ))
    }

    /// The settings that the load must state, if any. One that is not named stays as it is in `stored`.
    pub fn settings(
        self,
        stored: Option<Settings>,
        folding: Option<Folding>,
        equivalences: Option<Vec<Equivalence>>,
    ) -> Result<Option<Settings>, String> {
        let (names_folding, differ) = (folding.is_some() || equivalences.is_some(), self.read != self.stored);
        let alphabet = self.read.unwrap_or_default();
        if matches!(alphabet, Alphabet::Dna | Alphabet::Protein) {
            if names_folding {
                return Err(format!("--fold and equivalences are for text, and this is {}", alphabet.noun()));
            }
            return Ok(differ.then(|| Settings { alphabet: alphabet.into(), ..Settings::default() }));
        }
        let stored = stored.unwrap_or_default();
        Ok((names_folding || differ).then(|| Settings {
            fold: folding.map_or(stored.fold, Into::into),
            equivalences: equivalences.unwrap_or(stored.equivalences),
            alphabet: alphabet.into(),
        }))
    }
}
