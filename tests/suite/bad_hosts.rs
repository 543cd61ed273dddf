//! Whatever a host does, `fetch` gets the right data or says why not, and keeps no bad file.

use std::fs;

use crate::support::host::{Host, Reply, Request};
use crate::support::tiles::Tiles;
use crate::support::{Run, Sandbox, files};

/// A site with one table of some 30 kB, and that table's bytes.
pub fn site() -> (Sandbox, Vec<u8>) {
    let sandbox = Sandbox::new();
    sandbox.build("mine", &Tiles::blank_first(4, 4).spec("[[partition]]\ngroups = [[1, 2, 4, 5, 8]]"));
    sandbox.json(&["publish", "site"]);
    let table = fs::read(sandbox.path(sandbox.tables("mine")[0]["path"].as_str().unwrap())).unwrap();
    (sandbox, table)
}

pub fn fetch(user: &Sandbox, url: &str) -> Run {
    user.run(&["fetch", url, "--timeout", "500ms", "--retries", "2"])
}

fn endings(user: &Sandbox) -> Vec<String> {
    let mut endings: Vec<_> =
        files(&user.path("")).iter().map(|file| file.extension().unwrap().to_str().unwrap().to_owned()).collect();
    endings.sort_unstable();
    endings
}

/// Fetches from a host that treats tables so, and returns where each request for one started.
fn survives(site: &Sandbox, policy: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Vec<usize> {
    let (user, host) = (Sandbox::new(), Host::for_tables(&site.path("site"), policy));
    fetch(&user, &host.url).ok();
    assert_eq!(endings(&user), ["lock", "manifest", "toml", "unproved", "zst"]);
    assert_eq!(user.json(&["verify"])[0]["id"], site.json(&["list"])[0]["id"]);
    host.requests(".zst").iter().map(|request| request.from.unwrap_or(0)).collect()
}

#[test]
fn passing_faults_are_outlasted_and_a_cut_download_resumes() {
    let (site, table) = site();
    let first = |reply: Reply, then: Reply| {
        move |request: &Request| if request.earlier == 0 { reply.clone() } else { then.clone() }
    };
    assert_eq!(survives(&site, |_| Reply::Cut(5000)), (0..table.len()).step_by(5000).collect::<Vec<_>>());
    assert_eq!(survives(&site, first(Reply::CutSilently(9000), Reply::Faithful)), [0, 9000]);
    assert_eq!(survives(&site, first(Reply::Cut(9000), Reply::IgnoringRange)), [0, 9000]);
    assert_eq!(survives(&site, first(Reply::Stall(700), Reply::Faithful)), [0, 700]);
    assert_eq!(
        survives(&site, |request| [429, 503]
            .get(request.earlier)
            .map_or(Reply::Faithful, |&status| Reply::Status(status))),
        [0; 3]
    );
}

#[test]
fn a_later_run_resumes_and_starts_again_if_the_part_was_bad() {
    let (site, _) = site();
    for (spoil, starts) in [(false, vec![Some(9000)]), (true, vec![Some(9000), None])] {
        let failing = Host::for_tables(&site.path("site"), |request| {
            if request.earlier == 0 { Reply::Cut(9000) } else { Reply::Status(503) }
        });
        let (user, sound) = (Sandbox::new(), Host::for_tables(&site.path("site"), |_| Reply::Faithful));
        fetch(&user, &failing.url).fails(1, &["503", "tried 3 times"]);
        assert_eq!(endings(&user), ["part"]);
        if spoil {
            fs::write(&files(&user.store())[0], [7; 9000]).unwrap();
        }
        fetch(&user, &sound.url).ok();
        assert_eq!(sound.requests(".zst").iter().map(|request| request.from).collect::<Vec<_>>(), starts);
        assert_eq!(endings(&user), ["lock", "manifest", "toml", "unproved", "zst"]);
    }
}

#[test]
fn credentials_do_not_follow_a_redirect_or_show_in_errors() {
    let ((site, _), user) = (site(), Sandbox::new());
    let second = Host::new(&site.path("site"), |_| Reply::Faithful);
    let target = second.url.clone();
    let first = Host::new(&site.path("site"), move |_| Reply::Redirect(target.clone()));
    let url = first.url.replace("//", "//me:secret@") + "?token=secret";
    fetch(&user, &url).ok();
    let authorised = |host: &Host| {
        host.requests("")
            .iter()
            .map(|request| request.head.to_lowercase())
            .filter(|head| head.contains("authorization") || head.contains("secret"))
            .count()
    };
    assert_eq!(
        [authorised(&first), authorised(&second), second.requests(".zst").len()],
        [first.requests("").len(), 0, 1]
    );
    assert!(!user.run(&["fetch", &url, "other"]).fails(2, &["other"]).stderr.contains("secret"));
}

#[test]
fn the_proxy_variables_are_followed() {
    let (site, _) = site();
    let [proxy, host] = [(); 2].map(|()| Host::new(&site.path("site"), |_| Reply::Faithful));
    for (variables, through_proxy) in
        [(&["http_proxy"][..], true), (&["HTTPS_PROXY"], false), (&["HTTP_PROXY", "NO_PROXY"], false)]
    {
        let (user, before) = (Sandbox::new(), proxy.requests("").len());
        let mut command = user.command(&["fetch", &host.url]);
        command.envs(variables.iter().map(|&name| (name, if name == "NO_PROXY" { "127.0.0.1" } else { &proxy.url })));
        Run::of(&mut command, b"").ok();
        assert_eq!(proxy.requests("").len() > before, through_proxy, "{variables:?}");
    }
}

#[test]
fn lasting_faults_get_a_clear_error_and_nothing_is_kept() {
    let (site, table) = site();
    let content = zstd::decode_all(&table[..]).unwrap();
    let repacked = |change: &dyn Fn(&mut Vec<u8>)| {
        let mut content = content.clone();
        change(&mut content);
        Reply::Bytes(zstd::encode_all(&content[..], 1).unwrap())
    };
    let sealed_bomb = [
        &zstd::encode_all(&[&content[..], &vec![0; 1 << 26]].concat()[..], 1).unwrap()[..],
        &table[table.len() - 72..],
    ]
    .concat();
    let sealed_bomb =
        [&sealed_bomb[..sealed_bomb.len() - 32], blake3::hash(&sealed_bomb[..sealed_bomb.len() - 72]).as_bytes()]
            .concat();
    let text = |text: &str| Reply::Bytes(text.into());
    for (ending, reply, cause) in [
        (".zst", Reply::Status(404), "404"),
        (".zst", Reply::Status(403), "403"),
        (".zst", Reply::Stall(0), "stopped at byte 0"),
        (".zst", text("Please log in"), "cannot be unpacked"),
        (".zst", Reply::Bytes([&table[..20_000], &[0], &table[20_001..]].concat()), "changed"),
        (".zst", repacked(&|content| content[5000] ^= 1), "hashes to"),
        (".zst", repacked(&|content| content[37] = 1), "cannot unpack to"),
        (".zst", repacked(&|content| content.resize(1 << 26, 0)), "more than"),
        (".zst", Reply::Bytes(sealed_bomb), "cannot be unpacked"),
        (".zst", Reply::Endless, "goes on past"),
        (".manifest", text("pdbforge-database 1\nkind tiles\n"), "hashes to"),
        // A manifest is read up to the format's limit.
        (".manifest", text(&format!("pdbforge-database 1\n{}", "a".repeat(7 << 20))), "hashes to"),
        (".manifest", Reply::Endless, "longer than"),
        (".lock", text("pdbforge-lock 1\ncurrent ../../outside\n"), "outside"),
        (".txt", text("pdbforge-index 1\nname ../outside\n"), "cannot be a database's name"),
        (".txt", text("pdbforge-index 1\nname /tmp/outside\n"), "cannot be a database's name"),
        (".txt", text("pdbforge-index 2\n"), "upgrade"),
        (".txt", Reply::Endless, "longer than"),
    ] {
        let (user, host) = (
            Sandbox::new(),
            Host::new(
                &site.path("site"),
                move |request| if request.file.ends_with(ending) { reply.clone() } else { Reply::Faithful },
            ),
        );
        fetch(&user, &host.url).fails(1, &[&host.url, ending, cause]);
        assert_eq!(endings(&user), [""; 0], "{cause}");
    }
}
