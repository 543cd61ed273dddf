//! The usual AWS settings: from the environment, or else from the profile's files. No address is
//! ever asked for them.

use std::path::PathBuf;

use pdbforge_core::{Error, ErrorKind, Result};
use rusty_s3::Credentials;

use super::text::read_text;

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// A key of the current profile, from the credentials file or the config file.
fn profile(key: &str) -> Option<String> {
    let name = variable("AWS_PROFILE").unwrap_or_else(|| "default".to_owned());
    [("AWS_SHARED_CREDENTIALS_FILE", "credentials"), ("AWS_CONFIG_FILE", "config")].into_iter().find_map(
        |(setting, file)| {
            let path =
                variable(setting).map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".aws").join(file)))?;
            let text = read_text(&path).ok()?;
            let section = text
                .lines()
                .map(str::trim)
                .skip_while(|&line| line != format!("[{name}]") && line != format!("[profile {name}]"));
            let mut settings =
                section.skip(1).take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once('='));
            settings.find(|(written, _)| written.trim() == key).map(|(_, value)| value.trim().to_owned())
        },
    )
}

pub fn region() -> String {
    variable("AWS_REGION")
        .or_else(|| variable("AWS_DEFAULT_REGION"))
        .or_else(|| profile("region"))
        .unwrap_or_else(|| "us-east-1".to_owned())
}

pub fn endpoint() -> Option<String> {
    variable("AWS_ENDPOINT_URL_S3").or_else(|| variable("AWS_ENDPOINT_URL")).or_else(|| profile("endpoint_url"))
}

/// `None` if there are none, and requests go unsigned.
pub fn credentials() -> Result<Option<Credentials>> {
    let names = ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN"];
    let given = Some(names.map(variable)).filter(|[key, secret, _]| key.is_some() || secret.is_some());
    Ok(match given.unwrap_or_else(|| names.map(|name| profile(&name.to_lowercase()))) {
        [Some(key), Some(secret), Some(token)] => Some(Credentials::new_with_token(key, secret, token)),
        [Some(key), Some(secret), None] => Some(Credentials::new(key, secret)),
        [None, None, _] => None,
        _ => {
            return Err(Error::new(
                ErrorKind::Reference,
                "only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY is set; set both, or neither",
            ));
        }
    })
}
