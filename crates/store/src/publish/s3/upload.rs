//! Sends a file to a bucket: in one request, or in parts.

use std::fs::File;
use std::io::Read;

use pdbforge_core::{Progress, Result};
use rusty_s3::Method;

use super::connection::{Call, Connection, Expecting, stored_headers};
use super::xml;

/// A longer file goes in parts, of which S3 takes 10,000 at most.
const PART: u64 = 32 << 20;
const MOST_PARTS: u64 = 10_000;

pub fn put(connection: &Connection, name: &str, content: &[u8]) -> Result<()> {
    let call = Call { headers: &stored_headers(name), body: content, ..Call::bare(Method::Put, Expecting::Nothing) };
    connection.demand(name, call).map(drop)
}

pub fn put_file(connection: &Connection, name: &str, file: &File, progress: &dyn Progress) -> Result<()> {
    let length = file.metadata().map_err(|cause| connection.fault(name, cause))?.len();
    let upload = Upload { connection, name, file, length };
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
        let Self { connection, name, .. } = self;
        let headers = &stored_headers(name);
        let call = Call { query: &[("uploads", "")], headers, ..Call::bare(Method::Post, Expecting::Xml) };
        let text = String::from_utf8_lossy(&connection.demand(name, call)?.body).into_owned();
        if let Ok(document) = xml::parse(&text)
            && let Some(id) = xml::text_of(document.root_element(), "UploadId")
        {
            return Ok(id.to_owned());
        }
        Err(connection.fault(name, "the host's answer is not S3's: it has no UploadId"))
    }

    fn send_parts(&self, id: &str, progress: &dyn Progress) -> Result<()> {
        let Self { connection, name, .. } = self;
        let mut tags = Vec::new();
        for number in 1..=MOST_PARTS {
            let part = self.next_part()?;
            if part.is_empty() {
                break;
            }
            let number = number.to_string();
            let query = &[("partNumber", number.as_str()), ("uploadId", id)];
            let reply =
                connection.demand(name, Call { query, body: &part, ..Call::bare(Method::Put, Expecting::Nothing) })?;
            tags.push(reply.tag.ok_or_else(|| connection.fault(name, "the host gives a part no ETag"))?);
            progress.advance(part.len() as u64);
        }
        self.complete(id, &tags)
    }

    fn complete(&self, id: &str, tags: &[String]) -> Result<()> {
        let Self { connection, name, .. } = self;
        let body = list_of_parts(tags);
        let headers = &[("content-type", "application/xml")];
        let query = &[("uploadId", id)];
        let call = Call { method: Method::Post, query, headers, body: body.as_bytes(), expecting: Expecting::Xml };
        let Err(refusal) = connection.request(name, call)? else { return Ok(()) };
        // An earlier try has ended the upload, and only its reply was lost.
        if refusal.follows_a_try && refusal.complaint.code == "NoSuchUpload" && self.has_arrived()? {
            return Ok(());
        }
        Err(connection.refused(name, &refusal))
    }

    fn has_arrived(&self) -> Result<bool> {
        let verdict = self.connection.request(self.name, Call::bare(Method::Head, Expecting::Nothing))?;
        Ok(verdict.is_ok_and(|file| file.length == Some(self.length)))
    }

    /// Lets the host drop the parts. If this fails too, the first failure is the one to tell of.
    fn abort(&self, id: &str) {
        let call = Call { query: &[("uploadId", id)], ..Call::bare(Method::Delete, Expecting::Nothing) };
        let _ = self.connection.request(self.name, call);
    }
}

/// The document that completes an upload, with each part's tag.
fn list_of_parts(tags: &[String]) -> String {
    let mut parts = String::new();
    for (number, tag) in (1..).zip(tags) {
        let tag = tag.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
        parts += &format!("<Part><ETag>{tag}</ETag><PartNumber>{number}</PartNumber></Part>");
    }
    format!("<CompleteMultipartUpload>{parts}</CompleteMultipartUpload>")
}
