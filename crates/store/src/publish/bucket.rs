//! A folder in an S3-compatible bucket. Each request is signed in its address, and follows no redirect.

use std::fs::File;
use std::io::Read;
use std::time::Duration;

use pdbforge_core::format::Lock;
use pdbforge_core::{Error, ErrorKind, Id, Progress, Result};
use rusty_s3::actions::{CreateMultipartUpload, ListObjectsV2};
use rusty_s3::{Credentials, Map, S3Action, UrlStyle};
use ureq::http::{Request, Response};

use super::credentials;
use super::destination::Destination;
use crate::fetch::http::Client;
use crate::fetch::retry::{Failure, RetryPolicy};
use crate::fetch::source::{Body, Source};

const VALID_FOR: Duration = Duration::from_secs(3600);
/// A longer file goes in parts, of which S3 takes 10,000 at most.
const PART: u64 = 32 << 20;
const MOST_PARTS: u64 = 10_000;

pub struct Bucket {
    bucket: rusty_s3::Bucket,
    /// Empty, or ends in a slash.
    prefix: String,
    credentials: Option<Credentials>,
    client: Client,
    retry: RetryPolicy,
}

impl Bucket {
    pub fn new(remote: &str, retry: RetryPolicy) -> Result<Self> {
        let (name, prefix) = remote["s3://".len()..].split_once('/').unwrap_or((&remote["s3://".len()..], ""));
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || ".-_".contains(c)) {
            return Err(Error::new(
                ErrorKind::Reference,
                format!("{remote} names no bucket; write s3://BUCKET or s3://BUCKET/PREFIX"),
            ));
        }
        let (region, own) = (credentials::region(), credentials::endpoint());
        let style = if own.is_some() || name.contains('.') { UrlStyle::Path } else { UrlStyle::VirtualHost };
        let endpoint = own.unwrap_or_else(|| format!("https://s3.{region}.amazonaws.com"));
        let unusable = |cause: &dyn std::fmt::Display| {
            Error::new(ErrorKind::Reference, format!("the S3 endpoint {endpoint:?} cannot be used: {cause}"))
        };
        let bucket =
            rusty_s3::Bucket::new(endpoint.parse().map_err(|cause| unusable(&cause))?, style, name.to_owned(), region)
                .map_err(|cause| unusable(&cause))?;
        let prefix = prefix.split('/').filter(|part| !part.is_empty()).map(|part| format!("{part}/")).collect();
        Ok(Self {
            client: Client::new(bucket.base_url().as_str(), retry, 0)?,
            bucket,
            prefix,
            credentials: credentials::credentials()?,
            retry,
        })
    }

    fn key(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// Makes a request about the file `name`, and reads the answer's body.
    fn call<'a, A: S3Action<'a>>(
        &self,
        name: &str,
        mut action: A,
        headers: &[(&'a str, &'a str)],
        body: &[u8],
        expected: &[u16],
    ) -> Result<Response<Vec<u8>>> {
        headers.iter().for_each(|&(header, value)| action.headers_mut().insert(header, value));
        let place = format!("{}/{name}", self.place());
        let answer = self.retry.run(|| {
            let request = Request::builder().method(A::METHOD.to_str()).uri(action.sign(VALID_FOR).as_str());
            let request = headers.iter().fold(request, |request, &(header, value)| request.header(header, value));
            let sent = match A::METHOD {
                rusty_s3::Method::Put | rusty_s3::Method::Post => {
                    request.body(body).map(|request| self.client.agent.run(request))
                }
                _ => request.body(()).map(|request| self.client.agent.run(request)),
            };
            let (head, mut body) =
                Client::judge(&place, sent.map_err(|cause| Failure::lasting(&place, cause))?, expected)?.into_parts();
            Ok(Response::from_parts(head, body.read_to_vec().map_err(|cause| Failure::passing(&place, cause))?))
        });
        let hint = if self.credentials.is_none() { " (no AWS credentials are set)" } else { "" };
        answer.map_err(|error| Error::new(ErrorKind::Remote, format!("{error}{hint}")))
    }

    fn garbled(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::Remote, format!("{}: the host's answer is not S3's: {cause}", self.place()))
    }

    fn tag(&self, response: &Response<Vec<u8>>) -> Result<String> {
        response
            .headers()
            .get("etag")
            .and_then(|tag| tag.to_str().ok())
            .map(str::to_owned)
            .ok_or_else(|| self.garbled("it has no ETag"))
    }

    fn put_parts(
        &self,
        name: &str,
        upload: &str,
        mut next_part: impl FnMut() -> Result<Vec<u8>>,
        progress: &dyn Progress,
    ) -> Result<()> {
        let (key, credentials, mut tags) = (self.key(name), self.credentials.as_ref(), Vec::new());
        while let part @ [_, ..] = &next_part()?[..] {
            let action = self.bucket.upload_part(credentials, &key, tags.len() as u16 + 1, upload);
            tags.push(self.tag(&self.call(name, action, &[], part, &[])?)?);
            progress.advance(part.len() as u64);
        }
        let complete =
            self.bucket.complete_multipart_upload(credentials, &key, upload, tags.iter().map(String::as_str));
        let answer =
            self.call(name, complete.clone(), &[("content-type", "application/xml")], complete.body().as_bytes(), &[])?;
        // This request can fail after its status has gone out as a success.
        match String::from_utf8_lossy(answer.body()) {
            text if text.contains("<Error>") => {
                Err(Error::new(ErrorKind::Remote, format!("{}/{name}: the upload failed: {text:.300}", self.place())))
            }
            _ => Ok(()),
        }
    }
}

/// Asks to start an upload in parts, with `uploads` bare as S3's manual has it. The library sends
/// `uploads=1`, which not every compatible host takes.
struct StartUpload<'a> {
    folder: &'a Bucket,
    key: &'a str,
    query: Map<'a>,
    headers: Map<'a>,
}

impl<'a> S3Action<'a> for StartUpload<'a> {
    const METHOD: rusty_s3::Method = rusty_s3::Method::Post;

    fn query_mut(&mut self) -> &mut Map<'a> {
        &mut self.query
    }

    fn headers_mut(&mut self) -> &mut Map<'a> {
        &mut self.headers
    }

    fn sign_with_time(&self, valid_for: Duration, time: &jiff::Timestamp) -> url::Url {
        let (bucket, mut url) = (&self.folder.bucket, self.folder.bucket.object_url(self.key));
        let Some(user) = &self.folder.credentials else {
            url.set_query(Some("uploads"));
            return url;
        };
        let (seconds, query) = (valid_for.as_secs(), [("uploads", "")].into_iter());
        rusty_s3::signing::sign(
            time,
            Self::METHOD,
            url,
            user.key(),
            user.secret(),
            user.token(),
            bucket.region(),
            seconds,
            query,
            self.headers.iter(),
        )
    }
}

fn headers(name: &str) -> [(&'static str, &'static str); 2] {
    let (kind, caching) = match name.rsplit('.').next() {
        Some("zst") => ("application/zstd", "max-age=86400"),
        Some("html") => ("text/html; charset=utf-8", "no-cache"),
        _ => ("text/plain; charset=utf-8", "no-cache"),
    };
    [("content-type", kind), ("cache-control", caching)]
}

impl Source for Bucket {
    fn place(&self) -> String {
        format!("s3://{}/{}", self.bucket.name(), self.prefix).trim_end_matches('/').to_owned()
    }

    fn get(&self, file: &str, offset: u64) -> Result<Option<Body>, Failure> {
        let url = self.bucket.get_object(self.credentials.as_ref(), &self.key(file)).sign(VALID_FOR);
        self.client.get(&format!("{}/{file}", self.place()), url.as_str(), offset)
    }
}

impl Destination for Bucket {
    fn files(&self) -> Result<Vec<(String, u64)>> {
        let (mut files, mut token) = (Vec::new(), None::<String>);
        loop {
            let mut action = self.bucket.list_objects_v2(self.credentials.as_ref());
            action.with_prefix(self.prefix.as_str());
            action.with_delimiter("/");
            token.take().into_iter().for_each(|token| action.with_continuation_token(token));
            let answer = self.call("", action, &[], &[], &[])?;
            let page = ListObjectsV2::parse_response(&String::from_utf8_lossy(answer.body()))
                .map_err(|cause| self.garbled(cause))?;
            files.extend(
                page.contents
                    .iter()
                    .filter_map(|object| Some((object.key.strip_prefix(&self.prefix)?.to_owned(), object.size?))),
            );
            token = page.next_continuation_token;
            if token.is_none() {
                return Ok(files);
            }
        }
    }

    fn put(&self, name: &str, content: &[u8]) -> Result<()> {
        self.call(
            name,
            self.bucket.put_object(self.credentials.as_ref(), &self.key(name)),
            &headers(name),
            content,
            &[],
        )
        .map(drop)
    }

    fn put_file(&self, name: &str, file: &File, progress: &dyn Progress) -> Result<()> {
        let unreadable = |cause| Error::new(ErrorKind::Remote, format!("cannot read {name}: {cause}"));
        let (length, key, credentials) =
            (file.metadata().map_err(unreadable)?.len(), self.key(name), self.credentials.as_ref());
        let next_part = || {
            let mut part = Vec::new();
            file.take(PART.max(length.div_ceil(MOST_PARTS))).read_to_end(&mut part).map_err(unreadable)?;
            Ok(part)
        };
        if length <= PART {
            return self.put(name, &next_part()?);
        }
        let answer = self.call(
            name,
            StartUpload { folder: self, key: &key, query: Map::new(), headers: Map::new() },
            &headers(name),
            &[],
            &[],
        )?;
        let upload = CreateMultipartUpload::parse_response(&String::from_utf8_lossy(answer.body()))
            .map_err(|cause| self.garbled(cause))?;
        let abort = |_: &Error| {
            drop(self.call(
                name,
                self.bucket.abort_multipart_upload(credentials, &key, upload.upload_id()),
                &[],
                &[],
                &[],
            ))
        };
        self.put_parts(name, upload.upload_id(), next_part, progress).inspect_err(abort)
    }

    fn set_name(&self, name: &str, id: Id) -> Result<()> {
        let (file, credentials) = (format!("{name}.lock"), self.credentials.as_ref());
        let key = self.key(&file);
        for _ in 0..20 {
            let old = self.call(&file, self.bucket.get_object(credentials, &key), &[], &[], &[404])?;
            let (versions, condition) = match (old.status().as_u16(), Lock::parse(old.body())) {
                (404, _) => (Vec::new(), ("if-none-match", "*".to_owned())),
                (_, Ok(lock)) if lock.current() == id => return Ok(()),
                (_, Err(error)) if error.kind() == ErrorKind::NewerFormat => {
                    return Err(error.at(file.as_ref()));
                }
                _ => (Lock::salvage(old.body()), ("if-match", self.tag(&old)?)),
            };
            let (text, headers) =
                (Lock::new(id, versions).to_text(), [&headers(&file)[..], &[(condition.0, &*condition.1)]].concat());
            match self
                .call(&file, self.bucket.put_object(credentials, &key), &headers, text.as_bytes(), &[409, 412, 501])?
                .status()
                .as_u16()
            {
                // Another publisher came between.
                409 | 412 => {}
                // This host has no conditional writes.
                501 => return self.put(&file, text.as_bytes()),
                _ => return Ok(()),
            }
        }
        Err(Error::new(
            ErrorKind::Remote,
            format!("{}/{file}: it keeps changing; is another publisher at work?", self.place()),
        ))
    }

    fn address(&self) -> String {
        self.place()
    }
}
