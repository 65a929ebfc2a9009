//! Turns code that pushes its results into something to pull from, by running it on a thread.

use std::io::{self, BufWriter, Cursor, Read, Write};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

const QUEUED_ITEMS: usize = 2;
const BLOCK_BYTES: usize = 64 << 10;

/// Once this is dropped, the thread's next send fails, and so it ends.
pub(crate) struct Background<T> {
    items: Receiver<T>,
    thread: Option<JoinHandle<()>>,
}

impl<T: Send + 'static> Background<T> {
    pub(crate) fn spawn(work: impl FnOnce(SyncSender<T>) + Send + 'static) -> io::Result<Self> {
        let (sender, items) = sync_channel(QUEUED_ITEMS);
        Ok(Self { items, thread: Some(thread::Builder::new().name("reader".into()).spawn(|| work(sender))?) })
    }

    /// A thread that died must not pass for one that reached the end of its file.
    pub(crate) fn next(&mut self) -> io::Result<Option<T>> {
        match self.items.recv() {
            Ok(item) => Ok(Some(item)),
            Err(_) if self.thread.take().is_none_or(|thread| thread.join().is_ok()) => Ok(None),
            Err(_) => Err(io::Error::other("the reader stopped before the end")),
        }
    }
}

/// Reads what `write` writes, and then its error if it has one.
pub(crate) fn piped(
    write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
) -> io::Result<Box<dyn Read + Send>> {
    let blocks = Background::spawn(|sender| {
        let mut out = BufWriter::with_capacity(BLOCK_BYTES, BlockWriter(sender.clone()));
        if let Err(error) = write(&mut out).and_then(|()| out.flush()) {
            // If this fails too, nobody is reading.
            let _ = sender.send(Err(error));
        }
    })?;
    Ok(Box::new(BlockReader { blocks, block: Cursor::default() }))
}

struct BlockWriter(SyncSender<io::Result<Vec<u8>>>);

impl Write for BlockWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(Ok(bytes.to_vec())).map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct BlockReader {
    blocks: Background<io::Result<Vec<u8>>>,
    block: Cursor<Vec<u8>>,
}

impl Read for BlockReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.block.position() == self.block.get_ref().len() as u64 {
            let Some(block) = self.blocks.next()? else { return Ok(0) };
            self.block = Cursor::new(block?);
        }
        self.block.read(buffer)
    }
}
