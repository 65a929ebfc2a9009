//! Which web pages may use a server.
//!
//! Any page in a browser can send requests to the browser's machine and network. A key shuts such pages out. On a
//! server with none, `Origin` tells them from the console. A page can also have its own name resolve to the server, and
//! so share the console's origin: `Host` gives that away.

use std::{
    net::{IpAddr, SocketAddr},
    str::FromStr,
    sync::Arc,
};

use axum::response::{IntoResponse, Response};
use http::{
    HeaderMap, HeaderValue, Method, StatusCode, Uri,
    header::{
        ACCESS_CONTROL_ALLOW_HEADERS, ACCESS_CONTROL_ALLOW_METHODS, ACCESS_CONTROL_ALLOW_ORIGIN,
        ACCESS_CONTROL_MAX_AGE, ACCESS_CONTROL_REQUEST_METHOD, HOST, ORIGIN, VARY,
    },
    request::Parts,
    uri::Authority,
};
use tonic::Status;

use crate::{Access, access::Keyring, status::quoted};

/// Endings that the public DNS does not give out.
const PRIVATE_DOMAINS: [&str; 4] = [".svc", ".local", ".internal", ".home.arpa"];

/// Where a web page is from, such as `http://127.0.0.1:3333`.
#[derive(Clone, Debug)]
pub struct Origin(pub(super) String);

impl FromStr for Origin {
    type Err = &'static str;

    /// Gives it as a browser writes it.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parsed = text.trim().to_lowercase().parse::<Uri>().ok().and_then(|uri| {
            let (scheme, authority) = (uri.scheme_str()?, uri.authority()?.as_str());
            let (_, usual_port) = [("http", ":80"), ("https", ":443")].into_iter().find(|it| it.0 == scheme)?;
            let is_bare = uri.path_and_query()? == "/" && is_made_of(authority, b"-._:[]");
            is_bare.then(|| format!("{scheme}://{}", authority.strip_suffix(usual_port).unwrap_or(authority)))
        });
        parsed.map(Self).ok_or("write it as a scheme, a host and any port, such as http://127.0.0.1:3333")
    }
}

/// A name by which a server is reached, such as `db.example.org`.
#[derive(Clone, Debug)]
pub struct HostName(String);

impl FromStr for HostName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let name = Some(plain_name(text.trim())).filter(|name| is_made_of(name, b"-._"));
        name.map(Self).ok_or("write a name with no scheme or port, such as db.example.org")
    }
}

fn is_made_of(text: &str, marks: &[u8]) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(&byte))
}

fn plain_name(host: &str) -> String {
    host.trim_end_matches('.').to_lowercase()
}

pub(crate) struct Origins {
    keyring: Arc<Keyring>,
    allowed: Vec<Origin>,
    hosts: Vec<HostName>,
    has_tls: bool,
    is_on_network: bool,
}

impl Origins {
    pub(crate) fn new(access: &Access, address: SocketAddr, keyring: Arc<Keyring>) -> Arc<Self> {
        let (allowed, hosts) = (access.allowed_origins.clone(), access.allowed_hosts.clone());
        let is_on_network = !address.ip().to_canonical().is_loopback();
        Arc::new(Self { keyring, allowed, hosts, has_tls: access.tls.is_some(), is_on_network })
    }

    pub(super) fn check(&self, request: &Parts) -> Result<(), Status> {
        let is_open = self.keyring.is_open() && !matches!(request.uri.path(), "/livez" | "/readyz");
        let shown = |value: &[u8]| quoted(&String::from_utf8_lossy(value));
        let message = match request.headers.get(ORIGIN) {
            _ if is_open && let Some(host) = host(request).filter(|host| !self.goes_by(host)) => format!(
                "a server without keys does not answer to the name {}, which a web page could have given it. Use its \
                 address, or serve with --allow-host",
                shown(host)
            ),
            Some(origin) if (is_open || is_preflight(request)) && !self.allows(origin) && !is_own(origin, request) => {
                let origin = shown(origin.as_bytes());
                format!(
                    "this server takes no calls from web pages at {origin}. To allow them, serve with --allow-origin"
                )
            }
            None if is_open && is_embedded_elsewhere(&request.headers) => {
                "a server without keys cannot be an image or a script of other web pages".to_owned()
            }
            _ => return Ok(()),
        };
        // The page that is refused cannot read why.
        tracing::info!(reason = message, "refused a request");
        Err(Status::permission_denied(message))
    }

    /// The headers that let an allowed page read the reply.
    pub(super) fn sharing(&self, request: &Parts) -> HeaderMap {
        let origin = request.headers.get(ORIGIN).filter(|origin| self.allows(origin));
        let allowed = origin.map(|origin| (ACCESS_CONTROL_ALLOW_ORIGIN, origin.clone()));
        allowed.into_iter().chain([(VARY, HeaderValue::from_name(ORIGIN))]).collect()
    }

    pub(super) fn needs_keys(&self) -> bool {
        !self.keyring.is_open()
    }

    pub(super) fn allowed(&self) -> impl Iterator<Item = &str> {
        self.allowed.iter().map(|origin| origin.0.as_str())
    }

    /// Where the sender of this request finds the server, though a proxy may be between them.
    pub(super) fn base_url(&self, request: &Parts) -> String {
        let is_secure = self.has_tls || request.headers.get("x-forwarded-proto").is_some_and(|it| it == "https");
        let host = host(request).and_then(|host| Authority::try_from(host).ok());
        format!("http{}://{}", if is_secure { "s" } else { "" }, host.as_ref().map_or("localhost", Authority::as_str))
    }

    fn allows(&self, origin: &HeaderValue) -> bool {
        self.allowed().any(|allowed| allowed == origin)
    }

    /// Whether no stranger can own this name. With TLS, the browser has checked it against the certificate.
    fn goes_by(&self, host: &[u8]) -> bool {
        let Ok(authority) = Authority::try_from(host) else { return false };
        let name = plain_name(authority.host());
        let is_private = !name.contains('.') || PRIVATE_DOMAINS.iter().any(|domain| name.ends_with(domain));
        self.has_tls
            || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || name.rsplit('.').next() == Some("localhost")
            || (self.is_on_network && is_private)
            || self.hosts.iter().any(|allowed| allowed.0 == name)
    }
}

fn host(request: &Parts) -> Option<&[u8]> {
    let in_target = request.uri.authority().map(|authority| authority.as_str().as_bytes());
    in_target.or_else(|| request.headers.get(HOST).map(HeaderValue::as_bytes))
}

fn is_own(origin: &HeaderValue, request: &Parts) -> bool {
    let authority = origin.to_str().ok().and_then(|origin| Some(origin.split_once("://")?.1));
    authority.zip(host(request)).is_some_and(|(authority, host)| authority.as_bytes().eq_ignore_ascii_case(host))
}

/// Such a request has no `Origin`. Its page cannot read the reply, but could tell a record from its absence.
fn is_embedded_elsewhere(headers: &HeaderMap) -> bool {
    headers.get("sec-fetch-site").is_some_and(|site| site == "cross-site" || site == "same-site")
        && headers.get("sec-fetch-dest").is_none_or(|target| target != "document" && target != "iframe")
}

pub(super) fn is_preflight(request: &Parts) -> bool {
    request.method == Method::OPTIONS && request.headers.contains_key(ACCESS_CONTROL_REQUEST_METHOD)
}

/// The answer to a page that may ask. A browser sends no key with the question.
pub(super) fn preflight() -> Response {
    let headers = [
        (ACCESS_CONTROL_ALLOW_METHODS, "GET, POST, PUT, DELETE"),
        (ACCESS_CONTROL_ALLOW_HEADERS, "authorization, content-type, grpc-timeout, x-requested-with"),
        (ACCESS_CONTROL_MAX_AGE, "600"),
    ];
    (StatusCode::NO_CONTENT, headers).into_response()
}

#[cfg(test)]
mod tests {
    use nearish_index::Database;

    use super::*;

    #[test]
    fn an_origin_is_kept_as_a_browser_writes_it() {
        for (typed, kept) in
            [("HTTP://Localhost:3333/", "http://localhost:3333"), ("https://[::1]:443", "https://[::1]")]
        {
            assert_eq!(typed.parse::<Origin>().unwrap().0, kept);
        }
        for typed in
            ["*", "null", "", "localhost:3333", "http://a/b", "http://*.a", "http://a;b", "ftp://a", "http://a@b"]
        {
            assert!(typed.parse::<Origin>().is_err(), "{typed}");
        }
    }

    #[test]
    fn only_a_server_on_a_network_goes_by_its_private_names() {
        let data = tempfile::tempdir().unwrap();
        let keyring = Arc::new(Keyring::new(Database::open(data.path()).unwrap()));
        let [local, open] = ["127.0.0.1:1", "0.0.0.0:1"]
            .map(|address| Origins::new(&Access::default(), address.parse().unwrap(), keyring.clone()));
        let answers = |name: &str| [&local, &open].map(|origins| origins.goes_by(name.as_bytes()));
        for name in ["localhost", "LOCALHOST.:1", "db.localhost:1", "127.0.0.1:1", "[::1]:1", "192.0.2.1"] {
            assert_eq!(answers(name), [true, true], "{name}");
        }
        for name in ["nearish:7878", "nearish.data.svc", "nearish.data.svc.cluster.local:1", "host.docker.internal"] {
            assert_eq!(answers(name), [false, true], "{name}");
        }
        for name in ["example.org", "localhost.example", "127.0.0.1.example:1", "a.local.example", "", "a b"] {
            assert_eq!(answers(name), [false, false], "{name}");
        }
    }
}
