//! Reads a `no_proxy` list, as curl does.

use std::net::IpAddr;

use ipnet::IpNet;

/// Whether any entry of a `no_proxy` list covers this host and port.
pub fn is_exempt(list: &str, host: &str, port: u16) -> bool {
    let host = host.trim_matches(['[', ']']).trim_end_matches('.').to_ascii_lowercase();
    let list = list.to_ascii_lowercase();
    for entry in list.split(|c: char| c == ',' || c == ';' || c.is_whitespace()) {
        let (pattern, only_port) = without_port(entry);
        if only_port.is_none_or(|only| only == port) && covers(pattern.trim_matches(['[', ']']), &host) {
            return true;
        }
    }
    false
}

/// An entry's host and its port. The last number of a bare IPv6 address is no port.
fn without_port(entry: &str) -> (&str, Option<u16>) {
    if let Some((host, port)) = entry.rsplit_once(':')
        && (host.ends_with(']') || !host.contains(':'))
        && let Ok(port) = port.parse()
    {
        return (host, Some(port));
    }
    (entry, None)
}

fn covers(pattern: &str, host: &str) -> bool {
    // As in `*` and `192.168.*`.
    if let Some(start) = pattern.strip_suffix('*') {
        return host.starts_with(start);
    }
    if let Ok(address) = host.parse::<IpAddr>() {
        let is_in_range = pattern.parse::<IpNet>().is_ok_and(|range| range.contains(&address));
        let starts_so = pattern.ends_with('.') && host.starts_with(pattern);
        return is_in_range || starts_so || pattern.parse() == Ok(address);
    }
    let domain = pattern.trim_start_matches('*').trim_matches('.');
    !domain.is_empty() && (host == domain || host.ends_with(&format!(".{domain}")))
}

#[cfg(test)]
mod tests {
    use super::is_exempt;

    #[test]
    fn no_proxy_takes_names_domains_addresses_ranges_and_ports() {
        let list = "localhost, .Example.org  *.test,,10.0.0.0/8 , ::1, fd00::/8, 192.168.*, 172.16., box:80, [::2]:81";
        for host in ["LOCALHOST", "example.org", "a.example.org.", "b.test", "10.9.8.7", "[0::1]", "[fd12::3]"] {
            assert!(is_exempt(list, host, 443), "{host}");
        }
        for (host, port) in [("192.168.1.1", 80), ("172.16.0.1", 80), ("box", 80), ("[::2]", 81)] {
            assert!(is_exempt(list, host, port), "{host}");
        }
        for host in ["notexample.org", "example.org.uk", "11.0.0.1", "172.160.0.1", "box", "[::2]", "[fe80::1]"] {
            assert!(!is_exempt(list, host, 443), "{host}");
        }
        assert!(is_exempt("*", "anything", 1));
    }
}
