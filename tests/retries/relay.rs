//! Stands before a real server, and hangs up on demand.

use std::sync::{Arc, Mutex};

use tokio::{
    io::{self, AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
};

/// The types of HTTP/2 frame.
const DATA: u8 = 0;
const HEADERS: u8 = 1;

#[derive(Default)]
struct Plan {
    /// For each coming cut, how many bytes of replies pass before it.
    cuts: Vec<usize>,
}

pub struct Relay {
    pub url: String,
    plan: Arc<Mutex<Plan>>,
}

impl Relay {
    /// It ends with the test's runtime.
    pub async fn before(url: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let relay = Self { url: listener.local_addr().unwrap().to_string(), plan: Arc::default() };
        let (server, plan) = (url.trim_start_matches("http://").to_owned(), relay.plan.clone());
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(pass(client, TcpStream::connect(&server).await.unwrap(), plan.clone()));
            }
        });
        relay
    }

    /// Hangs up so many times, each after so many bytes of replies. With none, the server's answer is lost whole.
    pub fn cut(&self, times: usize, bytes: usize) {
        self.plan.lock().unwrap().cuts = vec![bytes; times];
    }

    pub fn cuts_left(&self) -> usize {
        self.plan.lock().unwrap().cuts.len()
    }
}

impl Plan {
    fn cuts_at(&mut self, kind: u8, bytes: usize) -> bool {
        let Some(left) = self.cuts.last_mut().filter(|_| matches!(kind, DATA | HEADERS)) else { return false };
        *left = left.saturating_sub(bytes);
        self.cuts.pop_if(|left| *left == 0).is_some()
    }
}

async fn pass(mut client: TcpStream, mut server: TcpStream, plan: Arc<Mutex<Plan>>) -> io::Result<()> {
    client.set_nodelay(true).and(server.set_nodelay(true))?;
    let ((mut from_client, mut to_client), (mut from_server, mut to_server)) = (client.split(), server.split());
    let replies = async {
        loop {
            let mut frame = vec![0; 9];
            from_server.read_exact(&mut frame).await?;
            let length = u32::from_be_bytes([0, frame[0], frame[1], frame[2]]) as usize;
            frame.resize(9 + length, 0);
            from_server.read_exact(&mut frame[9..]).await?;
            if plan.lock().unwrap().cuts_at(frame[3], length) {
                return Ok(());
            }
            to_client.write_all(&frame).await?;
        }
    };
    tokio::select! {
        ended = io::copy(&mut from_client, &mut to_server) => ended.map(drop),
        ended = replies => ended,
    }
}
