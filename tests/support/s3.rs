//! A bucket on loopback that keeps to S3's manual, has its relatives' quirks on request, and can be told to fail.
//! It checks no signature. Plain `GET`s make it a static host too.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use base64::Engine;
use md5::{Digest, Md5};
use percent_encoding::percent_decode_str;

use super::{Run, Sandbox};

pub const BUCKET: &str = "s3://pdbs";

#[derive(Clone, Debug)]
pub struct Call {
    pub method: String,
    pub key: String,
    pub query: BTreeMap<String, String>,
    /// By their names in lower case.
    pub headers: BTreeMap<String, String>,
    /// How many calls of this step came before.
    pub earlier: usize,
}

impl Call {
    pub fn step(&self) -> &'static str {
        match (self.method.as_str(), self.query.contains_key("uploadId")) {
            ("GET", _) if self.key.is_empty() => "list",
            ("GET", _) => "get",
            ("HEAD", _) => "head",
            ("PUT", false) => "put",
            ("PUT", true) => "part",
            ("POST", false) => "start",
            ("POST", true) => "complete",
            _ => "abort",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Fault {
    None,
    /// This status and code, with nothing done.
    Error(u16, &'static str),
    /// This status, these header lines and this body, with nothing done.
    Raw(u16, &'static str, &'static str),
    /// Closes the connection with nothing done.
    Drop,
    /// Does the work, and then sends this share of the reply.
    Cut(f64),
    /// The same of its body, with no length given.
    CutSilently(f64),
    /// The same as `Cut`, but keeps the connection open.
    Stall(f64),
}

#[derive(Clone, Copy, Default)]
pub struct Quirks {
    /// As Ceph: `If-Match` must have no quotes.
    pub bare_tags: bool,
    /// As Google: its own namespace, keys that are not encoded, and no conditional `PUT`.
    pub google: bool,
    /// Knows only the first version of the listing.
    pub markers: bool,
    pub object_lock: bool,
}

#[derive(Default)]
pub struct State {
    pub objects: BTreeMap<String, Vec<u8>>,
    /// Each object that was ever written, in order.
    pub writes: Vec<(String, Vec<u8>)>,
    pub uploads: BTreeMap<String, BTreeMap<u32, Vec<u8>>>,
    pub calls: Vec<Call>,
    pub quirks: Quirks,
    /// Answers 403 for a listing, and so for a missing key.
    pub unlistable: bool,
}

type Policy = dyn Fn(&Call, &mut State) -> Fault + Send + Sync;

pub struct S3 {
    pub url: String,
    state: Arc<Mutex<State>>,
}

impl S3 {
    pub fn new(quirks: Quirks, policy: impl Fn(&Call, &mut State) -> Fault + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let state = Arc::new(Mutex::new(State { quirks, ..State::default() }));
        let shared = state.clone();
        let policy: Arc<Policy> = Arc::new(policy);
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let state = shared.clone();
                let policy = policy.clone();
                std::thread::spawn(move || serve(stream, &state, &*policy));
            }
        });
        Self { url, state }
    }

    pub fn faithful(quirks: Quirks) -> Self {
        Self::new(quirks, |_, _| Fault::None)
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub fn count(&self, step: &str) -> usize {
        self.state().calls.iter().filter(|call| call.step() == step).count()
    }

    pub fn text(&self, key: &str) -> String {
        String::from_utf8_lossy(&self.state().objects[key]).into_owned()
    }

    /// Runs the command with this host as its endpoint.
    pub fn run(&self, sandbox: &Sandbox, arguments: &[&str]) -> Run {
        let mut command = without_aws_settings(sandbox, arguments);
        command
            .env("AWS_ENDPOINT_URL", &self.url)
            .env("AWS_ACCESS_KEY_ID", "id")
            .env("AWS_SECRET_ACCESS_KEY", "secret");
        Run::of(&mut command, b"")
    }
}

/// A command whose home is the sandbox. A request that would leave loopback goes to a closed port there instead.
pub fn without_aws_settings(sandbox: &Sandbox, arguments: &[&str]) -> Command {
    let mut command = sandbox.command(arguments);
    for (name, _) in std::env::vars_os() {
        if name.to_string_lossy().starts_with("AWS_") {
            command.env_remove(name);
        }
    }
    command.env("HOME", sandbox.path("")).env("USERPROFILE", sandbox.path("")).env("https_proxy", "http://127.0.0.1:1");
    command
}

struct Reply {
    status: u16,
    headers: String,
    body: Vec<u8>,
}

fn reply(status: u16, headers: &str, body: impl Into<Vec<u8>>) -> Reply {
    Reply { status, headers: headers.to_owned(), body: body.into() }
}

fn error(status: u16, code: &str) -> Reply {
    reply(status, "", format!("<?xml version=\"1.0\"?>\n<Error><Code>{code}</Code><Message>As told.</Message></Error>"))
}

fn tag(content: &[u8]) -> String {
    format!("\"{}\"", &blake3::hash(content).to_hex()[..32])
}

fn read_call(reader: &mut impl BufRead) -> io::Result<(Call, Vec<u8>)> {
    let mut lines = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let first = lines.next().ok_or(io::ErrorKind::UnexpectedEof)?;
    let mut headers = BTreeMap::new();
    for line in lines {
        let (name, value) = line.split_once(':').unwrap();
        headers.insert(name.to_lowercase(), value.trim().to_owned());
    }
    let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let [method, target, _] = first.split(' ').collect::<Vec<_>>()[..] else { panic!("{first}") };
    let (path, pairs) = target.split_once('?').unwrap_or((target, ""));
    let mut query = BTreeMap::new();
    for pair in pairs.split_terminator('&') {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        query.insert(name.to_owned(), decoded(value));
    }
    let mut body = vec![0; headers.get("content-length").map_or(0, |length| length.parse().unwrap())];
    reader.read_exact(&mut body)?;
    let key = decoded(path.strip_prefix("/pdbs").unwrap().trim_start_matches('/'));
    Ok((Call { method: method.to_owned(), key, query, headers, earlier: 0 }, body))
}

fn serve(mut stream: TcpStream, state: &Mutex<State>, policy: &Policy) -> io::Result<()> {
    let (mut call, body) = read_call(&mut BufReader::new(&stream))?;
    let mut state = state.lock().unwrap();
    call.earlier = state.calls.iter().filter(|other| other.step() == call.step()).count();
    state.calls.push(call.clone());
    let fault = policy(&call, &mut state);
    let answer = match fault {
        Fault::Error(status, code) => error(status, code),
        Fault::Raw(status, headers, body) => reply(status, headers, body),
        Fault::Drop => return Ok(()),
        _ => state.answer(&call, body),
    };
    drop(state);

    let share_of = |bytes: &[u8], share: f64| bytes[..(bytes.len() as f64 * share) as usize].to_vec();
    let head = format!("HTTP/1.1 {} X\r\nConnection: close\r\n{}", answer.status, answer.headers);
    let body = if call.method == "HEAD" { &[] } else { &answer.body[..] };
    let whole = [format!("{head}Content-Length: {}\r\n\r\n", answer.body.len()).as_bytes(), body].concat();
    match fault {
        Fault::Cut(share) => stream.write_all(&share_of(&whole, share)),
        Fault::CutSilently(share) => stream.write_all(&[head.as_bytes(), b"\r\n", &share_of(body, share)].concat()),
        Fault::Stall(share) => {
            stream.write_all(&share_of(&whole, share))?;
            stream.set_read_timeout(Some(Duration::from_secs(20)))?;
            stream.read(&mut [0]).map(drop)
        }
        _ => stream.write_all(&whole),
    }
}

impl State {
    pub fn write(&mut self, key: &str, content: Vec<u8>) {
        self.writes.push((key.to_owned(), content.clone()));
        self.objects.insert(key.to_owned(), content);
    }

    fn answer(&mut self, call: &Call, body: Vec<u8>) -> Reply {
        if call.method == "PUT" {
            match call.headers.get("content-md5") {
                Some(sum) if *sum != base64::prelude::BASE64_STANDARD.encode(Md5::digest(&body)) => {
                    return error(400, "BadDigest");
                }
                None if self.quirks.object_lock => return error(400, "InvalidRequest"),
                _ => {}
            }
        }
        match call.step() {
            "list" if self.unlistable => error(403, "AccessDenied"),
            "list" => self.list(call),
            "get" | "head" => self.get(call),
            "put" => self.put(call, body),
            _ => self.multipart(call, body),
        }
    }

    fn get(&self, call: &Call) -> Reply {
        let Some(content) = self.objects.get(&call.key) else {
            return if self.unlistable { error(403, "AccessDenied") } else { error(404, "NoSuchKey") };
        };
        let tagged = format!("ETag: {}\r\n", tag(content));
        let Some(range) = call.headers.get("range") else { return reply(200, &tagged, &content[..]) };
        let from: usize = range.trim_start_matches("bytes=").trim_end_matches('-').parse().unwrap();
        if from >= content.len() {
            return error(416, "InvalidRange");
        }
        let range = format!("Content-Range: bytes {from}-{}/{}\r\n", content.len() - 1, content.len());
        reply(206, &(tagged + &range), &content[from..])
    }

    fn put(&mut self, call: &Call, body: Vec<u8>) -> Reply {
        let mut current = self.objects.get(&call.key).map(|content| tag(content));
        if self.quirks.bare_tags {
            current = current.map(|tag| tag.replace('"', ""));
        }
        let must_match = call.headers.get("if-match");
        let must_be_new = call.headers.contains_key("if-none-match");
        if self.quirks.google && (must_be_new || must_match.is_some()) {
            return error(400, "NotImplemented");
        }
        if (must_be_new && current.is_some()) || (must_match.is_some() && must_match != current.as_ref()) {
            return error(412, "PreconditionFailed");
        }
        let tagged = format!("ETag: {}\r\n", tag(&body));
        self.write(&call.key, body);
        reply(200, &tagged, "")
    }

    fn multipart(&mut self, call: &Call, body: Vec<u8>) -> Reply {
        let Some(id) = call.query.get("uploadId") else {
            let id = format!("upload-{}", self.calls.len());
            self.uploads.insert(id.clone(), BTreeMap::new());
            return self.document("InitiateMultipartUploadResult", &format!("<UploadId>{id}</UploadId>"));
        };
        let Some(mut parts) = self.uploads.remove(id) else { return error(404, "NoSuchUpload") };
        match call.step() {
            "part" => {
                let tagged = format!("ETag: {}\r\n", tag(&body));
                parts.insert(call.query["partNumber"].parse().unwrap(), body);
                self.uploads.insert(id.clone(), parts);
                reply(200, &tagged, "")
            }
            "complete" => {
                self.write(&call.key, Vec::from_iter(parts.into_values()).concat());
                self.document("CompleteMultipartUploadResult", "")
            }
            _ => reply(204, "", ""),
        }
    }

    /// Five keys to a page.
    fn list(&self, call: &Call) -> Reply {
        let after = call.query.get(if self.quirks.markers { "marker" } else { "continuation-token" });
        let mut keys = Vec::from_iter(self.objects.keys().filter(|key| key.starts_with(&call.query["prefix"])));
        keys.retain(|key| Some(*key) > after);
        let mut text = format!("<IsTruncated>{}</IsTruncated>", keys.len() > 5);
        if keys.len() > 5 && !self.quirks.markers {
            text += &format!("<NextContinuationToken>{}</NextContinuationToken>", keys[4]);
        }
        if !self.quirks.google {
            text += "<EncodingType>url</EncodingType>";
        }
        for &key in keys.iter().take(5) {
            let encoded = key.replace('%', "%25").replace('+', "%2B").replace(' ', "+");
            let shown = if self.quirks.google { key } else { &encoded };
            text += &format!("<Contents><Key>{shown}</Key><Size>{}</Size></Contents>", self.objects[key].len());
        }
        self.document("ListBucketResult", &text)
    }

    fn document(&self, root: &str, content: &str) -> Reply {
        let namespace = if self.quirks.google {
            "http://doc.s3.amazonaws.com/2006-03-01"
        } else {
            "http://s3.amazonaws.com/doc/2006-03-01/"
        };
        reply(200, "", format!("<?xml version='1.0' encoding='UTF-8'?><{root} xmlns='{namespace}'>{content}</{root}>"))
    }
}
