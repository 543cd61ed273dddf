//! Requests to one bucket. Each is signed in its address, follows no redirect, and is tried again as S3's
//! manual advises.

use std::fmt::Display;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use md5::{Digest, Md5};
use pdbforge_core::{Error, ErrorKind, Result};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rusty_s3::Method;
use ureq::http::Request;

use super::settings::Settings;
use super::xml;
use crate::fetch::client::{Client, Reply, header, shows_cuts};
use crate::fetch::complaint::Complaint;
use crate::fetch::range::{Host, request_from};
use crate::fetch::retry::{Failure, RetryPolicy};

/// The seconds for which a signed address is valid.
const VALID_SECONDS: u64 = 3600;

/// What S3 has percent-encoded in a query.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Names and their values: a request's headers, or its query.
pub type Pairs<'a> = [(&'a str, &'a str)];

pub struct Connection {
    bucket: rusty_s3::Bucket,
    /// Empty, or ends in a slash.
    pub prefix: String,
    settings: Settings,
    client: Client,
    retry: RetryPolicy,
}

/// A reply that says yes.
pub struct Success {
    pub tag: Option<String>,
    pub length: Option<u64>,
    pub body: Vec<u8>,
}

/// A reply that says no, and would again.
pub struct Refusal {
    pub complaint: Complaint,
    /// Whether an earlier try, whose reply was lost, may have done the work.
    pub follows_a_try: bool,
}

/// A reply that another try would not change.
pub type Verdict = Result<Success, Refusal>;

/// What a successful reply holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expecting {
    Nothing,
    File,
    Xml,
}

impl Connection {
    /// To `s3://BUCKET/PREFIX`.
    pub fn new(address: &str, retry: RetryPolicy) -> Result<Self> {
        let (_, path) = address.split_once("://").unwrap_or_default();
        let (name, folder) = path.split_once('/').unwrap_or((path, ""));
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || ".-_".contains(c)) {
            let cause = format!("{address} names no bucket; write s3://BUCKET or s3://BUCKET/PREFIX");
            return Err(Error::new(ErrorKind::Reference, cause));
        }
        let settings = Settings::for_bucket(name)?;
        let unusable = |cause: &dyn Display| {
            let cause = format!("the S3 endpoint {:?} cannot be used: {cause}", settings.endpoint);
            Error::new(ErrorKind::Reference, cause)
        };
        let endpoint = settings.endpoint.parse().map_err(|cause| unusable(&cause))?;
        let bucket = rusty_s3::Bucket::new(endpoint, settings.style, name.to_owned(), settings.region.clone());
        let bucket = bucket.map_err(|cause| unusable(&cause))?;
        let prefix = folder.split('/').filter(|step| !step.is_empty()).map(|step| format!("{step}/")).collect();
        Ok(Self { bucket, prefix, settings, client: Client::new(retry.timeout), retry })
    }

    /// The key of the folder's file `name`.
    fn key(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// What errors call the file `name`, or the folder if that is empty.
    pub fn place(&self, name: &str) -> String {
        format!("s3://{}/{}", self.bucket.name(), self.key(name)).trim_end_matches('/').to_owned()
    }

    pub fn fault(&self, name: &str, cause: impl Display) -> Error {
        Error::new(ErrorKind::Remote, format!("{}: {cause}", self.place(name)))
    }

    /// The error for a refusal that the caller has no answer to.
    pub fn refused(&self, name: &str, refusal: &Refusal) -> Error {
        refusal.complaint.error(&self.place(name), self.advice(&refusal.complaint))
    }

    /// Makes a request about the file `name`, which must succeed.
    pub fn demand(&self, name: &str, call: Call<'_>) -> Result<Success> {
        self.request(name, call)?.map_err(|refusal| self.refused(name, &refusal))
    }

    /// Makes a request about the file `name`, or about the bucket if that is empty, until the host has made up its mind.
    pub fn request(&self, name: &str, call: Call<'_>) -> Result<Verdict> {
        let checksum;
        let mut headers = call.headers.to_vec();
        if matches!(call.method, Method::Put) {
            // A bucket with Object Lock takes nothing without a checksum, and any other checks it.
            checksum = BASE64_STANDARD.encode(Md5::digest(call.body));
            headers.push(("content-md5", &checksum));
        }
        let place = self.place(name);
        let mut tries = 0;
        self.retry.run(|| {
            tries += 1;
            let address = self.address(name, call.method, call.query, &headers);
            let mut request = Request::builder().method(call.method.to_str()).uri(address);
            for &(key, value) in &headers {
                request = request.header(key, value);
            }
            let reply = match call.method {
                Method::Put | Method::Post => self.client.send(&place, request.body(call.body))?,
                _ => self.client.send(&place, request.body(()))?,
            };
            match read_reply(&place, reply, call.expecting)? {
                Ok(success) => Ok(Ok(success)),
                Err(complaint) if complaint.may_pass() => Err(complaint.failure(&place, None)),
                Err(complaint) => Ok(Err(Refusal { complaint, follows_a_try: tries > 1 })),
            }
        })
    }

    /// A request's address, which holds its signature if there are credentials.
    fn address(&self, name: &str, method: Method, query: &Pairs<'_>, headers: &Pairs<'_>) -> String {
        let url =
            if name.is_empty() { self.bucket.base_url().clone() } else { self.bucket.object_url(&self.key(name)) };
        let mut query = query.to_vec();
        query.sort_unstable();
        let Some(user) = &self.settings.credentials else {
            return unsigned(url.as_str(), &query);
        };
        let mut headers = headers.to_vec();
        headers.sort_unstable();
        let signed = rusty_s3::signing::sign(
            &jiff::Timestamp::now(),
            method,
            url,
            user.key(),
            user.secret(),
            user.token(),
            self.bucket.region(),
            VALID_SECONDS,
            query.iter().copied(),
            headers.iter().copied(),
        );
        signed.into()
    }
}

fn unsigned(url: &str, query: &Pairs<'_>) -> String {
    let mut address = url.to_owned();
    for (number, (key, value)) in query.iter().enumerate() {
        address += if number == 0 { "?" } else { "&" };
        address += key;
        if !value.is_empty() {
            address += &format!("={}", utf8_percent_encode(value, RESERVED));
        }
    }
    address
}

/// One request, before it is signed.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub method: Method,
    pub query: &'a Pairs<'a>,
    pub headers: &'a Pairs<'a>,
    pub body: &'a [u8],
    pub expecting: Expecting,
}

impl Call<'_> {
    /// With no query, no headers and no body.
    pub fn bare(method: Method, expecting: Expecting) -> Self {
        Self { method, query: &[], headers: &[], body: &[], expecting }
    }
}

fn read_reply(place: &str, mut reply: Reply, expecting: Expecting) -> Result<Result<Success, Complaint>, Failure> {
    if !reply.status().is_success() {
        return Ok(Err(Complaint::read(reply)));
    }
    let cut = |cause: &dyn Display| Failure::passing(place, format!("the host's answer stopped early: {cause}"));
    let body = reply.body_mut().read_to_vec().map_err(|cause| cut(&cause))?;
    if expecting == Expecting::File && !shows_cuts(&reply) {
        return Err(cut(&"it gave no length"));
    }
    if expecting == Expecting::Xml {
        let text = String::from_utf8_lossy(&body);
        let document = xml::parse(&text).map_err(|cause| {
            Failure::passing(place, format!("the host's answer is cut short, or is not S3's: {cause}"))
        })?;
        // A request can fail after its status has gone out as a success.
        if document.root_element().tag_name().name() == "Error" {
            return Ok(Err(Complaint::new(&reply, &text)));
        }
    }
    let tag = header(&reply, "etag").map(str::to_owned);
    let length = header(&reply, "content-length").and_then(|length| length.parse().ok());
    Ok(Ok(Success { tag, length, body }))
}

impl Host for Connection {
    fn ask(&self, file: &str, offset: u64) -> Result<Reply, Failure> {
        let address = self.address(file, Method::Get, &[], &[]);
        self.client.send(&self.place(file), request_from(offset).uri(address).body(()))
    }

    fn advice(&self, complaint: &Complaint) -> Option<String> {
        let ours = &self.settings.region;
        if let Some(region) = &complaint.region
            && region != ours
        {
            return Some(format!("the bucket is in {region}, and not in {ours}, so set AWS_REGION={region}"));
        }
        let is_about_rights = complaint.status == 401 || complaint.status == 403;
        (is_about_rights && self.settings.credentials.is_none()).then(|| self.settings.why_unsigned.clone())
    }
}

/// The headers that a file is stored with, for those who read the bucket as a website.
pub fn stored_headers(name: &str) -> [(&'static str, &'static str); 2] {
    let (kind, caching) = match name.rsplit('.').next() {
        Some("zst") => ("application/zstd", "max-age=86400"),
        Some("html") => ("text/html; charset=utf-8", "no-cache"),
        Some("css") => ("text/css; charset=utf-8", "no-cache"),
        Some("js") => ("text/javascript; charset=utf-8", "no-cache"),
        Some("json") => ("application/json", "no-cache"),
        Some("wasm") => ("application/wasm", "no-cache"),
        _ => ("text/plain; charset=utf-8", "no-cache"),
    };
    [("content-type", kind), ("cache-control", caching)]
}
