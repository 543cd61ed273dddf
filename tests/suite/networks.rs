//! Proxies, addresses and pauses, and what hosts and tools make of a file on its way.

use std::fs;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crate::bad_hosts::{fetch, site};
use crate::support::host::{Host, Reply, Request};
use crate::support::{Run, Sandbox, files};

fn fetch_with(url: &str, variables: &[(&str, &str)]) -> Run {
    let user = Sandbox::new();
    Run::of(user.command(&["fetch", url, "--retries", "0"]).envs(variables.iter().copied()), b"")
}

/// A proxy as in RFC 1928, for loopback alone. Returns its address, and its count of connections.
fn socks_proxy() -> (String, Arc<AtomicUsize>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let count = Arc::new(AtomicUsize::new(0));
    let counter = count.clone();
    std::thread::spawn(move || {
        for client in listener.incoming().flatten() {
            counter.fetch_add(1, Ordering::SeqCst);
            std::thread::spawn(move || relay(client));
        }
    });
    (address, count)
}

fn relay(client: TcpStream) -> io::Result<()> {
    let take = |count: u8| {
        let mut bytes = vec![0; count.into()];
        (&client).read_exact(&mut bytes).map(|()| bytes)
    };
    let methods = take(2)?[1];
    take(methods)?;
    (&client).write_all(&[5, 0])?;
    match take(4)?[3] {
        1 => take(4)?,
        3 => take(take(1)?[0])?,
        _ => take(16)?,
    };
    let port = take(2)?;
    let host = TcpStream::connect((Ipv4Addr::LOCALHOST, u16::from_be_bytes([port[0], port[1]])))?;
    (&client).write_all(&[5, 0, 0, 1, 127, 0, 0, 1, 0, 0])?;
    let mut requests = client.try_clone()?;
    let mut onward = host.try_clone()?;
    std::thread::spawn(move || io::copy(&mut requests, &mut onward));
    io::copy(&mut &host, &mut &client)?;
    client.shutdown(std::net::Shutdown::Both)
}

#[test]
fn a_socks_proxy_is_used_and_one_that_cannot_be_is_named() {
    let (site, _) = site();
    let host = Host::new(&site.path("site"), |_| Reply::Faithful);
    for scheme in ["socks5", "socks5h"] {
        let (address, count) = socks_proxy();
        fetch_with(&host.url, &[("all_proxy", &format!("{scheme}://{address}"))]).ok();
        assert!(count.load(Ordering::SeqCst) > 0);
    }
    let run = fetch_with(&host.url, &[("ALL_PROXY", "gopher://me:hunter2@127.0.0.1:1")]);
    assert!(!run.fails(2, &["all_proxy", "socks5"]).stderr.contains("hunter2"));
    fetch_with(&host.url, &[("all_proxy", "socks5://127.0.0.1:1")]).fails(1, &["through the proxy 127.0.0.1:1"]);
}

#[test]
fn no_proxy_is_followed_for_each_address_of_a_redirect() {
    let (site, _) = site();
    let [proxy, second] = [(); 2].map(|()| Host::new(&site.path("site"), |_| Reply::Faithful));
    for list in ["example.org, 127.0.0.1", "10.0.0.0/8 , 127.0.0.0/8"] {
        fetch_with(&second.url, &[("http_proxy", &proxy.url), ("no_proxy", list)]).ok();
    }
    assert!(proxy.requests("").is_empty());

    let target = second.url.clone();
    let first = Host::new(&site.path("site"), move |_| Reply::Redirect(target.clone()));
    fetch_with(&first.url, &[("http_proxy", &proxy.url), ("no_proxy", &first.url["http://".len()..])]).ok();
    assert_eq!(proxy.requests("").len(), first.requests("").len());
}

#[test]
fn a_password_is_decoded_and_follows_a_redirect_within_its_host() {
    let (site, _) = site();
    let host = Host::new(&site.path("site"), |request| {
        // That is `me@home:p@ss/w:rd`.
        if !request.head.contains("Basic bWVAaG9tZTpwQHNzL3c6cmQ=") {
            return Reply::Status(401);
        }
        if request.head.starts_with("GET /moved/") { Reply::Faithful } else { Reply::Redirect("moved".to_owned()) }
    });
    fetch_with(&host.url.replace("//", "//me%40home:p%40ss%2Fw:rd@"), &[]).ok();
    fetch_with(&host.url, &[]).fails(1, &["401", "USER:PASSWORD"]);
    let run = fetch_with(&host.url.replace("//", "//me:hunter/2@"), &[]);
    assert!(!run.fails(2, &["%2F"]).stderr.contains("hunter"));
}

#[test]
fn a_file_url_may_name_localhost() {
    let (site, _) = site();
    let url = format!("file://localhost/{}", site.path("my%20copy").to_str().unwrap().trim_start_matches('/'));
    site.json(&["publish", &url]);
    assert!(site.path("my copy/mine.lock").exists());
    fetch_with(&url, &[]).ok();
}

#[test]
fn cloudflares_replies_are_retried_and_a_date_is_waited_for() {
    let (site, _) = site();
    for status in [520, 522, 524] {
        let policy =
            move |request: &Request| if request.earlier == 0 { Reply::Status(status) } else { Reply::Faithful };
        fetch(&Sandbox::new(), &Host::for_tables(&site.path("site"), policy).url).ok();
    }
    let dates = "Date: Sun, 06 Nov 1994 08:49:37 GMT\r\nRetry-After: Sun, 06 Nov 1994 08:49:39 GMT\r\n";
    let (sender, times) = std::sync::mpsc::channel();
    let host = Host::for_tables(&site.path("site"), move |request| {
        sender.send(Instant::now()).unwrap();
        if request.earlier == 0 { Reply::Raw(503, dates, Vec::new()) } else { Reply::Faithful }
    });
    fetch(&Sandbox::new(), &host.url).ok();
    let [first, second] = [(); 2].map(|()| times.recv().unwrap());
    assert!(second - first >= Duration::from_secs(2));
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzipped_replies_are_read_even_after_a_cut() {
    let (site, _) = site();
    let folder = site.path("site");
    let host = Host::new(&site.path("site"), move |request| {
        if request.file.ends_with(".zst") && request.earlier == 0 {
            return Reply::Cut(9000);
        }
        let zipped = gzip(&fs::read(folder.join(&request.file)).unwrap());
        match request.from {
            Some(from) => {
                Reply::Raw(206, "Content-Encoding: gzip\r\nContent-Range: bytes 9000-/*\r\n", zipped[from..].to_vec())
            }
            None => Reply::Raw(200, "Content-Encoding: gzip\r\n", zipped),
        }
    });
    let user = Sandbox::new();
    fetch(&user, &host.url).ok();
    assert_eq!(user.export("mine", 0), site.export("mine", 0));
}

#[test]
fn a_site_that_git_and_pzstd_have_been_through_is_read() {
    let (site, table) = site();
    let mut repacked = Vec::new();
    for piece in zstd::decode_all(&table[..]).unwrap().chunks(100_000) {
        let frame = zstd::encode_all(piece, 1).unwrap();
        repacked.extend([0x50, 0x2a, 0x4d, 0x18, 4, 0, 0, 0]);
        repacked.extend((frame.len() as u32).to_le_bytes());
        repacked.extend(frame);
    }
    for file in files(&site.path("site")) {
        match fs::read_to_string(&file) {
            Ok(text) => fs::write(file, format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap(),
            Err(_) => fs::write(file, &repacked).unwrap(),
        }
    }
    let user = Sandbox::new();
    fetch(&user, site.path("site").to_str().unwrap()).ok();
    user.json(&["verify"]);
    assert_eq!(user.export("mine", 0), site.export("mine", 0));
}

#[test]
fn what_stands_in_for_a_file_is_named_and_the_publisher_is_not_blamed() {
    let (site, _) = site();
    let pointer = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{}\nsize 30000\n", "0".repeat(64));
    for (reply, cause) in [
        (Reply::Bytes(pointer.into()), "Git LFS pointer"),
        (Reply::Bytes("/annex/objects/SHA256E-s30000--00.zst\n".into()), "git-annex"),
        (Reply::Bytes("\n<!DOCTYPE html>\n<title>Sign in</title>".into()), "web page"),
        (Reply::Raw(200, "Content-Encoding: br\r\n", vec![0x1b; 99]), "Content-Encoding: br"),
    ] {
        for ending in [".zst", ".manifest", ".lock", ".txt"] {
            let reply = reply.clone();
            let policy =
                move |request: &Request| if request.file.ends_with(ending) { reply.clone() } else { Reply::Faithful };
            let user = Sandbox::new();
            let run = fetch(&user, &Host::new(&site.path("site"), policy).url).fails(1, &[ending, cause]);
            assert!(!run.stderr.contains("--force") && files(&user.store()).is_empty(), "{}", run.stderr);
        }
    }
}

#[test]
fn an_index_that_is_cut_between_two_names_is_not_believed() {
    let (site, _) = site();
    site.build("other", &crate::publishing::spec("[1]"));
    site.json(&["publish", "site"]);
    let host = Host::new(&site.path("site"), |request| match (request.file.as_str(), request.earlier) {
        ("index.txt", 0) => Reply::CutSilently("pdbforge-index 1\nname mine\n".len()),
        _ => Reply::Faithful,
    });
    assert_eq!(Sandbox::new().json(&["fetch", &host.url]).len(), 2);
}
