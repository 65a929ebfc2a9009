//! The async Rust client of the Nearish fuzzy-search database.
