//! The layer that refuses a request when the server is full, whatever its route.

mod limit;
mod upload;

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use axum::{
    Router,
    body::Body,
    extract::{Request, State},
    middleware::{Next, from_fn_with_state},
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
const LOAD_PATH: &str = "/nearish.v1.RecordService/LoadRecords";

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

    /// Puts itself before all the routes that `router` has by now.
    pub(crate) fn guard(self: &Arc<Self>, router: Router) -> Router {
        router.layer(from_fn_with_state(self.clone(), admit))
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

    fn place(self: Arc<Self>, request: &Request) -> Result<Place, Status> {
        if request.extensions().get::<Arc<Peer>>().is_some_and(|peer| peer.is_surplus) {
            return Err(Limit::Connections.refuse(self.limits.connections).into());
        }
        if !take(&self.calls, 1, self.limits.calls) {
            return Err(Limit::Calls.refuse(self.limits.calls).into());
        }
        let most_held = if request.uri().path() == LOAD_PATH { LOAD_BYTES } else { usize::MAX };
        Ok(Place { admission: self, most_held, held: 0.into(), failure: OnceLock::new() })
    }
}

/// An open connection's share of the server.
pub(crate) struct Seat(Arc<Admission>);

impl Drop for Seat {
    fn drop(&mut self) {
        self.0.connections.fetch_sub(1, Relaxed);
    }
}

/// An open call's share of the server. It travels on in the response, until the reply is sent.
pub(crate) struct Place {
    admission: Arc<Admission>,
    most_held: usize,
    held: AtomicUsize,
    /// Why its request was cut short.
    failure: OnceLock<Status>,
}

impl Place {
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
        self.admission.request_bytes.fetch_sub(*self.held.get_mut(), Relaxed);
        self.admission.calls.fetch_sub(1, Relaxed);
    }
}

fn take(used: &AtomicUsize, more: usize, most: usize) -> bool {
    used.try_update(Relaxed, Relaxed, |used| used.checked_add(more).filter(|&sum| sum <= most)).is_ok()
}

/// An operator needs these most when the server is full.
fn is_never_shed(path: &str) -> bool {
    matches!(path, "/livez" | "/readyz" | "/metrics") || path.starts_with("/grpc.health.v1.Health/")
}

async fn admit(State(admission): State<Arc<Admission>>, request: Request, next: Next) -> Response {
    let (idle, is_grpc) = (admission.limits.idle, is_grpc(request.headers()));
    if is_never_shed(request.uri().path()) {
        return next.run(request.map(|body| Body::new(Upload::new(body, None, idle)))).await;
    }
    let place = match admission.place(&request) {
        Ok(place) => Arc::new(place),
        Err(status) => return refusal(status, is_grpc),
    };
    let mut response = next.run(request.map(|body| Body::new(Upload::new(body, Some(place.clone()), idle)))).await;
    // A handler has its own words for a request that broke off.
    if let Some(status) = place.failure.get() {
        return refusal(status.clone(), is_grpc);
    }
    response.extensions_mut().insert(place);
    response
}
