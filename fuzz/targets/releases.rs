//! Several files that are read together: each release, and the parts of a workbook. They are zipped here, so that
//! their content can change under true checksums.

#![no_main]

use std::io::{Cursor, Write};

use nearish_formats::{Options, Source};
use nearish_fuzz::{Input, headed, load, settle, source};
use zip::{ZipWriter, result::ZipResult, write::SimpleFileOptions};

const BETWEEN_FILES: u8 = b'\x0c';

fn zip<'a>(files: impl Iterator<Item = &'a [u8]>) -> ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files.map(headed) {
        archive.start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = Input::new(bytes) else { return };
    let files = input.rest.split(|&byte| byte == BETWEEN_FILES).take(8);
    let sources = if input.flag(6) {
        files.map(source).collect()
    } else {
        let Ok(archive) = zip(files) else { return };
        vec![Source::from_reader("release_20250131.zip", Cursor::new(archive))]
    };
    settle(load(sources, &Options { format: input.format(), ..input.options() }));
});
