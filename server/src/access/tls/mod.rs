//! The server's side of TLS.

mod stream;

use std::{fmt, fs, path::Path, sync::Arc};

use tokio::net::TcpStream;
use tokio_rustls::{
    TlsAcceptor,
    rustls::{
        self, RootCertStore, ServerConfig,
        crypto::ring,
        pki_types::{
            CertificateDer, PrivateKeyDer,
            pem::{self, PemObject},
        },
        server::WebPkiClientVerifier,
    },
};

use crate::Error;
use stream::SecureStream;

/// A certificate and its private key, read and checked.
#[derive(Clone)]
pub struct Tls {
    acceptor: TlsAcceptor,
    checks_clients: bool,
}

impl Tls {
    /// Reads PEM files. `certificate` has the server's own first, and then any between it and the root. With
    /// `client_ca`, only clients that show a certificate from one of those authorities can connect.
    pub fn from_files(certificate: &Path, key: &Path, client_ca: Option<&Path>) -> Result<Self, Error> {
        #[allow(deprecated, reason = "ring has no post-quantum key exchange, but it builds with a C compiler alone")]
        let provider = Arc::new(ring::default_provider());
        let builder = ServerConfig::builder_with_provider(provider.clone())
            .with_safe_default_protocol_versions()
            .expect("ring has the default versions");
        let builder = match client_ca {
            None => builder.with_no_client_auth(),
            Some(path) => {
                let mut roots = RootCertStore::empty();
                for root in read_all::<CertificateDer>(path, "certificate")? {
                    roots.add(root).map_err(|error| unusable(path, error))?;
                }
                let verifier = WebPkiClientVerifier::builder_with_provider(roots.into(), provider).build();
                builder.with_client_cert_verifier(verifier.map_err(|error| unusable(path, error))?)
            }
        };
        let chain = read_all::<CertificateDer>(certificate, "certificate")?;
        let private = read_all::<PrivateKeyDer>(key, "unencrypted private key")?.swap_remove(0);
        let mut config = builder.with_single_cert(chain, private).map_err(|error| match error {
            rustls::Error::InconsistentKeys(_) => {
                unusable(key, format!("it is not the key of the first certificate in {}", certificate.display()))
            }
            rustls::Error::InvalidCertificate(_) => unusable(certificate, error),
            _ => unusable(key, error),
        })?;
        config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
        Ok(Self { acceptor: Arc::new(config).into(), checks_clients: client_ca.is_some() })
    }

    pub(super) fn checks_clients(&self) -> bool {
        self.checks_clients
    }

    /// The handshake happens at the first read, so a slow client holds up only its own connection.
    pub(crate) fn accept(&self, stream: TcpStream) -> SecureStream {
        SecureStream::new(self.acceptor.accept(stream))
    }
}

impl fmt::Debug for Tls {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tls").field("checks_clients", &self.checks_clients).finish_non_exhaustive()
    }
}

/// At least one.
fn read_all<T: PemObject>(path: &Path, what: &str) -> Result<Vec<T>, Error> {
    let text = fs::read(path).map_err(|error| unusable(path, error))?;
    match T::pem_slice_iter(&text).collect::<Result<Vec<_>, pem::Error>>() {
        Ok(items) if items.is_empty() => Err(unusable(path, format!("it has no {what} in PEM form"))),
        Ok(items) => Ok(items),
        // The parser's own message may quote a line of a private key.
        Err(_) => Err(unusable(path, "its PEM text is cut short or malformed")),
    }
}

fn unusable(path: &Path, problem: impl fmt::Display) -> Error {
    Error::Tls { path: path.to_owned(), problem: problem.to_string() }
}
