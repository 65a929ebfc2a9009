//! Opens the connection to NATS, which then mends itself.

use std::time::Duration;

use async_nats::{ConnectOptions, Event, ServerAddr, jetstream};
use nearish_index::{Error, Result};

use super::Nats;
use crate::Cluster;

/// Earlier releases lose acknowledged writes when a server crashes.
const OLDEST_SERVER: [u64; 3] = [2, 10, 23];

/// NATS's default. Our largest messages take a little over half of it.
const PAYLOAD_BYTES: usize = 1 << 20;

/// A server that misses a few is given up.
const PING_INTERVAL: Duration = Duration::from_secs(1);

impl Nats {
    /// With `may_wait`, it succeeds although NATS is away, and connects when it can.
    pub async fn connect(settings: &Cluster, may_wait: bool) -> Result<Self> {
        let addresses = settings.urls.iter().map(|url| url.parse()).collect::<std::io::Result<Vec<ServerAddr>>>();
        // The URL is not shown, as it may hold a password.
        let addresses = addresses.ok().filter(|addresses| !addresses.is_empty()).ok_or_else(|| {
            Error::Invalid("a NATS address is malformed: write nats://HOST:PORT or tls://HOST:PORT".into())
        })?;
        let mut options = options(settings, &addresses).await?;
        if may_wait {
            options = options.retry_on_initial_connect();
        }
        let hosts = Vec::from_iter(addresses.iter().map(|it| format!("{}:{}", it.host(), it.port()))).join(", ");
        let connected = options.connect(addresses).await;
        let client =
            connected.map_err(|error| Error::Unavailable(format!("cannot connect to NATS at {hosts}: {error}")))?;
        Ok(Self { context: jetstream::new(client.clone()), client })
    }

    /// Fails on a server that we cannot rely on.
    pub fn check_server(&self) -> Result<()> {
        let Some(server) = self.client.try_server_info().filter(|_| self.is_connected()) else { return Ok(()) };
        let numbers = server.version.split(['.', '-']).take(3).map(|number| number.parse().unwrap_or(0));
        Err(Error::Invalid(if numbers.lt(OLDEST_SERVER) {
            format!("NATS is at version {}, which can lose writes: use 2.10.23 or later", server.version)
        } else if !server.jetstream {
            "the NATS server does not have JetStream turned on".into()
        } else if server.max_payload < PAYLOAD_BYTES {
            format!("NATS has a max_payload of {}, and needs {PAYLOAD_BYTES}", server.max_payload)
        } else {
            return Ok(());
        }))
    }
}

async fn options(settings: &Cluster, addresses: &[ServerAddr]) -> Result<ConnectOptions> {
    let mut options = ConnectOptions::new()
        .name(format!("nearish node {}", settings.node))
        .ping_interval(PING_INTERVAL)
        .connection_timeout(Duration::from_secs(2))
        .reconnect_delay_callback(|attempts| Duration::from_millis(50) * attempts.saturating_sub(1).min(10) as u32)
        // Else a server that was found later could be spoken to in the clear.
        .require_tls(
            settings.tls_ca.is_some()
                || settings.tls_identity.is_some()
                || addresses.iter().any(ServerAddr::tls_required),
        )
        .event_callback(|event| async move {
            match event {
                Event::Connected => tracing::info!("connected to NATS"),
                Event::Disconnected => tracing::warn!("lost the connection to NATS"),
                Event::ClientError(_) => tracing::debug!(%event, "cannot reach NATS"),
                event => tracing::warn!(%event, "NATS reports a fault"),
            }
        });
    // The library takes no credentials from a URL.
    let decoded = |text| percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned();
    options = match addresses.iter().find_map(|address| Some((address.username()?, address.password()))) {
        Some((user, Some(password))) => options.user_and_password(decoded(user), decoded(password)),
        Some((token, None)) => options.token(decoded(token)),
        None => options,
    };
    let identity = settings.tls_identity.iter().flat_map(|(certificate, key)| [certificate, key]);
    for path in settings.credentials.iter().chain(&settings.tls_ca).chain(identity) {
        std::fs::File::open(path)
            .map_err(|error| Error::Invalid(format!("cannot read {}: {error}", path.display())))?;
    }
    if let Some(path) = &settings.credentials {
        let unusable = |error| Error::Invalid(format!("{} holds no NATS credentials: {error}", path.display()));
        options = options.credentials_file(path).await.map_err(unusable)?;
    }
    if let Some(path) = &settings.tls_ca {
        options = options.add_root_certificates(path.clone());
    }
    if let Some((certificate, key)) = &settings.tls_identity {
        options = options.add_client_certificate(certificate.clone(), key.clone());
    }
    Ok(options)
}
