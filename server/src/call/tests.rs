//! No real handler is known to panic, so these tests bring their own.

use std::future::poll_fn;

use axum::routing::post;
use futures_util::stream;
use http::StatusCode;
use tonic::Code;
use tower::ServiceExt;

use super::*;

async fn panics() -> &'static str {
    tokio::task::yield_now().await;
    panic!("on purpose")
}

async fn panics_later() -> Body {
    Body::from_stream(stream::poll_fn(|_| -> Poll<Option<Result<Bytes, Infallible>>> { panic!("on purpose") }))
}

#[tokio::test]
async fn a_panic_in_a_handler_or_in_its_stream_fails_that_call_alone() {
    let router = Router::new().route("/now", post(panics)).route("/later", post(panics_later));
    let calls = Calls {
        router: router.route("/sound", post(async || "")),
        admission: None,
        reporting: None,
        peer: Arc::default(),
    };
    let call = async |path, content_type| {
        let request = Request::post(path).header(CONTENT_TYPE, content_type).body(Body::empty()).unwrap();
        calls.clone().oneshot(request).await.unwrap()
    };
    let code = |headers| Status::from_header_map(headers).unwrap().code();

    let now = call("/now", "application/grpc").await;
    assert_eq!(code(now.headers()), Code::Internal);
    assert_eq!(call("/now", "text/plain").await.status(), StatusCode::INTERNAL_SERVER_ERROR);
    let mut later = Box::pin(call("/later", "application/grpc").await.into_body());
    let last = poll_fn(|context| later.as_mut().poll_frame(context)).await.unwrap().unwrap();
    assert_eq!(code(last.trailers_ref().unwrap()), Code::Internal);
    assert_eq!(call("/sound", "text/plain").await.status(), StatusCode::OK);
}
