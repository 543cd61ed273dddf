//! Sends a file to a bucket: in one request, or in parts.

use std::fs::File;
use std::io::Read;
use std::time::Duration;

use pdbforge_core::{Progress, Result};
use rusty_s3::{Map, Method, S3Action};

use super::connection::{Call, Connection, Expecting, stored_headers};
use super::xml;

/// A longer file goes in parts, of which S3 takes 10,000 at most.
const PART: u64 = 32 << 20;
const MOST_PARTS: u64 = 10_000;

pub fn put(connection: &Connection, name: &str, content: &[u8]) -> Result<()> {
    let key = connection.key(name);
    let action = connection.bucket.put_object(connection.user(), &key);
    let call = Call { action, headers: &stored_headers(name), body: content, expecting: Expecting::Nothing };
    connection.demand(name, call).map(drop)
}

pub fn put_file(connection: &Connection, name: &str, file: &File, progress: &dyn Progress) -> Result<()> {
    let length = file.metadata().map_err(|cause| connection.fault(name, cause))?.len();
    let upload = Upload { connection, name, key: connection.key(name), file, length };
    if length <= PART {
        put(connection, name, &upload.next_part()?)?;
        progress.advance(length);
        return Ok(());
    }
    let id = upload.start()?;
    upload.send_parts(&id, progress).inspect_err(|_| upload.abort(&id))
}

struct Upload<'a> {
    connection: &'a Connection,
    name: &'a str,
    key: String,
    file: &'a File,
    length: u64,
}

impl Upload<'_> {
    /// Empty after the last.
    fn next_part(&self) -> Result<Vec<u8>> {
        let mut part = Vec::new();
        let read = self.file.take(PART.max(self.length.div_ceil(MOST_PARTS))).read_to_end(&mut part);
        read.map_err(|cause| self.connection.fault(self.name, format!("cannot read what is to be sent: {cause}")))?;
        Ok(part)
    }

    /// Returns the upload's id.
    fn start(&self) -> Result<String> {
        let Self { connection, name, key, .. } = self;
        let action = StartUpload { connection, key, query: Map::new(), headers: Map::new() };
        let call = Call { action, headers: &stored_headers(name), body: &[], expecting: Expecting::Xml };
        let text = String::from_utf8_lossy(&connection.demand(name, call)?.body).into_owned();
        if let Ok(document) = xml::parse(&text)
            && let Some(id) = xml::text_of(document.root_element(), "UploadId")
        {
            return Ok(id.to_owned());
        }
        Err(connection.fault(name, "the host's answer is not S3's: it has no UploadId"))
    }

    fn send_parts(&self, id: &str, progress: &dyn Progress) -> Result<()> {
        let Self { connection, name, key, .. } = self;
        let mut tags = Vec::new();
        for number in 1.. {
            let part = self.next_part()?;
            if part.is_empty() {
                break;
            }
            let action = connection.bucket.upload_part(connection.user(), key, number, id);
            let reply =
                connection.demand(name, Call { action, headers: &[], body: &part, expecting: Expecting::Nothing })?;
            tags.push(reply.tag.ok_or_else(|| connection.fault(name, "the host gives a part no ETag"))?);
            progress.advance(part.len() as u64);
        }
        self.complete(id, &tags)
    }

    fn complete(&self, id: &str, tags: &[String]) -> Result<()> {
        let Self { connection, name, key, .. } = self;
        let tags = tags.iter().map(String::as_str);
        let action = connection.bucket.complete_multipart_upload(connection.user(), key, id, tags);
        let body = action.clone().body();
        let headers = &[("content-type", "application/xml")];
        let call = Call { action, headers, body: body.as_bytes(), expecting: Expecting::Xml };
        let Err(refusal) = connection.request(name, call)? else { return Ok(()) };
        // An earlier try has ended the upload, and only its reply was lost.
        if refusal.follows_a_try && refusal.complaint.code == "NoSuchUpload" && self.has_arrived()? {
            return Ok(());
        }
        Err(connection.refused(name, &refusal))
    }

    fn has_arrived(&self) -> Result<bool> {
        let action = self.connection.bucket.head_object(self.connection.user(), &self.key);
        let verdict = self.connection.request(self.name, Call::bare(action, Expecting::Nothing))?;
        Ok(verdict.is_ok_and(|file| file.length == Some(self.length)))
    }

    /// Lets the host drop the parts. If this fails too, the first failure is the one to tell of.
    fn abort(&self, id: &str) {
        let action = self.connection.bucket.abort_multipart_upload(self.connection.user(), &self.key, id);
        let _ = self.connection.request(self.name, Call::bare(action, Expecting::Nothing));
    }
}

/// Asks to start an upload in parts, with `uploads` bare as S3's manual has it. The library sends
/// `uploads=1`, which not every compatible host takes.
struct StartUpload<'a> {
    connection: &'a Connection,
    key: &'a str,
    query: Map<'a>,
    headers: Map<'a>,
}

impl<'a> S3Action<'a> for StartUpload<'a> {
    const METHOD: Method = Method::Post;

    fn query_mut(&mut self) -> &mut Map<'a> {
        &mut self.query
    }

    fn headers_mut(&mut self) -> &mut Map<'a> {
        &mut self.headers
    }

    fn sign_with_time(&self, valid_for: Duration, time: &jiff::Timestamp) -> url::Url {
        let bucket = &self.connection.bucket;
        let mut url = bucket.object_url(self.key);
        let Some(user) = self.connection.user() else {
            url.set_query(Some("uploads"));
            return url;
        };
        rusty_s3::signing::sign(
            time,
            Self::METHOD,
            url,
            user.key(),
            user.secret(),
            user.token(),
            bucket.region(),
            valid_for.as_secs(),
            [("uploads", "")].into_iter(),
            self.headers.iter(),
        )
    }
}
