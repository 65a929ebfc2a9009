//! `nearish backup`

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use indicatif::DecimalBytes;
use nearish_client::{BackupContents, ErrorKind};
use nearish_server::BackupFile;

use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::output::{Summary, check_destination, count, note};
use crate::progress::Progress;
use crate::signals;

/// Copy all that is stored, as it is at one instant, into one file; a server goes on serving
#[derive(clap::Args)]
pub struct Args {
    /// The file to write, or - for standard output
    file: PathBuf,
    /// Leave out this collection, such as a damaged one
    #[arg(long, value_name = "COLLECTION")]
    skip: Vec<String>,
}

pub async fn run(args: Args, context: &mut Context) -> Result {
    context.expect_data("back up")?;
    let is_piped = args.file == Path::new("-");
    let (contents, bytes) = if is_piped {
        if io::stdout().is_terminal() {
            return Err(Failure::Usage("a backup is not text; name a file, or pipe it to a command".to_owned()));
        }
        copy(&args, context, io::stdout()).await?
    } else if fs::metadata(&args.file).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        // A named pipe or a device must be written, not replaced.
        copy(&args, context, File::create(&args.file).map_err(cannot_write(&args.file))?).await?
    } else {
        save(&args, context).await?
    };
    let line = format!("Backed up {} in {}.", in_words(contents), DecimalBytes(bytes));
    if is_piped {
        note(&line);
        return Ok(());
    }
    summary(contents).with("bytes", bytes).print(context.output(), &[line])
}

/// The file gets its name only once it is whole and durable.
async fn save(args: &Args, context: &mut Context) -> Result<(BackupContents, u64)> {
    let failed = cannot_write(&args.file);
    check_destination("backup", &args.file, [])?;
    let path = args.file.canonicalize().or_else(|_| std::path::absolute(&args.file)).map_err(&failed)?;
    let is_in_data = context.globals.data().canonicalize().is_ok_and(|data| path.starts_with(data));
    if is_in_data && File::open(&path).is_ok_and(|file| BackupFile::open(&path, file).is_err()) {
        let file = args.file.display();
        return Err(Failure::Usage(format!("cannot write the backup {file}: it is a file of the data directory")));
    }
    let folder = path.parent().unwrap_or(&path);
    let stop = signals::stop_requested()?;
    let draft = tempfile::Builder::new().prefix(".nearish-").suffix(".partial").tempfile_in(folder).map_err(&failed)?;
    let copied = tokio::select! {
        copied = copy(args, context, draft.as_file()) => copied?,
        _ = stop => return Err(Failure::Error("the backup was stopped, and no file was written".to_owned())),
    };
    draft.as_file().sync_all().map_err(&failed)?;
    draft.persist(&path).map_err(|error| failed(error.error))?;
    File::open(folder).and_then(|folder| folder.sync_all()).map_err(&failed)?;
    Ok(copied)
}

/// A reader that goes early is a failure here, since what it got is no backup.
async fn copy(args: &Args, context: &mut Context, mut out: impl Write) -> Result<(BackupContents, u64)> {
    let mut backup = context.connect().await?.backup(&args.skip).await.map_err(with_advice)?;
    let (progress, mut bytes) = (Progress::bytes("Backing up", None), 0);
    while let Some(piece) = backup.try_next().await.map_err(with_advice)? {
        out.write_all(&piece).and_then(|()| out.flush()).map_err(cannot_write(&args.file))?;
        bytes += piece.len() as u64;
        progress.set(bytes);
    }
    Ok((backup.contents()?, bytes))
}

fn with_advice(error: nearish_client::Error) -> Failure {
    match error.kind() {
        ErrorKind::Damaged => {
            Failure::Error(format!("{error}; `nearish check` names its collection, and --skip leaves that out"))
        }
        _ => error.into(),
    }
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Error(format!("cannot write the backup {}: {error}", path.display()))
}

pub fn in_words(contents: BackupContents) -> String {
    format!("{} with {}", count(contents.collections, "collection"), count(contents.records, "record"))
}

pub fn summary(contents: BackupContents) -> Summary {
    Summary::default().with("collections", contents.collections).with("records", contents.records)
}
