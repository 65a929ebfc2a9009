//! Durable collections with exact, indexed fuzzy search: the engine of Nearish.
