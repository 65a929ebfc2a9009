//! Readers of word lists and tables for the Nearish fuzzy-search database.
