//! The calls on all that a server stores: backups and checks.

use nearish_proto::v1::{BackupRequest, BackupResponse, CheckRequest};
use tonic::Streaming;

use crate::{BackupContents, Checked, Client, Error, Result, retry::repeated};

impl Client {
    /// Starts a backup of everything but the collections in `skip`. It is of an instant before this returns.
    pub async fn backup(&self, skip: &[String]) -> Result<Backup> {
        let pieces = repeated!(self, backup_service().backup(BackupRequest { skip: skip.into() }))?;
        Ok(Backup { pieces, contents: None })
    }

    /// Has the server verify every stored byte, and mend its derived files. Damage is in the reply, and is no error.
    pub async fn check(&self) -> Result<Checked> {
        Ok(repeated!(self, backup_service().check(CheckRequest {}))?)
    }
}

/// A backup as it arrives. Its pieces, end to end, are the file that `nearish restore` reads.
#[derive(Debug)]
#[must_use = "a backup does nothing until it is read"]
pub struct Backup {
    pieces: Streaming<BackupResponse>,
    contents: Option<BackupContents>,
}

impl Backup {
    /// The next piece, or `None` once the backup is whole.
    pub async fn try_next(&mut self) -> Result<Option<Vec<u8>>> {
        let Some(piece) = self.pieces.message().await? else { return self.contents().map(|_| None) };
        self.contents = piece.contents;
        Ok(Some(piece.data))
    }

    /// How much it holds. It fails until the last piece has been read.
    pub fn contents(&self) -> Result<BackupContents> {
        self.contents.ok_or_else(|| Error::incomplete_reply("the end of the backup"))
    }
}
