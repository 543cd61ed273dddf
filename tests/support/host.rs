//! A static host on loopback that can be told to misbehave.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[derive(Clone, Debug)]
pub struct Request {
    pub file: String,
    /// Where its range starts.
    pub from: Option<usize>,
    /// Its first line and its headers.
    pub head: String,
    /// How many requests for this file came before.
    pub earlier: usize,
}

#[derive(Clone)]
pub enum Reply {
    Faithful,
    IgnoringRange,
    /// Closes the connection after so many bytes of the body.
    Cut(usize),
    /// The same, with no length given, so that the end looks like the file's.
    CutSilently(usize),
    /// Sends so many bytes, and then nothing.
    Stall(usize),
    Status(u16),
    Redirect(String),
    Bytes(Vec<u8>),
    /// This status, these header lines and this body.
    Raw(u16, &'static str, Vec<u8>),
    /// The file, and then zeros for as long as anyone reads, up to a gigabyte.
    Endless,
    Slow,
}

pub struct Host {
    pub url: String,
    log: Arc<Mutex<Vec<Request>>>,
}

impl Host {
    pub fn new(folder: &Path, policy: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let host = Self { url: format!("http://{}", listener.local_addr().unwrap()), log: Arc::default() };
        let shared = Arc::new((folder.to_owned(), policy, host.log.clone()));
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let shared = shared.clone();
                std::thread::spawn(move || serve(stream, &shared.0, &shared.1, &shared.2));
            }
        });
        host
    }

    /// Treats only requests for tables by `policy`.
    pub fn for_tables(folder: &Path, policy: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        Self::new(folder, move |request| if request.file.ends_with(".zst") { policy(request) } else { Reply::Faithful })
    }

    pub fn requests(&self, ending: &str) -> Vec<Request> {
        self.log.lock().unwrap().iter().filter(|request| request.file.ends_with(ending)).cloned().collect()
    }
}

fn serve(
    mut stream: TcpStream,
    folder: &Path,
    policy: &dyn Fn(&Request) -> Reply,
    log: &Mutex<Vec<Request>>,
) -> std::io::Result<()> {
    let mut reader = BufReader::new(stream.try_clone()?);
    let mut read_head = || {
        (&mut reader).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
    };
    let mut head = read_head();
    // As a proxy, it is its own destination.
    if head.starts_with("CONNECT") {
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
        head = format!("{}\n{head}", read_head());
    }
    let target = head.split([' ', '?']).nth(1).unwrap_or_default();
    let file = target.rsplit('/').next().unwrap_or_default();
    let file = percent_encoding::percent_decode_str(file).decode_utf8_lossy().into_owned();
    let from =
        head.to_lowercase().split_once("range: bytes=").and_then(|(_, rest)| rest.split('-').next()?.parse().ok());
    let request = {
        let mut log = log.lock().unwrap();
        let request = Request { earlier: log.iter().filter(|other| other.file == file).count(), file, from, head };
        log.push(request.clone());
        request
    };
    let (reply, path): (_, PathBuf) = (policy(&request), folder.join(&request.file));
    let mut start =
        |status: u16, headers: String| write!(stream, "HTTP/1.1 {status} X\r\nConnection: close\r\n{headers}\r\n");
    let bytes = match (&reply, std::fs::read(path)) {
        (Reply::Status(status), _) => return start(*status, "Retry-After: 0\r\nContent-Length: 0\r\n".to_owned()),
        (Reply::Redirect(url), _) => {
            return start(302, format!("Location: {url}/{}\r\nContent-Length: 0\r\n", request.file));
        }
        (Reply::Raw(status, headers, body), _) => {
            start(*status, format!("{headers}Content-Length: {}\r\n", body.len()))?;
            return stream.write_all(body);
        }
        (Reply::Bytes(bytes), _) => bytes.clone(),
        (_, Ok(bytes)) => bytes,
        (_, Err(_)) => return start(404, "Content-Length: 0\r\n".to_owned()),
    };
    let (from, total) = (request.from.filter(|_| !matches!(reply, Reply::IgnoringRange)).unwrap_or(0), bytes.len());
    let Some(body) = bytes.get(from..).filter(|body| from == 0 || !body.is_empty()) else {
        return start(416, "Content-Length: 0\r\n".to_owned());
    };
    let length = if matches!(reply, Reply::CutSilently(_) | Reply::Endless) {
        String::new()
    } else {
        format!("Content-Length: {}\r\n", body.len())
    };
    match from {
        0 => start(200, length)?,
        _ => start(206, format!("Content-Range: bytes {from}-{}/{total}\r\n{length}", total - 1))?,
    }
    match reply {
        Reply::Cut(count) | Reply::CutSilently(count) => stream.write_all(&body[..count.min(body.len())]),
        Reply::Stall(count) => stream.write_all(&body[..count]).map(|()| std::thread::sleep(Duration::from_secs(20))),
        Reply::Endless => std::iter::once(body)
            .chain(std::iter::repeat_n(&[0; 1 << 16][..], 1 << 14))
            .try_for_each(|bytes| stream.write_all(bytes)),
        Reply::Slow => body
            .chunks(4096)
            .try_for_each(|bytes| stream.write_all(bytes).map(|()| std::thread::sleep(Duration::from_millis(1)))),
        _ => stream.write_all(body),
    }
}
