//! The layer that every request passes through: it gives the request its deadline, stops its work when it is over, and
//! counts it.

use std::{
    convert::Infallible,
    pin::Pin,
    task::{Context, Poll, ready},
    time::{Duration, Instant},
};

use axum::{BoxError, Router, body::Body};
use futures_util::future::BoxFuture;
use http::{HeaderMap, Request, Response, header::CONTENT_TYPE};
use http_body::{Body as HttpBody, Frame, SizeHint};
use nearish_index::Cancel;
use tokio::time::timeout_at;
use tonic::{Code, Status, codegen::Bytes};
use tower::Service;

use crate::{
    status::quoted,
    telemetry::{MethodFigures, Telemetry},
};

/// The token that is cancelled when the request's deadline passes or its caller goes away.
pub(crate) fn cancel_of<T>(request: &tonic::Request<T>) -> Cancel {
    request.extensions().get().cloned().unwrap_or_default()
}

pub(crate) fn is_grpc(headers: &HeaderMap) -> bool {
    headers.get(CONTENT_TYPE).is_some_and(|value| value.as_bytes().starts_with(b"application/grpc"))
}

/// The routes, with each request wrapped in a [`Call`].
#[derive(Clone)]
pub(crate) struct Calls {
    router: Router,
    telemetry: Option<&'static Telemetry>,
}

impl Calls {
    pub(crate) fn new(router: Router, telemetry: Option<&'static Telemetry>) -> Self {
        Self { router, telemetry }
    }
}

impl<B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static> Service<Request<B>> for Calls {
    type Response = Response<CallBody>;
    type Error = Infallible;
    type Future = BoxFuture<'static, Result<Self::Response, Infallible>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Service::<Request<B>>::poll_ready(&mut self.router, context)
    }

    fn call(&mut self, mut request: Request<B>) -> Self::Future {
        let started = Instant::now();
        let timeout = request.headers().get("grpc-timeout").map(|value| parse_timeout(value.as_bytes())).transpose();
        let deadline = timeout.as_ref().ok().and_then(|&timeout| started.checked_add(timeout?));
        let telemetry = self.telemetry.filter(|_| is_grpc(request.headers()));
        let mut call = Call {
            cancel: deadline.map_or_else(Cancel::default, Cancel::at),
            figures: telemetry.map(|telemetry| telemetry.start_call(request.uri().path())),
            started,
            code: None,
        };
        request.extensions_mut().insert(call.cancel.clone());
        let response = self.router.call(request);

        Box::pin(async move {
            let response = match (timeout, deadline) {
                (Err(status), _) => status.into_http(),
                (_, None) => response.await?,
                (_, Some(deadline)) => match timeout_at(deadline.into(), response).await {
                    Ok(response) => response?,
                    Err(_) => Status::deadline_exceeded("the deadline passed before the work was done").into_http(),
                },
            };
            call.note_status(response.headers());
            Ok(response.map(|body| CallBody { body, call }))
        })
    }
}

/// A request in flight. It is dropped when the reply is sent, or when the caller is gone.
struct Call {
    cancel: Cancel,
    figures: Option<&'static MethodFigures>,
    started: Instant,
    code: Option<Code>,
}

impl Call {
    /// The status is in the headers of a call that failed at once, and in the trailers of any other.
    fn note_status(&mut self, headers: &HeaderMap) {
        if let Some(code) = headers.get(Status::GRPC_STATUS) {
            self.code = Some(Code::from_bytes(code.as_bytes()));
        }
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        self.cancel.cancel();
        if let Some(figures) = self.figures {
            figures.end_call(self.code.unwrap_or(Code::Cancelled), self.started.elapsed());
        }
    }
}

/// A reply's body, which keeps its call open for as long as it streams.
pub(crate) struct CallBody {
    body: Body,
    call: Call,
}

impl HttpBody for CallBody {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        if let Some(trailers) = frame.as_ref().and_then(|frame| frame.as_ref().ok()?.trailers_ref()) {
            self.call.note_status(trailers);
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

/// Reads a `grpc-timeout` header: up to eight digits, and a letter for the unit.
fn parse_timeout(value: &[u8]) -> Result<Duration, Status> {
    let invalid = || {
        let value = quoted(&String::from_utf8_lossy(value));
        Status::invalid_argument(format!("grpc-timeout is {value}, and must be up to 8 digits and one of HMSmun"))
    };
    let (unit, digits) = value.split_last().ok_or_else(invalid)?;
    if !(1..=8).contains(&digits.len()) || !digits.iter().all(u8::is_ascii_digit) {
        return Err(invalid());
    }
    let count = digits.iter().fold(0, |count, digit| count * 10 + u64::from(digit - b'0'));
    match unit {
        b'H' => Ok(Duration::from_hours(count)),
        b'M' => Ok(Duration::from_mins(count)),
        b'S' => Ok(Duration::from_secs(count)),
        b'm' => Ok(Duration::from_millis(count)),
        b'u' => Ok(Duration::from_micros(count)),
        b'n' => Ok(Duration::from_nanos(count)),
        _ => Err(invalid()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timeout_is_read_in_every_unit() {
        let seconds = |value: &str| parse_timeout(value.as_bytes()).unwrap().as_secs_f64();
        assert_eq!(["2H", "2M", "2S", "500m", "250000u", "0n"].map(seconds), [7200.0, 120.0, 2.0, 0.5, 0.25, 0.0]);
        assert_eq!(seconds("99999999H"), 99_999_999.0 * 3600.0);
    }

    #[test]
    fn a_malformed_timeout_is_refused() {
        for value in ["", "S", "5", "5s", "-5S", "+5S", "1.5S", "123456789S", "5é"] {
            assert_eq!(parse_timeout(value.as_bytes()).unwrap_err().code(), Code::InvalidArgument, "{value}");
        }
    }
}
