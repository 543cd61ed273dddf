//! Chooses the proxy for an address from the usual variables, as curl reads them.

use pdbforge_core::{Error, ErrorKind, Result};
use ureq::Proxy;
use ureq::http::Uri;

use super::no_proxy::is_exempt;

/// The proxy that the environment sets for `uri`, unless `no_proxy` exempts its host.
pub fn proxy_for(uri: &Uri) -> Result<Option<Proxy>> {
    let is_secure = uri.scheme_str() == Some("https");
    let host = uri.host().unwrap_or_default();
    let port = uri.port_u16().unwrap_or(if is_secure { 443 } else { 80 });
    if setting("no_proxy").is_some_and(|list| is_exempt(&list, host, port)) {
        return Ok(None);
    }
    for name in [if is_secure { "https_proxy" } else { "http_proxy" }, "all_proxy"] {
        let Some(address) = setting(name) else { continue };
        // The address may hold a password, so it is not shown.
        let Ok(proxy) = Proxy::new(address.trim()) else {
            let schemes = "http, https, socks4, socks4a, socks5 or socks5h";
            let cause = format!("the proxy variable {name} cannot be used: write SCHEME://HOST:PORT, with {schemes}");
            return Err(Error::new(ErrorKind::Reference, cause));
        };
        return Ok(Some(proxy));
    }
    Ok(None)
}

/// A variable in lower case, or else in upper case.
fn setting(name: &str) -> Option<String> {
    for spelling in [name.to_owned(), name.to_uppercase()] {
        if let Ok(value) = std::env::var(spelling)
            && !value.trim().is_empty()
        {
            return Some(value);
        }
    }
    None
}
