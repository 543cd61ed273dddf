//! Changes a small file of a bucket with a conditional write, so that no other publisher's change is lost.

use pdbforge_core::Result;
use rusty_s3::Method;

use super::connection::{Call, Connection, Expecting, Success, stored_headers};
use super::upload;
use crate::publish::destination::Change;
use crate::writing::random_pause;

const MOST_ATTEMPTS: u32 = 20;

pub fn update(connection: &Connection, name: &str, change: Change<'_>) -> Result<()> {
    let mut refused_tags = Vec::new();
    for attempt in 0..MOST_ATTEMPTS {
        let old = read(connection, name)?;
        let Some(content) = change(old.as_ref().map(|old| &old.body[..]))? else { return Ok(()) };
        let (condition, tag) = match &old {
            Some(old) => ("if-match", tag_to_send(connection, name, old, &refused_tags)?),
            None => ("if-none-match", "*"),
        };
        let [kind, caching] = stored_headers(name);
        let headers = &[kind, caching, (condition, tag)];
        let call = Call { headers, body: &content, ..Call::bare(Method::Put, Expecting::Nothing) };
        let Err(refusal) = connection.request(name, call)? else { return Ok(()) };
        match (refusal.complaint.status.as_u16(), refusal.complaint.code.as_str()) {
            // This host has no conditional writes.
            (501, _) | (_, "NotImplemented") => return upload::put(connection, name, &content),
            // Another publisher came between, or the host does not take the tag in this form.
            (412, _) => refused_tags.push(tag.to_owned()),
            (409, _) | (404, "NoSuchKey") => std::thread::sleep(random_pause(attempt)),
            _ => return Err(connection.refused(name, &refusal)),
        }
    }
    Err(connection.fault(name, "it keeps changing; is another publisher at work?"))
}

fn read(connection: &Connection, name: &str) -> Result<Option<Success>> {
    match connection.request(name, Call::bare(Method::Get, Expecting::File))? {
        Ok(file) => Ok(Some(file)),
        Err(refusal) if refusal.complaint.status == 404 => Ok(None),
        Err(refusal) => Err(connection.refused(name, &refusal)),
    }
}

/// A file's tag in quotes, as HTTP has it. If that was refused and the file has not changed, the bare
/// tag, which is all that Ceph and DigitalOcean Spaces match.
fn tag_to_send<'a>(connection: &Connection, name: &str, file: &'a Success, refused: &[String]) -> Result<&'a str> {
    let Some(tag) = &file.tag else { return Err(connection.fault(name, "the host gives it no ETag")) };
    // A proxy that compresses replies marks their tags as weak.
    let quoted = tag.trim_start_matches("W/");
    for form in [quoted, quoted.trim_matches('"')] {
        if !refused.iter().any(|earlier| earlier == form) {
            return Ok(form);
        }
    }
    Err(connection.fault(name, "the host answers 412 to `If-Match` with the file's own ETag, quoted or bare"))
}
