//! Publishing and fetching through real servers and tools: nginx, moto, openssl, curl and minisign.
//! `.ci/run` installs them. Run with `cargo test --release --test servers`.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "mpi")]
mod ranks;

use std::process::Command;

use support::servers::Server;
use support::tiles::{lines, published};
use support::{Run, Sandbox, files, shipped};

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
    let signatures: Vec<_> = files(&sandbox.path("site"))
        .iter()
        .filter_map(|file| Some(file.to_str()?.strip_suffix(".minisig")?.to_owned()))
        .collect();
    assert_eq!(signatures.len(), 2);
    signatures
        .iter()
        .for_each(|file| drop(Run::of(Command::new("minisign").args(["-Vp", &key, "-m", file]), b"").ok()));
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
