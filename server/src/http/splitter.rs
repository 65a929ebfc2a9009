//! Finds where each JSON object of a body ends, so that none is parsed, or held, beyond a limit.

use prost::bytes::{Buf, Bytes, BytesMut};
use tonic::Status;

use super::problem::{invalid, too_large};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Objects may take a line each, or many.
pub(super) struct Splitter {
    most_bytes: usize,
    held: BytesMut,
    /// How much of what is held was looked at.
    seen: usize,
    depth: usize,
    is_in_text: bool,
    is_escaped: bool,
}

impl Splitter {
    pub(super) fn new(most_bytes: usize) -> Self {
        Self { most_bytes, held: BytesMut::new(), seen: 0, depth: 0, is_in_text: false, is_escaped: false }
    }

    pub(super) fn add(&mut self, bytes: &[u8]) {
        self.held.extend_from_slice(bytes);
    }

    /// `None` until more is added.
    pub(super) fn next_object(&mut self) -> Result<Option<Bytes>, Status> {
        if self.depth == 0 {
            let is_blank = |byte: &&u8| byte.is_ascii_whitespace() || BYTE_ORDER_MARK.contains(byte);
            self.held.advance(self.held.iter().take_while(is_blank).count());
            if self.held.first().is_some_and(|&byte| byte != b'{') {
                return Err(invalid("the body must be a JSON object, or for a stream, one on each line"));
            }
        }
        while let Some(&byte) = self.held.get(self.seen) {
            self.seen += 1;
            if self.seen > self.most_bytes {
                return Err(too_large(format!("a JSON object is longer than the limit of {} bytes", self.most_bytes)));
            }
            match byte {
                _ if self.is_escaped => self.is_escaped = false,
                b'"' => self.is_in_text = !self.is_in_text,
                _ if self.is_in_text => self.is_escaped = byte == b'\\',
                b'{' => self.depth += 1,
                b'}' => self.depth -= 1,
                _ => {}
            }
            if self.depth == 0 {
                return Ok(self.rest());
            }
        }
        Ok(None)
    }

    /// What was looked at and not yet given. At the body's end, that is an unfinished object.
    pub(super) fn rest(&mut self) -> Option<Bytes> {
        Some(self.held.split_to(std::mem::take(&mut self.seen)).freeze()).filter(|rest| !rest.is_empty())
    }

    /// All the objects of a body that arrives in pieces of this size.
    #[cfg(any(test, feature = "fuzzing"))]
    pub(super) fn split(mut self, body: &[u8], piece_bytes: usize) -> Result<Vec<Bytes>, tonic::Code> {
        let mut objects = Vec::new();
        for piece in body.chunks(piece_bytes) {
            self.add(piece);
            while let Some(object) = self.next_object().map_err(|status| status.code())? {
                objects.push(object);
            }
        }
        Ok(objects.into_iter().chain(self.rest()).collect())
    }
}

#[cfg(test)]
mod tests {
    use tonic::Code;

    use super::*;

    fn split(body: &str, piece_bytes: usize, most_bytes: usize) -> Result<Vec<Bytes>, Code> {
        Splitter::new(most_bytes).split(body.as_bytes(), piece_bytes)
    }

    #[test]
    fn objects_are_found_however_the_body_is_cut() {
        let objects = [r#"{"a": "}\"{東\\", "b": [{}, {"c": {}}]}"#, "{\n}", "{}", r#"{"cut": "}"#];
        let body = format!("\u{feff} {}\r\n{}{}\n\n{}", objects[0], objects[1], objects[2], objects[3]);
        for piece_bytes in 1..=body.len() {
            assert_eq!(split(&body, piece_bytes, objects[0].len()).unwrap(), objects);
            assert_eq!(split(&body, piece_bytes, objects[0].len() - 1), Err(Code::OutOfRange));
        }
    }

    #[test]
    fn anything_but_objects_is_refused() {
        for body in ["[{}]", "}", "{}}", "{},{}", "q=aspirin", "null"] {
            assert_eq!(split(body, 1, 100), Err(Code::InvalidArgument), "{body}");
        }
    }
}
