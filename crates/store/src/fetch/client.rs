//! Sends one request over HTTP or HTTPS, with the system's trust store and the proxy for its address.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use ureq::http::{Request, Response};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, AsSendBody, Proxy};

use super::proxy::proxy_for;
use super::retry::Failure;

/// A host's reply, whose body is still to be read.
pub type Reply = Response<ureq::Body>;

/// Follows no redirect, and keeps its connections open.
#[derive(Debug)]
pub struct Client {
    timeout: Duration,
    agents: Mutex<HashMap<Option<Proxy>, Agent>>,
}

impl Client {
    /// A connection on which nothing moves for `timeout` has stalled.
    pub fn new(timeout: Duration) -> Self {
        Self { timeout, agents: Mutex::default() }
    }

    /// The reply to a request, whatever its status. Errors speak of `place`.
    pub fn send(&self, place: &str, request: ureq::http::Result<Request<impl AsSendBody>>) -> Result<Reply, Failure> {
        let request = request.map_err(|cause| Failure::lasting(place, cause))?;
        let proxy = proxy_for(request.uri())?;
        self.agent(&proxy).run(request).map_err(|error| match &proxy {
            Some(proxy) => failure(&format!("{place}, through the proxy {}:{}", proxy.host(), proxy.port()), error),
            None => failure(place, error),
        })
    }

    fn agent(&self, proxy: &Option<Proxy>) -> Agent {
        let mut agents = self.agents.lock().unwrap_or_else(PoisonError::into_inner);
        agents.entry(proxy.clone()).or_insert_with(|| new_agent(proxy.clone(), self.timeout)).clone()
    }
}

fn new_agent(proxy: Option<Proxy>, timeout: Duration) -> Agent {
    #[allow(deprecated, reason = "ring builds in seconds, and what is fetched is checked by its hash")]
    let ciphers = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).unversioned_rustls_crypto_provider(ciphers);
    let config = Agent::config_builder()
        .tls_config(tls.build())
        .proxy(proxy)
        .max_redirects(0)
        .http_status_as_error(false)
        .user_agent(concat!("pdbforge/", env!("CARGO_PKG_VERSION")))
        .accept_encoding("identity")
        .timeout_resolve(Some(timeout))
        .timeout_connect(Some(timeout))
        .timeout_per_read(Some(timeout))
        .timeout_per_write(Some(timeout));
    config.build().into()
}

fn failure(place: &str, error: ureq::Error) -> Failure {
    match error {
        ureq::Error::Timeout(_) => Failure::passing(place, "the connection timed out"),
        ureq::Error::Io(error) if error.get_ref().is_some_and(|inner| inner.is::<rustls::Error>()) => {
            let remedy = "to trust a certificate, add its authority to the system's store or to SSL_CERT_FILE";
            Failure::lasting(place, format!("{error}; {remedy}"))
        }
        ureq::Error::Io(error) if error.kind() == io::ErrorKind::PermissionDenied => Failure::lasting(place, error),
        ureq::Error::Io(error) => Failure::passing(place, error),
        ureq::Error::HostNotFound | ureq::Error::ConnectionFailed | ureq::Error::Protocol(_) => {
            Failure::passing(place, error)
        }
        _ => Failure::lasting(place, error),
    }
}

/// A header's value, if it is text.
pub fn header<'a>(reply: &'a Reply, name: &str) -> Option<&'a str> {
    reply.headers().get(name)?.to_str().ok()
}

/// Whether reading the body would fail if it were cut short.
pub fn shows_cuts(reply: &Reply) -> bool {
    reply.body().content_length().is_some() || reply.headers().contains_key("transfer-encoding")
}
