//! Text folding and string metrics for the Nearish fuzzy-search database.
