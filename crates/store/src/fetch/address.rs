//! An HTTP or HTTPS address, with its user and password held apart so that no message shows them.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use ureq::http::Uri;

/// What people and hosts leave bare in a path or a query, and a request may not.
const UNSAFE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`').add(b'{').add(b'}').add(b'^');
/// What a file's name must escape to be one step of a path.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[derive(Clone, Debug)]
pub struct Address {
    /// The scheme, the host and any port but the scheme's own, in lower case.
    pub origin: String,
    /// Empty, or starts with a slash.
    pub path: String,
    /// Empty, or starts with a question mark.
    pub query: String,
    /// The value of the `Authorization` header, if the address had a user.
    pub authorization: Option<String>,
}

impl Address {
    pub fn parse(url: &str) -> Result<Self, &'static str> {
        let url = url.split('#').next().unwrap_or(url);
        let (scheme, rest) = url.split_once("://").unwrap_or_default();
        let scheme = scheme.to_ascii_lowercase();
        let own_port = match scheme.as_str() {
            "http" => ":80",
            "https" => ":443",
            _ => return Err("it is neither HTTP nor HTTPS"),
        };
        let (authority, rest) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let (path, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
        let (authorization, host) = match authority.rsplit_once('@') {
            Some((login, host)) => (Some(basic_authorization(login)), host),
            None => (None, authority),
        };
        if !is_host_and_port(host) {
            return Err("its host or port is not valid; in a password, write / as %2F, ? as %3F and # as %23");
        }
        Ok(Self {
            origin: format!("{scheme}://{}", host.strip_suffix(own_port).unwrap_or(host).to_ascii_lowercase()),
            path: utf8_percent_encode(path, UNSAFE).to_string(),
            query: utf8_percent_encode(query, UNSAFE).to_string(),
            authorization,
        })
    }

    pub fn is_secure(&self) -> bool {
        self.origin.starts_with("https:")
    }

    /// The address to send, which holds no user or password.
    pub fn url(&self) -> String {
        format!("{}{}{}", self.origin, self.path, self.query)
    }

    /// A file in the folder that this is, with the same query and credentials.
    pub fn file(&self, name: &str) -> Self {
        Self { path: format!("{}/{}", self.path, utf8_percent_encode(name, RESERVED)), ..self.clone() }
    }

    /// Where a `Location` header leads from here, as in RFC 3986, 5.2. Credentials stay within their origin.
    pub fn redirected(&self, location: &str) -> Result<Self, &'static str> {
        let Self { origin, path, .. } = self;
        let has_scheme = location.split(['/', '?']).next().is_some_and(|start| start.ends_with(':'));
        let url = if has_scheme {
            location.to_owned()
        } else if location.starts_with("//") {
            format!("{}{location}", if self.is_secure() { "https:" } else { "http:" })
        } else if location.starts_with('/') {
            format!("{origin}{location}")
        } else if location.starts_with('?') {
            format!("{origin}{path}{location}")
        } else {
            let (folder, _) = path.rsplit_once('/').unwrap_or_default();
            format!("{origin}{folder}/{location}")
        };
        let mut next = Self::parse(&url)?;
        next.path = without_dots(&next.path);
        if next.authorization.is_none() && next.origin == self.origin {
            next.authorization.clone_from(&self.authorization);
        }
        Ok(next)
    }
}

/// The header for `user` or `user:password`, as an address writes them.
fn basic_authorization(login: &str) -> String {
    let mut pair: Vec<u8> = percent_decode_str(login).collect();
    if !login.contains(':') {
        pair.push(b':');
    }
    format!("Basic {}", BASE64_STANDARD.encode(pair))
}

fn is_host_and_port(text: &str) -> bool {
    let Ok(uri) = format!("http://{text}").parse::<Uri>() else { return false };
    let host = uri.host().unwrap_or_default();
    let has_no_port = text.trim_end_matches(':') == host;
    !host.is_empty() && (has_no_port || uri.port().is_some())
}

/// A path with its steps `.` and `..` worked out.
fn without_dots(path: &str) -> String {
    let mut steps = Vec::new();
    for step in path.split('/').skip(1) {
        match step {
            "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    format!("/{}", steps.join("/"))
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn a_redirect_keeps_credentials_only_within_their_origin() {
        let start = Address::parse("HTTPS://me:p%40ss@Example.org:443/a/b/c?token").unwrap();
        assert_eq!(start.authorization.as_deref(), Some("Basic bWU6cEBzcw=="));
        for (location, url, keeps) in [
            ("d e", "https://example.org/a/b/d%20e", true),
            ("../d?next=http://x", "https://example.org/a/d?next=http://x", true),
            ("?other", "https://example.org/a/b/c?other", true),
            ("/d#part", "https://example.org/d", true),
            ("https://example.org/d", "https://example.org/d", true),
            ("//example.org:8443/d", "https://example.org:8443/d", false),
            ("http://example.org/d", "http://example.org/d", false),
            ("https://[::1]/d", "https://[::1]/d", false),
        ] {
            let next = start.redirected(location).unwrap();
            assert_eq!((next.url().as_str(), next.authorization.is_some()), (url, keeps));
        }
        assert!(start.redirected("file:///etc/passwd").is_err());
        assert!(Address::parse("http://me:pass/word@example.org").is_err());
    }
}
