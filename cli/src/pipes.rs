//! Keeps `nearish export a | nearish load b -` from waiting for ever.
//!
//! The first command holds the data directory until its output is read, and the second needs that directory before it
//! reads on. So a command that must wait first moves what is left in its pipes to temporary files.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use nearish_formats::Source;

use crate::failure::{Failure, Result};
use crate::output::warning;

static UNDRAINED: Mutex<Vec<Pipe>> = Mutex::new(Vec::new());

#[derive(Clone)]
struct Pipe(Arc<Mutex<Box<dyn Read + Send>>>);

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        lock(&self.0).read(buffer)
    }
}

/// Opens a file, a folder, a named pipe, or `-` for standard input.
pub fn open(path: &Path) -> Result<Source> {
    let source = match open_pipe(path)? {
        Some((name, pipe)) => Source::from_reader(name, pipe),
        None => Source::open(path)?,
    };
    Ok(source.on_warning(warning))
}

/// Tells a user who gave a file's name, where a text was wanted, which flags would read it.
pub fn warn_if_file(text: Option<&str>, flags: &str) {
    if let Some(name) = text.filter(|text| Path::new(text).extension().is_some() && Path::new(text).is_file()) {
        warning(&format!("{name:?} is taken as it is written; to read that file, pass it to {flags}"));
    }
}

/// The name and the bytes of a named pipe or of standard input. `None` for any other path.
pub fn open_pipe(path: &Path) -> Result<Option<(String, impl Read + Send + use<>)>> {
    let (name, reader): (_, Box<dyn Read + Send>) = if path == Path::new("-") {
        ("standard input".to_owned(), Box::new(io::stdin()))
    } else if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Failure::Error(format!("{name}: {error}")))?;
        (name, Box::new(file))
    } else {
        return Ok(None);
    };
    let pipe = Pipe(Arc::new(Mutex::new(reader)));
    lock(&UNDRAINED).push(pipe.clone());
    Ok(Some((name, pipe)))
}

/// Reads every open pipe to its end. Its source then goes on from a temporary file.
pub fn drain() -> Result {
    let set_aside = |Pipe(reader): Pipe| {
        let (mut reader, mut file) = (lock(&reader), tempfile::tempfile()?);
        io::copy(&mut *reader, &mut file)?;
        file.rewind()?;
        *reader = Box::new(file);
        io::Result::Ok(())
    };
    let drained = lock(&UNDRAINED).drain(..).try_for_each(set_aside);
    drained.map_err(|error| Failure::Error(format!("cannot copy the input to a temporary file: {error}")))
}

/// Standard input can be read only once.
pub fn check_standard_input<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result {
    match paths.into_iter().filter(|path| *path == Path::new("-")).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::Usage("only one file can be standard input (-)".to_owned())),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
