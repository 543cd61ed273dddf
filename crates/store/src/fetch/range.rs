//! Asks a host for the rest of a file, and makes out which bytes it sends.

use ureq::http::Request;
use ureq::http::request::Builder;

use super::client::{Reply, header, shows_cuts};
use super::complaint::Complaint;
use super::retry::Failure;
use super::source::{Answer, Body};

/// A host that files are got from over HTTP.
pub trait Host {
    /// Completes and sends a request for `file`, with [`request_from`].
    fn ask(&self, file: &str, offset: u64) -> Result<Reply, Failure>;

    /// What the user can do about a complaint.
    fn advice(&self, complaint: &Complaint) -> Option<String>;
}

/// A request for a file from `offset` on, which still needs its address.
pub fn request_from(offset: u64) -> Builder {
    let request = Request::builder();
    if offset == 0 { request } else { request.header("range", format!("bytes={offset}-")) }
}

/// Starts to read a file, as [`Source::get`](super::source::Source::get) does. Errors speak of `place`.
pub fn get(host: &impl Host, place: &str, file: &str, offset: u64) -> Result<Answer<Body>, Failure> {
    let reply = host.ask(file, offset)?;
    let status = reply.status().as_u16();
    if !reply.status().is_success() && status != 416 {
        return refusal(host, place, &Complaint::read(reply));
    }
    let encoding = header(&reply, "content-encoding").unwrap_or_default().to_ascii_lowercase();
    let is_unreadable = ["br", "compress", "deflate"].contains(&encoding.as_str());
    // Some hosts give a `.zst` file that encoding, and send it as it is.
    if is_unreadable || (encoding == "zstd" && !file.ends_with(".zst")) {
        let cause = format!("the host sends it with `Content-Encoding: {encoding}`, which was not asked for");
        return Err(Failure::lasting(place, format!("{cause}; it must send it as it is, or with gzip")));
    }
    if status != 206 && status != 416 {
        let length = reply.body().content_length();
        return Ok(Answer::File(body_of(reply, 0, length)));
    }
    // A range of gzipped bytes cannot be joined to the plain ones that are here.
    let can_be_joined = offset == 0 || !encoding.contains("gzip");
    match sent_range(&reply) {
        Some((start, length)) if status == 206 && start == offset && can_be_joined => {
            Ok(Answer::File(body_of(reply, start, length)))
        }
        _ if offset > 0 => get(host, place, file, 0),
        _ => Err(Failure::lasting(place, "the host answered with a range that was not asked for")),
    }
}

fn refusal(host: &impl Host, place: &str, complaint: &Complaint) -> Result<Answer<Body>, Failure> {
    let advice = host.advice(complaint);
    match complaint.status.as_u16() {
        404 | 410 if complaint.code != "NoSuchBucket" => Ok(Answer::Missing),
        403 if !complaint.may_pass() => Ok(Answer::Withheld(complaint.error(place, advice))),
        _ => Err(complaint.failure(place, advice)),
    }
}

/// The start and the whole file's length in `Content-Range: bytes START-END/LENGTH`.
fn sent_range(reply: &Reply) -> Option<(u64, Option<u64>)> {
    let (start, rest) = header(reply, "content-range")?.strip_prefix("bytes ")?.split_once('-')?;
    let length = rest.split_once('/').and_then(|(_, length)| length.parse().ok());
    Some((start.parse().ok()?, length))
}

fn body_of(reply: Reply, start: u64, length: Option<u64>) -> Body {
    let shows_cuts = shows_cuts(&reply);
    Body { reader: Box::new(reply.into_body().into_reader()), start, length, shows_cuts }
}
