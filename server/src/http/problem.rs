//! A failure as an HTTP status and a JSON body.

use axum::response::{IntoResponse, Response};
use http::{
    HeaderValue, StatusCode,
    header::{ALLOW, CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE},
};
use serde_json::{Value, json};
use tonic::{Code, Status, metadata::MetadataValue};

use super::json::JSON;
use crate::status::Failure;

/// Carries a status for which gRPC has no code of its own, through the layers if need be.
const HTTP_STATUS: &str = "http-status";

pub(super) fn invalid(message: impl Into<String>) -> Status {
    Failure::invalid(message).into()
}

pub(super) fn with_status(http: StatusCode, code: Code, message: impl Into<String>) -> Status {
    let mut status = Status::from(Failure::new(code, message));
    status.metadata_mut().insert(HTTP_STATUS, http.as_u16().into());
    status
}

pub(super) fn too_large(message: impl Into<String>) -> Status {
    with_status(StatusCode::PAYLOAD_TOO_LARGE, Code::OutOfRange, message)
}

pub(super) fn wrong_method(asked: &str, allowed: &str) -> Status {
    let message = format!("this path takes {allowed}, and not {asked}");
    let mut status = with_status(StatusCode::METHOD_NOT_ALLOWED, Code::Unimplemented, message);
    if let Ok(allowed) = MetadataValue::try_from(allowed) {
        status.metadata_mut().insert("allow", allowed);
    }
    status
}

pub(crate) fn problem(status: &Status) -> Response {
    let noted = |name| status.metadata().get(name).map(MetadataValue::as_bytes);
    let http = noted(HTTP_STATUS).and_then(|digits| StatusCode::from_bytes(digits).ok());
    let http = http.unwrap_or(meaning(status.code()).1);
    let advice = match http {
        StatusCode::UNAUTHORIZED => Some((WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"))),
        StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => Some((RETRY_AFTER, HeaderValue::from(1))),
        _ => noted("allow").and_then(|methods| Some((ALLOW, HeaderValue::from_bytes(methods).ok()?))),
    };
    (http, [(CONTENT_TYPE, JSON)], advice.map(|header| [header]), line(status)).into_response()
}

pub(super) fn line(status: &Status) -> String {
    format!("{}\n", body(status))
}

pub(super) fn body(status: &Status) -> Value {
    json!({"error": {"code": meaning(status.code()).0, "message": status.message()}})
}

fn meaning(code: Code) -> (&'static str, StatusCode) {
    match code {
        Code::Ok => ("OK", StatusCode::OK),
        Code::InvalidArgument => ("INVALID_ARGUMENT", StatusCode::BAD_REQUEST),
        Code::FailedPrecondition => ("FAILED_PRECONDITION", StatusCode::BAD_REQUEST),
        Code::OutOfRange => ("OUT_OF_RANGE", StatusCode::BAD_REQUEST),
        Code::Cancelled => ("CANCELLED", StatusCode::BAD_REQUEST),
        Code::Unauthenticated => ("UNAUTHENTICATED", StatusCode::UNAUTHORIZED),
        Code::PermissionDenied => ("PERMISSION_DENIED", StatusCode::FORBIDDEN),
        Code::NotFound => ("NOT_FOUND", StatusCode::NOT_FOUND),
        Code::AlreadyExists => ("ALREADY_EXISTS", StatusCode::CONFLICT),
        Code::Aborted => ("ABORTED", StatusCode::CONFLICT),
        Code::ResourceExhausted => ("RESOURCE_EXHAUSTED", StatusCode::TOO_MANY_REQUESTS),
        Code::Unknown => ("UNKNOWN", StatusCode::INTERNAL_SERVER_ERROR),
        Code::Internal => ("INTERNAL", StatusCode::INTERNAL_SERVER_ERROR),
        Code::DataLoss => ("DATA_LOSS", StatusCode::INTERNAL_SERVER_ERROR),
        Code::Unimplemented => ("UNIMPLEMENTED", StatusCode::NOT_IMPLEMENTED),
        Code::Unavailable => ("UNAVAILABLE", StatusCode::SERVICE_UNAVAILABLE),
        Code::DeadlineExceeded => ("DEADLINE_EXCEEDED", StatusCode::GATEWAY_TIMEOUT),
    }
}
