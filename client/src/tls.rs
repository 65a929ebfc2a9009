//! The client's side of TLS.

use std::{
    fmt, fs,
    path::{Path, PathBuf},
};

use rustls_pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject};
use tonic::transport::{Certificate, ClientTlsConfig, Endpoint, Identity};

use crate::{Error, ErrorKind, Result, error::root_cause};

/// Whom a client trusts, and who it says it is. By default it trusts the system's roots, and shows no certificate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TlsOptions {
    ca: Option<PathBuf>,
    identity: Option<(PathBuf, PathBuf)>,
}

impl TlsOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Trusts the certificates in this PEM file, and not the system's.
    #[must_use]
    pub fn ca(self, file: impl Into<PathBuf>) -> Self {
        Self { ca: Some(file.into()), ..self }
    }

    /// The PEM files of a certificate and its key, to show to a server that asks.
    #[must_use]
    pub fn identity(self, certificate: impl Into<PathBuf>, key: impl Into<PathBuf>) -> Self {
        Self { identity: Some((certificate.into(), key.into())), ..self }
    }

    pub(crate) fn secure(&self, endpoint: Endpoint) -> Result<Endpoint> {
        let host = endpoint.uri().host().unwrap_or_default().trim_matches(['[', ']']);
        let config = ClientTlsConfig::new().domain_name(host);
        let mut config = match &self.ca {
            Some(ca) => config.ca_certificate(Certificate::from_pem(read::<CertificateDer>(ca, "certificate")?)),
            None => config.with_native_roots(),
        };
        let mut subject = "TLS".to_owned();
        if let Some((certificate, key)) = &self.identity {
            config = config.identity(Identity::from_pem(
                read::<CertificateDer>(certificate, "certificate")?,
                read::<PrivateKeyDer>(key, "unencrypted private key")?,
            ));
            subject = format!("TLS with the certificate {} and the key {}", certificate.display(), key.display());
        }
        let failed = |error| Error::new(ErrorKind::Tls, format!("cannot set up {subject}: {}", root_cause(&error)));
        endpoint.tls_config(config).map_err(failed)
    }

    pub(crate) fn turned_down(&self, url: &str) -> Error {
        let reason = match &self.identity {
            Some((certificate, _)) => format!("it may not accept the certificate {}", certificate.display()),
            None => "it may need a client certificate, as with --tls-client-cert and --tls-client-key".to_owned(),
        };
        Error::new(ErrorKind::Tls, format!("the server at {url} hung up after the TLS handshake: {reason}"))
    }
}

/// The file's text, if it has one of these.
fn read<T: PemObject>(path: &Path, what: &str) -> Result<Vec<u8>> {
    let unusable = |problem: &dyn fmt::Display| {
        Error::new(ErrorKind::Tls, format!("cannot use {} for TLS: {problem}", path.display()))
    };
    let text = fs::read(path).map_err(|error| unusable(&error))?;
    T::from_pem_slice(&text).map_err(|_| unusable(&format_args!("it has no {what} in PEM form")))?;
    Ok(text)
}
