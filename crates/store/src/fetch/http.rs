//! HTTP and HTTPS, with the system's trust store and the usual proxy variables.

use std::sync::Arc;
use std::time::Duration;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use ureq::http::{Response, Uri};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use super::retry::{Failure, RetryPolicy};
use super::source::{Body, Source};
use pdbforge_core::{Error, ErrorKind, Result};

/// A file's name as part of an address.
pub fn escape(file: &str) -> String {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    utf8_percent_encode(file, RESERVED).to_string()
}

/// Requests to one host.
#[derive(Debug)]
pub struct Client {
    /// For requests other than `get`.
    pub agent: Agent,
}

impl Client {
    /// For addresses under `url`. No credential follows a redirect, and none leads from HTTPS to HTTP.
    pub fn new(url: &str, retry: RetryPolicy, redirects: u32) -> Result<Self> {
        let bad = |cause: &dyn std::fmt::Display| Error::new(ErrorKind::Reference, format!("{}: {cause}", public(url)));
        let uri: Uri = url.parse().map_err(|cause| bad(&cause))?;
        let (secure, timeout) = (uri.scheme_str() == Some("https"), Some(retry.timeout));
        #[allow(deprecated, reason = "ring builds in seconds, and what is fetched is checked by its hash")]
        let ciphers = Arc::new(rustls::crypto::ring::default_provider());
        let tls =
            TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).unversioned_rustls_crypto_provider(ciphers);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(proxy(&uri, secure).map_err(|cause| bad(&format!("its proxy variable cannot be used: {cause}")))?)
            .https_only(secure)
            .max_redirects(redirects)
            .http_status_as_error(false)
            .user_agent(concat!("pdbforge/", env!("CARGO_PKG_VERSION")))
            .accept_encoding("identity")
            .timeout_resolve(timeout)
            .timeout_connect(timeout)
            .timeout_per_read(timeout)
            .timeout_per_write(timeout);
        Ok(Self { agent: config.build().into() })
    }

    /// The response to a request for `place`, if its status is a success or one of `expected`.
    pub fn judge(
        place: &str,
        response: Result<Response<ureq::Body>, ureq::Error>,
        expected: &[u16],
    ) -> Result<Response<ureq::Body>, Failure> {
        let mut response = response.map_err(|error| match error {
            ureq::Error::Timeout(_) => Failure::passing(place, "the connection timed out"),
            ureq::Error::Io(error) if error.get_ref().is_some_and(|inner| inner.is::<rustls::Error>()) => {
                Failure::lasting(
                    place,
                    format!(
                        "{error}; to trust a certificate, add its authority to the system's store or to SSL_CERT_FILE"
                    ),
                )
            }
            ureq::Error::Io(error) => Failure::passing(place, error),
            ureq::Error::HostNotFound | ureq::Error::ConnectionFailed | ureq::Error::Protocol(_) => {
                Failure::passing(place, error)
            }
            ureq::Error::RequireHttpsOnly(_) => Failure::lasting(place, "it redirects from HTTPS to HTTP"),
            _ => Failure::lasting(place, error),
        })?;
        let status = response.status();
        if status.is_success() || expected.contains(&status.as_u16()) {
            return Ok(response);
        }
        let pause = header(&response, "retry-after").and_then(|seconds| seconds.parse().ok()).map(Duration::from_secs);
        // S3 says what it means in a short XML document.
        let text = response.body_mut().with_config().limit(1 << 14).read_to_string().unwrap_or_default();
        let detail = text
            .split_once("<Message>")
            .and_then(|(_, rest)| rest.split_once('<'))
            .map(|(message, _)| format!(": {message:.200}"));
        let error =
            Error::new(ErrorKind::Remote, format!("{place}: the host answered {status}{}", detail.unwrap_or_default()));
        Err(if matches!(status.as_u16(), 408 | 425 | 429 | 500 | 502..=504) {
            Failure::Passing(error, pause)
        } else {
            Failure::Lasting(error)
        })
    }

    /// Starts to read the file at `url`, as [`Source::get`] does.
    pub fn get(&self, place: &str, url: &str, offset: u64) -> Result<Option<Body>, Failure> {
        let request = self.agent.get(url);
        let request = if offset > 0 { request.header("range", format!("bytes={offset}-")) } else { request };
        let response = Self::judge(place, request.call(), &[404, 410, 416])?;
        let range = header(&response, "content-range").and_then(|range| range.strip_prefix("bytes ")?.split_once('-'));
        let (start, length) = match (response.status().as_u16(), range) {
            (404 | 410, _) => return Ok(None),
            (206, Some((start, rest))) if start.parse() == Ok(offset) => {
                (offset, rest.split_once('/').and_then(|(_, length)| length.parse().ok()))
            }
            (206 | 416, _) if offset > 0 => return self.get(place, url, 0),
            (206 | 416, _) => {
                return Err(Failure::lasting(place, "the host answered with a range that was not asked for"));
            }
            _ => (0, response.body().content_length()),
        };
        Ok(Some(Body { reader: Box::new(response.into_body().into_reader()), start, length }))
    }
}

fn header<'a>(response: &'a Response<ureq::Body>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

/// The proxy for this scheme, unless `NO_PROXY` exempts the host. The client's own choice would
/// take one scheme's proxy for the other.
fn proxy(uri: &Uri, secure: bool) -> Result<Option<Proxy>, ureq::Error> {
    let names = [if secure { "https_proxy" } else { "http_proxy" }, "all_proxy"]
        .map(|name| [name.to_owned(), name.to_uppercase()]);
    let address =
        names.as_flattened().iter().find_map(|name| std::env::var(name).ok().filter(|address| !address.is_empty()));
    let exempt = || Proxy::try_from_env().is_some_and(|any| any.is_no_proxy(uri));
    address.filter(|_| !exempt()).map(|address| Proxy::new(&address)).transpose()
}

/// An address without its user, password and query.
fn public(url: &str) -> String {
    let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
    let (host, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    format!("{scheme}://{}{}", host.rsplit('@').next().unwrap_or(host), path.split('?').next().unwrap_or(path))
}

/// A folder on any static host.
pub(super) struct Website {
    client: Client,
    folder: String,
    /// Such as a token, for every request.
    query: String,
}

impl Website {
    pub fn new(url: &str, retry: RetryPolicy) -> Result<Self> {
        let url = url.split('#').next().unwrap_or(url).replace(' ', "%20");
        let (folder, query) = url.split_at(url.find('?').unwrap_or(url.len()));
        // The catalogue page's address serves for its folder's.
        let folder = folder.strip_suffix("/index.html").unwrap_or(folder).trim_end_matches('/');
        Ok(Self { client: Client::new(folder, retry, 10)?, folder: folder.to_owned(), query: query.to_owned() })
    }
}

impl Source for Website {
    fn place(&self) -> String {
        public(&self.folder)
    }

    fn get(&self, file: &str, offset: u64) -> Result<Option<Body>, Failure> {
        self.client.get(
            &format!("{}/{file}", self.place()),
            &format!("{}/{}{}", self.folder, escape(file), self.query),
            offset,
        )
    }
}
