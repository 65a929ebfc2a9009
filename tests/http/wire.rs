//! A client of HTTP/1.1 that sends exactly what it is told to.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use crate::harness::Server;

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    head: String,
    pub body: String,
}

impl Server {
    /// Sends a request such as `GET /livez`, and leaves the connection open. `Host` and `Content-Length` are added,
    /// unless they are among the headers.
    pub fn begin(&self, request: &str, headers: &[&str], body: &[u8]) -> TcpStream {
        let address = self.url.split_once("://").unwrap().1;
        let mut head = format!("{request} HTTP/1.1\r\nConnection: close\r\n");
        for (name, value) in [("Host", address), ("Content-Length", &body.len().to_string())] {
            if !headers.iter().any(|header| header.starts_with(name)) {
                head += &format!("{name}: {value}\r\n");
            }
        }
        head.extend(headers.iter().chain(&[""]).flat_map(|header| [header, "\r\n"]));
        let mut stream = TcpStream::connect(address).unwrap();
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        stream
    }

    pub fn send(&self, request: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Reply {
        Reply::read(self.begin(request, headers, body.as_ref()))
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[], "")
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.send(&format!("POST {path}"), &[], body)
    }
}

impl Reply {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let (head, mut rest) = cut(&bytes, b"\r\n\r\n");
        let mut body = Vec::new();
        while head.contains("transfer-encoding: chunked") && !rest.is_empty() {
            let (size, after) = cut(rest, b"\r\n");
            let (chunk, after) = after.split_at(usize::from_str_radix(size, 16).unwrap());
            body.extend(chunk);
            rest = &after[2..];
        }
        body.extend(rest);
        Self { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: String::from_utf8(body).unwrap() }
    }

    /// The name is in lower case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    /// The one message of a reply that must be a success.
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!((self.status, self.header("content-type")), (200, Some("application/json")), "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }

    /// The messages of a stream that must begin well.
    #[track_caller]
    pub fn lines(&self) -> Vec<Value> {
        assert_eq!((self.status, self.header("content-type")), (200, Some("application/x-ndjson")), "{}", self.body);
        self.body.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Checks the status and the code of a failure, and that its message has each of these parts.
    #[track_caller]
    pub fn assert_fails(&self, status: u16, code: &str, parts: &[&str]) {
        assert_eq!((self.status, self.header("content-type")), (status, Some("application/json")), "{}", self.body);
        let error = &serde_json::from_str::<Value>(&self.body).unwrap()["error"];
        let message = error["message"].as_str().unwrap();
        assert!(error["code"] == code && parts.iter().all(|part| message.contains(part)), "{error}");
    }

    #[track_caller]
    pub fn assert_invalid(&self, parts: &[&str]) {
        self.assert_fails(400, "INVALID_ARGUMENT", parts);
    }
}

fn cut<'a>(bytes: &'a [u8], mark: &[u8]) -> (&'a str, &'a [u8]) {
    let at = bytes.windows(mark.len()).position(|window| window == mark).expect("the reply is cut short");
    (str::from_utf8(&bytes[..at]).unwrap(), &bytes[at + mark.len()..])
}

/// The text as a part of a URL.
pub fn encoded(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect()
}
