//! A folder on any static host.

use pdbforge_core::{Error, ErrorKind, Result};

use super::address::Address;
use super::client::{Client, Reply, header};
use super::complaint::Complaint;
use super::range::{self, Host, request_from};
use super::retry::{Failure, RetryPolicy};
use super::source::{Answer, Body, Source};

const MOST_REDIRECTS: usize = 10;

pub struct Website {
    client: Client,
    /// Its query, such as a token, goes with every request.
    folder: Address,
}

impl Website {
    pub fn new(url: &str, retry: RetryPolicy) -> Result<Self> {
        // A faulty address is not shown, since no one can tell which part of it is a password.
        let mut folder = Address::parse(url)
            .map_err(|cause| Error::new(ErrorKind::Reference, format!("the address cannot be used: {cause}")))?;
        // The catalogue page's address serves for its folder's.
        let path = folder.path.strip_suffix("/index.html").unwrap_or(&folder.path);
        folder.path = path.trim_end_matches('/').to_owned();
        Ok(Self { client: Client::new(retry.timeout), folder })
    }
}

impl Host for Website {
    /// Follows redirects, each through its own proxy, and none from HTTPS to HTTP.
    fn ask(&self, file: &str, offset: u64) -> Result<Reply, Failure> {
        let place = self.place_of(file);
        let mut address = self.folder.file(file);
        for _ in 0..=MOST_REDIRECTS {
            let mut request = request_from(offset).uri(address.url());
            if let Some(authorization) = &address.authorization {
                request = request.header("authorization", authorization);
            }
            let reply = self.client.send(&place, request.body(()))?;
            let location = match header(&reply, "location") {
                Some(location) if reply.status().is_redirection() => location,
                _ => return Ok(reply),
            };
            let next = address
                .redirected(location)
                .map_err(|cause| Failure::lasting(&place, format!("its redirect cannot be followed: {cause}")))?;
            if address.is_secure() && !next.is_secure() {
                return Err(Failure::lasting(&place, "it redirects from HTTPS to HTTP"));
            }
            address = next;
        }
        Err(Failure::lasting(&place, format!("it redirects more than {MOST_REDIRECTS} times")))
    }

    fn advice(&self, complaint: &Complaint) -> Option<String> {
        if complaint.status == 401 && self.folder.authorization.is_none() {
            return Some("give a user and password in the address, as in https://USER:PASSWORD@HOST/".to_owned());
        }
        match &complaint.region {
            Some(region) if complaint.status.is_redirection() => {
                Some(format!("the bucket is in the region {region}, so use that region's address"))
            }
            _ => None,
        }
    }
}

impl Source for Website {
    fn place(&self) -> String {
        format!("{}{}", self.folder.origin, self.folder.path)
    }

    fn get(&self, file: &str, offset: u64) -> Result<Answer<Body>, Failure> {
        range::get(self, &self.place_of(file), file, offset)
    }
}
