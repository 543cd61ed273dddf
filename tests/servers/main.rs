//! Publishing and fetching through real servers and tools: nginx, moto, openssl, curl and minisign.
//! `.ci/run` installs them. Run with `cargo test --release --test servers`.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "mpi")]
mod ranks;

use std::process::Command;

use support::servers::Server;
use support::tiles::{lines, published};
use support::{Run, Sandbox, shipped};

fn shell(sandbox: &Sandbox, script: &str) -> Run {
    Run::of(Command::new("sh").args(["-ec", script]).current_dir(sandbox.path("")), b"")
}

/// Fetches 7-8 into an empty store, and solves Korf's 100 with it.
fn fetch_and_solve(remote: &str, flags: &[&str], variables: &[(&str, &str)]) {
    let (user, boards) = (Sandbox::new(), published("korf100").unwrap());
    Run::of(user.command(&[&["fetch", remote], flags].concat()).envs(variables.iter().copied()), b"").ok();
    let lengths = user.numbers(&["solve", "fifteen-7-8"], lines(boards.iter().map(|(board, _)| board)), "length");
    assert_eq!(lengths, boards.iter().map(|&(_, length)| length).collect::<Vec<_>>(), "{remote}");
}

#[test]
fn a_signed_database_arrives_through_a_folder_nginx_and_s3() {
    let sandbox = Sandbox::new();
    shell(&sandbox, "printf 'secret\\nsecret\\n' | minisign -G -p key.pub -s key.sec").ok();
    let (key, spec) = (sandbox.path("key.pub").display().to_string(), shipped("fifteen-7-8"));
    let publish = |remote: &str, variables: &[(&str, &str)]| {
        let mut command = sandbox.command(&["publish", remote, &spec, "--sign", "key.sec", "--json"]);
        Run::of(command.env("PDBFORGE_KEY_PASSWORD", "secret").envs(variables.iter().copied()), b"")
    };
    publish("site", &[("PDBFORGE_KEY_PASSWORD", "wrong")]).fails(2, &["key.sec", "password"]);
    publish("site", &[]).ok();
    shell(&sandbox, "minisign -Vp key.pub -m site/*.manifest; minisign -Vp key.pub -m site/*.toml").ok();
    fetch_and_solve(sandbox.path("site").to_str().unwrap(), &["--key", &key], &[]);

    let certificates = "new='openssl req -x509 -newkey rsa:2048 -nodes -days 2'
        $new -subj /CN=Authority -keyout ca.key -out ca.pem
        $new -subj /CN=Host -keyout host.key -out host.pem -CA ca.pem -CAkey ca.key \
            -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE";
    shell(&sandbox, certificates).ok();
    let [plain, secure] = [false, true].map(|secure| Server::nginx(&sandbox, secure).unwrap());
    fetch_and_solve(&format!("http://127.0.0.1:{}", plain.port), &[], &[]);
    let url = format!("https://127.0.0.1:{}/", secure.port);
    Sandbox::new().run(&["fetch", &url]).fails(1, &["certificate", "SSL_CERT_FILE"]);
    fetch_and_solve(&url, &["--key", &key], &[("SSL_CERT_FILE", sandbox.path("ca.pem").to_str().unwrap())]);

    let moto = Server::start(|port| {
        let mut moto = Command::new("moto_server");
        moto.args(["-H", "127.0.0.1", "-p", &port.to_string()]);
        moto
    });
    let (moto, bucket) = (moto.unwrap(), "s3://pdbs/some folder");
    let endpoint = format!("http://127.0.0.1:{}", moto.port);
    let aws = [
        ("AWS_ENDPOINT_URL", &*endpoint),
        ("AWS_ENDPOINT_URL_S3", ""),
        ("AWS_ACCESS_KEY_ID", "dummy"),
        ("AWS_SECRET_ACCESS_KEY", "dummy"),
    ];
    publish(bucket, &aws).fails(1, &["404", "bucket does not exist"]);
    shell(&sandbox, &format!("curl -fsS --noproxy '*' -X PUT {endpoint}/pdbs")).ok();
    assert_eq!([(); 2].map(|()| publish(bucket, &aws).ok().numbers("sent")[0]), [2, 0]);
    fetch_and_solve(bucket, &["--key", &key], &aws);

    let first = sandbox.json(&["list"])[0]["id"].as_str().unwrap().to_owned();
    sandbox.build("fifteen-7-8", &std::fs::read_to_string(&spec).unwrap().replace("true", "false"));
    Run::of(sandbox.command(&["publish", bucket]).envs(aws), b"").ok();
    fetch_and_solve(bucket, &[&format!("fifteen-7-8@{first:.8}")], &aws);
}

#[test]
fn stock_minisign_and_pzstd_agree_with_what_is_published() {
    let sandbox = Sandbox::new();
    sandbox.json(&["build", "fifteen-6-6-3"]);
    for key in ["first", "second"] {
        shell(&sandbox, &format!("minisign -G -W -p {key}.pub -s {key}.sec")).ok();
        sandbox.json(&["publish", "site", "--sign", &format!("{key}.sec")]);
    }
    let script = r#"manifest=$(ls site/*.manifest)
        minisign -Vp first.pub -m "$manifest"
        for key in site/*.pub; do
            minisign -Vp "$key" -m "$manifest" -x "$manifest.$(basename "$key" .pub).minisig"
        done
        for table in site/*.zst; do
            zstd -dqf "$table" -o plain
            pzstd -qf -1 -p 2 plain -o "$table"
        done
        zstd -qf --long=30 <plain >"$table"
    "#;
    let verified = shell(&sandbox, script).ok();
    assert_eq!(verified.text().matches("pdbforge names:fifteen-6-6-3").count(), 3);
    for key in ["first", "second"] {
        sandbox.json(&["fetch", "site", "--key", &format!("{key}.pub"), "--store", key]);
        sandbox.json(&["verify", "--store", key]);
    }
}
