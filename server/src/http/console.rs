//! Serves the console's files, which are part of the binary.

use axum::{Router, routing::get};
use http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE};

/// Names and contents.
const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/console.rs"));

const FOLDER: &str = "/console/";
const PAGE: &str = "index.html";

/// Nothing is loaded from elsewhere, no script stands in the page, and no other page may frame it.
const POLICY: &str = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

pub(super) fn routes() -> Router {
    FILES.iter().fold(Router::new(), |router, &(name, content)| {
        let path = if name == PAGE { "/".to_owned() } else { format!("{FOLDER}{name}") };
        let headers = [(CONTENT_TYPE, media_type(name)), (CONTENT_SECURITY_POLICY, POLICY)];
        router.route(&path, get(move || async move { (headers, content) }))
    })
}

pub(super) fn has(path: &str) -> bool {
    path == "/" || path.strip_prefix(FOLDER).is_some_and(|asked| FILES.iter().any(|(name, _)| *name == asked))
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    }
}
