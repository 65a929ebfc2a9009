//! A request in flight, and what is said of it at its end.

use std::{sync::Arc, time::Instant};

use axum::response::Response;
use http::{HeaderMap, StatusCode};
use nearish_index::Cancel;
use tonic::{Code, Status};

use super::{Peer, Reporting};
use crate::{
    admission::Place,
    telemetry::{MethodFigures, code_label},
};

/// It is dropped when the reply is sent, or when the caller is gone.
pub(super) struct Call {
    pub started: Instant,
    pub is_grpc: bool,
    pub is_lookup: bool,
    pub peer: Arc<Peer>,
    /// If it is on a port.
    pub place: Option<Arc<Place>>,
    cancel: Cancel,
    reporting: Option<Reporting>,
    /// If it is gRPC, and on a port.
    figures: Option<&'static MethodFigures>,
    code: Option<Code>,
    http_status: Option<StatusCode>,
    /// It may quote the request, so it is kept only if queries are to be logged.
    error: Option<String>,
}

impl Call {
    /// `method` is the path of a gRPC call.
    pub(super) fn begin(
        started: Instant,
        cancel: Cancel,
        peer: Arc<Peer>,
        reporting: Option<Reporting>,
        method: Option<&str>,
    ) -> Self {
        peer.begin_call();
        let figures = reporting.zip(method).map(|(reporting, path)| reporting.telemetry.start_call(path));
        Self {
            started,
            is_grpc: method.is_some(),
            is_lookup: false,
            peer,
            place: None,
            cancel,
            reporting,
            figures,
            code: None,
            http_status: None,
            error: None,
        }
    }

    pub(super) fn has_one_reply(&self) -> bool {
        self.figures.is_some_and(|figures| figures.has_one_reply)
    }

    pub(super) fn note_response(&mut self, response: &Response) {
        self.http_status = Some(response.status());
        self.note_status(response.headers());
    }

    /// The status is in the headers of a call that failed at once, and in the trailers of any other.
    pub(super) fn note_status(&mut self, headers: &HeaderMap) {
        self.code = headers.get(Status::GRPC_STATUS).map(|code| Code::from_bytes(code.as_bytes())).or(self.code);
        if self.reporting.is_some_and(|reporting| reporting.log_queries) && self.code != Some(Code::Ok) {
            self.error = Status::from_header_map(headers).map(|status| status.message().to_owned());
        }
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        // A client may hang up at its deadline just before the server sees it pass.
        let is_late = || matches!(self.cancel.check(), Err(nearish_index::Error::DeadlineExceeded));
        let code = self.code.unwrap_or_else(|| if is_late() { Code::DeadlineExceeded } else { Code::Cancelled });
        self.cancel.cancel();
        self.peer.end_call();
        if self.reporting.is_none() {
            return;
        }
        let time = self.started.elapsed();
        // The path is the caller's own text, so a method is named only if it exists.
        let method = self.figures.map_or("http", |figures| &figures.name);
        let label = || match (self.figures, self.http_status) {
            (None, Some(status)) => status.as_str().to_owned(),
            _ => code_label(code),
        };
        let (has_failed, is_fault) = match (self.figures, self.http_status) {
            (None, Some(status)) => (status.as_u16() >= 400, status == StatusCode::INTERNAL_SERVER_ERROR),
            _ if self.is_lookup && code == Code::NotFound => (false, false),
            _ => (code != Code::Ok, matches!(code, Code::Internal | Code::DataLoss | Code::Unknown)),
        };
        let (ms, error) = (time.as_micros() as f64 / 1000.0, self.error.as_deref());
        if is_fault {
            tracing::error!(method, code = label(), ms, error, "call failed");
        } else if has_failed {
            tracing::info!(method, code = label(), ms, error, "call failed");
        } else {
            tracing::debug!(method, code = label(), ms, "call");
        }
        if let Some(figures) = self.figures {
            figures.end_call(code, time);
        }
    }
}
