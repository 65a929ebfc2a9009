//! `nearish restore`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use nearish_client::BackupContents;
use nearish_server::BackupFile;

use super::backup::{in_words, summary};
use crate::context::{Context, Holder};
use crate::failure::{Failure, Result};
use crate::pipes;
use crate::progress::Progress;

/// Verify a backup, and make the data directory hold what it does; no server may be running there
#[derive(clap::Args)]
pub struct Args {
    /// The backup, or - for standard input
    file: PathBuf,
    /// Lose all that the directory holds now, even collections and keys that the backup lacks
    #[arg(long)]
    replace: bool,
    /// Only verify the backup, and touch no directory
    #[arg(long, conflicts_with = "replace")]
    verify: bool,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    let (contents, line) = if args.verify {
        let contents = verify(&args.file)?;
        (contents, format!("The backup is sound, and holds {}.", in_words(contents)))
    } else {
        let contents = restore(&args, context).await?;
        (contents, format!("Restored {} into {}.", in_words(contents), context.globals.data().display()))
    };
    summary(contents).print(context.output(), &[line])
}

async fn restore(args: &Args, context: &Context) -> Result<BackupContents> {
    if context.globals.server()?.is_some() {
        return Err(Failure::Usage("restore works on a directory: stop the server, and pass --data".to_owned()));
    }
    // What can be read twice is, so that a bad file costs no indexing and makes no directory.
    if args.file != Path::new("-") && args.file.is_file() {
        verify(&args.file)?;
    }
    let mut backup = open(&args.file)?;
    let _progress = Progress::spinner("Restoring");
    match context.with_directory(async |path| backup.restore(path, args.replace)).await? {
        Holder::ThisProcess(contents) => Ok(contents),
        Holder::ServerAt(url) => Err(Failure::Error(format!(
            "{} is in use by the server at {url}; stop it, or restore into another directory",
            context.globals.data().display()
        ))),
    }
}

fn verify(path: &Path) -> Result<BackupContents> {
    let _progress = Progress::spinner("Verifying");
    Ok(open(path)?.verify()?)
}

fn open(path: &Path) -> Result<BackupFile<Box<dyn Read>>> {
    let cannot_read = |error| Failure::Error(format!("cannot read {}: {error}", path.display()));
    Ok(match pipes::open_pipe(path)? {
        Some((name, pipe)) => BackupFile::open(name, Box::new(pipe) as Box<dyn Read>)?,
        None => BackupFile::open(path, Box::new(File::open(path).map_err(cannot_read)?) as Box<dyn Read>)?,
    })
}
