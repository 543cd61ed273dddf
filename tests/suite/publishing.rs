//! Publishing to a folder and fetching from it, with and without signatures.

use std::fs;

use pdbforge_loader::{ErrorKind, Fetch};

use crate::support::host::{Host, Reply};
use crate::support::tiles::Tiles;
use crate::support::{Run, Sandbox, files};

pub fn spec(groups: &str) -> String {
    Tiles::blank_first(3, 3).spec(&format!("[[partition]]\ngroups = [{groups}]"))
}

fn id(built: &serde_json::Value) -> String {
    built["id"].as_str().unwrap().to_owned()
}

#[test]
fn only_what_is_missing_is_sent_and_earlier_versions_stay_fetchable() {
    let (maintainer, user) = (Sandbox::new(), Sandbox::new());
    let site = maintainer.path("site").display().to_string();
    let first = id(&maintainer.build("my eight", &spec("\"1-4\", [5, 6]")));
    assert_eq!(maintainer.json(&["publish", &site])[0]["sent"], 2);
    let second = id(&maintainer.build("my eight", &spec("\"1-4\", \"5-8\"")));
    assert_eq!([(); 2].map(|()| maintainer.json(&["publish", &site])[0]["sent"].as_u64().unwrap()), [1, 0]);
    assert!(files(site.as_ref()).iter().all(|file| file.parent() == Some(site.as_ref())), "a published store is flat");

    let host = Host::new(site.as_ref(), |_| Reply::Faithful);
    for (remote, reference, expected, fetched) in [
        (&host.url, "my eight", &second, 2),
        (&site, &format!("my eight@{first:.7}"), &first, 1),
        (&host.url, &second[..9], &second, 0),
    ] {
        let result = user.json(&["fetch", remote, reference]).remove(0);
        assert_eq!((&id(&result), result["fetched"].as_u64()), (expected, Some(fetched)));
        assert_eq!(&user.open("my eight").id().to_string(), expected);
    }
    assert_eq!(user.json(&["verify"]).len(), 2);
    assert_eq!(user.json(&["build", maintainer.path("my eight.toml").to_str().unwrap()])[0]["built"], 0);
    user.run(&["fetch", &site, "nine"]).fails(2, &["no database \"nine\"", "my eight"]);
    user.run(&["fetch", "nowhere"]).fails(1, &["no such folder"]);
    maintainer.run(&["publish", &host.url]).fails(2, &["cannot publish over http"]);
}

#[test]
fn locked_fetches_and_builds_keep_to_the_lock_file() {
    let (maintainer, project) = (Sandbox::new(), Sandbox::new());
    let (site, pinned) =
        (maintainer.path("site").display().to_string(), id(&maintainer.build("mine", &spec("[1, 2]"))));
    let lock = fs::read(maintainer.path("artifacts/mine.lock")).unwrap();
    maintainer.json(&["publish", &site]);
    maintainer.write("mine.toml", spec("[1, 2, 3]"));
    maintainer.run(&["build", "mine.toml", "--locked"]).fails(1, &["mine.lock", &pinned[..16]]);
    assert_eq!(fs::read(maintainer.path("artifacts/mine.lock")).unwrap(), lock);
    maintainer.json(&["publish", &site, "mine.toml"]);

    project.write("mine.toml", spec("[1, 2]"));
    project.run(&["build", "mine.toml", "--locked"]).fails(1, &["mine.lock is not there"]);
    project.write("artifacts/mine.lock", &lock);
    assert_eq!(id(&project.json(&["fetch", &site, "--locked"])[0]), pinned);
    assert_eq!(
        (project.open("mine").id().to_string(), fs::read(project.path("artifacts/mine.lock")).unwrap()),
        (pinned, lock)
    );
    assert_eq!(project.json(&["build", "mine.toml", "--locked"])[0]["built"], 0);
}

/// Writes a key pair, and returns the public key.
pub fn keys(sandbox: &Sandbox, name: &str) -> String {
    let pair = minisign::KeyPair::generate_unencrypted_keypair().unwrap();
    sandbox.write(&format!("{name}.key"), pair.sk.to_box(None).unwrap().into_string());
    sandbox.write(&format!("{name}.pub"), pair.pk.to_box().unwrap().into_string());
    pair.pk.to_base64()
}

#[test]
fn with_a_key_only_what_it_signed_under_that_name_is_fetched() {
    let sandbox = Sandbox::new();
    let (ours, _) = (keys(&sandbox, "ours"), keys(&sandbox, "theirs"));
    for (name, groups) in [("weak", "[1]"), ("strong", "\"1-4\""), ("alias", "\"1-4\""), ("plain", "[2, 3]")] {
        sandbox.build(name, &spec(groups));
    }
    sandbox.json(&["publish", "site", "weak", "strong", "alias", "--sign", "ours.key"]);
    sandbox.json(&["publish", "site", "plain"]);
    let fetch = |name: &str, key: &str| sandbox.run(&["fetch", "site", name, "--key", key, "--store", "user"]);
    fetch("plain", &ours).fails(1, &["no signature"]);
    fetch("strong", "theirs.pub").fails(1, &["another key"]);
    fetch("strong", "strong.toml").fails(2, &["not a minisign public key"]);
    let lock = fs::read(sandbox.path("site/strong.lock")).unwrap();
    fs::copy(sandbox.path("site/weak.lock"), sandbox.path("site/strong.lock")).unwrap();
    fetch("strong", &ours).fails(1, &["signed as weak, not as strong"]);
    assert!(!sandbox.path("user").exists());
    let library = Fetch::new(sandbox.path("site").to_str().unwrap()).cache(sandbox.path("cache")).public_key(&ours);
    assert_eq!(library.open("plain").unwrap_err().kind(), ErrorKind::Signature);

    sandbox.write("site/strong.lock", lock);
    for (name, key) in [("strong", ours.as_str()), ("alias", "ours.pub")] {
        fetch(name, key).ok();
        library.open(name).unwrap();
    }
}

#[test]
fn the_loader_fetches_once_and_then_works_offline() {
    let sandbox = Sandbox::new();
    let pinned = format!("mine@{:.12}", id(&sandbox.build("mine", &spec("\"1-4\""))));
    sandbox.json(&["publish", "site"]);
    let down = sandbox.path("down");
    let host =
        Host::new(&sandbox.path("site"), move |_| if down.exists() { Reply::Status(503) } else { Reply::Faithful });
    let fetch = Fetch::new(&host.url).cache(sandbox.path("cache"));
    assert_eq!(fetch.open(&pinned).unwrap().estimate(&[1, 0, 2, 3, 4, 5, 6, 7, 8]).unwrap(), 1);
    let requests = host.requests("").len();
    fetch.open(&pinned).unwrap();
    assert_eq!(host.requests("").len(), requests);

    let newer = id(&sandbox.build("mine", &spec("\"1-5\"")));
    sandbox.json(&["publish", "site"]);
    assert_eq!(fetch.open("mine").unwrap().id().to_string(), newer);
    for file in files(&sandbox.path("cache")).iter().filter(|file| file.extension().unwrap() == "zst") {
        fs::write(file, "damaged").unwrap();
    }
    [&pinned, "mine"].iter().for_each(|reference| drop(fetch.open(reference).unwrap()));
    sandbox.write("down", "");
    assert_eq!(fetch.open("mine").unwrap().id().to_string(), newer);
}

#[test]
fn the_page_shows_every_database_and_markup_stays_text() {
    let (one, other) = (Sandbox::new(), Sandbox::new());
    let (site, markup) = (one.path("site").display().to_string(), "</pre><script>alert(1)</script> & <img src=x>");
    let built = one.build("it's; mine", &format!("description = {markup:?}\n{}", spec("\"1-4\"")));
    other.build("theirs", &Tiles::blank_last(3, 3).spec("[dynamic]\ngroup = 2"));
    one.json(&["publish", &site]);
    other.json(&["publish", &site, "--url", &site]);
    let page = fs::read_to_string(one.path("site/index.html")).unwrap();
    assert!(!page.contains("<script") && !page.contains("<img") && page.contains("&lt;/pre&gt;&lt;script&gt;"));
    assert_eq!((page.matches("<section").count(), page.matches("<svg").count()), (2, 2));

    for line in ["pdbforge_loader::fetch(", "database = pdbforge.fetch(", "pdbforge_fetch(", "await pdbforge.fetch("] {
        assert!(page.matches(line).count() >= 2, "{line}");
    }
    assert!(!page.contains("playground"));
    if !cfg!(unix) {
        return;
    }

    // The line to copy works as it stands.
    let line = page.split("pdbforge fetch").nth(1).unwrap().split('<').next().unwrap();
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", &format!("\"$0\" fetch --json {line}"), env!("CARGO_BIN_EXE_pdbforge")])
        .current_dir(other.path(""));
    assert_eq!(Run::of(shell.env_remove("PDBFORGE_STORE"), b"").ok().objects()[0]["id"], built["id"]);
}

#[test]
fn the_page_has_only_an_address_that_was_given_and_remembers_it() {
    let sandbox = Sandbox::new();
    sandbox.build("mine", &spec("\"1-4\""));
    let site = sandbox.path("site").display().to_string();
    let publish = |flags: &[&str]| sandbox.run(&[&["publish", &site], flags].concat());
    let page = || fs::read_to_string(sandbox.path("site/index.html")).unwrap();
    assert!(publish(&[]).ok().stderr.contains("--url"));
    assert!(page().contains("pdbforge fetch ADDRESS mine@") && !page().contains(&site));

    let line = "pdbforge fetch 'https://example.org/a?b&amp;c' mine@";
    publish(&["--url", "https://example.org/a?b&c"]).ok();
    assert!(!publish(&[]).ok().stderr.contains("--url") && page().contains(line));
    // A store of 0.2.0 has the address in its page alone.
    fs::remove_file(sandbox.path("site/address.txt")).unwrap();
    publish(&[]).ok();
    assert!(page().contains(line));

    sandbox.write("site/address.txt", "\u{feff}https://example.org/moved\r\n");
    publish(&[]).ok();
    assert!(page().contains("fetch https://example.org/moved mine@"));
    sandbox.write("site/address.txt", "one\ntwo");
    assert!(publish(&[]).stderr.contains("address.txt is not one line"));
    publish(&["--url", ""]).ok();
    assert!(page().contains("pdbforge fetch ADDRESS mine@"));
}

#[test]
fn the_page_groups_databases_by_puzzle_with_the_strongest_first() {
    let sandbox = Sandbox::new();
    sandbox.build("a-weak", &spec("\"1-2\""));
    sandbox.build("b-other", &Tiles::blank_last(3, 2).spec("[dynamic]\ngroup = 2"));
    sandbox.build("c-strong", &spec("\"1-4\", \"5-8\""));
    sandbox.run(&["publish", "site"]).ok();
    let page = fs::read_to_string(sandbox.path("site/index.html")).unwrap();
    let family = page.split("<tbody>").find(|family| family.contains("#a-weak")).unwrap();
    assert!(!family.contains("#b-other") && family.find("#c-strong").unwrap() < family.find("#a-weak").unwrap());
    for name in ["a-weak", "c-strong"] {
        let (_, row) = family.split_once(&format!("{name}</a></td><td class=\"number\">")).unwrap();
        let shown: f64 = row.split('<').next().unwrap().parse().unwrap();
        let boards = sandbox.run(&["random", name, "--count=5000", "--seed=9"]).ok().text();
        let mean = sandbox.numbers(&["lookup", name], &boards, "h").iter().sum::<u64>() as f64 / 5000.0;
        assert!((shown - mean).abs() < 0.3, "{name}: {shown} and {mean}");
    }
}

#[test]
fn the_smallest_packing_is_made_once_and_a_download_does_not_mix_it_with_another() {
    let (maintainer, loose) = crate::bad_hosts::site();
    let name = format!("{}.zst", maintainer.tables("mine")[0]["id"].as_str().unwrap());
    let sent = |flags: &[&str]| maintainer.numbers(&[&["publish", "site"], flags].concat(), "", "sent")[0];
    assert_eq!([sent(&["--smallest"]), sent(&["--smallest"]), sent(&[])], [1, 0, 0]);
    let tight = fs::read(maintainer.path("site").join(&name)).unwrap();
    assert!(tight.len() < loose.len() * 9 / 10, "{} of {}", tight.len(), loose.len());
    assert!(zstd::decode_all(&tight[..]).unwrap() == zstd::decode_all(&loose[..]).unwrap());
    assert!(fs::read(maintainer.store().join(&name)).unwrap() == loose);

    // The table is packed anew between two connections, and between two runs.
    for runs in [1, 2] {
        let served = maintainer.path("site").join(&name);
        fs::write(&served, &loose).unwrap();
        let repacked = tight.clone();
        let host = Host::for_tables(&maintainer.path("site"), move |request| match request.earlier {
            0 => Reply::Cut(5000),
            earlier if earlier < runs => Reply::Status(403),
            _ => fs::write(&served, &repacked).map(|()| Reply::Faithful).unwrap(),
        });
        let user = Sandbox::new();
        let statuses: Vec<_> = (0..runs).map(|_| user.run(&["fetch", &host.url]).status).collect();
        assert_eq!(statuses, [Some(1), Some(0)][2 - runs..]);
        assert!(fs::read(user.store().join(&name)).unwrap() == tight);
    }

    fs::write(maintainer.path("site").join(&name), &tight[..100]).unwrap();
    assert_eq!([sent(&[]), sent(&["--smallest"])], [1, 1]);
}

#[test]
fn the_playground_is_written_or_else_the_flag_says_how_to_get_it() {
    let sandbox = Sandbox::new();
    sandbox.build("mine", &spec("\"1-4\""));
    let run = sandbox.run(&["publish", "site", "--playground"]);
    if cfg!(feature = "playground") {
        run.ok();
        assert!(sandbox.path("site/playground.html").exists() && sandbox.path("site/playground.json").exists());
    } else {
        run.fails(2, &["built without", "FEATURES=playground"]);
        assert!(!sandbox.path("site").exists());
    }
}
