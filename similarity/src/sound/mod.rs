//! How words sound: phonetic codes, English spelling as sounds, and how far apart two sounds are.

mod codes;
mod english;
mod phones;
mod skeleton;

pub(crate) use codes::Code;
pub(crate) use phones::{distances, transcribe};
pub use skeleton::skeleton;
