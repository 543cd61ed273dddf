//! A reply by which a host says no, and whether it may say yes to another try.

use std::io::Read;
use std::time::{Duration, SystemTime};

use pdbforge_core::{Error, ErrorKind};
use ureq::http::StatusCode;

use super::client::{Reply, header};
use super::retry::Failure;

const LONGEST_DOCUMENT: u64 = 1 << 14;

/// S3's codes for faults that another try may not meet, whatever status they come with.
const PASSING_CODES: [&str; 8] = [
    "BadDigest",
    "IncompleteBody",
    "InternalError",
    "OperationAborted",
    "RequestTimeout",
    "RequestTimeoutException",
    "ServiceUnavailable",
    "SlowDown",
];

#[derive(Debug)]
pub struct Complaint {
    pub status: StatusCode,
    /// S3's word for the fault, or empty.
    pub code: String,
    /// The region that S3 says the bucket is in.
    pub region: Option<String>,
    message: Option<String>,
    /// How long the host asks to be left alone.
    pause: Option<Duration>,
}

impl Complaint {
    pub fn read(mut reply: Reply) -> Self {
        let mut document = Vec::new();
        // The status says enough if the rest does not come.
        let _ = reply.body_mut().as_reader().take(LONGEST_DOCUMENT).read_to_end(&mut document);
        Self::new(&reply, &String::from_utf8_lossy(&document))
    }

    /// From a reply and its body, which S3 makes a short XML document.
    pub fn new(reply: &Reply, document: &str) -> Self {
        let region = header(reply, "x-amz-bucket-region").map(printable);
        Self {
            status: reply.status(),
            code: element(document, "Code").unwrap_or_default(),
            region: region.or_else(|| element(document, "Region")),
            message: element(document, "Message"),
            pause: asked_pause(reply),
        }
    }

    pub fn may_pass(&self) -> bool {
        // From 520 on, Cloudflare says that it could not reach the host behind it.
        let by_status = matches!(self.status.as_u16(), 408 | 425 | 429 | 500 | 502..=504 | 520..=530);
        by_status || PASSING_CODES.contains(&self.code.as_str())
    }

    /// An error at `place`, which ends with any `advice`.
    pub fn error(&self, place: &str, advice: Option<String>) -> Error {
        let mut text = format!("{place}: the host answered {}", self.status.as_u16());
        if let Some(reason) = self.status.canonical_reason() {
            text += &format!(" {reason}");
        }
        if !self.code.is_empty() {
            text += &format!(", {}", self.code);
        }
        if let Some(message) = &self.message {
            text += &format!(": {}", message.trim_end_matches('.'));
        }
        if let Some(advice) = advice {
            text += &format!("; {advice}");
        }
        Error::new(ErrorKind::Remote, text)
    }

    /// The same, for a [`RetryPolicy`](super::retry::RetryPolicy).
    pub fn failure(&self, place: &str, advice: Option<String>) -> Failure {
        let error = self.error(place, advice);
        if self.may_pass() { Failure::Passing(error, self.pause) } else { Failure::Lasting(error) }
    }
}

/// The text of the first element with this name. The document may be cut short, or no XML at all.
fn element(document: &str, name: &str) -> Option<String> {
    let (_, rest) = document.split_once(&format!("<{name}>"))?;
    let (text, _) = rest.split_once('<')?;
    Some(printable(text))
}

/// The start of a host's words, with nothing that a terminal would obey.
fn printable(text: &str) -> String {
    format!("{:.200}", text.trim().replace(char::is_control, " "))
}

/// `Retry-After`, in seconds or as a date. A date is held against the host's own clock, if it tells the time.
fn asked_pause(reply: &Reply) -> Option<Duration> {
    let value = header(reply, "retry-after")?.trim();
    if let Ok(seconds) = value.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let until = httpdate::parse_http_date(value).ok()?;
    let now = header(reply, "date").and_then(|date| httpdate::parse_http_date(date).ok());
    until.duration_since(now.unwrap_or_else(SystemTime::now)).ok()
}
