//! A file that a command writes beside its results.

use std::path::Path;

use crate::failure::{Failure, Result};

/// Finds the likely slips before the work, which may be long. It must be none of the inputs, each of which has a name.
pub fn check_destination<'a>(what: &str, path: &Path, inputs: impl IntoIterator<Item = (&'a str, &'a Path)>) -> Result {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let is_it = |input: &Path| path.canonicalize().is_ok_and(|path| input.canonicalize().is_ok_and(|it| it == path));
    let problem = if !folder.is_dir() {
        "its folder does not exist".to_owned()
    } else if path.is_dir() {
        "it is a folder".to_owned()
    } else if let Some((name, _)) = inputs.into_iter().find(|(_, input)| is_it(input)) {
        format!("it is {name}")
    } else {
        return Ok(());
    };
    Err(Failure::Usage(format!("cannot write the {what} {}: {problem}", path.display())))
}
