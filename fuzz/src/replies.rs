//! What a host answers: ranges, complaints, wrapped files and S3's listings. Nothing here opens a socket.

use std::io::{self, Read};

use ureq::http::Response;

use crate::private::client::Reply;
use crate::private::complaint::Complaint;
use crate::private::range::{self, Host};
use crate::private::retry::Failure;
use crate::private::source::Answer;
use crate::private::{page, wrapping};

/// A host with one reply: a status, lines of headers, an empty line, and the body.
struct Recorded<'a> {
    head: &'a str,
    body: &'a [u8],
}

impl Host for Recorded<'_> {
    fn ask(&self, file: &str, _offset: u64) -> Result<Reply, Failure> {
        let mut lines = self.head.lines();
        let mut reply = Response::builder().status(lines.next().unwrap_or_default());
        for line in lines {
            let (name, value) = line.split_once(": ").unwrap_or((line, ""));
            reply = reply.header(name, value);
        }
        reply.body(ureq::Body::builder().data(self.body)).map_err(|cause| Failure::lasting(file, cause))
    }

    fn advice(&self, _complaint: &Complaint) -> Option<String> {
        None
    }
}

pub fn reply(bytes: &[u8]) {
    let Some(gap) = bytes.windows(2).position(|pair| pair == b"\n\n") else { return };
    let host = Recorded { head: &String::from_utf8_lossy(&bytes[..gap]), body: &bytes[gap + 2..] };
    let _ = page::parse_page(&String::from_utf8_lossy(host.body));
    for offset in [0, 5] {
        let Ok(Answer::File(body)) = range::get(&host, "host", "table.zst", offset) else { continue };
        // Bytes from anywhere else would be joined to a download in the wrong place.
        assert!(body.start == 0 || body.start == offset);
        if let Ok(Answer::File(body)) = wrapping::unwrap("host", "table.zst", body) {
            let _ = io::copy(&mut body.reader.take(1 << 16), &mut io::sink());
        }
    }
}
