//! Every format through the public readers. The fixtures are made up, and have each trap of the real files.

mod archives;
mod fixtures;
mod guesses;
mod lists;
mod ontologies;
mod releases;
mod sequences;
mod snomed;
mod tables;
