//! Stands between a node and NATS. While it is shut, bytes wait, and no connection is told, as on a cut network.

use tokio::io::{self, AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream, tcp};
use tokio::sync::watch;

pub struct Gate {
    /// For `--cluster`.
    pub urls: String,
    is_open: watch::Sender<bool>,
}

impl Gate {
    /// It ends with the test's runtime.
    pub async fn before(ports: &[u16]) -> Self {
        let (is_open, mut urls) = (watch::Sender::new(true), Vec::new());
        for &port in ports {
            let (listener, is_open) = (TcpListener::bind("127.0.0.1:0").await.unwrap(), is_open.subscribe());
            urls.push(format!("nats://{}", listener.local_addr().unwrap()));
            tokio::spawn(async move {
                while let Ok((node, _)) = listener.accept().await {
                    tokio::spawn(join(node, port, is_open.clone()));
                }
            });
        }
        Self { urls: urls.join(","), is_open }
    }

    pub fn set_open(&self, is_open: bool) {
        self.is_open.send_replace(is_open);
    }
}

async fn join(mut node: TcpStream, port: u16, is_open: watch::Receiver<bool>) -> io::Result<()> {
    let mut nats = TcpStream::connect(("127.0.0.1", port)).await?;
    node.set_nodelay(true).and(nats.set_nodelay(true))?;
    let ((from_node, to_node), (from_nats, to_nats)) = (node.split(), nats.split());
    tokio::select! {
        ended = pass(from_node, to_nats, is_open.clone()) => ended,
        ended = pass(from_nats, to_node, is_open) => ended,
    }
}

async fn pass(
    mut from: tcp::ReadHalf<'_>,
    mut to: tcp::WriteHalf<'_>,
    mut is_open: watch::Receiver<bool>,
) -> io::Result<()> {
    let mut bytes = vec![0; 64 << 10];
    loop {
        let read = from.read(&mut bytes).await;
        is_open.wait_for(|&is_open| is_open).await.map_err(io::Error::other)?;
        match read? {
            0 => return Ok(()),
            length => to.write_all(&bytes[..length]).await?,
        }
    }
}
