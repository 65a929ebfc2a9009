//! The layer that refuses a request when the server is full, whatever its route.
//!
//! It has two halves, around the check of keys. The outer one meters a body as it comes off the wire, before anything can
//! hold it back uncounted. The inner one decides, so that a call with no key takes no place.

mod limit;
mod upload;

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
};

use axum::{
    Router,
    body::Body,
    extract::Request,
    middleware::{Next, from_fn},
    response::Response,
};
use tonic::Status;

pub(crate) use self::limit::{Limit, stalled};
use self::upload::Upload;
use crate::{
    Limits,
    call::{Peer, is_grpc, refusal},
};

/// The start of each request is not counted, so that large uploads cannot keep searches out.
const FREE_BYTES: usize = 16 << 10;

/// A load goes on to the disk, and keeps about this much in memory however long it is. Any other request is taken to
/// keep all that it sends.
const LOAD_BYTES: usize = 256 << 20;
const LOAD_PATHS: [&str; 2] = ["/nearish.v1.RecordService/LoadRecords", "/nearish.v1.RecordService/UploadFile"];

/// What a server has taken on.
pub(crate) struct Admission {
    pub limits: Limits,
    calls: AtomicUsize,
    request_bytes: AtomicUsize,
    connections: AtomicUsize,
}

impl Admission {
    pub(crate) fn new(limits: Limits) -> Arc<Self> {
        Arc::new(Self { limits, calls: 0.into(), request_bytes: 0.into(), connections: 0.into() })
    }

    /// Gives a request a place that it does not hold yet, and a body that is counted once it does.
    pub(crate) fn meter(self: &Arc<Self>, mut request: Request) -> (Request, Arc<Place>) {
        let most_held = if LOAD_PATHS.contains(&request.uri().path()) { LOAD_BYTES } else { usize::MAX };
        let (admission, failure) = (self.clone(), OnceLock::new());
        let place = Arc::new(Place { admission, is_taken: false.into(), most_held, held: 0.into(), failure });
        request.extensions_mut().insert(place.clone());
        (request.map(|body| Body::new(Upload::new(body, place.clone()))), place)
    }

    pub(crate) fn request_bytes(&self) -> usize {
        self.request_bytes.load(Relaxed)
    }

    pub(crate) fn connections(&self) -> usize {
        self.connections.load(Relaxed)
    }

    /// A seat for a new connection, if there is one.
    pub(crate) fn seat(self: &Arc<Self>) -> Option<Seat> {
        take(&self.connections, 1, self.limits.connections).then(|| Seat(self.clone()))
    }
}

/// An open connection's share of the server.
pub(crate) struct Seat(Arc<Admission>);

impl Drop for Seat {
    fn drop(&mut self) {
        self.0.connections.fetch_sub(1, Relaxed);
    }
}

/// An open call's share of the server.
pub(crate) struct Place {
    admission: Arc<Admission>,
    is_taken: AtomicBool,
    most_held: usize,
    held: AtomicUsize,
    /// Why its request was cut short.
    failure: OnceLock<Status>,
}

impl Place {
    pub(crate) fn is_taken(&self) -> bool {
        self.is_taken.load(Relaxed)
    }

    pub(crate) fn failure(&self) -> Option<Status> {
        self.failure.get().cloned()
    }

    fn take(&self, is_surplus: bool) -> Result<(), Status> {
        let Admission { limits, calls, .. } = &*self.admission;
        if is_surplus {
            return Err(Limit::Connections.refuse(limits.connections).into());
        }
        if !take(calls, 1, limits.calls) {
            return Err(Limit::Calls.refuse(limits.calls).into());
        }
        self.is_taken.store(true, Relaxed);
        Ok(())
    }

    /// Makes room for a request of which so many bytes have come.
    fn grow_to(&self, received: usize) -> Result<(), Status> {
        let Admission { limits, request_bytes, .. } = &*self.admission;
        let more = received.saturating_sub(FREE_BYTES).min(self.most_held) - self.held.load(Relaxed);
        if more > 0 && !take(request_bytes, more, limits.request_mib.saturating_mul(1 << 20)) {
            return Err(Limit::RequestBytes.refuse(limits.request_mib).into());
        }
        self.held.fetch_add(more, Relaxed);
        Ok(())
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        if self.is_taken() {
            self.admission.request_bytes.fetch_sub(*self.held.get_mut(), Relaxed);
            self.admission.calls.fetch_sub(1, Relaxed);
        }
    }
}

fn take(used: &AtomicUsize, more: usize, most: usize) -> bool {
    used.try_update(Relaxed, Relaxed, |used| used.checked_add(more).filter(|&sum| sum <= most)).is_ok()
}

/// An operator needs these most when the server is full.
fn is_never_shed(path: &str) -> bool {
    matches!(path, "/livez" | "/readyz" | "/metrics") || path.starts_with("/grpc.health.v1.Health/")
}

/// Puts the decision before all the routes that `router` has by now.
pub(crate) fn admitting(router: Router) -> Router {
    router.layer(from_fn(admit))
}

async fn admit(request: Request, next: Next) -> Response {
    let is_surplus = request.extensions().get::<Arc<Peer>>().is_some_and(|peer| peer.is_surplus);
    if let Some(place) = request.extensions().get::<Arc<Place>>()
        && !is_never_shed(request.uri().path())
        && let Err(status) = place.take(is_surplus)
    {
        return refusal(status, is_grpc(request.headers()));
    }
    next.run(request).await
}
