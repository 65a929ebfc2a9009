//! How a port is opened, and on which addresses that is safe.

use std::net::SocketAddr;

use super::Tls;
use crate::{Error, HostName, Origin};

/// How a port lets callers in. Write it as `Access { tls, ..Access::default() }`.
#[derive(Clone, Debug, Default)]
pub struct Access {
    /// Serves nothing in plain text. Default: none.
    pub tls: Option<Tls>,
    /// Allows an address beyond loopback while there are no keys. Once a key exists it changes nothing.
    pub allow_anonymous: bool,
    /// The web pages, beside the console, that may call the server. Default: none.
    pub allowed_origins: Vec<Origin>,
    /// The names that a server without keys answers to, beside its addresses and `localhost`. Default: none.
    pub allowed_hosts: Vec<HostName>,
    /// Logs the query of each search.
    pub log_queries: bool,
}

impl Access {
    /// Fails if listening on any of these would let strangers in unasked.
    pub(crate) fn check(&self, addresses: &[SocketAddr], has_keys: bool) -> Result<(), Error> {
        match addresses.iter().find(|address| !is_loopback(address)) {
            Some(&address) if !has_keys && !self.allow_anonymous => Err(Error::Exposed { address }),
            _ => Ok(()),
        }
    }

    /// What the operator should know of an address that is allowed.
    pub(crate) fn warning(&self, address: SocketAddr, has_keys: bool) -> Option<String> {
        match (has_keys, &self.tls) {
            _ if is_loopback(&address) => None,
            (true, Some(_)) => None,
            (true, None) => {
                Some(format!("keys and data travel to {address} in plain text; pass --tls-cert and --tls-key"))
            }
            (false, Some(tls)) if tls.checks_clients() => None,
            (false, _) => Some(format!("anyone who can reach {address} can read and change every collection")),
        }
    }
}

fn is_loopback(address: &SocketAddr) -> bool {
    address.ip().to_canonical().is_loopback()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOOPBACK: [&str; 4] = ["127.0.0.1:1", "127.8.9.10:1", "[::1]:1", "[::ffff:127.0.0.1]:1"];
    const BEYOND: [&str; 5] = ["0.0.0.0:1", "[::]:1", "192.0.2.1:1", "[2001:db8::1]:1", "[::ffff:192.0.2.1]:1"];

    fn parse(address: &str) -> SocketAddr {
        address.parse().unwrap()
    }

    #[test]
    fn only_keys_or_the_flag_allow_an_address_beyond_loopback() {
        let (plain, anonymous) = (Access::default(), Access { allow_anonymous: true, ..Access::default() });
        assert!(plain.check(&LOOPBACK.map(parse), false).is_ok());
        for beyond in BEYOND.map(parse) {
            // One name may stand for several addresses.
            let addresses = [parse(LOOPBACK[0]), beyond];
            assert!(matches!(plain.check(&addresses, false), Err(Error::Exposed { address }) if address == beyond));
            assert!(plain.check(&addresses, true).is_ok());
            assert!(anonymous.check(&addresses, false).is_ok());
        }
    }

    #[test]
    fn plain_text_beyond_loopback_gets_a_warning() {
        let warning = |address, has_keys| Access::default().warning(parse(address), has_keys);
        for address in BEYOND {
            assert!(warning(address, true).unwrap().contains("--tls-cert"));
            assert!(warning(address, false).unwrap().contains("anyone"));
        }
        for address in LOOPBACK {
            assert_eq!((warning(address, true), warning(address, false)), (None, None));
        }
    }
}
