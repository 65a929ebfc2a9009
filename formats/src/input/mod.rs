//! From a path or a stream to lines of text: folders, archives, gzip, xz, workbooks and encodings.

mod archive;
mod encoding;
mod expansion;
mod lines;
mod source;
mod text;
mod walk;
mod warnings;
mod window;
mod workbook;

pub use self::encoding::Encoding;
pub(crate) use self::encoding::decode_opening;
pub(crate) use self::lines::{Lines, Sample, trim};
pub use self::source::Source;
pub(crate) use self::source::{BytesRead, OPENING_BYTES, extension, file_name, unpacked_name};
pub(crate) use self::text::Text;
pub(crate) use self::walk::{Found, walk};
pub(crate) use self::warnings::{FewWarnings, Warnings};
