//! S3 and its relatives, as their manuals describe them.

use std::fs;

use crate::publishing::spec;
use crate::support::s3::{BUCKET, Fault, Quirks, S3, without_aws_settings};
use crate::support::{Run, Sandbox};

fn build(sandbox: &Sandbox, name: &str, groups: &str) -> String {
    sandbox.build(name, &spec(groups))["id"].as_str().unwrap().to_owned()
}

/// A store whose one table goes in two parts, and that table's name and bytes.
fn store_with_a_long_file() -> (Sandbox, String, Vec<u8>) {
    let sandbox = Sandbox::new();
    build(&sandbox, "mine", "[1, 2]");
    let path = sandbox.path(sandbox.tables("mine")[0]["path"].as_str().unwrap());
    let packed = fs::read(&path).unwrap();
    let padding: u32 = 33 << 20;
    let skippable = [&[0x50, 0x2a, 0x4d, 0x18][..], &padding.to_le_bytes(), &vec![7; padding as usize]].concat();
    let long = [&packed[..packed.len() - 72], &skippable].concat();
    fs::write(&path, &long).unwrap();
    (sandbox, path.file_name().unwrap().to_str().unwrap().to_owned(), long)
}

#[test]
fn an_upload_in_parts_outlasts_the_faults_that_s3_says_to_retry() {
    let (sandbox, name, bytes) = store_with_a_long_file();
    let quirks = Quirks { object_lock: true, ..Quirks::default() };
    let host = S3::new(quirks, |call, _| match (call.step(), call.earlier) {
        ("start" | "complete", 0) => Fault::Error(200, "InternalError"),
        ("part", 0) => Fault::Error(400, "RequestTimeout"),
        ("complete", 1) => Fault::Raw(200, "", "   "),
        // The upload is completed, and the reply is lost.
        ("complete", 2) => Fault::Cut(0.0),
        _ => Fault::None,
    });
    host.run(&sandbox, &["publish", BUCKET]).ok();
    assert!(host.state().objects[&name] == bytes);
    assert_eq!(["start", "part", "complete", "head", "abort"].map(|step| host.count(step)), [2, 3, 4, 1, 0]);
}

#[test]
fn an_upload_that_fails_for_good_is_aborted_and_names_nothing() {
    let (sandbox, ..) = store_with_a_long_file();
    let host = S3::new(Quirks::default(), |call, _| match call.step() {
        "complete" => Fault::Error(200, "InvalidPart"),
        _ => Fault::None,
    });
    host.run(&sandbox, &["publish", BUCKET]).fails(1, &["InvalidPart", "As told"]);
    assert_eq!([host.count("complete"), host.count("abort")], [1, 1]);
    assert!(host.state().objects.is_empty());
}

#[test]
fn each_relative_takes_two_versions_of_a_name_and_lists_them() {
    let plain = Quirks::default();
    for quirks in [
        plain,
        Quirks { bare_tags: true, ..plain },
        Quirks { google: true, ..plain },
        Quirks { markers: true, ..plain },
        Quirks { object_lock: true, ..plain },
    ] {
        let host = S3::faithful(quirks);
        let maintainer = Sandbox::new();
        let remote = format!("{BUCKET}/my folder");
        let mut ids = Vec::new();
        for (groups, sent) in [("[1, 2], [3, 4]", 2), ("[1, 2], [3, 4], [5]", 1), ("[1, 2], [5]", 0)] {
            ids.push(build(&maintainer, "a+b 50%41", groups));
            assert_eq!(host.run(&maintainer, &["publish", &remote, "--json"]).ok().numbers("sent"), [sent]);
        }
        assert_eq!(host.text("my folder/index.txt"), "pdbforge-index 1\nname a+b 50%41\n");
        for id in ids {
            host.run(&Sandbox::new(), &["fetch", &remote, &format!("a+b 50%41@{id}")]).ok();
        }
    }
}

#[test]
fn a_version_that_another_publisher_adds_meanwhile_is_kept() {
    for bare_tags in [false, true] {
        let sandbox = Sandbox::new();
        let rival = "ab".repeat(32);
        let line = format!("earlier {rival}\n");
        let host = S3::new(Quirks { bare_tags, ..Quirks::default() }, move |call, state| {
            if let Some(lock) = state.objects.get(&call.key)
                && call.headers.contains_key("if-match")
                && !lock.ends_with(line.as_bytes())
            {
                state.write(&call.key, [lock, line.as_bytes()].concat());
            }
            Fault::None
        });
        let mut ids = vec![rival];
        for groups in ["[1]", "[2]"] {
            ids.push(build(&sandbox, "mine", groups));
            host.run(&sandbox, &["publish", BUCKET]).ok();
        }
        assert!(ids.iter().all(|id| host.text("mine.lock").contains(id)), "{}", host.text("mine.lock"));
    }
}

#[test]
fn a_bucket_that_may_not_be_listed_serves_a_fetch_by_id() {
    let maintainer = Sandbox::new();
    let id = build(&maintainer, "mine", "[1, 2]");
    let host = S3::faithful(Quirks::default());
    host.run(&maintainer, &["publish", BUCKET]).ok();
    host.state().unlistable = true;
    for remote in [BUCKET, &format!("{}/pdbs", host.url)] {
        for reference in [&id[..8], &id, "mine"] {
            host.run(&Sandbox::new(), &["fetch", remote, reference]).ok();
        }
        host.run(&Sandbox::new(), &["fetch", remote, "other"]).fails(2, &["no database \"other\"", "mine"]);
    }
    // A name that the index has is truly refused.
    host.state().objects.remove("mine.lock");
    host.run(&Sandbox::new(), &["fetch", BUCKET, "mine"]).fails(1, &["mine.lock", "403"]);
    host.run(&maintainer, &["publish", BUCKET]).fails(1, &["403", "AccessDenied"]);
}

#[test]
fn a_wrong_region_or_bucket_is_named() {
    let sandbox = Sandbox::new();
    build(&sandbox, "mine", "[1]");
    let in_body = "<Error><Code>AuthorizationQueryParametersError</Code><Region>eu-west-3</Region></Error>";
    for (fault, words) in [
        (Fault::Raw(301, "x-amz-bucket-region: eu-west-3\r\n", ""), "set AWS_REGION=eu-west-3"),
        (Fault::Raw(400, "", in_body), "set AWS_REGION=eu-west-3"),
        (Fault::Error(404, "NoSuchBucket"), "NoSuchBucket"),
    ] {
        let host = S3::new(Quirks::default(), move |_, _| fault.clone());
        for command in ["publish", "fetch"] {
            host.run(&sandbox, &[command, BUCKET]).fails(1, &[words]);
        }
    }
}

/// Fetches with these files in `~/.aws`, from a host that refuses all. Gives the credential that it saw.
fn with_profile(profile: &str, credentials: &str, config: &str) -> (Run, Option<String>) {
    let host = S3::new(Quirks::default(), |_, _| Fault::Error(403, "AccessDenied"));
    let sandbox = Sandbox::new();
    sandbox.write(".aws/credentials", credentials);
    sandbox.write(".aws/config", config.replace("URL_HERE", &host.url));
    let mut command = without_aws_settings(&sandbox, &["fetch", BUCKET, "--retries", "0"]);
    let run = Run::of(command.env("AWS_PROFILE", profile), b"");
    let seen = host.state().calls.first().map(|call| call.query.get("X-Amz-Credential").cloned().unwrap_or_default());
    (run, seen)
}

#[test]
fn the_profile_is_read_as_the_aws_tools_read_it() {
    let keys = "aws_access_key_id = ID\naws_secret_access_key = s#;t\n";
    let elsewhere = "endpoint_url = http://127.0.0.1:1";
    for (profile, credentials, config) in [
        ("", format!("[default] # mine\n{keys}"), "[default]; too\nregion=moon-1\nendpoint_url=URL_HERE".to_owned()),
        (
            "work",
            "\u{feff}[work]\r\nAWS_ACCESS_KEY_ID: ID\r\nAWS_Secret_Access_Key=x\r\n".to_owned(),
            "[profile work]\n  REGION = moon-1 ; near\n# region = no\n  Endpoint_URL = URL_HERE\n".to_owned(),
        ),
        (
            "my work",
            "[default]\naws_access_key_id = OTHER\n".to_owned(),
            format!(
                "[profile \"my work\"]\n{keys}region = moon-1\nservices = local\n{elsewhere}\n\n\
                 [services local]\ndynamodb =\n  {elsewhere}\ns3 =\n  endpoint_url = URL_HERE\n"
            ),
        ),
        (
            "",
            format!("[default]\n{keys}"),
            format!("[default]\nsqs =\n  {elsewhere}\n  region = no\nregion = moon-1\nendpoint_url = URL_HERE\n"),
        ),
    ] {
        let (run, seen) = with_profile(profile, &credentials, &config);
        let seen = seen.unwrap_or_else(|| panic!("{config}\n{}", run.stderr));
        assert!(seen.starts_with("ID/") && seen.contains("/moon-1/s3/"), "{seen}: {config}");
    }
}

#[test]
fn a_faulty_profile_is_refused_before_any_request() {
    let config = "[profile work]\nendpoint_url = URL_HERE\n";
    for (profile, credentials, config, words) in [
        ("wrok", "[work]\n", config, "\"wrok\" is in neither"),
        ("work", "[work]\naws_access_key_id = ID\n", config, "only one of"),
        ("work", "[work]\n\nhunter2\n", config, "credentials: line 3"),
        ("work", "", "[profile work]\nservices = local\n", "no [services local]"),
    ] {
        let (run, seen) = with_profile(profile, credentials, config);
        assert!(!run.fails(2, &[words]).stderr.contains("hunter2"));
        assert_eq!(seen, None);
    }
    let (run, seen) = with_profile("work", "[work]\nsso_session = ours\n", config);
    run.fails(1, &["403", "unsigned", "`sso_session`", "export-credentials"]);
    assert_eq!(seen.as_deref(), Some(""));
}
