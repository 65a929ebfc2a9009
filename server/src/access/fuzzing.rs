//! The access layer's readers, for `fuzz/`.

use http::{HeaderMap, HeaderValue, header::AUTHORIZATION};
use nearish_index::Database;
use nearish_proto::v1::Key;
use tonic::Code;

use super::{Keyring, caller::Caller, guard::bearer, needs::Rule, secret, stored, watched::Inspection};

/// Puts stored keys in force, and shows them an `authorization` header. Only a text with a stored hash may get in.
pub fn keys(database: Database, blob: &[u8], header: &[u8]) {
    let (Ok(keys), Ok(header)) = (stored::parse(blob), HeaderValue::from_bytes(header)) else { return };
    let (keyring, headers) = (Keyring::new(database), HeaderMap::from_iter([(AUTHORIZATION, header)]));
    keys.iter().for_each(|key| keyring.admit(key));
    let text = bearer(&headers);
    match keyring.identify(text) {
        Ok(caller) if !keys.is_empty() => {
            let hash = secret::hash(text.expect("a caller with no key got in"));
            assert!(keys.iter().any(|stored| stored.hash == hash.as_ref() && stored.key.name == caller.name()));
        }
        outcome => assert_eq!(outcome.is_ok(), keys.is_empty()),
    }
}

/// What reaches the handler of a request that comes in these pieces, under a key for one collection, and why no more.
pub fn inspect<'a>(
    path: &str,
    collection: &str,
    mut pieces: impl Iterator<Item = &'a [u8]>,
) -> (Vec<u8>, Option<Code>) {
    let caller = Caller::new(Key { name: "limited".into(), collections: vec![collection.into()], ..Key::default() });
    let Some(mut inspection) = Rule::of(path).and_then(|rule| Inspection::new(&caller, rule, true)) else {
        return (pieces.flatten().copied().collect(), None);
    };
    let mut passed = Vec::new();
    let outcome = pieces.try_for_each(|piece| inspection.pass(piece, &caller).map(|whole| passed.extend(whole)));
    (passed, outcome.err().map(|status| status.code()))
}
