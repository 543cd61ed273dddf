//! The usual AWS settings: from the environment, or else from the profile's files. No address is
//! ever asked for them, and no program is run.

use std::io;
use std::path::PathBuf;

use pdbforge_core::{Error, ErrorKind, Result};
use rusty_s3::{Credentials, UrlStyle};

use super::ini::{self, Section, Sections};
use crate::publish::text::read_text;

const DEFAULT_PROFILE: &str = "default";

/// The domains of the regions that are not under `amazonaws.com`, by how their names start.
const OTHER_DOMAINS: [(&str, &str); 6] = [
    ("cn-", "amazonaws.com.cn"),
    ("eusc-", "amazonaws.eu"),
    ("eu-isoe-", "cloud.adc-e.uk"),
    ("us-iso-", "c2s.ic.gov"),
    ("us-isob-", "sc2s.sgov.gov"),
    ("us-isof-", "csp.hci.ic.gov"),
];

/// Keys by which a profile gets its credentials from elsewhere.
const INDIRECT_KEYS: [&str; 5] = ["credential_process", "login_session", "role_arn", "sso_session", "sso_start_url"];

pub struct Settings {
    pub region: String,
    pub endpoint: String,
    pub style: UrlStyle,
    /// Without them, requests go unsigned.
    pub credentials: Option<Credentials>,
    /// What to say when an unsigned request is refused.
    pub why_unsigned: String,
}

impl Settings {
    pub fn for_bucket(bucket: &str) -> Result<Self> {
        let profile = Profile::read()?;
        let region = first_variable(&["AWS_REGION", "AWS_DEFAULT_REGION"]).or_else(|| profile.get("region"));
        let region = region.unwrap_or_else(|| "us-east-1".to_owned());
        if !region.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_') {
            return Err(unusable(format!("{region:?} is not the name of an AWS region")));
        }
        let own_endpoint = profile.endpoint()?;
        let style = match profile.get("s3.addressing_style").as_deref() {
            Some("path") => UrlStyle::Path,
            Some("virtual") => UrlStyle::VirtualHost,
            // No certificate covers a bucket's name that has dots in it.
            _ if own_endpoint.is_some() || bucket.contains('.') => UrlStyle::Path,
            _ => UrlStyle::VirtualHost,
        };
        let endpoint = own_endpoint.unwrap_or_else(|| aws_endpoint(&region));
        Ok(Self { region, endpoint, style, credentials: profile.credentials()?, why_unsigned: profile.why_unsigned() })
    }
}

fn aws_endpoint(region: &str) -> String {
    let other = OTHER_DOMAINS.iter().find(|(start, _)| region.starts_with(start));
    format!("https://s3.{region}.{}", other.map_or("amazonaws.com", |(_, domain)| domain))
}

struct Profile {
    name: String,
    /// Its section of the credentials file, and then of the config file, if they have one.
    sections: Vec<Section>,
    config: SettingsFile,
}

impl Profile {
    fn read() -> Result<Self> {
        let name =
            first_variable(&["AWS_PROFILE", "AWS_DEFAULT_PROFILE"]).unwrap_or_else(|| DEFAULT_PROFILE.to_owned());
        let credentials = SettingsFile::read("AWS_SHARED_CREDENTIALS_FILE", "credentials")?;
        let config = SettingsFile::read("AWS_CONFIG_FILE", "config")?;
        let sections: Vec<_> = [credentials.profile(&name), config.profile(&name)].into_iter().flatten().collect();
        if sections.is_empty() && name != DEFAULT_PROFILE {
            let files = format!("{} nor {}", credentials.path.display(), config.path.display());
            return Err(unusable(format!("the AWS profile {name:?} is in neither {files}; check AWS_PROFILE")));
        }
        Ok(Self { name, sections, config })
    }

    fn get(&self, key: &str) -> Option<String> {
        self.sections.iter().find_map(|section| section.get(key)).cloned()
    }

    /// The endpoint that is set in place of AWS's own.
    fn endpoint(&self) -> Result<Option<String>> {
        let ignore =
            variable("AWS_IGNORE_CONFIGURED_ENDPOINT_URLS").or_else(|| self.get("ignore_configured_endpoint_urls"));
        if ignore.is_some_and(|value| value.eq_ignore_ascii_case("true")) {
            return Ok(None);
        }
        if let Some(endpoint) = first_variable(&["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"]) {
            return Ok(Some(endpoint));
        }
        if let Some(name) = self.get("services") {
            let Some(services) = self.config.sections.get(&format!("services {name}")) else {
                let path = self.config.path.display();
                return Err(unusable(format!(
                    "{path} has no [services {name}], which the profile {:?} names",
                    self.name
                )));
            };
            if let Some(endpoint) = services.get("s3.endpoint_url") {
                return Ok(Some(endpoint.clone()));
            }
        }
        Ok(self.get("s3.endpoint_url").or_else(|| self.get("endpoint_url")))
    }

    /// All parts come from one place: the first that has a key or a secret.
    fn credentials(&self) -> Result<Option<Credentials>> {
        if let Some(credentials) = credentials_in("the environment", |key| variable(&key.to_uppercase()))? {
            return Ok(Some(credentials));
        }
        let place = format!("the AWS profile {:?}", self.name);
        for section in &self.sections {
            if let Some(credentials) = credentials_in(&place, |key| section.get(key).cloned())? {
                return Ok(Some(credentials));
            }
        }
        Ok(None)
    }

    fn why_unsigned(&self) -> String {
        match INDIRECT_KEYS.iter().find(|key| self.get(key).is_some()) {
            Some(key) => format!(
                "the request was unsigned, because pdbforge does not follow the profile's `{key}`; first run \
                 `eval \"$(aws configure export-credentials --format env)\"`"
            ),
            None => "no AWS credentials are set".to_owned(),
        }
    }
}

fn credentials_in(place: &str, get: impl Fn(&str) -> Option<String>) -> Result<Option<Credentials>> {
    let token = get("aws_session_token").or_else(|| get("aws_security_token"));
    match (get("aws_access_key_id"), get("aws_secret_access_key"), token) {
        (Some(key), Some(secret), Some(token)) => Ok(Some(Credentials::new_with_token(key, secret, token))),
        (Some(key), Some(secret), None) => Ok(Some(Credentials::new(key, secret))),
        (None, None, _) => Ok(None),
        _ => Err(unusable(format!(
            "only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY is set in {place}; set both, or neither"
        ))),
    }
}

struct SettingsFile {
    path: PathBuf,
    sections: Sections,
}

impl SettingsFile {
    /// The file that the variable `setting` names, or else `~/.aws/NAME`. It need not exist.
    fn read(setting: &str, name: &str) -> Result<Self> {
        let written = variable(setting).unwrap_or_else(|| format!("~/.aws/{name}"));
        let path = match (written.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => PathBuf::from(written),
        };
        let faulty = |cause: String| unusable(format!("{}: {cause}", path.display()));
        let text = match read_text(&path) {
            Ok(text) => text,
            Err(error) if error.kind() == io::ErrorKind::IsADirectory => return Err(faulty(error.to_string())),
            // The AWS tools pass over a file that is not there, or is another user's.
            Err(_) => String::new(),
        };
        let sections = ini::parse(&text).map_err(faulty)?;
        Ok(Self { path, sections })
    }

    /// A profile's keys. Its title may have the word `profile` or not, in either file.
    fn profile(&self, name: &str) -> Option<Section> {
        let mut found = Vec::new();
        for wanted in [name.to_owned(), format!("profile {name}")] {
            found.extend(self.sections.get(&wanted));
        }
        // This section holds what every profile of the file has unless it says otherwise.
        let common = self.sections.get("DEFAULT");
        if found.is_empty() && name != DEFAULT_PROFILE {
            return None;
        }
        let mut keys = Section::new();
        for section in common.into_iter().chain(found) {
            keys.extend(section.clone());
        }
        Some(keys)
    }
}

fn variable(name: &str) -> Option<String> {
    let value = std::env::var(name).ok()?.trim().to_owned();
    (!value.is_empty()).then_some(value)
}

fn first_variable(names: &[&str]) -> Option<String> {
    names.iter().find_map(|name| variable(name))
}

fn unusable(cause: String) -> Error {
    Error::new(ErrorKind::Reference, cause)
}

#[cfg(test)]
mod tests {
    use super::aws_endpoint;

    #[test]
    fn each_region_has_its_partitions_domain() {
        assert_eq!(aws_endpoint("us-gov-west-1"), "https://s3.us-gov-west-1.amazonaws.com");
        assert_eq!(aws_endpoint("cn-northwest-1"), "https://s3.cn-northwest-1.amazonaws.com.cn");
        assert_eq!(aws_endpoint("us-isob-east-1"), "https://s3.us-isob-east-1.sc2s.sgov.gov");
    }
}
